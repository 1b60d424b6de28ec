//! The text of single values and keys. Nothing here knows what a document has open.

pub mod decimal;
pub mod escape;
pub mod float;
pub mod key;
pub mod raw;
pub mod scalar;
pub mod time;
