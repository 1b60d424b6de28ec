//! JSON text as Ruby would write it after parsing it: no spaces, and one spelling for each number and string.

use std::fmt;
use std::ops::Range;

use serde_core::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::merging::encoding::Encoding;
use crate::merging::marks;
use crate::spelling::scalar::Scalar;

/// Ruby's parser gives up at 100.
pub const MAX_REENCODED_DEPTH: usize = 64;
/// Longer numbers are big integers, or floats that two parsers might round differently.
const MAX_DIGITS: usize = 18;

/// `None` for text that is not JSON, and for any that Ruby's parser might read in another way.
pub(crate) fn reencode(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    if has_long_numeral(text.as_bytes())? {
        return None;
    }
    let mut reencoder = Reencoder { out: Vec::with_capacity(text.len() + 16), keys: Vec::new(), depth: 0, encoding };
    let mut parser = serde_json::Deserializer::from_str(text);
    reencoder.deserialize(&mut parser).and_then(|()| parser.end()).ok()?;
    Some(reencoder.out)
}

/// Digits inside a string are no numeral.
fn has_long_numeral(mut json: &[u8]) -> Option<bool> {
    while !json.is_empty() {
        let (outside, rest) = json.split_at(json.iter().position(|&byte| byte == b'"').unwrap_or(json.len()));
        let mut numerals = outside.split(|byte| !matches!(byte, b'0'..=b'9' | b'.'));
        if numerals.any(|numeral| numeral.len() > MAX_DIGITS) {
            return Some(true);
        }
        json = if rest.is_empty() { rest } else { &rest[marks::string_length(rest)?..] };
    }
    Some(false)
}

struct Reencoder {
    encoding: Encoding,
    out: Vec<u8>,
    /// Where the keys of the open objects stand in `out`.
    keys: Vec<Range<usize>>,
    depth: usize,
}

impl Reencoder {
    fn scalar<E>(&mut self, value: Scalar<'_>) -> Result<(), E> {
        value.write(&mut self.out);
        Ok(())
    }

    fn open<E: Error>(&mut self, bracket: u8) -> Result<(), E> {
        self.depth += 1;
        self.out.push(bracket);
        require(self.depth <= MAX_REENCODED_DEPTH)
    }

    fn close(&mut self, bracket: u8) {
        self.depth -= 1;
        if self.out.last() == Some(&b',') {
            self.out.pop();
        }
        self.out.push(bracket);
    }

    /// Forgets the keys from `first` on, and gives whether they all differ.
    fn take_distinct_keys(&mut self, first: usize) -> bool {
        let text = |key: &Range<usize>| &self.out[key.clone()];
        let keys = &mut self.keys[first..];
        keys.sort_unstable_by_key(text);
        let are_distinct = keys.windows(2).all(|pair| text(&pair[0]) != text(&pair[1]));
        self.keys.truncate(first);
        are_distinct
    }
}

fn require<E: Error>(condition: bool) -> Result<(), E> {
    condition.then_some(()).ok_or_else(|| E::custom("left to Ruby"))
}

impl<'de> DeserializeSeed<'de> for &mut Reencoder {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reencoder {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.scalar(Scalar::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.scalar(Scalar::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.scalar(Scalar::Integer(value))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        self.scalar(Scalar::Integer(value.try_into().map_err(E::custom)?))
    }

    /// `-0` arrives as a float, but is an Integer to Ruby.
    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        require(value.is_normal() || value.to_bits() == 0)?;
        require(self.encoding.agrees_on(Scalar::Float(value)))?;
        self.scalar(Scalar::Float(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        self.scalar(Scalar::Text(value))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        self.open(b'[')?;
        while elements.next_element_seed(&mut *self)?.is_some() {
            self.out.push(b',');
        }
        self.close(b']');
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        self.open(b'{')?;
        let (first, mut start) = (self.keys.len(), self.out.len());
        while members.next_key_seed(&mut *self)?.is_some() {
            self.keys.push(start..self.out.len());
            self.out.push(b':');
            members.next_value_seed(&mut *self)?;
            self.out.push(b',');
            start = self.out.len();
        }
        self.close(b'}');
        require(self.take_distinct_keys(first))
    }
}

#[cfg(test)]
mod tests {
    fn reencode(text: &str) -> Option<Vec<u8>> {
        super::reencode(text, super::Encoding::default())
    }

    #[test]
    fn a_string_may_hold_any_number_of_digits() {
        let json = r#"["\"12345678901234567890",1]"#;
        assert_eq!(reencode(json).unwrap(), json.as_bytes());
    }

    #[test]
    fn respells_numbers_and_strings() {
        let json = reencode(r#" {"z": [1.10, 1e2, -3, {}, []], "\u0061": "<\/\u00e9", "n": {"z": null}} "#).unwrap();
        assert_eq!(String::from_utf8(json).unwrap(), r#"{"z":[1.1,100.0,-3,{},[]],"a":"\u003c/é","n":{"z":null}}"#);
    }

    #[test]
    fn declines_what_parsers_differ_on() {
        let deep = "[".repeat(65) + &"]".repeat(65);
        for text in ["", "1 2", "-0", "1e999", "12345678901234567890", r#"{"a":1,"\u0061":2}"#, r#""\ud800""#, &deep] {
            assert_eq!(reencode(text), None, "{text}");
        }
    }
}
