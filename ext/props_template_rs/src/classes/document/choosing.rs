//! Writing under a choice of fields.

use magnus::{method, prelude::*, Error, RClass};

use crate::classes::fields::Fields;
use crate::document::Handle;

/// `choose(fields) -> nil`
///
/// Applies `fields` to the rest of the innermost node, at which their paths start. A document with Jbuilder's
/// meaning only skips what it can, and its JSON must still be pruned.
fn choose(document: Handle<'_>, Fields(fields): &Fields) -> Result<(), Error> {
    document.write(|writer| writer.choose(fields.clone()))
}

/// `choose_all -> nil`
///
/// Has the rest of the innermost node written whole.
fn choose_all(document: Handle<'_>) -> Result<(), Error> {
    document.state().map(|mut state| state.writer.choose_all())
}

/// `choosing? -> bool`
///
/// Whether a choice may leave something out of the innermost node.
fn is_choosing(document: Handle<'_>) -> Result<bool, Error> {
    Ok(!document.state()?.writer.place().is_whole())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("choose", method!(choose, 1))?;
    class.define_method("choose_all", method!(choose_all, 0))?;
    class.define_method("choosing?", method!(is_choosing, 0))
}
