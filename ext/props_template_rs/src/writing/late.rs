//! Jbuilder encodes when the document ends, so a value shows what has been done to it until then.
//!
//! A plain String is written at once and checked at the end. Any other value that may change leaves a hole.

use magnus::{prelude::*, Error, RArray, RHash, RString, Value};
use props_engine::{Error as Refusal, Key, LateValue, Scalar, Shape, Writer};

use super::encoder::formatted;
use super::spelling::with_key;
use crate::document::{watched::Source, Handle};
use crate::values::{name::Name, records::HandedOut, scalar, time};

/// Whether `value`, which is no plain scalar, waits for the end. A frozen one may have parts that change, and text
/// that cannot be encoded may yet be replaced.
pub fn waits(document: Handle<'_>, value: Value) -> bool {
    let ruby = document.ruby();
    // `utc` and `localtime` change a Time in place.
    if scalar::is_exactly(value, ruby.class_time()) {
        return !value.is_frozen();
    }
    // SAFETY: the scalar is not kept.
    !(unsafe { scalar::scalar(value) }.is_some()
        || time::is_date_or_time(value)
        || value.is_kind_of(ruby.class_numeric()))
}

/// Writes `"name":`, and keeps `value` for the end.
pub fn late_member(document: Handle<'_>, name: Name, value: Value) -> Result<(), Error> {
    let value = keep(document, formatted(document, value)?)?;
    with_key(document, name, |writer, key| writer.late_member(key, value))
}

/// Merges `value` into the innermost node, and keeps it for the end. Gives `false`, having done nothing, unless it is a
/// plain Hash or Array that has something in it.
pub fn try_merge(document: Handle<'_>, value: Value) -> Result<bool, Error> {
    let ruby = document.ruby();
    let is_plain = scalar::is_exactly(value, ruby.class_hash()) || scalar::is_exactly(value, ruby.class_array());
    if !is_plain || value.funcall("empty?", ())? {
        return Ok(false);
    }
    // Jbuilder keeps the object itself as a block's first content, and otherwise copies its top level.
    let is_adopted = document.state()?.writer.adopts(shape_of(value));
    let value = formatted(document, if is_adopted { value } else { value.funcall("dup", ())? })?;
    let value = keep(document, value)?;
    document.write(|writer| writer.merge_late(value)).map(|()| true)
}

/// Writes `"key":value`, where `value` is what `source` gives now. It calls no Ruby.
#[inline]
pub fn watched_member(
    document: Handle<'_>,
    writer: &mut Writer,
    key: &Key,
    value: Scalar<'_>,
    source: Source,
) -> Result<(), Refusal> {
    writer.watched_member(key, value)?.map_or(Ok(()), |index| document.sources().put(index, source))
}

/// Gives a hole to each watched value of the innermost node that has changed since it was written.
pub fn reopen_changed(document: Handle<'_>) -> Result<(), Error> {
    let mut handed_out = HandedOut::default();
    let mut outdated = Vec::new();
    let watched = document.state()?.writer.watched();
    for index in watched {
        let Some(source) = document.sources().get(index) else { break };
        let cast = source.attributes.and_then(|attributes| handed_out.find(attributes, source.text));
        if source.is_json && cast.is_none() {
            continue;
        }
        let value = cast.unwrap_or(source.text.as_value());
        // SAFETY: the text is compared before any call into Ruby.
        if document.state()?.writer.is_outdated(index, unsafe { scalar::text(value) }) {
            outdated.try_reserve(1).map_err(|_| document.raise(Refusal::OutOfMemory))?;
            outdated.push((index, keep(document, value)?));
            // That may have run the GC, which can move what is remembered here.
            handed_out = HandedOut::default();
        }
    }
    if outdated.is_empty() {
        return Ok(());
    }
    document.write(|writer| writer.reopen(&outdated))
}

/// It allocates, but runs no Ruby code.
fn keep(document: Handle<'_>, value: Value) -> Result<LateValue, Error> {
    let values = document.late_values();
    values.push(value)?;
    Ok(LateValue::new(values.len() - 1, shape_of(value)))
}

fn shape_of(value: Value) -> Shape {
    match (RHash::from_value(value), RArray::from_value(value)) {
        (Some(_), _) => Shape::Object,
        (_, Some(_)) => Shape::Array,
        _ => Shape::Other,
    }
}

/// `value`, if it is a String that can still be changed.
#[inline]
pub fn changeable(value: Value) -> Option<RString> {
    RString::from_value(value).filter(|text| !text.is_frozen())
}
