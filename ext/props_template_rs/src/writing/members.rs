//! Members, elements and whole values. A call that opens a node runs the caller's block inside it.

use magnus::{prelude::*, Error, RArray, Value};
use props_engine::{Dialect, Error as Refusal, FrameId, Key, MemberId, Scalar, Writer};

use super::encoder::Encoder;
use super::late;
use super::spelling::{with_key, Text};
use crate::document::{watched::Source, Handle, State};
use crate::values::{name::Name, raw::Raw, scalar::scalar, written};
use crate::vm::jumps::{self, protected};
use crate::vm::memory;

/// Writes `"name":value` if the key is known and the value is a plain scalar, which is the common case.
/// Gives `false` otherwise.
#[inline(always)]
pub fn try_scalar_member(document: Handle<'_>, name: Name, object: Value) -> Result<bool, Error> {
    // SAFETY: the scalar is written before any call into Ruby.
    let Some(value) = (unsafe { scalar(object) }) else { return Ok(false) };
    let is_chunk_due = {
        let State { writer, keys, .. } = &mut *document.state()?;
        let Some(key) = keys.get(writer.style(), name).filter(|_| writer.encoding().agrees_on(value)) else {
            return Ok(false);
        };
        if matches!(value, Scalar::Null) && writer.style().ignore_nil {
            writer.pass_null(key);
            return Ok(true);
        }
        scalar_member(document, writer, key, value, object).map(|()| writer.wants_chunk_taken())
    };
    match is_chunk_due {
        Ok(false) => Ok(true),
        Ok(true) => document.send_chunk().map(|()| true),
        Err(refusal) => Err(document.raise(refusal)),
    }
}

/// Whether a choice of fields leaves `name` out, so that its value need not be found.
#[inline(always)]
pub fn skips(document: Handle<'_>, name: Name) -> Result<bool, Error> {
    let is_whole = document.state()?.writer.place().is_whole();
    Ok(!is_whole && !document.state()?.writer.depends_on_nulls() && ask(document, name, Writer::skips)?)
}

/// The same for a key that has a block or a partial.
pub fn skips_block(document: Handle<'_>, name: Name) -> Result<bool, Error> {
    let is_whole = document.state()?.writer.place().is_whole();
    Ok(!is_whole && ask(document, name, Writer::skips_block)?)
}

fn ask(document: Handle<'_>, name: Name, question: fn(&mut Writer, &Key) -> bool) -> Result<bool, Error> {
    with_key(document, name, |writer, key| Ok(writer.in_object() && question(writer, key)))
}

/// Lets a choice that only skips hear of `error`, which left the block under `name`. The host may rescue it.
#[cold]
pub fn offer_rescue(document: Handle<'_>, name: Name, error: Error) -> Result<(), Error> {
    let is_heard = !jumps::is_jump(&error) && document.state().is_ok_and(|state| state.writer.only_skips());
    match error.value().filter(|_| is_heard) {
        Some(exception) if document.host().rescue_block(name.to_value(), exception)? => Ok(()),
        _ => Err(error),
    }
}

/// Writes `"name":value`, whatever the value.
#[inline]
pub fn any_member(document: Handle<'_>, name: Name, value: Value) -> Result<(), Error> {
    if try_scalar_member(document, name, value)? {
        return Ok(());
    }
    value_member(document, name, value)
}

/// The slow half of [`any_member`].
pub fn value_member(document: Handle<'_>, name: Name, value: Value) -> Result<(), Error> {
    if value.is_nil() && document.state()?.writer.style().ignore_nil {
        return pass_null(document, name);
    }
    if written::is_stand_in(value) || skips(document, name)? {
        return Ok(());
    }
    if document.state()?.writer.dialect() == Dialect::Jbuilder && late::waits(document, value) {
        return late::late_member(document, name, value);
    }
    let frame = with_key(document, name, |writer, key| begin_member(document, writer, key, value))?;
    finish_value(document, frame, value)
}

/// Writes `"name":value` with no key format, and keeps a nil.
pub fn verbatim_member(document: Handle<'_>, name: Value, value: Value) -> Result<(), Error> {
    let name = Text::of(document, name)?;
    let frame = document.write(|writer| begin_member(document, writer, &Key::new(&name.to_owned()), value))?;
    finish_value(document, frame, value)
}

