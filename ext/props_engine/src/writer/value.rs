//! Arrays and objects that the caller walks itself, as one value.

use crate::error::Error;
use crate::merging::marks;
use crate::spelling::escape;
use crate::spelling::key::Key;
use crate::spelling::scalar::Scalar;
use crate::writer::frame::{FrameId, Kind, Scope, Segment};
use crate::writer::output::Output;
use crate::writer::Writer;

/// The punctuation of a value. The caller keeps its brackets balanced.
#[derive(Debug)]
pub struct ValueWriter<'a> {
    out: &'a mut Output,
}

impl Writer {
    /// Opens a value under `key`. Gives `None` if it is not chosen, and during a dig, which never stops at a value.
    ///
    /// The writer refuses other content until [`end_value`](Self::end_value). Closing the frame before
    /// that rolls it back.
    pub fn open_member_value(&mut self, key: &Key) -> Result<Option<FrameId>, Error> {
        self.expect_object()?;
        if self.skips(key) {
            return Ok(None);
        }
        self.open_value(Segment::Key(key.clone()))
    }

    /// Opens a value as the next element of the innermost array.
    pub fn open_element_value(&mut self) -> Result<Option<FrameId>, Error> {
        self.expect_array()?;
        let frame = self.open_value(Segment::Index(self.level.count))?;
        self.level.count += usize::from(frame.is_none());
        Ok(frame)
    }

    /// Opens a value as the whole content of the innermost node.
    pub fn open_whole_value(&mut self) -> Result<Option<FrameId>, Error> {
        self.expect_empty(Error::ValueNotAlone)?;
        Ok((!self.is_seeking()).then(|| {
            let frame = self.push(Kind::Value);
            self.level.scope = Scope::HalfWritten;
            frame
        }))
    }

    /// Continues the value of `frame`, unless something else has ended it meanwhile.
    #[inline]
    pub fn value(&mut self, frame: FrameId) -> Result<ValueWriter<'_>, Error> {
        if self.is_open(frame) && self.frames.len() == frame.index + 1 {
            Ok(ValueWriter { out: &mut self.out })
        } else {
            Err(Error::Reentered)
        }
    }

    /// Tells a merging writer that the object being written in `frame` may have two keys of one name. Call it
    /// after a member.
    pub fn note_unlike_keys(&mut self, frame: FrameId) -> Result<(), Error> {
        self.value(frame)?;
        self.mark_unsettled();
        Ok(())
    }

    /// Closes the finished value of `frame`.
    pub fn end_value(&mut self, frame: FrameId) -> Result<(), Error> {
        self.value(frame)?;
        self.prune_value()?;
        self.level.scope = Scope::Whole;
        self.close(frame);
        Ok(())
    }

    fn open_value(&mut self, segment: Segment) -> Result<Option<FrameId>, Error> {
        if self.is_seeking() {
            return Ok(None);
        }
        let frame = self.open_node(segment)?;
        self.level.scope = Scope::HalfWritten;
        Ok(Some(frame))
    }
}

impl ValueWriter<'_> {
    /// Writes a value that has no parts.
    #[inline]
    pub fn scalar(&mut self, value: Scalar<'_>) -> Result<(), Error> {
        self.out.make_room_for(value, 0)?;
        value.write(&mut self.out.bytes);
        Ok(())
    }

    /// Writes what precedes the element at `index`.
    #[inline]
    pub fn begin_element(&mut self, index: usize) -> Result<(), Error> {
        self.punctuate(if index == 0 { b"[" } else { b"," })
    }

    /// Ends an array of `count` elements.
    #[inline]
    pub fn end_array(&mut self, count: usize) -> Result<(), Error> {
        self.punctuate(if count == 0 { b"[]" } else { b"]" })
    }

    /// Writes what precedes the value of the member at `index`. For a merging writer, `is_other` says that
    /// the key was no String.
    #[inline]
    pub fn begin_member(&mut self, index: usize, name: &str, is_other: bool) -> Result<(), Error> {
        self.out.make_room_for(Scalar::Text(name), 0)?;
        self.out.bytes.push(if index == 0 { b'{' } else { b',' });
        if is_other {
            self.out.bytes.push(marks::OTHER_KEY);
        }
        escape::write_string(&mut self.out.bytes, name);
        self.out.bytes.push(b':');
        Ok(())
    }

    /// Ends an object of `count` members.
    #[inline]
    pub fn end_object(&mut self, count: usize) -> Result<(), Error> {
        self.punctuate(if count == 0 { b"{}" } else { b"}" })
    }

    /// For a merging writer, says that the next value stands for neither an Array nor a Hash.
    pub fn begin_opaque(&mut self) -> Result<(), Error> {
        self.punctuate(&[marks::OPAQUE])
    }

    /// For a merging writer, writes `json` so that it reaches the reader exactly as it is.
    pub fn verbatim(&mut self, json: &str) -> Result<(), Error> {
        self.begin_opaque()?;
        self.scalar(Scalar::Text(json))
    }

    #[inline]
    fn punctuate(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.out.make_room(0)?;
        self.out.bytes.extend_from_slice(bytes);
        Ok(())
    }
}
