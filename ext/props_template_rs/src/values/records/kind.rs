//! The casts from each raw value that a driver gives for a column.

use magnus::value::LazyId;
use magnus::{gc::Marker, prelude::*, Error, RHash, RString, Ruby, Value};
use props_engine::{Date, Decimal, DecimalColumn, Moment, Scalar};

use super::fields::{lookup, PlainKey};
use super::keywords::Keywords;
use crate::values::scalar::{is_exactly, scalar};
use crate::values::time;

static TO_S: LazyId = LazyId::new("to_s");

/// A decimal with no fraction, of as many digits as a machine integer holds.
const WHOLE: DecimalColumn = DecimalColumn { precision: None, scale: Some(0) };

/// An attribute's value. It owns no memory.
#[derive(Clone, Copy)]
pub enum Reading {
    /// An object that is equal to the reader's.
    Object(Value),
    Scalar(Scalar<'static>),
    /// The text of a JSON column.
    Json(RString),
}

#[derive(Clone, Copy)]
pub enum Kind {
    Integer,
    /// An integer that reads NULL as zero.
    Counter,
    /// `numeric(n, 0)`, with the class `BigDecimal`.
    Whole(Value),
    Float,
    Boolean,
    Text,
    Uuid,
    /// With the label of each raw value.
    Enum(RHash),
    /// With the class `BigDecimal`.
    Decimal(DecimalColumn, Value),
    Date,
    Time(TimeColumn),
    Json,
}

#[derive(Clone, Copy)]
pub struct TimeColumn {
    pub is_zoned: bool,
    /// The digits of a second that the column keeps, and those that are written.
    stored_digits: u8,
    pub written_digits: u8,
}

impl Kind {
    /// Takes what `Props::ColumnKind.of` gives.
    pub fn new(plan: Keywords) -> Result<Self, Error> {
        Ok(match &*plan.word("kind")? {
            "integer" => Self::Integer,
            "counter" => Self::Counter,
            "whole" => Self::Whole(plan.get("decimal_class")?),
            "float" => Self::Float,
            "boolean" => Self::Boolean,
            "text" => Self::Text,
            "uuid" => Self::Uuid,
            "enum" => Self::Enum(plan.get("labels")?),
            "decimal" => {
                let limits = DecimalColumn { precision: plan.get("precision")?, scale: plan.get("scale")? };
                Self::Decimal(limits, plan.get("decimal_class")?)
            }
            "date" => Self::Date,
            "time" => Self::Time(TimeColumn {
                is_zoned: plan.get("is_zoned")?,
                stored_digits: plan.get::<u8>("stored_digits")?.min(9),
                written_digits: plan.get("written_digits")?,
            }),
            "json" => Self::Json,
            other => return Err(plan.unknown(other)),
        })
    }

    pub fn mark(self, marker: &Marker) {
        match self {
            Self::Whole(class) | Self::Decimal(_, class) => marker.mark(class),
            Self::Enum(labels) => marker.mark(labels),
            _ => {}
        }
    }

    /// Whether the value that a reader has kept can be changed in place, or depends on the zone at the time.
    #[inline]
    pub fn may_differ_once_cast(self) -> bool {
        matches!(self, Self::Text | Self::Uuid | Self::Time(_) | Self::Json)
    }

    /// Any value but a time, which is read as a [`TimeColumn::moment`].
    #[inline(always)]
    pub fn read(self, raw: Value) -> Result<Option<Reading>, Error> {
        let same = Some(Reading::Object(raw));
        let boolean = |value| Some(Reading::Scalar(Scalar::Bool(value)));
        // SAFETY: no arm keeps the scalar past a call into Ruby.
        Ok(match (self, unsafe { scalar(raw) }) {
            (Kind::Enum(labels), Some(_)) => {
                PlainKey::new(raw).and_then(|raw| lookup(labels, raw)).map(Reading::Object)
            }
            (Kind::Counter, Some(Scalar::Null)) => None,
            (_, Some(Scalar::Null))
            | (Kind::Integer | Kind::Counter | Kind::Whole(_), Some(Scalar::Integer(_)))
            | (Kind::Float, Some(Scalar::Float(_)))
            | (Kind::Boolean, Some(Scalar::Bool(_)))
            | (Kind::Text, Some(Scalar::Text(_))) => same,
            (Kind::Boolean, Some(Scalar::Integer(number))) => boolean(number != 0),
            (Kind::Boolean, Some(Scalar::Text(text @ ("t" | "f")))) => boolean(text == "t"),
            (Kind::Uuid, Some(Scalar::Text(text))) if is_canonical_uuid(text) => same,
            (Kind::Decimal(limits, class), _) => decimal(limits, class, raw)?.map(Scalar::Decimal).map(Reading::Scalar),
            (Kind::Whole(class), _) => {
                let whole = decimal(WHOLE, class, raw)?.map(Decimal::truncated);
                whole.map(|number| Reading::Object(Ruby::get_with(raw).integer_from_i64(number).as_value()))
            }
            (Kind::Date, Some(Scalar::Text(text))) => {
                Date::parse(text.as_bytes()).map(Scalar::Date).map(Reading::Scalar)
            }
            (Kind::Date, None) if time::is_date(raw) => same,
            (Kind::Json, Some(Scalar::Text(_))) => RString::from_value(raw).map(Reading::Json),
            _ => None,
        })
    }
}

impl TimeColumn {
    /// The moment that `raw` stands for, if a cast would not change it.
    #[inline]
    pub fn moment(self, raw: Value) -> Option<Moment> {
        // SAFETY: the text is parsed at once.
        match unsafe { scalar(raw) } {
            Some(Scalar::Text(text)) => Moment::parse(text.as_bytes()),
            // With no zone to convert to, a Time would keep an offset of its own.
            None if self.is_zoned && is_exactly(raw, Ruby::get_with(raw).class_time()) => {
                let smallest_step = 10u32.pow((9 - self.stored_digits).into());
                time::moment_of(raw).ok().filter(|moment| moment.nanoseconds % smallest_step == 0)
            }
            _ => None,
        }
    }
}

/// `class` is `BigDecimal`.
fn decimal(limits: DecimalColumn, class: Value, raw: Value) -> Result<Option<Decimal>, Error> {
    let number = if is_exactly(raw, class) { raw.funcall(*TO_S, ())? } else { raw };
    // SAFETY: the text is parsed at once.
    Ok(match unsafe { scalar(number) } {
        Some(Scalar::Float(number)) => limits.from_float(number),
        Some(Scalar::Integer(number)) => limits.from_integer(number),
        Some(Scalar::Text(numeral)) => limits.parse(numeral),
        _ => None,
    })
}

fn is_canonical_uuid(text: &str) -> bool {
    let fits = |(at, byte)| {
        if matches!(at, 8 | 13 | 18 | 23) {
            byte == b'-'
        } else {
            matches!(byte, b'0'..=b'9' | b'a'..=b'f')
        }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}
