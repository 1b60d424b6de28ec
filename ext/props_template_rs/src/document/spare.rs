//! What a finished document leaves for the next: its buffer, and the keys that it wrote unformatted.
//!
//! Growing a new buffer copies a large document twice over, and making keys is most of a small one's cost.

use std::sync::Mutex;

use super::keys::KeyTable;

const MAX_CAPACITY: usize = 8 << 20;

#[derive(Default)]
pub struct Spare {
    pub buffer: Vec<u8>,
    pub keys: KeyTable,
}

// SAFETY: as for `Document`. A finished document has no open node, so it keeps no clone of these keys.
unsafe impl Send for Spare {}

/// Never waited for, so a fork cannot inherit a deadlock.
static SPARE: Mutex<Option<Spare>> = Mutex::new(None);

impl Spare {
    pub fn take() -> Self {
        SPARE.try_lock().ok().and_then(|mut spare| spare.take()).unwrap_or_default()
    }

    pub fn keep(mut self) {
        if self.buffer.capacity() > MAX_CAPACITY {
            self.buffer = Vec::new();
        }
        if let Ok(mut spare) = SPARE.try_lock() {
            *spare = Some(self);
        }
    }
}
