//! The calls of a document with Jbuilder's meaning. A scope is what Jbuilder calls the content of one block.

use magnus::value::LazyId;
use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RString, StaticSymbol, Value};
use props_engine::{Encoding, Unsettled, Writer};

use crate::document::Handle;
use crate::values::{name::Name, scalar};
use crate::vm::{interrupts, jumps::run_block, memory};
use crate::writing::{late, scopes, settling};

/// `start_merging(habits) -> nil`
///
/// Gives a new document Jbuilder's meaning. `habits` has a Symbol key for each field of [`Encoding`].
fn start_merging(document: Handle<'_>, habits: RHash) -> Result<(), Error> {
    macro_rules! encoding {
        ($($field:ident),*) => {
            Encoding { $($field: {
                static NAME: LazyId = LazyId::new(stringify!($field));
                habits.lookup(StaticSymbol::from(LazyId::get_inner_with(&NAME, &document.ruby())))?
            }),* }
        };
    }
    let encoding = encoding!(
        has_bare_markup,
        has_bare_separators,
        has_capital_hex,
        keeps_twin_keys,
        stringifies_odd_keys,
        has_own_floats,
        has_own_decimals,
        has_own_times
    );
    document.state().map(|mut state| state.writer.start_merging(encoding))
}

/// `scope(key, merges) { } -> nil`
///
/// Runs the block in a node under `key`, which is left out if it stays blank. With `merges`, its content merges
/// with the key's earlier value. Otherwise it replaces that.
fn scope(document: Handle<'_>, key: Value, merges: bool) -> Result<(), Error> {
    scopes::block_member(document, Name::of(key), merges, document.ruby().qnil().as_value())
}

/// `joined_array { } -> nil`
///
/// Adds the elements that the block writes to the innermost node, which must be an array or have no key.
fn joined_array(document: Handle<'_>) -> Result<(), Error> {
    document.yield_inside(Some(document.write(Writer::open_joined_array)?))
}

/// `item(drops_blank) { } -> nil`
///
/// Runs the block in the next element of the innermost array. Unless it `drops_blank`, a blank one is `{}`.
fn item(document: Handle<'_>, drops_blank: bool) -> Result<(), Error> {
    document.yield_inside(Some(document.write(|writer| writer.open_item(drops_blank))?))
}

/// `scratch { } -> String?`
///
/// Runs the block in a node that leaves no trace. Gives its content for `merge_json`, or nil if that is blank.
fn scratch(document: Handle<'_>) -> Result<Option<RString>, Error> {
    document.inside(document.write(Writer::open_scratch)?, || {
        run_block()?;
        settling::content(document, Unsettled::mergeable)
    })
}

/// `content -> String?`
///
/// The JSON of the innermost node so far, or nil if that is blank.
fn content(document: Handle<'_>) -> Result<Option<RString>, Error> {
    settling::content(document, Unsettled::finished)
}

/// `merge_json(json) -> bool`
///
/// Merges `json` into the innermost node. It may be anything that a store returned, and gives false for a miss.
fn merge_json(document: Handle<'_>, json: Value) -> Result<bool, Error> {
    let Some(json) = RString::from_value(json) else { return Ok(false) };
    // SAFETY: the bytes are copied before any call into Ruby.
    document
        .write(|writer| std::str::from_utf8(unsafe { json.as_slice() }).map_or(Ok(false), |json| writer.merge(json)))
}

/// `merge_late(value) -> bool`
///
/// Merges a Hash or an Array into the innermost node, to be encoded at the end. Gives false if it must be encoded now.
fn merge_late(document: Handle<'_>, value: Value) -> Result<bool, Error> {
    late::try_merge(document, value)
}

/// `merge_items(entries, start) -> Integer`
///
/// Appends an element for each of `entries` from `start` on, and gives the index of the first miss.
fn merge_items(document: Handle<'_>, entries: RArray, start: usize) -> Result<usize, Error> {
    for index in start.. {
        let frame = document.write(|writer| writer.open_item(true))?;
        if !document.inside(frame, || merge_json(document, entries.entry(index as isize)?))? {
            return Ok(index);
        }
        interrupts::check(&document.ruby(), index)?;
    }
    Ok(entries.len())
}

/// `become_array -> nil`
///
/// Makes the innermost node an array, and drops any other content that it has.
fn become_array(document: Handle<'_>) -> Result<(), Error> {
    if !document.state()?.writer.in_array() {
        expect_mergeable(document)?;
    }
    document.write(Writer::become_array)
}

/// `become_null -> nil`
///
/// Makes the innermost node `null`, whatever it was.
fn become_null(document: Handle<'_>) -> Result<(), Error> {
    expect_mergeable(document)?;
    document.write(Writer::become_null)
}

/// `in_object? -> bool`
///
/// Whether the innermost node can take a key.
fn in_object(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.in_object())
}

/// `ignore_nil_everywhere(ignore) -> nil`
///
/// Sets whether nil values are left out from now on, in the nodes around this one too.
fn ignore_nil_everywhere(document: Handle<'_>, ignore: bool) -> Result<(), Error> {
    document.state().map(|mut state| state.writer.ignore_nil_everywhere(ignore))
}

/// `keys_in(json) -> Array[String]`
///
/// Each key that `rename_keys` could change in `json`, once.
fn keys_in(document: Handle<'_>, json: Value) -> Result<Vec<String>, Error> {
    with_text(document, json, props_engine::keys_in)
}

/// `rename_keys(json, changes) -> String`
///
/// `json` with the first key of each pair in `changes` replaced by the second.
fn rename_keys(document: Handle<'_>, json: Value, changes: Vec<(String, String)>) -> Result<RString, Error> {
    let renamed = with_text(document, json, |json| props_engine::rename_keys(json, &changes))?;
    memory::string(&renamed)
}

fn with_text<T>(document: Handle<'_>, json: Value, call: impl FnOnce(&str) -> T) -> Result<T, Error> {
    // SAFETY: `call` is the engine's, and does not call Ruby.
    let text = unsafe { scalar::text(json) }.unwrap_or_default();
    memory::ensure_available(text.len().saturating_mul(4)).map(|()| call(text)).map_err(|it| document.raise(it))
}

/// Content that is about to be dropped must still have been mergeable.
fn expect_mergeable(document: Handle<'_>) -> Result<(), Error> {
    let has_repeats = document.state()?.writer.has_repeats();
    if has_repeats {
        settling::content(document, Unsettled::mergeable)?;
    }
    Ok(())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_private_method("start_merging", method!(start_merging, 1))?;
    class.define_method("scope", method!(scope, 2))?;
    class.define_method("joined_array", method!(joined_array, 0))?;
    class.define_method("item", method!(item, 1))?;
    class.define_method("scratch", method!(scratch, 0))?;
    class.define_method("content", method!(content, 0))?;
    class.define_method("merge_json", method!(merge_json, 1))?;
    class.define_method("merge_late", method!(merge_late, 1))?;
    class.define_method("merge_items", method!(merge_items, 2))?;
    class.define_method("become_array", method!(become_array, 0))?;
    class.define_method("become_null", method!(become_null, 0))?;
    class.define_method("in_object?", method!(in_object, 0))?;
    class.define_method("ignore_nil_everywhere", method!(ignore_nil_everywhere, 1))?;
    class.define_method("keys_in", method!(keys_in, 1))?;
    class.define_method("rename_keys", method!(rename_keys, 2))
}
