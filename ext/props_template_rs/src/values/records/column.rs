//! One attribute of one class.

use std::cell::Cell;

use magnus::{gc::Marker, Error, RArray, RHash, RString, Value};

use super::conversion::Conversion;
use super::kind::Kind;
use super::pins::Pins;

/// What `Props::Records#column_plan` found out. The document marks every object here.
pub struct Column {
    pub name: RString,
    /// The class's types. A record with any others was cast for another class.
    pub types: Value,
    pub set_class: Value,
    /// The class of a row that is no Hash, or nil.
    pub row_class: Value,
    /// The class of an attribute that still has the database's value.
    pub unchanged_class: Value,
    pub kind: Kind,
    pub conversion: Conversion,
    /// The indexes of the last indexed row, and this column's among them.
    pub place: Cell<Option<(RHash, isize)>>,
    /// The last query's own types, if they have none for this column.
    pub untyped_in: Cell<Option<RHash>>,
}

impl Column {
    /// Takes `[name, types, set_class, row_class, unchanged_class, kind, conversion]`.
    pub fn new(plan: RArray, pins: &Pins) -> Result<Self, Error> {
        let object = |index| plan.entry::<Value>(index).map(|object| pins.pin(object));
        Ok(Self {
            name: pins.pin(plan.entry(0)?),
            types: object(1)?,
            set_class: object(2)?,
            row_class: object(3)?,
            unchanged_class: object(4)?,
            kind: Kind::new(plan.entry(5)?, pins)?,
            conversion: Conversion::new(plan.entry(6)?)?,
            place: Cell::default(),
            untyped_in: Cell::default(),
        })
    }

    /// Marks what it remembers of the last query. The plan's objects are pinned.
    pub fn mark(&self, marker: &Marker) {
        self.place.get().inspect(|&(names, _)| marker.mark(names));
        self.untyped_in.get().inspect(|&types| marker.mark(types));
    }
}
