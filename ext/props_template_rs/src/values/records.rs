//! ActiveRecord attributes, read from the database's raw values.
//!
//! The rule is that the bytes are those that the reader's value would give. `None` always means "call the
//! reader". The host decides once per document which readers are stock; this module checks each record and value.

mod cache_key;
mod column;
mod conversion;
mod fields;
mod kind;
mod pins;
mod row;
mod zone;

use std::cell::RefCell;
use std::hash::Hash;

use magnus::rb_sys::AsRawValue;
use magnus::{gc::Marker, prelude::*, Error, RString, Value};
use rb_sys::{ruby_value_type::RUBY_T_OBJECT, ID, VALUE};
use rustc_hash::FxHashMap;

use super::{name::Name, scalar};
use crate::host::Host;
use column::Column;
use conversion::Conversion;
use kind::Kind;
use pins::Pins;
use row::{Row, Stored};
use zone::Zone;

pub use kind::Reading;

/// Names may come from data. Past this many in one document, the rest go to their readers.
const MAX_REMEMBERED: usize = 4096;

/// How a view asks for an attribute.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    /// By the name of a method, which may come from data.
    Reader(ID),
    /// By calls that the compiler has spelled as one Symbol, such as `:"total.to_f"`.
    Chain(ID),
}

/// What one document has learned about records. No borrow here spans Ruby code or the making of an object.
#[derive(Default)]
pub struct Records {
    columns: Memo<Access, Option<Column>>,
    plain_keys: Memo<ID, bool>,
    cache_names: Memo<(), Option<RString>>,
    /// A view reads several attributes of one record before it goes on to the next.
    last_row: RefCell<Option<Row>>,
    zone: Zone,
    pins: Pins,
}

/// The host's answers, by a class and a name.
type Memo<K, T> = RefCell<FxHashMap<(VALUE, K), T>>;

impl Records {
    /// An attribute of `object`.
    #[inline(always)]
    pub fn read(&self, host: Host, object: Value, access: Access) -> Result<Option<Reading>, Error> {
        match self.stored(host, object, access)? {
            None => Ok(None),
            Some((_, conversion, Stored::Cast(value))) => conversion.of_reading(Reading::Object(value)),
            Some((kind, conversion, Stored::Raw(raw))) => {
                conversion.of_raw(kind, raw, |moment| self.zone.offset_at(host, &self.pins, moment))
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
    fn stored(&self, host: Host, object: Value, access: Access) -> Result<Option<(Kind, Conversion, Stored)>, Error> {
        let Some(class) = scalar::heap_class(object).filter(|_| could_be_record(object)) else { return Ok(None) };
        if let Some(column) = self.columns.borrow().get(&(class, access)) {
            return Ok(column.as_ref().and_then(|column| self.stored_in(object, column)));
        }
        self.learn(&self.columns, object, access, |class| {
            let (Access::Reader(name) | Access::Chain(name)) = access;
            let plan = host.column_plan(class, Name::Id(name).to_value(), access == Access::Chain(name))?;
            plan.map(|plan| Column::new(plan, &self.pins)).transpose()
        })?;
        let columns = self.columns.borrow();
        Ok(columns.get(&(class, access)).and_then(|column| self.stored_in(object, column.as_ref()?)))
    }

    /// It neither runs Ruby code nor allocates an object.
    #[inline(always)]
    fn stored_in(&self, record: Value, column: &Column) -> Option<(Kind, Conversion, Stored)> {
        Some((column.kind, column.conversion, Row::of(record, column, &mut self.last_row.borrow_mut())?.get(column)?))
    }

    #[inline]
    fn remember<K: Copy + Eq + Hash, T: Copy + Default>(
        &self,
        memo: &Memo<K, T>,
        object: Value,
        name: K,
        ask: impl FnOnce(Value) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let known = || memo.borrow().get(&(scalar::heap_class(object)?, name)).copied();
        known().map_or_else(|| self.learn(memo, object, name, ask).map(|()| known().unwrap_or_default()), Ok)
    }

    /// Asks about the class of `object`, unless that is a singleton class, which may have any method of its own.
    #[cold]
    fn learn<K: Eq + Hash, T>(
        &self,
        memo: &Memo<K, T>,
        object: Value,
        name: K,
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
