//! All that serves only Jbuilder's meaning, in which a repeated key replaces or merges and values are encoded last.
//!
//! [`writing`] has the writer's calls. It leaves [`marks`] among the bytes, which [`repair`] settles at the end.
//! [`late`], [`watching`] and [`replacing`] keep values that may still change, and [`encoding`] is the last pass.

pub mod encoding;
pub mod late;
pub mod marks;
pub mod names;
pub mod reencode;
pub mod renaming;
pub mod repair;
pub mod replacing;
pub mod unsettled;
pub mod watching;
pub mod writing;
