//! What a view calls on an attribute before it writes it, such as `.utc.iso8601(3)`.

use magnus::value::LazyId;
use magnus::{prelude::*, Error, Ruby, Value};
use props_engine::{Moment, Scalar, Timestamp};

use super::keywords::Keywords;
use super::kind::{Kind, Reading, TimeColumn};
use crate::values::scalar::scalar;

static UTC: LazyId = LazyId::new("utc");
static TO_I: LazyId = LazyId::new("to_i");
static TO_F: LazyId = LazyId::new("to_f");
static TO_S: LazyId = LazyId::new("to_s");
static ISO8601: LazyId = LazyId::new("iso8601");

#[derive(Clone, Copy)]
pub struct Conversion {
    /// `.utc` comes before the target.
    is_utc: bool,
    target: Target,
    /// Each call is made with `&.`, if there are any.
    passes_nil: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// No call, or one that gives what `as_json` would.
    Same,
    /// `name?`
    Query,
    Integer,
    Float,
    Text,
    /// With the digits of a second.
    Iso8601(u8),
}

impl Conversion {
    /// Takes what `Props::Chain#conversion` gives.
    pub fn new(plan: Keywords) -> Result<Self, Error> {
        let target = match &*plan.word("target")? {
            "same" => Target::Same,
            "query" => Target::Query,
            "to_i" => Target::Integer,
            "to_f" => Target::Float,
            "to_s" => Target::Text,
            "iso8601" => Target::Iso8601(plan.get("digits")?),
            other => return Err(plan.unknown(other)),
        };
        Ok(Self { target, is_utc: plan.get("is_utc")?, passes_nil: plan.get("passes_nil")? })
    }

    /// Converts what the driver gave. `offset_at` gives the current zone's offset: `Some(None)` for UTC itself.
    #[inline(always)]
    pub fn of_raw(
        self,
        kind: Kind,
        raw: Value,
        offset_at: impl FnOnce(Moment) -> Result<Option<Option<i32>>, Error>,
    ) -> Result<Option<Reading>, Error> {
        match kind {
            Kind::Time(column) if !raw.is_nil() => {
                let Some(moment) = column.moment(raw) else { return Ok(None) };
                self.of_moment(&Ruby::get_with(raw), column, moment, offset_at)
            }
            _ => match kind.read(raw)? {
                Some(reading) => self.of_reading(reading),
                None => Ok(None),
            },
        }
    }

    #[inline(always)]
    pub fn of_reading(self, reading: Reading) -> Result<Option<Reading>, Error> {
        if self.target == Target::Same && self.passes_nil && !self.is_utc {
            return Ok(Some(reading));
        }
        Ok(match reading {
            Reading::Object(value) => return self.of_object(value),
            Reading::Scalar(value) => self.of_scalar(value).map(Reading::Scalar),
            Reading::Json(_) => None,
        })
    }

    fn of_moment(
        self,
        ruby: &Ruby,
        column: TimeColumn,
        moment: Moment,
        offset_at: impl FnOnce(Moment) -> Result<Option<Option<i32>>, Error>,
    ) -> Result<Option<Reading>, Error> {
        let digits = match self.target {
            Target::Same => column.written_digits,
            Target::Iso8601(digits) => digits,
            Target::Text => 0,
            Target::Query => return Ok(Some(Reading::Scalar(Scalar::Bool(true)))),
            Target::Integer => return Ok(Some(Reading::Scalar(Scalar::Integer(moment.seconds)))),
            // How a Time rounds to a Float depends on the version of Ruby.
            Target::Float => {
                let time = ruby.time_nano_new(moment.seconds, moment.nanoseconds.into())?;
                return time.funcall(*TO_F, ()).map(|float| Some(Reading::Object(float)));
            }
        };
        let offset = if column.is_zoned && !self.is_utc { offset_at(moment)? } else { Some(None) };
        let timestamp = offset.and_then(|offset| Timestamp::new(moment, offset, digits));
        let timestamp = if self.target == Target::Text { timestamp.map(Timestamp::as_ruby_text) } else { timestamp };
        Ok(timestamp.map(Scalar::Time).map(Reading::Scalar))
    }

    fn of_scalar(self, value: Scalar<'_>) -> Option<Scalar<'static>> {
        Some(match (self.target, value) {
            (Target::Same, Scalar::Decimal(number)) => Scalar::Decimal(number),
            (Target::Same, Scalar::Date(date)) => Scalar::Date(date),
            (Target::Integer, Scalar::Decimal(number)) => Scalar::Integer(number.truncated()),
            (Target::Float, Scalar::Decimal(number)) => Scalar::Float(number.to_float()?),
            (Target::Query, value) => Scalar::Bool(is_present(value)?),
            _ => return None,
        })
    }

    /// `value` equals the reader's, so its own methods give the view's answer.
    fn of_object(self, mut value: Value) -> Result<Option<Reading>, Error> {
        if self.target == Target::Query {
            // SAFETY: the scalar is not kept.
            return Ok(unsafe { scalar(value) }.and_then(|value| self.of_scalar(value)).map(Reading::Scalar));
        }
        if value.is_nil() {
            return Ok(self.passes_nil.then_some(Reading::Object(value)));
        }
        if self.is_utc {
            value = value.funcall(*UTC, ())?;
        }
        Ok(Some(Reading::Object(match self.target {
            Target::Same | Target::Query => value,
            Target::Integer => value.funcall(*TO_I, ())?,
            Target::Float => value.funcall(*TO_F, ())?,
            Target::Text => value.funcall(*TO_S, ())?,
            Target::Iso8601(digits) => value.funcall(*ISO8601, (digits,))?,
        })))
    }
}

/// What `name?` gives for an attribute. Text that may be all spaces is left to Ruby, which knows Unicode's.
fn is_present(value: Scalar<'_>) -> Option<bool> {
    match value {
        Scalar::Null | Scalar::Text("") => Some(false),
        Scalar::Bool(value) => Some(value),
        Scalar::Integer(number) => Some(number != 0),
        Scalar::Float(number) => Some(number != 0.0),
        Scalar::Decimal(number) => Some(!number.is_zero()),
        Scalar::Date(_) => Some(true),
        Scalar::Text(text) => text.bytes().any(|byte| byte.is_ascii_graphic()).then_some(true),
        _ => None,
    }
}
