//! Ruby objects as engine scalars.

pub mod name;
pub mod raw;
pub mod records;
pub mod scalar;
pub mod time;
pub mod written;
