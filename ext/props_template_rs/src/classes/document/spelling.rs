//! The style of the innermost node: its key format, and whether it leaves out nil.

use magnus::{method, prelude::*, Error, RClass, Value};
use props_engine::Style;

use crate::document::keys::{KeyTable, Spelling};
use crate::document::Handle;
use crate::values::name::Name;
use crate::writing::spelling::with_key;

/// `key_name(key) -> String`
///
/// The key as the JSON would spell it in the innermost node.
fn key_name(document: Handle<'_>, key: Value) -> Result<String, Error> {
    with_key(document, Name::of(key), |_, key| Ok(key.name().into()))
}

/// `ignore_nil(ignore) -> nil`
///
/// Sets whether the rest of the innermost node leaves out nil values.
fn ignore_nil(document: Handle<'_>, ignore_nil: bool) -> Result<(), Error> {
    restyle(document, |style| Style { ignore_nil, ..style })
}

/// `ignores_nil? -> bool`
///
/// Whether the innermost node leaves out nil values.
fn ignores_nil(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.style().ignore_nil)
}

/// `format_keys_deeply(deeply) -> nil`
///
/// Sets whether the key format also applies inside the values of the rest of the innermost node.
fn format_keys_deeply(document: Handle<'_>, formats_deeply: bool) -> Result<(), Error> {
    restyle(document, |style| Style { formats_deeply, ..style })
}

/// `formats_keys_deeply? -> bool`
///
/// Whether the innermost node's key format also applies inside values.
fn formats_keys_deeply(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.style().formats_deeply)
}

/// `key_format_slot -> Integer`
///
/// The slot of the innermost node's key format. `Props::KeyFormatting` knows what each slot holds.
fn key_format_slot(document: Handle<'_>) -> Result<u16, Error> {
    Ok(document.state()?.writer.style().key_format)
}

/// `use_key_format_slot(slot) -> nil`
///
/// Applies the format in `slot` to the rest of the innermost node.
fn use_key_format_slot(document: Handle<'_>, key_format: u16) -> Result<(), Error> {
    restyle(document, |style| Style { key_format, ..style })
}

/// `reset_key_format_slot(slot, stable) -> nil`
///
/// Forgets the keys of `slot`, which has a new format. Only a stable format's keys are remembered.
fn reset_key_format_slot(document: Handle<'_>, slot: u16, is_stable: bool) -> Result<(), Error> {
    *document.state()?.keys.slot(slot) = KeyTable::new(if is_stable { Spelling::Stable } else { Spelling::Volatile });
    Ok(())
}

fn restyle(document: Handle<'_>, change: impl FnOnce(Style) -> Style) -> Result<(), Error> {
    let writer = &mut document.state()?.writer;
    writer.set_style(change(writer.style()));
    Ok(())
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("key_name", method!(key_name, 1))?;
    class.define_method("ignore_nil", method!(ignore_nil, 1))?;
    class.define_method("ignores_nil?", method!(ignores_nil, 0))?;
    class.define_method("format_keys_deeply", method!(format_keys_deeply, 1))?;
    class.define_method("formats_keys_deeply?", method!(formats_keys_deeply, 0))?;
    class.define_private_method("key_format_slot", method!(key_format_slot, 0))?;
    class.define_private_method("use_key_format_slot", method!(use_key_format_slot, 1))?;
    class.define_private_method("reset_key_format_slot", method!(reset_key_format_slot, 2))
}
