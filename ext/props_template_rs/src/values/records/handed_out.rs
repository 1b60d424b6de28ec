//! The objects that a record's readers have made from its raw values. The application can change those in place.

use magnus::r_hash::ForEach;
use magnus::rb_sys::AsRawValue;
use magnus::value::LazyId;
use magnus::{prelude::*, Fixnum, RArray, RHash, RString, Value};

use super::fields::{field, lookup, plain_hash, PlainKey};
use super::row::{ATTRIBUTES, CAST_VALUES, COLUMN_INDEXES, RAW_VALUE, ROW, VALUE, VALUES};

static ORIGINAL: LazyId = LazyId::new("@original_attribute");

/// The attribute set of `record`. Saving or reloading gives the record another, and leaves this one as it was.
#[inline]
pub fn attribute_set(record: Value) -> Value {
    field(record, &ATTRIBUTES)
}

/// What the last attribute set that was asked about has handed out. It marks nothing, so the GC must not run while
/// it is in use.
#[derive(Default)]
pub struct HandedOut {
    set: Option<Value>,
    all: Vec<Cast>,
}

struct Cast {
    raw: Value,
    value: Value,
}

impl HandedOut {
    /// The String, Array or Hash that a reader has made from the very object `raw`, if there is one.
    #[inline]
    pub fn find(&mut self, set: Value, raw: RString) -> Option<Value> {
        if self.set.is_none_or(|known| known.as_raw() != set.as_raw()) {
            self.read(set);
        }
        self.all.iter().find(|cast| cast.raw.as_raw() == raw.as_raw()).map(|cast| cast.value)
    }

    fn read(&mut self, set: Value) {
        self.set = Some(set);
        self.all.clear();
        each_pair(field(set, &CAST_VALUES), |name, value| self.add(value, || raw_value(set, name)));
        each_pair(field(set, &ATTRIBUTES), |_, attribute| {
            // An assignment keeps the database's attribute behind the new one.
            let original = Some(field(attribute, &ORIGINAL)).filter(|it| !it.is_nil()).unwrap_or(attribute);
            self.add(field(original, &VALUE), || Some(field(original, &RAW_VALUE)));
        });
    }

    fn add(&mut self, value: Value, raw: impl FnOnce() -> Option<Value>) {
        let may_change = RString::from_value(value).is_some()
            || RHash::from_value(value).is_some()
            || RArray::from_value(value).is_some();
        self.all.extend(may_change.then(raw).flatten().map(|raw| Cast { raw, value }));
    }
}

fn raw_value(set: Value, name: Value) -> Option<Value> {
    let (values, name) = (field(set, &VALUES), PlainKey::new(name)?);
    if let Some(values) = plain_hash(values) {
        return lookup(values, name);
    }
    let index = Fixnum::from_value(lookup(plain_hash(field(values, &COLUMN_INDEXES))?, name)?)?;
    RArray::from_value(field(values, &ROW))?.entry(index.to_isize()).ok()
}

fn each_pair(hash: Value, mut visit: impl FnMut(Value, Value)) {
    let Some(hash) = plain_hash(hash).filter(|hash| !hash.is_empty()) else { return };
    // Nothing in the walk can fail.
    let _ = hash.foreach(|key: Value, value: Value| {
        visit(key, value);
        Ok(ForEach::Continue)
    });
}
