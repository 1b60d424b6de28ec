//! ActiveRecord attributes, read from the database's raw values.
//!
//! The rule is that the bytes are those that the reader's value would give. `None` always means "call the
//! reader". The host decides once per document which readers are stock; this module checks each record and value.

mod cache_key;
mod column;
mod pins;
mod row;
mod zone;

use std::cell::RefCell;

use magnus::rb_sys::AsRawValue;
use magnus::{gc::Marker, prelude::*, Error, RString, Value};
use props_engine::Scalar;
use rb_sys::{ruby_value_type::RUBY_T_OBJECT, ID, VALUE};
use rustc_hash::FxHashMap;

use super::{name::Name, scalar};
use crate::host::Host;
use column::{Column, Kind};
use pins::Pins;
use row::{Row, Stored};
use zone::Zone;

/// Names may come from data. Past this many in one document, the rest go to their readers.
const MAX_REMEMBERED: usize = 4096;

/// An attribute's value. It owns no memory.
#[derive(Clone, Copy)]
pub enum Reading {
    /// An object that is equal to the reader's.
    Object(Value),
    Scalar(Scalar<'static>),
    /// The text of a JSON column.
    Json(RString),
}

/// What one document has learned about records. No borrow here spans Ruby code or the making of an object.
#[derive(Default)]
pub struct Records {
    columns: Memo<Option<Column>>,
    plain_keys: Memo<bool>,
    cache_names: Memo<Option<RString>>,
    /// A view reads several attributes of one record before it goes on to the next.
    last_row: RefCell<Option<Row>>,
    zone: Zone,
    pins: Pins,
}

/// The host's answers, by a class and a name.
type Memo<T> = RefCell<FxHashMap<(VALUE, ID), T>>;

impl Records {
    /// The attribute `name` of `object`.
    #[inline(always)]
    pub fn read(&self, host: Host, object: Value, name: ID) -> Result<Option<Reading>, Error> {
        match self.stored(host, object, name)? {
            None => Ok(None),
            Some((_, Stored::Cast(value))) => Ok(Some(Reading::Object(value))),
            Some((kind, Stored::Raw(raw))) => kind.read(raw, |moment| self.zone.offset_at(host, &self.pins, moment)),
        }
    }

    /// Whether calling `name` on `builder` does nothing but set that key.
    #[inline]
    pub fn is_plain_key(&self, host: Host, builder: Value, name: ID) -> Result<bool, Error> {
        self.remember(&self.plain_keys, builder, name, |class| host.is_plain_key(class, Name::Id(name).to_value()))
    }

    /// Keeps every object that is remembered alive and in place.
    pub fn mark(&self, marker: &Marker) {
        self.pins.mark(marker);
        if let (Ok(row), Ok(columns)) = (self.last_row.try_borrow(), self.columns.try_borrow()) {
            row.iter().for_each(|row| row.mark(marker));
            columns.values().flatten().for_each(|column| column.mark(marker));
        }
    }

    /// Roughly, for `ObjectSpace.memsize_of`.
    pub fn heap_size(&self) -> usize {
        self.columns.try_borrow().map_or(0, |columns| columns.len() * size_of::<Column>()) + self.zone.heap_size()
    }

    /// Classes are reloaded and patched at run time, so nothing outlives its document.
    pub fn forget(&self) {
        self.columns.take();
        self.plain_keys.take();
        self.cache_names.take();
        self.last_row.take();
        self.zone.forget();
        self.pins.clear();
    }

    #[inline(always)]
    fn stored(&self, host: Host, object: Value, name: ID) -> Result<Option<(Kind, Stored)>, Error> {
        let Some(class) = scalar::heap_class(object).filter(|_| could_be_record(object)) else { return Ok(None) };
        if let Some(column) = self.columns.borrow().get(&(class, name)) {
            return Ok(column.as_ref().and_then(|column| self.stored_in(object, column)));
        }
        self.learn(&self.columns, object, name, |class| {
            let plan = host.column_plan(class, Name::Id(name).to_value())?;
            plan.map(|plan| Column::new(plan, &self.pins)).transpose()
        })?;
        let columns = self.columns.borrow();
        Ok(columns.get(&(class, name)).and_then(|column| self.stored_in(object, column.as_ref()?)))
    }

    /// It neither runs Ruby code nor allocates an object.
    #[inline(always)]
    fn stored_in(&self, record: Value, column: &Column) -> Option<(Kind, Stored)> {
        Some((column.kind, Row::of(record, column, &mut self.last_row.borrow_mut())?.get(column)?))
    }

    #[inline]
    fn remember<T: Copy + Default>(
        &self,
        memo: &Memo<T>,
        object: Value,
        name: ID,
        ask: impl FnOnce(Value) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let known = || memo.borrow().get(&(scalar::heap_class(object)?, name)).copied();
        known().map_or_else(|| self.learn(memo, object, name, ask).map(|()| known().unwrap_or_default()), Ok)
    }

    /// Asks about the class of `object`, unless that is a singleton class, which may have any method of its own.
    #[cold]
    fn learn<T>(
        &self,
        memo: &Memo<T>,
        object: Value,
        name: ID,
        ask: impl FnOnce(Value) -> Result<T, Error>,
    ) -> Result<(), Error> {
        let class = scalar::real_class(object);
        if scalar::is_exactly(object, class) && memo.borrow().len() < MAX_REMEMBERED {
            let answer = ask(class.as_value())?;
            memo.borrow_mut().insert((self.pins.pin(class).as_raw(), name), answer);
        }
        Ok(())
    }
}

/// A test that turns away Structs, Hashes and immediates at almost no cost.
#[inline]
pub fn could_be_record(object: Value) -> bool {
    // SAFETY: it reads the type of a live object.
    unsafe { rb_sys::RB_TYPE(object.as_raw()) == RUBY_T_OBJECT }
}
