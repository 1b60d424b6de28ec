//! Values that are written in one step.

use crate::spelling::decimal::Decimal;
use crate::spelling::raw::RawJson;
use crate::spelling::time::{Date, Timestamp};
use crate::spelling::{escape, float};

/// A value that needs no walking.
#[derive(Debug, Clone, Copy)]
pub enum Scalar<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A machine-sized integer.
    Integer(i64),
    /// The decimal digits of a larger integer.
    Digits(&'a str),
    /// A float. NaN and the infinities are written as `null`.
    Float(f64),
    /// A decimal, written as a string.
    Decimal(Decimal),
    /// A string.
    Text(&'a str),
    /// A date, written as a string.
    Date(Date),
    /// A time, written as a string.
    Time(Timestamp),
    /// JSON that is already encoded.
    Raw(&'a RawJson),
}

impl Scalar<'_> {
    /// The bytes of its text before escaping, or zero if its size has a small bound.
    #[inline]
    pub fn unescaped_size(self) -> usize {
        match self {
            Self::Digits(text) | Self::Text(text) => text.len(),
            Self::Raw(json) => json.as_bytes().len(),
            _ => 0,
        }
    }

    /// Its JSON, by itself.
    pub fn to_json(self) -> String {
        let mut json = Vec::new();
        self.write(&mut json);
        String::from_utf8_lossy(&json).into()
    }

    #[inline(always)]
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        match self {
            Self::Null => out.extend_from_slice(b"null"),
            Self::Bool(true) => out.extend_from_slice(b"true"),
            Self::Bool(false) => out.extend_from_slice(b"false"),
            Self::Integer(number) => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
            Self::Digits(digits) => out.extend_from_slice(digits.as_bytes()),
            Self::Float(number) => float::write_float(out, number),
            Self::Decimal(number) => number.write(out),
            Self::Text(text) => escape::write_string(out, text),
            Self::Date(date) => date.write(out),
            Self::Time(time) => time.write(out),
            Self::Raw(json) => out.extend_from_slice(json.as_bytes()),
        }
    }
}
