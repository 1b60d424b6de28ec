//! Members, elements and values.

use magnus::{method, prelude::*, Error, RArray, RClass, Value};
use props_engine::Writer;

use crate::document::Handle;
use crate::values::{
    name::Name,
    raw::Raw,
    records::{Access, Reading},
};
use crate::vm::jumps::run_block;
use crate::writing::members;

/// `member(key) { } -> nil`
///
/// Runs the block in a node under `key`, unless a dig passes it by.
fn member(document: Handle<'_>, key: Value) -> Result<(), Error> {
    members::node_member(document, Name::of(key))
}

/// `verbatim_member(key, value) -> nil`
///
/// Writes a member with no key format, and keeps a nil.
fn verbatim_member(document: Handle<'_>, key: Value, value: Value) -> Result<(), Error> {
    members::verbatim_member(document, key, value)
}

/// `array { } -> nil`
///
/// Makes the innermost node an array, whose elements the block adds.
fn array(document: Handle<'_>) -> Result<(), Error> {
    document.yield_inside(Some(document.write(Writer::open_array)?))
}

/// `array_of_nodes(items) { |item, index| } -> nil`
///
/// Makes the innermost node an array, and runs the block in a node for each item.
fn array_of_nodes(document: Handle<'_>, items: RArray) -> Result<(), Error> {
    members::array_of_nodes(document, items)
}

/// `element(id_key, id) { } -> nil`
///
/// Runs the block in the next node of the innermost array. An `id` other than nil or false names it in paths.
fn element(document: Handle<'_>, id_key: Value, id: Value) -> Result<(), Error> {
    document.yield_inside(members::with_id(document, (id_key, id), Writer::open_element)?)
}

/// `stored_id(record, name) -> untyped`
///
/// The attribute `name`, if it can be had without calling its reader, or else nil. The caller must not change it.
fn stored_id(document: Handle<'_>, record: Value, name: Value) -> Result<Option<Value>, Error> {
    let Some(name) = Name::of(name).existing_id().filter(|_| document.loops().wants_shortcuts()) else {
        return Ok(None);
    };
    Ok(match document.records().read(document.host(), record, Access::Reader(name))? {
        Some(Reading::Object(id)) => Some(id),
        _ => None,
    })
}

/// `value_element(value) -> nil`
///
/// Appends `value` to the innermost array.
fn value_element(document: Handle<'_>, value: Value) -> Result<(), Error> {
    members::value_element(document, value)
}

/// `whole_value(value) -> nil`
///
/// Makes `value` the whole content of the innermost node.
fn whole_value(document: Handle<'_>, value: Value) -> Result<(), Error> {
    members::whole_value(document, value)
}

/// `embed(raw) -> nil`
///
/// Adds the members of an object to the innermost node. Any other JSON must be that node's first content.
fn embed(document: Handle<'_>, raw: &Raw) -> Result<(), Error> {
    document.write(|writer| writer.embed(&raw.0))?;
    document.send_if_due()
}

/// `group { } -> nil`
///
/// Runs the block so that an exception takes back all that it wrote.
fn group(document: Handle<'_>) -> Result<(), Error> {
    document.all_or_nothing(run_block)
}

/// `in_array? -> bool`
///
/// Whether the innermost node is an array.
fn in_array(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.in_array())
}

/// `node_empty? -> bool`
///
/// Whether nothing has been written in the innermost node.
fn node_empty(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.is_node_empty())
}

/// `depth -> Integer`
///
/// How many nodes are open.
fn depth(document: Handle<'_>) -> Result<usize, Error> {
    Ok(document.state()?.writer.depth())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("member", method!(member, 1))?;
    class.define_method("verbatim_member", method!(verbatim_member, 2))?;
    class.define_method("array", method!(array, 0))?;
    class.define_method("array_of_nodes", method!(array_of_nodes, 1))?;
    class.define_method("element", method!(element, 2))?;
    class.define_method("stored_id", method!(stored_id, 2))?;
    class.define_method("value_element", method!(value_element, 1))?;
    class.define_method("whole_value", method!(whole_value, 1))?;
    class.define_method("embed", method!(embed, 1))?;
    class.define_method("group", method!(group, 0))?;
    class.define_method("in_array?", method!(in_array, 0))?;
    class.define_method("node_empty?", method!(node_empty, 0))?;
    class.define_method("depth", method!(depth, 0))
}
