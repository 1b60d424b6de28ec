//! From a template's name for a key to the key in the JSON.

use magnus::{prelude::*, Error, RString, Value};
use props_engine::{Error as Refusal, Key, Writer};

use crate::document::{keys::Spelling, Handle, State};
use crate::values::{name::Name, scalar};
use crate::vm::memory;

/// A Symbol or String that was valid UTF-8 when it was made. Ruby owns it, so it may be kept while Ruby runs.
#[derive(Clone, Copy)]
pub struct Text(Value);

impl Text {
    /// Any object as text.
    pub fn of(document: Handle<'_>, value: Value) -> Result<Self, Error> {
        // SAFETY: only the length is kept.
        let (text, length) = match unsafe { scalar::text(value) } {
            Some(text) => (value, text.len()),
            None => {
                let text = document.host().text(value).map_err(|failure| document.raise(failure))?;
                (text.as_value(), text.len())
            }
        };
        memory::ensure_available(length).map_err(|refusal| document.raise(refusal))?;
        Ok(Self(text))
    }

    /// A copy, which is empty if Ruby code has since made the String invalid.
    pub fn to_owned(self) -> String {
        // SAFETY: the text is copied at once.
        unsafe { scalar::text(self.0) }.unwrap_or_default().into()
    }

    fn to_new_string(self) -> Result<RString, Error> {
        // SAFETY: the text is copied at once.
        memory::string(unsafe { scalar::text(self.0) }.unwrap_or_default().as_bytes())
    }
}

/// Makes one engine call with the key for `name` in the innermost node's format.
///
/// The key is only lent, so that no frame of the stack owns one while a block runs. Ruby code may run before
/// `call` does.
#[inline(always)]
pub fn with_key<T>(
    document: Handle<'_>,
    name: Name,
    call: impl FnOnce(&mut Writer, &Key) -> Result<T, Refusal>,
) -> Result<T, Error> {
    let mut state = document.state()?;
    let State { writer, keys, .. } = &mut *state;
    let result = if let Some(key) = keys.get(writer.style(), name) {
        let result = call(writer, key);
        drop(state);
        result
    } else {
        drop(state);
        let key = learn_key(document, name)?;
        call(&mut document.state()?.writer, &key)
    };
    result.map_err(|refusal| document.raise(refusal))
}

#[cold]
fn learn_key(document: Handle<'_>, name: Name) -> Result<Key, Error> {
    let mut source = Text::of(document, name.to_value())?;
    let slot = document.state()?.writer.style().key_format;
    let spelling = document.state()?.keys.slot(slot).spelling();
    let mut formatted = source;
    if spelling != Spelling::Verbatim {
        // The format gets a copy, and another is kept, because it may change either its argument or the name.
        source = Text(source.to_new_string()?.as_value());
        formatted = Text::of(document, document.host().format_key(source.to_new_string()?)?)?;
    }
    let source = source.to_owned();
    let key = Key::formatted(&source, &formatted.to_owned());
    document.state()?.keys.slot(slot).insert(name, &source, &key);
    Ok(key)
}
