//! The collections that a view is walking, and whether shortcuts are in use.

use magnus::{method, prelude::*, Error, RArray, RClass, Value};

use crate::document::Handle;

/// `note_loop(items) -> nil`
///
/// Says that the innermost node is about to walk `items`.
fn note_loop(document: Handle<'_>, items: Value) -> Result<(), Error> {
    document.note_loop(items)
}

/// `loops -> Array`
///
/// The collections that were last walked at each depth, outermost first.
fn loops(document: Handle<'_>) -> RArray {
    document.ruby().ary_from_iter(document.loops().all())
}

/// `forgo_shortcuts -> nil`
///
/// Has the document call each reader, association and helper as the view wrote it.
fn forgo_shortcuts(document: Handle<'_>) {
    document.loops().forgoes_shortcuts.set(true);
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("note_loop", method!(note_loop, 1))?;
    class.define_method("loops", method!(loops, 0))?;
    class.define_private_method("forgo_shortcuts", method!(forgo_shortcuts, 0))
}
