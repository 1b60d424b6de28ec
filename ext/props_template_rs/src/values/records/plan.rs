//! How to read one attribute of one class. A plan is part of a verdict, and so outlives its document.

use std::cell::Cell;

use magnus::{gc::Marker, DataTypeFunctions, Error, RHash, Ruby, TypedData, Value};

use super::conversion::Conversion;
use super::fields::PlainKey;
use super::keywords::Keywords;
use super::kind::Kind;
use crate::vm::errors;

#[derive(TypedData)]
#[magnus(class = "Props::Native::ColumnPlan", free_immediately, mark)]
pub struct Plan {
    pub name: PlainKey,
    /// The class's types. A record with any others was cast for another class.
    pub types: Value,
    pub set_class: Value,
    /// The class of a row that is no Hash, or nil.
    pub row_class: Value,
    /// The class of an attribute that still has the database's value.
    pub unchanged_class: Value,
    pub kind: Kind,
    pub conversion: Conversion,
    pub proof: Cell<Proof>,
}

/// How far the plan's readings have been compared with the view's own call.
#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    None,
    /// A NULL says little about the other values.
    OfNull,
    Whole,
    Failed,
}

// SAFETY: its content is used only from Ruby methods and the GC, under the GVL.
unsafe impl Send for Plan {}

impl DataTypeFunctions for Plan {
    fn mark(&self, marker: &Marker) {
        marker.mark_slice(&[self.name.object(), self.types, self.set_class, self.row_class, self.unchanged_class]);
        self.kind.mark(marker);
    }
}

impl Plan {
    /// Takes the keywords that `Props::Records#plan` gives.
    pub fn new(ruby: &Ruby, keywords: RHash) -> Result<Self, Error> {
        let keywords = Keywords(keywords);
        let name = PlainKey::new(keywords.get("name")?);
        Ok(Self {
            name: name.ok_or_else(|| errors::argument_error(ruby, "a column's name must be plain text"))?,
            types: keywords.get("types")?,
            set_class: keywords.get("set_class")?,
            row_class: keywords.get("row_class")?,
            unchanged_class: keywords.get("unchanged_class")?,
            kind: Kind::new(keywords)?,
            conversion: Conversion::new(keywords)?,
            proof: Cell::new(Proof::None),
        })
    }
}
