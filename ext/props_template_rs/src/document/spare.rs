//! One output buffer, kept for the next document. Growing a new one copies the document twice over.

use std::sync::Mutex;

const MAX_CAPACITY: usize = 1 << 20;

/// Never waited for, so a fork cannot inherit a deadlock.
static SPARE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

pub fn take() -> Vec<u8> {
    SPARE.try_lock().map(|mut spare| std::mem::take(&mut *spare)).unwrap_or_default()
}

pub fn keep(buffer: Vec<u8>) {
    if let Some(mut spare) = SPARE.try_lock().ok().filter(|_| buffer.capacity() <= MAX_CAPACITY) {
        *spare = buffer;
    }
}