pub fn value_element(document: Handle<'_>, value: Value) -> Result<(), Error> {
    // SAFETY: the scalar is written before any call into Ruby.
    let frame = document.write(|writer| match unsafe { scalar(value) } {
        Some(scalar) => writer.element(scalar).map(|()| None),
        None => writer.open_element_value(),
    })?;
    finish_value(document, frame, value)
}

/// Makes `value` the whole content of the innermost node.
pub fn whole_value(document: Handle<'_>, value: Value) -> Result<(), Error> {
    if value.is_nil() {
        return document.write(Writer::null);
    }
    finish_value(document, document.write(Writer::open_whole_value)?, value)
}

#[inline]
pub fn node_member(document: Handle<'_>, name: Name) -> Result<(), Error> {
    let frame = with_key(document, name, Writer::open_member)?;
    document.yield_inside(frame).or_else(|error| offer_rescue(document, name, error))
}

/// An array with a node for each item. The block gets the item and its index.
pub fn array_of_nodes(document: Handle<'_>, items: RArray) -> Result<(), Error> {
    document.note_loop(items.as_value())?;
    document.inside(document.write(Writer::open_array)?, || {
        protected(|calls| {
            // The length is read anew at each step, because the block may change the array.
            for index in (0..).take_while(|&index| index < items.len()) {
                if let Some(frame) = document.write(|writer| writer.open_element(None))? {
                    calls.yield_element(items, index);
                    document.close(frame)?;
                }
            }
            Ok(())
        })
    })
}

/// Makes one engine call with the id `value` under `name`. nil and false identify nothing.
pub fn with_id<T>(
    document: Handle<'_>,
    (name, mut value): (Value, Value),
    call: impl FnOnce(&mut Writer, Option<MemberId>) -> Result<T, Refusal>,
) -> Result<T, Error> {
    if !value.to_bool() {
        return document.write(|writer| call(writer, None));
    }
    // SAFETY: the scalar is not kept.
    if unsafe { scalar(value) }.is_none() {
        value = document.host().encode_id(value)?;
    }
    with_key(document, Name::of(name), |writer, key| {
        // SAFETY: the scalar is copied before any call into Ruby.
        let id = unsafe { scalar(value) }.or_else(|| Some(Scalar::Raw(&<&Raw>::try_convert(value).ok()?.0)));
        memory::ensure_available(id.map_or(0, Scalar::unescaped_size))?;
        call(writer, id.map(|id| MemberId::new(key.clone(), id)))
    })
}

fn pass_null(document: Handle<'_>, name: Name) -> Result<(), Error> {
    if !document.state()?.writer.only_skips() {
        return Ok(());
    }
    with_key(document, name, |writer, key| {
        writer.pass_null(key);
        Ok(())
    })
}

/// Writes `value`, which was read from `object`.
#[inline(always)]
fn scalar_member(
    document: Handle<'_>,
    writer: &mut Writer,
    key: &Key,
    value: Scalar<'_>,
    object: Value,
) -> Result<(), Refusal> {
    let may_change = matches!(value, Scalar::Text(_)) && writer.dialect() == Dialect::Jbuilder;
    match may_change.then(|| late::changeable(object)).flatten() {
        Some(text) => {
            late::watched_member(document, writer, key, value, Source { text, attributes: None, is_json: false })
        }
        None => writer.member(key, value),
    }
}

/// Writes a scalar at once, and opens a frame for any other value.
#[inline]
fn begin_member(
    document: Handle<'_>,
    writer: &mut Writer,
    key: &Key,
    value: Value,
) -> Result<Option<FrameId>, Refusal> {
    // SAFETY: the scalar is written before any call into Ruby.
    match unsafe { scalar(value) }.filter(|&scalar| writer.encoding().agrees_on(scalar)) {
        Some(scalar) => scalar_member(document, writer, key, scalar, value).map(|()| None),
        None => writer.open_member_value(key),
    }
}

#[inline]
fn finish_value(document: Handle<'_>, frame: Option<FrameId>, value: Value) -> Result<(), Error> {
    frame.map_or_else(|| document.send_if_due(), |frame| Encoder::write(document, frame, value))
}
