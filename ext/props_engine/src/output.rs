//! The document's bytes, of which a stream may already have sent the first.

/// Offsets count from the start of the document, sent or not.
#[derive(Debug)]
pub(crate) struct Output {
    /// The bytes not yet sent.
    pub bytes: Vec<u8>,
    sent: usize,
    /// The size at which `bytes` is worth sending. Never reached unless streaming.
    pub send_at: usize,
    broken: bool,
}

impl Default for Output {
    fn default() -> Self {
        Self { bytes: Vec::new(), sent: 0, send_at: usize::MAX, broken: false }
    }
}

impl Output {
    #[inline]
    pub fn offset(&self) -> usize {
        self.sent + self.bytes.len()
    }

    /// The bytes from `offset` on, unless some of them have been sent.
    pub fn since(&self, offset: usize) -> Option<&[u8]> {
        self.bytes.get(offset.checked_sub(self.sent)?..)
    }

    /// Takes back the bytes from `offset` on. If some have been sent, the stream is broken.
    pub fn rewind(&mut self, offset: usize) {
        match offset.checked_sub(self.sent) {
            Some(kept) => self.bytes.truncate(kept),
            None => self.break_off(),
        }
    }

    /// Removes the unsent bytes before `offset`.
    pub fn take_until(&mut self, offset: usize) -> Vec<u8> {
        let count = offset.saturating_sub(self.sent).min(self.bytes.len());
        self.sent += count;
        self.bytes.drain(..count).collect()
    }

    /// Makes the next write ask for a chunk, which is where a broken stream is reported.
    pub fn break_off(&mut self) {
        self.broken = true;
        self.send_at = 0;
    }

    pub fn is_broken(&self) -> bool {
        self.broken
    }
}
