//! The name of a key or an attribute, as a template gives it.

use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::Value;
use rb_sys::ID;

use super::scalar;

#[derive(Clone, Copy)]
pub enum Name {
    /// A method name, or a Symbol that is never collected.
    Id(ID),
    Object(Value),
}

impl Name {
    #[inline]
    pub fn of(value: Value) -> Self {
        if rb_sys::STATIC_SYM_P(value.as_raw()) {
            // SAFETY: a static Symbol always has an ID.
            Self::Id(unsafe { rb_sys::SYM2ID(value.as_raw()) })
        } else {
            Self::Object(value)
        }
    }

    /// The name's ID, if it is a Symbol that has one. Making one would keep the Symbol for ever.
    #[inline]
    pub fn existing_id(self) -> Option<ID> {
        match self {
            Self::Id(id) => Some(id),
            Self::Object(value) if scalar::is_symbol(value) => {
                // SAFETY: given a Symbol, this neither raises nor allocates.
                Some(unsafe { rb_sys::rb_check_id(&mut value.as_raw()) }).filter(|&id| id != 0)
            }
            Self::Object(_) => None,
        }
    }

    pub fn to_value(self) -> Value {
        match self {
            // SAFETY: the ID came from Ruby, which never frees one.
            Self::Id(id) => unsafe { Value::from_raw(rb_sys::rb_id2sym(id)) },
            Self::Object(value) => value,
        }
    }
}
