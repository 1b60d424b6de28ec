//! The keys that a document has seen, formatted and escaped once each.

use props_engine::{Key, Style};
use rb_sys::ID;
use rustc_hash::FxHashMap;

use crate::values::{name::Name, scalar};

/// Keys may come from data, so only this many Symbols and this many Strings are kept, and no long ones.
const CAPACITY: usize = 4096;
const MAX_REMEMBERED_LENGTH: usize = 256;
/// What a remembered key takes beside three copies of its text.
const BYTES_PER_KEY: usize = 160;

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

    pub fn insert(&mut self, name: Name, source: &str, key: &Key) {
        if self.spelling == Spelling::Volatile || source.len().max(key.name().len()) > MAX_REMEMBERED_LENGTH {
            return;
        }
        if self.by_id.len() >= CAPACITY {
            self.by_id.clear();
        }
        match name {
            Name::Id(id) => self.by_id.insert(id, key.clone()),
            // So many Strings come from data. Storing each in turn would cost more than escaping it again.
            Name::Object(_) if self.is_full_of_text() => None,
            Name::Object(_) => self.by_text.insert(source.into(), key.clone()),
        };
    }

    fn is_full_of_text(&self) -> bool {
        self.by_text.len() >= CAPACITY
    }
}

/// One table for each key format in use, by the slot that [`Style::key_format`] names.
pub struct KeyTables(Vec<KeyTable>);

impl KeyTables {
    pub fn new(verbatim: KeyTable) -> Self {
        Self(vec![verbatim])
    }

    /// The keys that no format has touched, which any document can use. A full table would only be in its way.
    pub fn take_verbatim(&mut self) -> KeyTable {
        let table = self.0.first_mut().filter(|table| table.spelling() == Spelling::Verbatim);
        table.map(std::mem::take).filter(|table| !table.is_full_of_text()).unwrap_or_default()
    }

    #[inline(always)]
    pub fn get(&self, style: Style, name: Name) -> Option<&Key> {
        self.0.get(usize::from(style.key_format))?.get(name)
    }

    /// Roughly, for `ObjectSpace.memsize_of`.
    pub fn heap_size(&self) -> usize {
        let keys = self.0.iter().flat_map(|table| table.by_id.values().chain(table.by_text.values()));
        keys.map(|key| BYTES_PER_KEY + 3 * key.name().len()).sum()
    }

    pub fn slot(&mut self, slot: u16) -> &mut KeyTable {
        let slot = usize::from(slot);
        self.0.resize_with(self.0.len().max(slot + 1), KeyTable::default);
        &mut self.0[slot]
    }
}
