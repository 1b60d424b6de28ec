//! The register of deferred nodes. `Props::Deferment` reads the option.

use magnus::{method, prelude::*, Error, RClass, Value};
use props_engine::Deferment;

use crate::document::Handle;
use crate::writing::spelling::Text;

/// `mark_deferred(type, success_action, fail_action) -> nil`
///
/// Reports the innermost node as deferred. An action may be nil.
fn mark_deferred(document: Handle<'_>, kind: Value, success: Value, fail: Value) -> Result<(), Error> {
    let action = |action: Value| action.to_bool().then(|| Text::of(document, action)).transpose();
    let (kind, success, fail) = (Text::of(document, kind)?, action(success)?, action(fail)?);
    let (success_action, fail_action) = (success.map(Text::to_owned), fail.map(Text::to_owned));
    document.write(|writer| writer.defer(Deferment { kind: kind.to_owned(), success_action, fail_action }))
}

/// `disable_deferments -> nil`
///
/// Asks that the rest of the document defer nothing.
fn disable_deferments(document: Handle<'_>) -> Result<(), Error> {
    document.state().map(|mut state| state.writer.disable_deferments())
}

/// `deferments_disabled? -> bool`
///
/// Whether `disable_deferments` is in force.
fn deferments_disabled(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.deferments_disabled())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("mark_deferred", method!(mark_deferred, 3))?;
    class.define_method("disable_deferments", method!(disable_deferments, 0))?;
    class.define_method("deferments_disabled?", method!(deferments_disabled, 0))
}
