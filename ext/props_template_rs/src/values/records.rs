//! ActiveRecord attributes, read from the database's raw values.
//!
//! The rule is that the bytes are those that the reader's value would give. `None` always means "call the
//! reader". The host decides which readers are stock; this module checks each record and value.

mod cache_key;
mod column;
mod conversion;
mod fields;
mod handed_out;
mod keywords;
mod kind;
mod pins;
mod plan;
mod proof;
mod row;
mod zone;

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use magnus::rb_sys::AsRawValue;
use magnus::{gc::Marker, prelude::*, Error, RString, Value};
use rb_sys::{ruby_value_type::RUBY_T_OBJECT, ID, VALUE};
use rustc_hash::FxHashMap;

use super::{name::Name, scalar};
use crate::host::Host;
use column::Column;
use pins::Pins;
use plan::Proof;
use row::{Row, Stored};
use zone::Zone;

pub use handed_out::{attribute_set, HandedOut};
pub use kind::Reading;
pub use plan::Plan;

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

impl Access {
    /// Its Symbol, and whether that spells a chain.
    fn parts(self) -> (Value, bool) {
        let (Self::Reader(name) | Self::Chain(name)) = self;
        (Name::Id(name).to_value(), self == Self::Chain(name))
    }
}

/// What one document has learned about records. No borrow here spans Ruby code or the making of an object, and the
/// GC needs none: each object in a memo is also among the pins.
#[derive(Default)]
pub struct Records {
    columns: Memo<Access, Option<Column>>,
    plain_keys: Memo<ID, bool>,
    cache_names: Memo<(), Option<RString>>,
    proved_keys: Memo<(), bool>,
    /// A view reads several attributes of one record before it goes on to the next.
    last_row: Cell<Option<Row>>,
    zone: Zone,
    pins: Pins,
}

/// The host's answers, by a class and a name.
type Memo<K, T> = RefCell<FxHashMap<(VALUE, K), T>>;

impl Records {
    /// An attribute of `object`.
    #[inline(always)]
    pub fn read(&self, host: Host, object: Value, access: Access) -> Result<Option<Reading>, Error> {
        let Some((plan, stored)) = self.stored(host, object, access)? else { return Ok(None) };
        let reading = match stored {
            Stored::Cast(value) => plan.conversion.of_reading(Reading::Object(value))?,
            Stored::Raw(raw) => {
                plan.conversion.of_raw(plan.kind, raw, |moment| self.zone.offset_at(host, &self.pins, moment))?
            }
        };
        match reading {
            Some(reading) if plan.proof.get() != Proof::Whole => proof::prove(host, plan, object, access, reading),
            _ => Ok(reading),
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

    /// Classes are reloaded and patched at run time, so the next document asks the host again.
    pub fn forget(&self) {
        self.columns.take();
        self.plain_keys.take();
        self.cache_names.take();
        self.proved_keys.take();
        self.last_row.take();
        self.zone.forget();
        self.pins.clear();
    }

    #[inline(always)]
    fn stored(&self, host: Host, object: Value, access: Access) -> Result<Option<(&Plan, Stored)>, Error> {
        let Some(class) = scalar::heap_class(object).filter(|_| could_be_record(object)) else { return Ok(None) };
        if let Some(column) = self.columns.borrow().get(&(class, access)) {
            return Ok(column.as_ref().and_then(|column| self.stored_in(object, column)));
        }
        self.learn(&self.columns, object, access, |class| {
            let (name, is_chain) = access.parts();
            let plan = host.column_plan(class, name, is_chain)?;
            plan.map(|plan| Column::new(plan, &self.pins)).transpose()
        })?;
        let columns = self.columns.borrow();
        Ok(columns.get(&(class, access)).and_then(|column| self.stored_in(object, column.as_ref()?)))
    }

    /// It neither runs Ruby code nor allocates an object.
    #[inline(always)]
    fn stored_in(&self, record: Value, column: &Column) -> Option<(&Plan, Stored)> {
        let row = Row::of(record, column.plan, &self.last_row).filter(|_| column.plan.proof.get() != Proof::Failed)?;
        Some((column.plan, row.get(column, &self.pins)?))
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
            let class = self.pins.pin(class)?;
            memo.borrow_mut().insert((class.as_raw(), name), answer);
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
