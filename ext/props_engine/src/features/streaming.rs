//! Handing bytes out while the document grows.

use crate::error::Error;
use crate::writer::frame::{Frame, Kind, Level};
use crate::writer::Writer;

/// An open node smaller than this is held back, so that it can still be rolled back. It is also the
/// size of the first chunk, which should leave early.
const RETRACTABLE: usize = 4 * 1024;
const CHUNK: usize = 32 * 1024;

impl Writer {
    /// Makes the writer ask for chunks to be taken.
    pub fn start_streaming(&mut self) {
        self.out.send_at = self.out.send_at.min(RETRACTABLE);
    }

    /// Whether it is time to call [`take_chunk`](Self::take_chunk).
    #[inline]
    pub fn wants_chunk_taken(&self) -> bool {
        self.out.bytes.len() >= self.out.send_at
    }

    /// The bytes that can leave now, which may be none. They end between two characters, and never
    /// complete the document: only [`finish`](Self::finish) does.
    pub fn take_chunk(&mut self) -> Result<Vec<u8>, Error> {
        self.out.expect_whole()?;
        let end = self.out.offset();
        let is_held = |(frame, inside): &(&Frame, &Level)| {
            let is_small = end.saturating_sub(frame.offset) < RETRACTABLE;
            is_small || inside.is_scratch || matches!(frame.kind, Kind::Capture(_) | Kind::Value)
        };
        let insides = self.frames.iter().skip(1).map(|frame| &frame.outer).chain([&self.level]);
        let boundary = self.frames.iter().zip(insides).find(is_held).map_or(end, |(frame, _)| frame.offset);
        let chunk = self.out.take_until(boundary)?;
        self.out.send_at = self.out.bytes.len() + if chunk.is_empty() { RETRACTABLE } else { CHUNK };
        Ok(chunk)
    }

    /// Records that a chunk was lost. Every later write fails.
    pub fn break_stream(&mut self) {
        self.out.break_off(Error::BrokenStream);
    }
}
