//! One attribute of one class, and the casts from each raw value that a driver gives for it.

use std::cell::Cell;

use magnus::{gc::Marker, prelude::*, Error, RArray, RHash, RString, Ruby, Symbol, Value};
use props_engine::{Date, DecimalColumn, Moment, Scalar, Timestamp};

use super::pins::Pins;
use super::row::lookup;
use super::Reading;
use crate::values::scalar::{is_exactly, scalar};
use crate::values::time;

/// What `Props::ColumnPlan` found out. The document marks every object here.
pub struct Column {
    pub name: RString,
    /// The class's types. A record with any others was cast for another class.
    pub types: Value,
    pub set_class: Value,
    /// The class of a row that is no Hash, or nil.
    pub row_class: Value,
    pub kind: Kind,
    /// The indexes of the last indexed row, and this column's among them.
    pub place: Cell<Option<(RHash, isize)>>,
    /// The last query's own types, if they have none for this column.
    pub untyped_in: Cell<Option<RHash>>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Integer,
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
    is_zoned: bool,
    /// The digits of a second that the column keeps, and those that are written.
    stored_digits: u8,
    written_digits: u8,
}

impl Column {
    /// Takes `[name, types, set_class, row_class, kind, *details]`.
    pub fn new(plan: RArray, pins: &Pins) -> Result<Self, Error> {
        let kind = match &*plan.entry::<Symbol>(4)?.name()? {
            "integer" => Kind::Integer,
            "float" => Kind::Float,
            "boolean" => Kind::Boolean,
            "text" => Kind::Text,
            "uuid" => Kind::Uuid,
            "enum" => Kind::Enum(pins.pin(plan.entry(5)?)),
            "decimal" => {
                let limits = DecimalColumn { precision: plan.entry(5)?, scale: plan.entry(6)? };
                Kind::Decimal(limits, pins.pin(plan.entry(7)?))
            }
            "date" => Kind::Date,
            "time" => Kind::Time(TimeColumn {
                is_zoned: plan.entry(5)?,
                stored_digits: plan.entry::<u8>(6)?.min(9),
                written_digits: plan.entry(7)?,
            }),
            "json" => Kind::Json,
            other => return Err(Error::new(Ruby::get_with(plan).exception_arg_error(), format!("no kind {other}"))),
        };
        let object = |index| plan.entry::<Value>(index).map(|object| pins.pin(object));
        Ok(Self {
            name: pins.pin(plan.entry(0)?),
            types: object(1)?,
            set_class: object(2)?,
            row_class: object(3)?,
            kind,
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

impl Kind {
    /// Whether the value that a reader has kept can be changed in place, or depends on the zone at the time.
    #[inline]
    pub fn may_differ_once_cast(self) -> bool {
        matches!(self, Self::Text | Self::Uuid | Self::Time(_) | Self::Json)
    }

    /// `offset_at` gives the current zone's offset at a moment: `Some(None)` for UTC itself.
    #[inline(always)]
    pub fn read(
        self,
        raw: Value,
        offset_at: impl FnOnce(Moment) -> Result<Option<Option<i32>>, Error>,
    ) -> Result<Option<Reading>, Error> {
        let same = Some(Reading::Object(raw));
        let boolean = |value| Some(Reading::Scalar(Scalar::Bool(value)));
        // SAFETY: no arm keeps the scalar past a call into Ruby.
        Ok(match (self, unsafe { scalar(raw) }) {
            (Kind::Enum(labels), Some(_)) => lookup(labels, raw).map(Reading::Object),
            (_, Some(Scalar::Null))
            | (Kind::Integer, Some(Scalar::Integer(_)))
            | (Kind::Float, Some(Scalar::Float(_)))
            | (Kind::Boolean, Some(Scalar::Bool(_)))
            | (Kind::Text, Some(Scalar::Text(_))) => same,
            (Kind::Boolean, Some(Scalar::Integer(number))) => boolean(number != 0),
            (Kind::Boolean, Some(Scalar::Text(text @ ("t" | "f")))) => boolean(text == "t"),
            (Kind::Uuid, Some(Scalar::Text(text))) if is_canonical_uuid(text) => same,
            (Kind::Decimal(limits, _), Some(number)) => decimal(limits, number),
            (Kind::Decimal(limits, class), None) if is_exactly(raw, class) => {
                // SAFETY: the text is parsed at once.
                unsafe { scalar(raw.funcall("to_s", ())?) }.and_then(|numeral| decimal(limits, numeral))
            }
            (Kind::Date, Some(Scalar::Text(text))) => {
                Date::parse(text.as_bytes()).map(Scalar::Date).map(Reading::Scalar)
            }
            (Kind::Date, None) if time::is_date(raw) => same,
            (Kind::Time(column), _) => {
                let Some(moment) = self.moment(raw) else { return Ok(None) };
                let offset = if column.is_zoned { offset_at(moment)? } else { Some(None) };
                let timestamp = offset.and_then(|offset| Timestamp::new(moment, offset, column.written_digits));
                timestamp.map(Scalar::Time).map(Reading::Scalar)
            }
            (Kind::Json, Some(Scalar::Text(_))) => RString::from_value(raw).map(Reading::Json),
            _ => None,
        })
    }

    /// The moment that `raw` stands for, if this is a column of times and a cast would not change it.
    #[inline]
    pub fn moment(self, raw: Value) -> Option<Moment> {
        let Kind::Time(column) = self else { return None };
        // SAFETY: the text is parsed at once.
        match unsafe { scalar(raw) } {
            Some(Scalar::Text(text)) => Moment::parse(text.as_bytes()),
            // With no zone to convert to, a Time would keep an offset of its own.
            None if column.is_zoned && is_exactly(raw, Ruby::get_with(raw).class_time()) => {
                let smallest_step = 10u32.pow((9 - column.stored_digits).into());
                time::moment_of(raw).ok().filter(|moment| moment.nanoseconds % smallest_step == 0)
            }
            _ => None,
        }
    }
}

fn decimal(limits: DecimalColumn, raw: Scalar<'_>) -> Option<Reading> {
    let decimal = match raw {
        Scalar::Float(number) => limits.from_float(number),
        Scalar::Integer(number) => limits.from_integer(number),
        Scalar::Text(numeral) => limits.parse(numeral),
        _ => None,
    };
    decimal.map(Scalar::Decimal).map(Reading::Scalar)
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
