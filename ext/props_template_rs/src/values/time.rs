//! Dates and times, written natively for as long as that gives what ActiveSupport's `as_json` would.

use std::cell::Cell;

use magnus::value::{Lazy, LazyId};
use magnus::{prelude::*, Error, RClass, Ruby, Time, Value};
use props_engine::{Date, Moment, Scalar, Timestamp};

use super::scalar;
use crate::host::Host;
use crate::vm::{constant, jumps};

/// The classes that have a native form.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Time,
    TimeWithZone,
    Date,
}

/// For each [`Kind`], the digits of a second to write it with, unless it is left to `as_json`. The host is asked
/// once for each document.
#[derive(Default)]
pub struct TimeFormats([Cell<Option<Option<u8>>>; 3]);

impl TimeFormats {
    pub fn forget(&self) {
        self.0.iter().for_each(|known| known.set(None));
    }

    fn precision(&self, host: Host, kind: Kind, class: RClass) -> Result<Option<u8>, Error> {
        let known = &self.0[kind as usize];
        known.get().map_or_else(|| host.time_precision(class), Ok).inspect(|&digits| known.set(Some(digits)))
    }
}

static TIME_WITH_ZONE: Lazy<Value> = Lazy::new(|ruby| constant(ruby, &["ActiveSupport", "TimeWithZone"]));
static DATE: Lazy<Value> = Lazy::new(|ruby| constant(ruby, &["Date"]));

static UTC: LazyId = LazyId::new("utc");
static IS_UTC: LazyId = LazyId::new("utc?");
static UTC_OFFSET: LazyId = LazyId::new("utc_offset");
static YEAR: LazyId = LazyId::new("year");
static MONTH: LazyId = LazyId::new("month");
static DAY: LazyId = LazyId::new("day");

/// `value` as a scalar, or `None` if it must go through `as_json`.
pub fn to_scalar(host: Host, formats: &TimeFormats, value: Value) -> Result<Option<Scalar<'static>>, Error> {
    let ruby = Ruby::get_with(value);
    let Some(kind) = kind_of(&ruby, value) else { return Ok(None) };
    let Some(precision) = formats.precision(host, kind, value.class())? else { return Ok(None) };
    let converted = match kind {
        Kind::Date => date(value),
        _ => timestamp(kind, value, precision),
    };
    // What is out of range here is still in range for `as_json`.
    converted.or_else(|error| if is_out_of_range(&ruby, &error) { Ok(None) } else { Err(error) })
}

/// The moment of a `Time`.
pub fn moment_of(time: Value) -> Result<Moment, Error> {
    let moment = Time::try_convert(time)?.timespec()?;
    Ok(Moment { seconds: moment.tv_sec, nanoseconds: moment.tv_nsec as u32 })
}

pub fn is_date(value: Value) -> bool {
    kind_of(&Ruby::get_with(value), value) == Some(Kind::Date)
}

pub fn is_date_or_time(value: Value) -> bool {
    kind_of(&Ruby::get_with(value), value).is_some()
}

fn kind_of(ruby: &Ruby, value: Value) -> Option<Kind> {
    let classes = [
        (Kind::TimeWithZone, ruby.get_inner(&TIME_WITH_ZONE)),
        (Kind::Time, ruby.class_time().as_value()),
        (Kind::Date, ruby.get_inner(&DATE)),
    ];
    classes.into_iter().find(|(_, class)| scalar::is_exactly(value, *class)).map(|(kind, _)| kind)
}

fn date(date: Value) -> Result<Option<Scalar<'static>>, Error> {
    Ok(Date::new(date.funcall(*YEAR, ())?, date.funcall(*MONTH, ())?, date.funcall(*DAY, ())?).map(Scalar::Date))
}

fn timestamp(kind: Kind, time: Value, precision: u8) -> Result<Option<Scalar<'static>>, Error> {
    let moment = if kind == Kind::Time { time } else { time.funcall(*UTC, ())? };
    let moment = moment_of(moment)?;
    let offset: i32 = time.funcall(*UTC_OFFSET, ())?;
    let is_utc = offset == 0 && time.funcall(*IS_UTC, ())?;
    Ok(Timestamp::new(moment, (!is_utc).then_some(offset), precision).map(Scalar::Time))
}

fn is_out_of_range(ruby: &Ruby, error: &Error) -> bool {
    let classes = [ruby.exception_range_error(), ruby.exception_arg_error(), ruby.exception_type_error()];
    !jumps::is_jump(error) && classes.into_iter().any(|class| error.is_kind_of(class))
}
