//! What a document can do beside writing. Each feature has its data, and a module that adds its calls to the writer.
//!
//! | Data | Calls |
//! | --- | --- |
//! | [`dig`] | [`digging`] |
//! | [`fields`] | [`choosing`] |
//! | [`entry`] | [`caching`] |
//! | [`registers`] and [`url`] | [`reporting`] |
//!
//! [`streaming`] needs no data of its own.

pub mod caching;
pub mod choosing;
pub mod dig;
pub mod digging;
pub mod entry;
pub mod fields;
pub mod registers;
pub mod reporting;
pub mod streaming;
pub mod url;
