//! Capturing nodes as cache entries, and assembling entries into the document.

use magnus::{method, prelude::*, Error, RArray, RClass, RString, Value};
use props_engine::{Scalar, Writer};

use super::Handle;
use crate::protected::run_block;
use crate::scalar::scalar;

impl Handle<'_> {
    /// Runs the block as the innermost node's content. Gives its entry, or nil if it is unfit to store.
    fn capture(self) -> Result<Option<RString>, Error> {
        let frame = self.write(Writer::open_capture)?;
        let entry = self.inside(frame, || {
            run_block()?;
            Ok(self.state()?.writer.captured(frame))
        })?;
        Ok(entry.map(|entry| self.string(&entry)))
    }

    /// Fills the innermost node from `entry`, which may be anything that a store returned.
    fn splice(self, entry: Value) -> Result<bool, Error> {
        let Some(entry) = RString::from_value(entry) else { return Ok(false) };
        // SAFETY: the bytes are copied before any call into Ruby.
        Ok(self.state()?.writer.splice(unsafe { entry.as_slice() }))
    }

    /// Appends an element for each of `entries` from `start` on, and gives the index of the first miss.
    fn splice_elements(self, entries: RArray, start: usize) -> Result<usize, Error> {
        let mut index = start;
        while let Some(entry) = RString::from_value(entries.entry(index as isize)?) {
            let Some(frame) = self.write(|writer| writer.open_element(None))? else { break };
            if !self.splice(entry.as_value())? {
                self.state()?.writer.roll_back(frame);
                break;
            }
            self.close(frame)?;
            index += 1;
        }
        Ok(index)
    }

    /// `prefix/a/b` for `[a, b]`, if every part is an Integer or text. Otherwise nil.
    fn join_key(self, prefix: Value, key: Value) -> Option<RString> {
        let mut joined = String::with_capacity(128);
        push_key_part(&mut joined, prefix)?;
        match RArray::from_value(key) {
            Some(parts) => parts.into_iter().try_for_each(|part| push_key_part(&mut joined, part))?,
            None => push_key_part(&mut joined, key)?,
        }
        Some(self.string(joined.strip_suffix('/')?.as_bytes()))
    }

    fn forbid_captures(self) -> Result<(), Error> {
        self.state().map(|mut state| state.writer.forbid_captures())
    }
}

fn push_key_part(key: &mut String, part: Value) -> Option<()> {
    // SAFETY: the text is copied at once.
    match unsafe { scalar(part) }? {
        Scalar::Text(text) => key.push_str(text),
        Scalar::Integer(number) => key.push_str(itoa::Buffer::new().format(number)),
        _ => return None,
    }
    key.push('/');
    Some(())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("capture", method!(Handle::capture, 0))?;
    class.define_method("splice", method!(Handle::splice, 1))?;
    class.define_method("splice_elements", method!(Handle::splice_elements, 2))?;
    class.define_method("join_key", method!(Handle::join_key, 2))?;
    class.define_method("forbid_captures", method!(Handle::forbid_captures, 0))
}
