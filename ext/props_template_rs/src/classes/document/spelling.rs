//! From a template's name for a key to the key in the JSON, and the styles that decide it.

use magnus::{method, prelude::*, Error, RClass, RString, Value};
use props_engine::{Key, Style};

use super::Handle;
use crate::keys::{KeyTable, Name, Spelling};
use crate::{errors, scalar};

/// One table for each key format in use, by the slot that [`Style::key_format`] names.
pub struct KeyTables(Vec<KeyTable>);

impl KeyTables {
    pub fn new(verbatim: KeyTable) -> Self {
        Self(vec![verbatim])
    }

    /// The keys that no format has touched, which any document can use.
    pub fn take_verbatim(&mut self) -> KeyTable {
        let table = self.0.first_mut().filter(|table| table.spelling() == Spelling::Verbatim);
        table.map(std::mem::take).unwrap_or_default()
    }

    #[inline(always)]
    pub fn get(&self, style: Style, name: Name) -> Option<&Key> {
        self.0.get(usize::from(style.key_format))?.get(name)
    }

    fn slot(&mut self, slot: u16) -> &mut KeyTable {
        let slot = usize::from(slot);
        self.0.resize_with(self.0.len().max(slot + 1), KeyTable::default);
        &mut self.0[slot]
    }
}

impl Handle<'_> {
    /// The key for `name` in the innermost node's format.
    #[inline(always)]
    pub fn key(self, name: Name) -> Result<Key, Error> {
        let known = self.state().map(|state| state.keys.get(state.writer.style(), name).cloned())?;
        known.map_or_else(|| self.learn_key(name), Ok)
    }

    /// Any object as UTF-8 text.
    pub fn text(self, value: Value) -> Result<String, Error> {
        // SAFETY: the text is copied at once.
        if let Some(text) = unsafe { scalar::text(value) } {
            return Ok(text.into());
        }
        let converted = self.call::<RString>("text", (value,));
        converted.map_err(|error| errors::located(&self.ruby(), error, &self.path()))?.to_string()
    }

    #[cold]
    fn learn_key(self, name: Name) -> Result<Key, Error> {
        let source = self.text(name.to_value())?;
        let slot = self.key_format_slot()?;
        let spelling = self.state()?.keys.slot(slot).spelling();
        let key = match spelling {
            Spelling::Verbatim => Key::new(&source),
            _ => Key::formatted(&source, &self.text(self.call("format_key", (source.as_str(),))?)?),
        };
        self.state()?.keys.slot(slot).insert(name, source, key.clone());
        Ok(key)
    }

    fn key_name(self, name: Value) -> Result<String, Error> {
        Ok(self.key(Name::of(name))?.name().into())
    }

    fn key_format_slot(self) -> Result<u16, Error> {
        Ok(self.state()?.writer.style().key_format)
    }

    fn use_key_format_slot(self, key_format: u16) -> Result<(), Error> {
        self.restyle(|style| Style { key_format, ..style })
    }

    fn reset_key_format_slot(self, slot: u16, is_stable: bool) -> Result<(), Error> {
        *self.state()?.keys.slot(slot) = KeyTable::new(if is_stable { Spelling::Stable } else { Spelling::Volatile });
        Ok(())
    }

    fn ignores_nil(self) -> Result<bool, Error> {
        Ok(self.state()?.writer.style().ignore_nil)
    }

    fn ignore_nil(self, ignore_nil: bool) -> Result<(), Error> {
        self.restyle(|style| Style { ignore_nil, ..style })
    }

    fn restyle(self, change: impl FnOnce(Style) -> Style) -> Result<(), Error> {
        let writer = &mut self.state()?.writer;
        writer.set_style(change(writer.style()));
        Ok(())
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("key_name", method!(Handle::key_name, 1))?;
    class.define_method("ignore_nil", method!(Handle::ignore_nil, 1))?;
    class.define_method("ignores_nil?", method!(Handle::ignores_nil, 0))?;
    class.define_private_method("key_format_slot", method!(Handle::key_format_slot, 0))?;
    class.define_private_method("use_key_format_slot", method!(Handle::use_key_format_slot, 1))?;
    class.define_private_method("reset_key_format_slot", method!(Handle::reset_key_format_slot, 2))
}
