//! Values that are written at once although they may still change, as a Ruby String can.
//!
//! Few ever do, and a hole for each would cost every page. The writer notes where each one stands. Before the caller
//! asks for the JSON, it checks them, and turns those that have changed into holes.

use std::ops::Range;

use crate::error::Error;
use crate::merging::late::LateValue;
use crate::merging::marks;
use crate::spelling::key::Key;
use crate::spelling::scalar::Scalar;
use crate::writer::Writer;

#[derive(Debug)]
struct Span {
    bytes: Range<usize>,
    state: State,
}

#[derive(Debug, PartialEq)]
enum State {
    /// A string that needed no escape.
    Plain,
    Encoded,
    /// A hole has taken its place.
    Reopened,
}

/// In the order of their offsets.
#[derive(Debug, Default)]
pub(crate) struct Spans(Vec<Span>);

impl Spans {
    #[inline]
    pub fn forget_after(&mut self, offset: usize) {
        if !self.0.is_empty() {
            self.0.truncate(self.first_after(offset));
        }
    }

    fn first_after(&self, offset: usize) -> usize {
        self.0.partition_point(|span| span.bytes.start <= offset)
    }
}

impl Writer {
    /// [`member`](Self::member) in a merging writer, for a value that may still change. Gives its index among the
    /// watched values, unless it is skipped. All that had this index or a higher one have been taken back.
    #[inline]
    pub fn watched_member(&mut self, key: &Key, value: Scalar<'_>) -> Result<Option<usize>, Error> {
        self.spans.0.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        let start = self.out.offset() + 1 + key.label().len();
        self.member(key, value)?;
        let end = self.out.offset() - usize::from(self.out.bytes.last() == Some(&marks::UNSETTLED));
        if end <= start {
            return Ok(None);
        }
        let is_plain = matches!(value, Scalar::Text(text) if text.len() + 2 == end - start);
        self.spans.0.push(Span { bytes: start..end, state: if is_plain { State::Plain } else { State::Encoded } });
        Ok(Some(self.spans.0.len() - 1))
    }

    /// The indexes of the watched values in the innermost node.
    pub fn watched(&self) -> Range<usize> {
        self.open_content().map_or(0..0, |(start, _)| self.spans.first_after(start)..self.spans.0.len())
    }

    /// Whether the watched value at `index` needs a hole, now that it is `text`. `None` stands for any other value.
    #[inline]
    pub fn is_outdated(&mut self, index: usize, text: Option<&str>) -> bool {
        let Some(span) = self.spans.0.get(index).filter(|span| span.state != State::Reopened) else { return false };
        let (Some(text), Range { start, end }) = (text, span.bytes.clone()) else { return true };
        if span.state == State::Plain {
            return self.out.bytes.get(start + 1..end - 1) != Some(text.as_bytes());
        }
        !self.is_encoding_of(start..end, text)
    }

    /// Puts a hole in the place of each of these watched values.
    pub fn reopen(&mut self, outdated: &[(usize, LateValue)]) -> Result<(), Error> {
        self.holes.make_room(outdated.len())?;
        let spans = outdated.iter().filter_map(|&(index, value)| {
            let span = self.spans.0.get_mut(index).filter(|span| span.state != State::Reopened)?;
            span.state = State::Reopened;
            Some((span.bytes.clone(), value))
        });
        self.holes.replace(spans);
        Ok(())
    }

    /// It borrows the room at the end of the output.
    fn is_encoding_of(&mut self, bytes: Range<usize>, text: &str) -> bool {
        let end = self.out.bytes.len();
        if self.out.make_room_for(Scalar::Text(text), 0).is_err() {
            return false;
        }
        Scalar::Text(text).write(&mut self.out.bytes);
        let is_same = self.out.bytes.get(bytes) == self.out.bytes.get(end..);
        self.out.bytes.truncate(end);
        is_same
    }
}
