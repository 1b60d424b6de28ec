//! The keys that a document has seen, formatted and escaped once each.

use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::Value;
use props_engine::Key;
use rb_sys::ID;
use rustc_hash::FxHashMap;

use crate::scalar;

/// Keys may come from data, so a full table starts afresh.
const CAPACITY: usize = 4096;
const MAX_REMEMBERED_LENGTH: usize = 256;

/// A key as the template gave it.
#[derive(Clone, Copy)]
pub enum Name {
    /// A method name, or a Symbol that is never collected.
    Id(ID),
    Object(Value),
}

impl Name {
    #[inline(always)]
    pub fn of(value: Value) -> Self {
        if rb_sys::STATIC_SYM_P(value.as_raw()) {
            // SAFETY: a static Symbol always has an ID.
            Self::Id(unsafe { rb_sys::SYM2ID(value.as_raw()) })
        } else {
            Self::Object(value)
        }
    }

    /// The name's ID, if it is a Symbol that has one. Making one would keep the Symbol for ever.
    #[inline]
    pub fn existing_id(self) -> Option<ID> {
        match self {
            Self::Id(id) => Some(id),
            Self::Object(value) if scalar::is_symbol(value) => {
                // SAFETY: given a Symbol, this neither raises nor allocates.
                Some(unsafe { rb_sys::rb_check_id(&mut value.as_raw()) }).filter(|&id| id != 0)
            }
            Self::Object(_) => None,
        }
    }

    pub fn to_value(self) -> Value {
        match self {
            // SAFETY: the ID came from Ruby, which never frees one.
            Self::Id(id) => unsafe { Value::from_raw(rb_sys::rb_id2sym(id)) },
            Self::Object(value) => value,
        }
    }
}

/// How a name becomes a key.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Spelling {
    #[default]
    Verbatim,
    /// Ruby is asked once for each name.
    Stable,
    /// Ruby is asked every time, because its answer may change.
    Volatile,
}

/// The keys of one key format.
#[derive(Default)]
pub struct KeyTable {
    spelling: Spelling,
    by_id: FxHashMap<ID, Key>,
    by_text: FxHashMap<Box<str>, Key>,
}

impl KeyTable {
    pub fn new(spelling: Spelling) -> Self {
        Self { spelling, ..Self::default() }
    }

    pub fn spelling(&self) -> Spelling {
        self.spelling
    }

    #[inline(always)]
    pub fn get(&self, name: Name) -> Option<&Key> {
        match name {
            Name::Id(id) => self.by_id.get(&id),
            // SAFETY: the text is used only for the lookup.
            Name::Object(value) => self.by_text.get(unsafe { scalar::text(value) }?),
        }
    }

    pub fn insert(&mut self, name: Name, source: String, key: Key) {
        if self.by_id.len() + self.by_text.len() >= CAPACITY {
            *self = Self::new(self.spelling);
        }
        match name {
            _ if self.spelling == Spelling::Volatile || source.len() > MAX_REMEMBERED_LENGTH => None,
            Name::Id(id) => self.by_id.insert(id, key),
            Name::Object(_) => self.by_text.insert(source.into(), key),
        };
    }
}
