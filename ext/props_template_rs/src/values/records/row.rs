//! The way from a record to its raw values. `Props::AttributeStorage` checks this layout before it is used.

use std::cell::Cell;

use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::value::{LazyId, ReprValue};
use magnus::{gc::Marker, RArray, RHash, Value};

use super::column::Column;
use super::fields::{field, lookup, plain_hash};
use super::pins::Pins;
use super::plan::Plan;
use crate::values::scalar::is_exactly;

pub static ATTRIBUTES: LazyId = LazyId::new("@attributes");
pub static CAST_VALUES: LazyId = LazyId::new("@casted_values");
pub static VALUES: LazyId = LazyId::new("@values");
static TYPES: LazyId = LazyId::new("@types");
static ADDITIONAL_TYPES: LazyId = LazyId::new("@additional_types");
pub static COLUMN_INDEXES: LazyId = LazyId::new("@column_indexes");
pub static VALUE: LazyId = LazyId::new("@value");
pub static RAW_VALUE: LazyId = LazyId::new("@value_before_type_cast");
pub static ROW: LazyId = LazyId::new("@row");

/// What a record holds for an attribute.
pub enum Stored {
    /// What the driver gave.
    Raw(Value),
    /// What an earlier call of the reader gave, and would give again.
    Cast(Value),
}

/// The parts of a `LazyAttributeSet`. Its Hashes change, but it never replaces them.
#[derive(Clone, Copy)]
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
    pub fn of(record: Value, plan: &Plan, last: &Cell<Option<Self>>) -> Option<Self> {
        let set = field(record, &ATTRIBUTES);
        if !is_exactly(set, plan.set_class) {
            return None;
        }
        if last.get().is_none_or(|last| last.set.as_raw() != set.as_raw()) {
            last.set(Self::open(set, plan));
        }
        last.get()
    }

    #[inline(always)]
    pub fn get(&self, column: &Column, pins: &Pins) -> Option<Stored> {
        let Plan { name, types, kind, .. } = *column.plan;
        let is_stock = self.types.as_raw() == types.as_raw() && self.leaves_type_of(column, pins);
        if !is_stock {
            return None;
        }
        if let Some(attribute) = lookup(self.built, name) {
            return stored_in(attribute, column.plan);
        }
        if let Some(cast) = kind.may_differ_once_cast().then(|| lookup(self.cast, name)).flatten() {
            return Some(Stored::Cast(cast));
        }
        let Some(indexed) = self.indexed else { return lookup(self.values, name).map(Stored::Raw) };
        // SAFETY: an index past the end reads nil, as it does in Ruby.
        Some(Stored::Raw(unsafe {
            Value::from_raw(rb_sys::rb_ary_entry(indexed.as_raw(), self.index_of(column, pins)? as _))
        }))
    }

    /// Whether the query gave `column` no type of its own. Its rows share those types, so one lookup serves all.
    #[inline]
    fn leaves_type_of(&self, column: &Column, pins: &Pins) -> bool {
        if column.untyped_in.get().is_some_and(|types| types.as_raw() == self.other_types.as_raw()) {
            return true;
        }
        let is_untyped = lookup(self.other_types, column.plan.name).is_none();
        column.untyped_in.set(is_untyped.then(|| pins.replace(column.untyped_slot, self.other_types)).flatten());
        is_untyped
    }

    /// The rows of one query share their indexes, so a column looks its own up once for all of them.
    #[inline]
    fn index_of(&self, column: &Column, pins: &Pins) -> Option<isize> {
        if let Some((_, index)) = column.place.get().filter(|(names, _)| names.as_raw() == self.values.as_raw()) {
            return Some(index);
        }
        let index = magnus::Fixnum::from_value(lookup(self.values, column.plan.name)?)?.to_isize();
        column.place.set(pins.replace(column.place_slot, self.values).map(|names| (names, index)));
        Some(index)
    }

    pub fn mark(&self, marker: &Marker) {
        marker.mark_slice(&[self.set, self.types]);
        marker.mark_slice(&[self.built, self.cast, self.other_types, self.values]);
        self.indexed.inspect(|&indexed| marker.mark(indexed));
    }

    fn open(set: Value, plan: &Plan) -> Option<Self> {
        let values = field(set, &VALUES);
        let (values, indexed) = if is_exactly(values, plan.row_class) {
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

/// `changed?` and `inspect` make an object of each attribute, which still holds what the driver gave.
#[inline(never)]
fn stored_in(attribute: Value, plan: &Plan) -> Option<Stored> {
    is_exactly(attribute, plan.unchanged_class).then(|| match field(attribute, &VALUE) {
        cast if plan.kind.may_differ_once_cast() && !cast.is_nil() => Stored::Cast(cast),
        _ => Stored::Raw(field(attribute, &RAW_VALUE)),
    })
}
