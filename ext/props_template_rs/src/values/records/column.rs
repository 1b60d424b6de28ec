//! One attribute of one class, in one document.

use std::cell::Cell;

use magnus::{Error, RHash, Ruby, TryConvert, Value};

use super::pins::{Pins, Slot};
use super::plan::Plan;

pub struct Column {
    /// The document pins the object that owns it, for as long as it keeps this column.
    pub plan: &'static Plan,
    /// The indexes of the last indexed row, and this column's among them.
    pub place: Cell<Option<(RHash, isize)>>,
    /// The last query's own types, if they have none for this column.
    pub untyped_in: Cell<Option<RHash>>,
    /// These pin those two Hashes, so that no other can take their addresses.
    pub place_slot: Slot,
    pub untyped_slot: Slot,
}

impl Column {
    /// `plan` is a `Props::Native::ColumnPlan`.
    pub fn new(plan: Value, pins: &Pins) -> Result<Self, Error> {
        let ruby = Ruby::get_with(plan);
        Ok(Self {
            plan: <&Plan>::try_convert(pins.pin(plan)?)?,
            place: Cell::default(),
            untyped_in: Cell::default(),
            place_slot: pins.slot(&ruby)?,
            untyped_slot: pins.slot(&ruby)?,
        })
    }
}
