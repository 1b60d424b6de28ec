//! A cache key as `ActiveSupport::Cache.expand_cache_key` spells it, for keys made of Integers, text and records.

use magnus::{prelude::*, Error, RArray, RString, Value};
use props_engine::{Moment, Scalar};

use crate::document::Handle;
use crate::values::{records::could_be_record, scalar::scalar};
use crate::vm::memory;

/// The parts wait on the stack, so a key with more than this many is spelled here only if none is a record.
const MAX_PARTS: usize = 8;
/// A longer key is left to Ruby, which raises when it has no memory for one, where Rust would abort.
const MAX_LENGTH: usize = 64 << 10;

#[derive(Clone, Copy)]
enum Part {
    Plain(Value),
    /// The model's name, the id and the version.
    Record((RString, Value, Moment)),
}

/// `prefix/a/b` for the key `[a, b]`, or `None` if Ruby has to expand it.
pub fn join(document: Handle<'_>, prefix: RString, key: Value) -> Result<Option<RString>, Error> {
    let array = RArray::from_value(key);
    let count = array.map_or(1, RArray::len);
    if count > MAX_PARTS {
        return join_plain(prefix, array);
    }
    // Finding out about a record may run Ruby, so the parts wait on the stack.
    let mut parts = [Part::Plain(key); MAX_PARTS];
    for (index, slot) in parts[..count].iter_mut().enumerate() {
        let part = array.map_or(Ok(key), |array| array.entry(index as isize))?;
        let is_asked = could_be_record(part) && document.loops().wants_shortcuts();
        let record = if is_asked { document.records().cache_key(document.host(), part)? } else { None };
        *slot = record.map_or(Part::Plain(part), Part::Record);
    }
    spell(prefix, parts[..count].iter().copied())
}

fn join_plain(prefix: RString, array: Option<RArray>) -> Result<Option<RString>, Error> {
    // SAFETY: no Ruby code runs while the parts are read.
    array.map_or(Ok(None), |array| spell(prefix, unsafe { array.as_slice() }.iter().copied().map(Part::Plain)))
}

fn spell(prefix: RString, mut parts: impl Iterator<Item = Part>) -> Result<Option<RString>, Error> {
    let mut joined = Vec::with_capacity(prefix.len() + 64);
    // SAFETY: the bytes are copied at once.
    joined.extend_from_slice(unsafe { prefix.as_slice() });
    let is_spelled = parts.try_for_each(|part| match part {
        Part::Plain(value) => push(&mut joined, value),
        Part::Record((name, id, version)) => {
            push(&mut joined, name.as_value())?;
            push(&mut joined, id)?;
            joined.push(b'-');
            version.write_digits(&mut joined)
        }
    });
    is_spelled.map(|()| memory::string(&joined)).transpose()
}

fn push(joined: &mut Vec<u8>, part: Value) -> Option<()> {
    joined.push(b'/');
    // SAFETY: the text is copied at once.
    match unsafe { scalar(part) }? {
        Scalar::Text(text) => {
            (joined.len() + text.len() <= MAX_LENGTH).then(|| joined.extend_from_slice(text.as_bytes()))
        }
        Scalar::Integer(number) => {
            joined.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            Some(())
        }
        _ => None,
    }
}
