//! JSON that was encoded elsewhere.

use serde_json::value::RawValue;

use crate::merging::encoding::Encoding;
use crate::merging::reencode;
use crate::spelling::escape;

/// Exactly one JSON value, safe inside a `<script>`.
#[derive(Debug, Default)]
pub struct RawJson(Vec<u8>);

impl RawJson {
    /// Checks `text` without building its values, so numbers keep their spelling.
    pub fn parse(text: &str) -> Result<Self, serde_json::Error> {
        let value: &RawValue = serde_json::from_str(text)?;
        let mut bytes = Vec::with_capacity(value.get().len());
        escape::write_script_safe(&mut bytes, value.get());
        Ok(Self(bytes))
    }

    /// Whether `text` is exactly one JSON value.
    pub fn is_valid(text: &str) -> bool {
        serde_json::from_str::<&RawValue>(text).is_ok()
    }

    /// `text` as Ruby would write it after parsing it, unless there is any doubt about that.
    pub fn reencode(text: &str, encoding: Encoding) -> Option<Self> {
        reencode::reencode(text, encoding).map(Self)
    }

    /// The JSON, as UTF-8.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::RawJson;

    #[test]
    fn keeps_spelling_and_escapes_markup() {
        let raw = RawJson::parse(" {\"<\": [1.10, 1e999, \"\\\\&\u{2028}—\"]}\n").unwrap();
        assert_eq!(raw.as_bytes(), r#"{"\u003c": [1.10, 1e999, "\\\u0026\u2028—"]}"#.as_bytes());
    }

    #[test]
    fn refuses_anything_but_one_value() {
        for text in ["", "1,\"admin\":true", "{} {}", "[1", "NaN", "01", "\"\n\"", "\"\\<\""] {
            assert!(RawJson::parse(text).is_err(), "{text}");
        }
    }
}
