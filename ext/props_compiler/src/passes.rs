//! One pass for each kind of call that gets an edit. Each looks at a single call.

pub(crate) mod attributes;
pub(crate) mod choosing;
pub(crate) mod collections;
pub(crate) mod helpers;
