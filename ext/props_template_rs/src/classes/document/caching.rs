//! Capturing nodes as cache entries, and assembling entries into the document.

use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RString, Value};
use props_engine::Writer;

use crate::document::Handle;
use crate::vm::{interrupts, jumps::run_block, memory};
use crate::writing::store_key;

/// `capture { } -> String?`
///
/// Runs the block in the innermost node. Gives the entry for what it wrote, or nil if it is unfit to store.
fn capture(document: Handle<'_>) -> Result<Option<RString>, Error> {
    let frame = document.write(Writer::open_capture)?;
    document.inside(frame, || {
        run_block()?;
        let entry = document.state()?.writer.captured(frame);
        entry.map(|entry| memory::string(&entry)).transpose()
    })
}

/// `splice(entry) -> bool`
///
/// Fills the innermost node from `entry`, which may be anything that a store returned. Gives false for a miss.
fn splice(document: Handle<'_>, entry: Value) -> Result<bool, Error> {
    let Some(entry) = RString::from_value(entry) else { return Ok(false) };
    // SAFETY: the bytes are copied before any call into Ruby.
    Ok(document.state()?.writer.splice(unsafe { entry.as_slice() }))
}

/// `splice_members(entry) -> bool`
///
/// Like `splice`, but other members may come before and after those of `entry`.
fn splice_members(document: Handle<'_>, entry: Value) -> Result<bool, Error> {
    let Some(entry) = RString::from_value(entry) else { return Ok(false) };
    // SAFETY: the bytes are copied before any call into Ruby.
    Ok(document.state()?.writer.splice_members(unsafe { entry.as_slice() }))
}

/// `splice_elements(entries, start) -> Integer`
///
/// Appends an element for each of `entries` from `start` on, and gives the index of the first miss.
fn splice_elements(document: Handle<'_>, entries: RArray, start: usize) -> Result<usize, Error> {
    let mut index = start;
    while let Some(entry) = RString::from_value(entries.entry(index as isize)?) {
        let Some(frame) = document.write(|writer| writer.open_element(None))? else { break };
        if !splice(document, entry.as_value())? {
            document.state()?.writer.roll_back(frame);
            break;
        }
        document.close(frame)?;
        index += 1;
        interrupts::check(&document.ruby(), index)?;
    }
    Ok(index)
}

/// `store_keys(prefix, keys) { |key| } -> Hash`
///
/// An identity Hash of each of `keys` but nil and false, to `prefix/a/b` for `[a, b]`. The block expands a key
/// that has parts other than Integers, text and records.
fn store_keys(document: Handle<'_>, prefix: RString, keys: RArray) -> Result<RHash, Error> {
    let ruby = document.ruby();
    let store_keys: RHash = ruby.hash_new().funcall("compare_by_identity", ())?;
    for (index, key) in keys.into_iter().enumerate().filter(|(_, key)| key.to_bool()) {
        let store_key = store_key::join(document, prefix, key)?.map_or_else(|| ruby.yield_values((key,)), Ok)?;
        // No Hash on the way to the store has to copy a frozen key.
        store_key.freeze();
        store_keys.aset(key, store_key)?;
        interrupts::check(&ruby, index)?;
    }
    Ok(store_keys)
}

/// `store_key(prefix, key) -> String?`
///
/// The same for one key, or nil if Ruby has to expand it.
fn store_key(document: Handle<'_>, prefix: RString, key: Value) -> Result<Option<RString>, Error> {
    store_key::join(document, prefix, key)
}

/// `forbid_captures -> nil`
///
/// Keeps every open capture from being stored.
fn forbid_captures(document: Handle<'_>) -> Result<(), Error> {
    document.state().map(|mut state| state.writer.forbid_captures())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("capture", method!(capture, 0))?;
    class.define_method("splice", method!(splice, 1))?;
    class.define_method("splice_members", method!(splice_members, 1))?;
    class.define_method("splice_elements", method!(splice_elements, 2))?;
    class.define_method("store_key", method!(store_key, 2))?;
    class.define_method("store_keys", method!(store_keys, 2))?;
    class.define_method("forbid_captures", method!(forbid_captures, 0))
}
