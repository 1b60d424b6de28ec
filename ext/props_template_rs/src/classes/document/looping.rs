//! The collections that a view is walking, and whether shortcuts are in use.

use magnus::{method, prelude::*, Error, RArray, RClass, Value};

use crate::document::{loops::Pace, Handle};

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
    document.ruby().ary_from_iter((0..).map_while(|index| document.loops().get(index)))
}

/// `use_shortcuts(wanted) -> nil`
///
/// Begins the shortcuts at once, or rules them out. Otherwise they begin when the document turns out to be large.
fn use_shortcuts(document: Handle<'_>, is_wanted: bool) {
    document.loops().pace.set(if is_wanted { Pace::Large } else { Pace::Plain });
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("note_loop", method!(note_loop, 1))?;
    class.define_method("loops", method!(loops, 0))?;
    class.define_private_method("use_shortcuts", method!(use_shortcuts, 1))
}
