//! The document's bytes, of which a stream may already have sent the first.

use std::ops::Range;

use crate::error::Error;
use crate::spelling::escape;
use crate::spelling::scalar::Scalar;

/// Room for any number or time, and for the brackets that close whatever is open.
const SLACK: usize = 4096;

/// Offsets count from the start of the document, sent or not.
#[derive(Debug)]
pub(crate) struct Output {
    /// The bytes not yet sent.
    pub bytes: Vec<u8>,
    sent: usize,
    /// The size at which `bytes` is worth sending. Never reached unless streaming.
    pub send_at: usize,
    /// Why bytes were lost, if any were.
    broken: Option<Error>,
}

impl Default for Output {
    fn default() -> Self {
        Self { bytes: Vec::new(), sent: 0, send_at: usize::MAX, broken: None }
    }
}

impl Output {
    #[inline]
    pub fn offset(&self) -> usize {
        self.sent + self.bytes.len()
    }

    /// Makes sure that `size` more bytes fit, because a write that had to grow the buffer and failed would abort.
    #[inline]
    pub fn make_room(&mut self, size: usize) -> Result<(), Error> {
        self.bytes.try_reserve(size.saturating_add(SLACK)).map_err(|_| Error::OutOfMemory)
    }

    /// [`make_room`](Self::make_room) for `value`, and `extra` bytes beside it.
    #[inline]
    pub fn make_room_for(&mut self, value: Scalar<'_>, extra: usize) -> Result<(), Error> {
        let at_most = value.unescaped_size() as u64 * escape::MAX_EXPANSION as u64 + (extra + SLACK) as u64;
        if (self.bytes.capacity() - self.bytes.len()) as u64 >= at_most {
            return Ok(());
        }
        self.grow_for(value, extra)
    }

    #[cold]
    fn grow_for(&mut self, value: Scalar<'_>, extra: usize) -> Result<(), Error> {
        let size = if let Scalar::Text(text) = value { escape::size_bound(text) } else { value.unescaped_size() };
        self.make_room(size + extra)
    }

    /// The bytes from `offset` on, unless some of them have been sent.
    pub fn since(&self, offset: usize) -> Option<&[u8]> {
        self.bytes.get(offset.checked_sub(self.sent)?..)
    }

    /// Takes back the bytes from `offset` on. If some have been sent, the stream is broken.
    pub fn rewind(&mut self, offset: usize) {
        match offset.checked_sub(self.sent) {
            Some(kept) => self.bytes.truncate(kept),
            None => self.break_off(Error::BrokenStream),
        }
    }

    /// Removes the bytes in `range`, unless some of them have been sent.
    pub fn remove(&mut self, range: Range<usize>) -> bool {
        let start = range.start.checked_sub(self.sent);
        start.map(|start| self.bytes.drain(start..range.end - self.sent)).is_some()
    }

    /// Removes the unsent bytes before `offset`.
    pub fn take_until(&mut self, offset: usize) -> Result<Vec<u8>, Error> {
        let count = offset.saturating_sub(self.sent).min(self.bytes.len());
        let mut taken = Vec::new();
        taken.try_reserve_exact(count).map_err(|_| Error::OutOfMemory)?;
        taken.extend(self.bytes.drain(..count));
        self.sent += count;
        Ok(taken)
    }

    /// Makes the next write ask for a chunk, which is where a broken stream is reported.
    pub fn break_off(&mut self, cause: Error) {
        self.broken = Some(cause);
        self.send_at = 0;
    }

    pub fn expect_whole(&self) -> Result<(), Error> {
        self.broken.map_or(Ok(()), Err)
    }
}
