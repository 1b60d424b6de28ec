//! The engine's dig state machine, for `Props::Searcher`.

use magnus::{method, prelude::*, Error, IntoValue, RArray, RClass, Value};
use props_engine::{DigPath, MemberQuery};

use crate::document::Handle;
use crate::values::scalar;
use crate::vm::memory;
use crate::writing::members;

/// `seek(path) { } -> nil`
///
/// Runs the block as a dig for `path`: a dotted String, or an Array of Strings. A path that is anything else,
/// or not valid text, finds nothing.
fn seek(document: Handle<'_>, path: Value) -> Result<(), Error> {
    let frame = document.write(|writer| writer.open_dig(dig_path(path).unwrap_or_default()))?;
    document.yield_inside(Some(frame))
}

/// `seeking? -> bool`
///
/// Whether the innermost node is only on the way to a dig's target.
fn is_seeking(document: Handle<'_>) -> Result<bool, Error> {
    document.is_seeking()
}

/// `member_query -> (Integer | Hash)?`
///
/// What the dig wants of the innermost array: an index, `{name:, text:, is_integer:}` or nothing.
fn member_query(document: Handle<'_>) -> Result<Option<Value>, Error> {
    let ruby = document.ruby();
    let (name, text, is_integer) = match document.state()?.writer.member_query() {
        None => return Ok(None),
        Some(MemberQuery::Index(index)) => return Ok(Some(index.into_value_with(&ruby))),
        Some(MemberQuery::Attribute { name, value, is_integer }) => {
            (memory::string(name.as_bytes())?, memory::string(value.as_bytes())?, is_integer)
        }
    };
    let attribute = ruby.hash_new();
    attribute.aset(ruby.sym_new("name"), name)?;
    attribute.aset(ruby.sym_new("text"), text)?;
    attribute.aset(ruby.sym_new("is_integer"), is_integer)?;
    Ok(Some(attribute.as_value()))
}

/// `queried_member(index, id_key, id) { } -> nil`
///
/// Runs the block in the element that the caller fetched for `member_query`.
fn queried_member(document: Handle<'_>, index: Option<usize>, id_key: Value, id: Value) -> Result<(), Error> {
    document.yield_inside(members::with_id(document, (id_key, id), |writer, id| writer.open_queried_member(index, id))?)
}

/// `pass_elements(count) -> nil`
///
/// Counts elements that the dig never loaded, so that later ones get their real index.
fn pass_elements(document: Handle<'_>, count: u32) -> Result<(), Error> {
    document.state().map(|mut state| state.writer.pass_elements(count))
}

/// `found_steps -> Array[String]?`
///
/// The steps of the innermost dig as the JSON spells them, once it has written its node.
fn found_steps(document: Handle<'_>) -> Result<Option<RArray>, Error> {
    let state = document.state()?;
    let strings =
        |steps: &[String]| document.ruby().ary_try_from_iter(steps.iter().map(|it| memory::string(it.as_bytes())));
    state.writer.found_steps().map(strings).transpose()
}

fn dig_path(path: Value) -> Option<DigPath> {
    // SAFETY: the text is copied before any call into Ruby.
    let text = |value: &Value| unsafe { scalar::text(*value) }.filter(|it| memory::ensure_available(it.len()).is_ok());
    match RArray::from_value(path) {
        // SAFETY: no Ruby code runs while the steps are read.
        Some(steps) => unsafe { steps.as_slice() }.iter().map(|step| text(step).map(String::from)).collect(),
        None => text(&path).map(DigPath::parse),
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("seek", method!(seek, 1))?;
    class.define_method("seeking?", method!(is_seeking, 0))?;
    class.define_method("member_query", method!(member_query, 0))?;
    class.define_method("queried_member", method!(queried_member, 3))?;
    class.define_method("pass_elements", method!(pass_elements, 1))?;
    class.define_method("found_steps", method!(found_steps, 0))
}
