//! The interpreter's hazards.

pub mod errors;
pub mod interrupts;
pub mod jumps;
pub mod memory;
pub mod stack;
