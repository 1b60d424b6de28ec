//! Members that are copied from an object's attributes.

use magnus::value::LazyId;
use magnus::{prelude::*, Error, RHash, RString, Value};
use props_engine::{Dialect, RawJson, Scalar, MAX_DEPTH, MAX_REENCODED_DEPTH};

use super::spelling::with_key;
use super::{late, members};
use crate::document::{watched::Source, Handle};
use crate::values::{
    name::Name,
    records::{attribute_set, could_be_record, Access, Reading},
    scalar,
};
use crate::vm::{jumps::JumpingCalls, memory};

static FETCH: LazyId = LazyId::new("fetch");

/// Writes the entry of a Hash, or the public attribute of any other object, under `key`.
#[inline(always)]
pub fn copy(
    document: Handle<'_>,
    calls: &JumpingCalls,
    key: Name,
    object: Value,
    attribute: Value,
) -> Result<(), Error> {
    if members::skips(document, key)? {
        return Ok(());
    }
    let value = match Name::of(attribute).existing_id() {
        _ if RHash::from_value(object).is_some() => object.funcall(*FETCH, (attribute,))?,
        Some(reader) if could_be_record(object) && try_reader(document, key, object, reader)? => return Ok(()),
        Some(reader) => calls.call_public(object, reader),
        None => object.funcall("public_send", (attribute,))?,
    };
    members::any_member(document, key, value)
}

#[inline(always)]
fn try_reader(document: Handle<'_>, key: Name, record: Value, reader: rb_sys::ID) -> Result<bool, Error> {
    Ok(document.loops().wants_shortcuts() && try_stored(document, key, record, Access::Reader(reader))?)
}

/// Writes a record's attribute under `key` without calling its reader. Gives `false`, having written nothing,
/// if that might give other bytes.
#[inline(always)]
pub fn try_stored(document: Handle<'_>, key: Name, object: Value, access: Access) -> Result<bool, Error> {
    match document.records().read(document.host(), object, access)? {
        None => Ok(false),
        Some(Reading::Object(value)) => match RString::from_value(value) {
            Some(text) if document.state()?.writer.dialect() == Dialect::Jbuilder => {
                text_member(document, key, object, text)
            }
            _ => members::any_member(document, key, value),
        }
        .map(|()| true),
        Some(Reading::Scalar(value)) if !document.state()?.writer.encoding().agrees_on(value) => Ok(false),
        Some(Reading::Scalar(value)) => {
            with_key(document, key, |writer, key| writer.member(key, value))?;
            document.send_if_due().map(|()| true)
        }
        Some(Reading::Json(text)) => try_json(document, key, object, text),
    }
}

/// The reader may later make a String of its own from `text`, and that is the one that Jbuilder would have.
#[inline]
fn text_member(document: Handle<'_>, key: Name, record: Value, text: RString) -> Result<(), Error> {
    let source = Source { text, attributes: Some(attribute_set(record)), is_json: false };
    let is_written = with_key(document, key, |writer, key| {
        // SAFETY: the text is written before any call into Ruby.
        let Some(value) = (unsafe { scalar::text(text.as_value()) }) else { return Ok(false) };
        late::watched_member(document, writer, key, Scalar::Text(value), source).map(|()| true)
    })?;
    if is_written {
        return Ok(());
    }
    members::value_member(document, key, text.as_value())
}

fn try_json(document: Handle<'_>, key: Name, record: Value, text: RString) -> Result<bool, Error> {
    if members::skips(document, key)? {
        return Ok(true);
    }
    let is_written = with_key(document, key, |writer, key| {
        memory::ensure_available(text.len())?;
        // SAFETY: the text is parsed before any call into Ruby.
        let json = unsafe { scalar::text(text.as_value()) }.and_then(|text| RawJson::reencode(text, writer.encoding()));
        // The reader's value would meet `ignore_nil!`, `deep_format_keys!` and the limit on depth.
        let is_left_alone = !writer.style().formats_deeply && writer.depth() + MAX_REENCODED_DEPTH < MAX_DEPTH;
        let Some(json) = json.filter(|json| is_left_alone && json.as_bytes() != b"null") else { return Ok(false) };
        if writer.dialect() == Dialect::Jbuilder {
            let source = Source { text, attributes: Some(attribute_set(record)), is_json: true };
            late::watched_member(document, writer, key, Scalar::Raw(&json), source)?;
        } else {
            writer.member(key, Scalar::Raw(&json))?;
        }
        Ok(true)
    })?;
    document.send_if_due().map(|()| is_written)
}
