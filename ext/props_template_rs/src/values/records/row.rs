//! The way from a record to its raw values. `Props::AttributeStorage` checks this layout before it is used.

use magnus::rb_sys::{AsRawId, AsRawValue, FromRawValue};
use magnus::value::{LazyId, ReprValue};
use magnus::{gc::Marker, RArray, RHash, Ruby, Value};

use super::column::Column;
use crate::values::scalar::is_exactly;

static ATTRIBUTES: LazyId = LazyId::new("@attributes");
static CAST_VALUES: LazyId = LazyId::new("@casted_values");
static VALUES: LazyId = LazyId::new("@values");
static TYPES: LazyId = LazyId::new("@types");
static ADDITIONAL_TYPES: LazyId = LazyId::new("@additional_types");
static COLUMN_INDEXES: LazyId = LazyId::new("@column_indexes");
static ROW: LazyId = LazyId::new("@row");

/// What a record holds for an attribute.
pub enum Stored {
    /// What the driver gave.
    Raw(Value),
    /// What an earlier call of the reader gave, and would give again.
    Cast(Value),
}

/// The parts of a `LazyAttributeSet`. Its Hashes change, but it never replaces them.
pub struct Row {
    set: Value,
    types: Value,
    /// Attributes that were assigned, or looked at more closely.
    built: RHash,
    cast: RHash,
    other_types: RHash,
    /// Each name's raw value, or its index in `indexed`.
    values: RHash,
    indexed: Option<RArray>,
}

impl Row {
    /// The row of `record`, which is `last` again if it can be.
    #[inline(always)]
    pub fn of<'a>(record: Value, column: &Column, last: &'a mut Option<Self>) -> Option<&'a Self> {
        let set = field(record, &ATTRIBUTES);
        if !is_exactly(set, column.set_class) {
            return None;
        }
        if last.as_ref().is_none_or(|last| last.set.as_raw() != set.as_raw()) {
            *last = Self::open(set, column);
        }
        last.as_ref()
    }

    #[inline(always)]
    pub fn get(&self, column: &Column) -> Option<Stored> {
        let name = column.name;
        let is_stock = self.types.as_raw() == column.types.as_raw() && self.leaves_type_of(column);
        if !is_stock || lookup(self.built, name).is_some() {
            return None;
        }
        if let Some(cast) = column.kind.may_differ_once_cast().then(|| lookup(self.cast, name)).flatten() {
            return Some(Stored::Cast(cast));
        }
        let Some(indexed) = self.indexed else { return lookup(self.values, name).map(Stored::Raw) };
        // SAFETY: an index past the end reads nil, as it does in Ruby.
        Some(Stored::Raw(unsafe {
            Value::from_raw(rb_sys::rb_ary_entry(indexed.as_raw(), self.index_of(column)? as _))
        }))
    }

    /// Whether the query gave `column` no type of its own. Its rows share those types, so one lookup serves all.
    #[inline]
    fn leaves_type_of(&self, column: &Column) -> bool {
        if column.untyped_in.get().is_some_and(|types| types.as_raw() == self.other_types.as_raw()) {
            return true;
        }
        let is_untyped = lookup(self.other_types, column.name).is_none();
        column.untyped_in.set(is_untyped.then_some(self.other_types));
        is_untyped
    }

    /// The rows of one query share their indexes, so a column looks its own up once for all of them.
    #[inline]
    fn index_of(&self, column: &Column) -> Option<isize> {
        if let Some((_, index)) = column.place.get().filter(|(names, _)| names.as_raw() == self.values.as_raw()) {
            return Some(index);
        }
        let index = magnus::Fixnum::from_value(lookup(self.values, column.name)?)?.to_isize();
        column.place.set(Some((self.values, index)));
        Some(index)
    }

    pub fn mark(&self, marker: &Marker) {
        marker.mark_slice(&[self.set, self.types]);
        marker.mark_slice(&[self.built, self.cast, self.other_types, self.values]);
        self.indexed.inspect(|&indexed| marker.mark(indexed));
    }

    fn open(set: Value, column: &Column) -> Option<Self> {
        let values = field(set, &VALUES);
        let (values, indexed) = if is_exactly(values, column.row_class) {
            (field(values, &COLUMN_INDEXES), Some(RArray::from_value(field(values, &ROW))?))
        } else {
            (values, None)
        };
        Some(Self {
            set,
            types: field(set, &TYPES),
            built: plain_hash(field(set, &ATTRIBUTES))?,
            cast: plain_hash(field(set, &CAST_VALUES))?,
            other_types: plain_hash(field(set, &ADDITIONAL_TYPES))?,
            values: plain_hash(values)?,
            indexed,
        })
    }
}

/// An instance variable of a plain object, or nil.
#[inline]
pub fn field(object: Value, name: &LazyId) -> Value {
    let name = LazyId::get_inner_with(name, &Ruby::get_with(object));
    // SAFETY: reading an instance variable of a plain object neither raises nor runs Ruby code.
    unsafe { Value::from_raw(rb_sys::rb_ivar_get(object.as_raw(), name.as_raw())) }
}

/// The value under `key`, which must be a core scalar, with no regard to the Hash's default.
#[inline]
pub fn lookup(hash: RHash, key: impl ReprValue) -> Option<Value> {
    const ABSENT: rb_sys::VALUE = rb_sys::Qundef as _;
    // SAFETY: hashing and comparing core scalars neither raises nor runs Ruby code.
    unsafe {
        let found = if hash.is_empty() { ABSENT } else { rb_sys::rb_hash_lookup2(hash.as_raw(), key.as_raw(), ABSENT) };
        (found != ABSENT).then(|| Value::from_raw(found))
    }
}

fn plain_hash(value: Value) -> Option<RHash> {
    RHash::from_value(value).filter(|_| is_exactly(value, Ruby::get_with(value).class_hash()))
}
