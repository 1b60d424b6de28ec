//! The writes that the classes share. Each takes a [`Handle`](crate::document::Handle).

pub mod attributes;
pub mod deferring;
pub mod encoder;
pub mod late;
pub mod members;
pub mod scopes;
pub mod settling;
pub mod spelling;
pub mod store_key;
