//! ActiveRecord attributes, read from the database's raw values.
//!
//! The rule is that the bytes are those that the reader's value would give. `None` always means "call the
//! reader". The host decides once per document which readers are stock; this module checks each record and value.

mod cache_key;
mod column;
mod pins;
mod row;
mod zone;

use std::cell::{Cell, RefCell};

use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::{gc::Marker, Error, RString, Value};
use props_engine::Scalar;
use rb_sys::{ruby_value_type::RUBY_T_OBJECT, ID, VALUE};
use rustc_hash::FxHashMap;

use super::{name::Name, scalar};
use crate::host::Host;
use column::Column;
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

/// What one document has learned about records. No borrow here spans a call into Ruby.
#[derive(Default)]
pub struct Records {
    columns: Memo<Option<Column>>,
    plain_keys: Memo<bool>,
    cache_names: Memo<Option<RString>>,
    /// A view reads several attributes of one record before it goes on to the next.
    last_row: Cell<Option<Row>>,
    zone: Zone,
    pins: Pins,
}

/// The host's answers, by a class and a name.
type Memo<T> = RefCell<FxHashMap<(VALUE, ID), T>>;

impl Records {
    /// The attribute `name` of `object`.
    #[inline]
    pub fn read(&self, host: Host, object: Value, name: ID) -> Result<Option<Reading>, Error> {
        match self.stored(host, object, name)? {
            None => Ok(None),
            Some((_, Stored::Cast(value))) => Ok(Some(Reading::Object(value))),
            Some((column, Stored::Raw(raw))) => {
                column.read(raw, |moment| self.zone.offset_at(host, &self.pins, moment))
            }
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
        self.last_row.get().inspect(|row| row.mark(marker));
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

    #[inline]
    fn stored(&self, host: Host, object: Value, name: ID) -> Result<Option<(Column, Stored)>, Error> {
        if !could_be_record(object) {
            return Ok(None);
        }
        let column = self.remember(&self.columns, object, name, |class| {
            let plan = host.column_plan(class, Name::Id(name).to_value())?;
            plan.map(|plan| Column::new(plan, &self.pins)).transpose()
        })?;
        Ok(column.and_then(|column| {
            let row = Row::of(object, &column, self.last_row.get())?;
            self.last_row.set(Some(row));
            Some((column, row.get(&column)?))
        }))
    }

    #[inline]
    fn remember<T: Copy + Default>(
        &self,
        memo: &Memo<T>,
        object: Value,
        name: ID,
        ask: impl FnOnce(Value) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(class) = scalar::heap_class(object) else { return Ok(T::default()) };
        if let Some(&known) = memo.borrow().get(&(class, name)) {
            return Ok(known);
        }
        // SAFETY: `class` is the class of a live object.
        let (real_class, class_object) = unsafe { (rb_sys::rb_obj_class(object.as_raw()), Value::from_raw(class)) };
        // An object with a singleton class may have any method of its own.
        if real_class != class || memo.borrow().len() >= MAX_REMEMBERED {
            return Ok(T::default());
        }
        let answer = ask(class_object)?;
        memo.borrow_mut().insert((self.pins.pin(class_object).as_raw(), name), answer);
        Ok(answer)
    }
}

/// A test that turns away Structs, Hashes and immediates at almost no cost.
#[inline]
pub fn could_be_record(object: Value) -> bool {
    // SAFETY: it reads the type of a live object.
    unsafe { rb_sys::RB_TYPE(object.as_raw()) == RUBY_T_OBJECT }
}
