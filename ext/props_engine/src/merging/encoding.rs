//! The last pass over a merging writer's bytes, which spells them as the application's own encoder would.

use crate::merging::marks;
use crate::spelling::float;
use crate::spelling::scalar::Scalar;

const ESCAPE_LENGTH: usize = r"\u0000".len();

/// The ways in which the application's encoder may differ from this crate's.
#[derive(Debug, Clone, Copy, Default)]
pub struct Encoding {
    /// `<`, `>` and `&` stand unescaped.
    pub has_bare_markup: bool,
    /// U+2028 and U+2029 stand unescaped.
    pub has_bare_separators: bool,
    /// A control character is escaped with capital digits, as in `\u001F`.
    pub has_capital_hex: bool,
    /// A String key and another key of the same name are both written.
    pub keeps_twin_keys: bool,
    /// Even so, a key that is neither a String nor a Symbol counts as a String.
    pub stringifies_odd_keys: bool,
    /// Some Floats are not written as `Float#to_s` writes them.
    pub has_own_floats: bool,
    /// A BigDecimal is not written as its `as_json`.
    pub has_own_decimals: bool,
    /// A date or a time is not written as its `as_json`.
    pub has_own_times: bool,
}

impl Encoding {
    /// Whether this crate spells `value` as the encoder does.
    #[inline]
    pub fn agrees_on(self, value: Scalar<'_>) -> bool {
        match value {
            Scalar::Float(number) => !self.has_own_floats || float::has_one_spelling(number),
            Scalar::Decimal(_) => !self.has_own_decimals,
            Scalar::Date(_) | Scalar::Time(_) => !self.has_own_times,
            _ => true,
        }
    }

    /// Removes the marks, and spells each escape as the encoder does. The bytes never grow.
    pub(crate) fn apply(self, json: &mut Vec<u8>) {
        let has_marks = marks::are_in(json);
        let has_own_escapes = self.has_bare_markup || self.has_bare_separators || self.has_capital_hex;
        if !has_marks && !has_own_escapes {
            return;
        }
        let next_change = |rest: &[u8]| match has_marks {
            true => rest.iter().position(|&byte| byte < b' ' || byte == b'\\'),
            false => memchr::memchr(b'\\', rest),
        };
        let (mut read, mut written) = (0, 0);
        loop {
            let clean = next_change(&json[read..]).unwrap_or(json.len() - read);
            if written < read {
                json.copy_within(read..read + clean, written);
            }
            (read, written) = (read + clean, written + clean);
            if read == json.len() {
                return json.truncate(written);
            }
            let (taken, given) = self.respell(json, read, written);
            (read, written) = (read + taken, written + given);
        }
    }

    /// Moves the mark or escape at `read` to `written`. Gives its length before and after.
    fn respell(self, json: &mut [u8], read: usize, written: usize) -> (usize, usize) {
        let replace = |json: &mut [u8], taken: usize, text: &str| {
            json[written..written + text.len()].copy_from_slice(text.as_bytes());
            (taken, text.len())
        };
        match &json[read..] {
            // Only the last digit of a control character can be a letter.
            [b'\\', b'u', b'0', b'0', b'0' | b'1', _, ..] if self.has_capital_hex => {
                json[read + ESCAPE_LENGTH - 1].make_ascii_uppercase();
                json.copy_within(read..read + ESCAPE_LENGTH, written);
                (ESCAPE_LENGTH, ESCAPE_LENGTH)
            }
            [marks::OPAQUE, quoted @ ..] if quoted.starts_with(b"\"") => match verbatim(quoted) {
                Some((length, text)) => replace(json, 1 + length, &text),
                None => (1, 0),
            },
            [b'\\', _, ..] => match self.bare(&json[read..]) {
                Some(text) => replace(json, ESCAPE_LENGTH, text),
                None => {
                    json.copy_within(read..read + 2, written);
                    (2, 2)
                }
            },
            _ => (1, 0),
        }
    }

    fn bare(self, escape: &[u8]) -> Option<&'static str> {
        match escape.first_chunk()? {
            br"\u003c" if self.has_bare_markup => Some("<"),
            br"\u003e" if self.has_bare_markup => Some(">"),
            br"\u0026" if self.has_bare_markup => Some("&"),
            br"\u2028" if self.has_bare_separators => Some("\u{2028}"),
            br"\u2029" if self.has_bare_separators => Some("\u{2029}"),
            _ => None,
        }
    }
}

/// The length and the text of the string that starts `quoted`, if that text is one JSON value.
fn verbatim(quoted: &[u8]) -> Option<(usize, String)> {
    let length = marks::string_length(quoted)?;
    let text: String = serde_json::from_slice(&quoted[..length]).ok()?;
    let is_key = quoted[length..].trim_ascii_start().starts_with(b":");
    (!is_key && serde_json::from_str::<serde_core::de::IgnoredAny>(&text).is_ok()).then_some((length, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn applied(encoding: Encoding, json: &str) -> String {
        let mut json = json.as_bytes().to_vec();
        encoding.apply(&mut json);
        String::from_utf8(json).unwrap()
    }

    #[test]
    fn undoes_only_the_escapes_that_the_encoder_lacks() {
        let json = r#"["\u003c\u0026\u2028\\u003c\n"]"#;
        let (markup, separators) = (
            Encoding { has_bare_markup: true, ..Encoding::default() },
            Encoding { has_bare_separators: true, ..Encoding::default() },
        );
        assert_eq!(applied(Encoding::default(), json), json);
        assert_eq!(applied(markup, json), r#"["<&\u2028\\u003c\n"]"#);
        assert_eq!(applied(separators, json), "[\"\\u003c\\u0026\u{2028}\\\\u003c\\n\"]");
    }

    #[test]
    fn capitalises_only_the_escapes_of_control_characters() {
        let capital = Encoding { has_capital_hex: true, ..Encoding::default() };
        assert_eq!(applied(capital, r#"{"\u000b":"\u001ff\u003c\\u001f"}"#), r#"{"\u000B":"\u001Ff\u003c\\u001f"}"#);
    }

    #[test]
    fn removes_marks_and_unquotes_verbatim_json() {
        let json = "{\n\t\"a\":\r[1],\"b\":\r\"[\\n 1.10]\",\"c\":\r\"no JSON\"}";
        assert_eq!(applied(Encoding::default(), json), "{\"a\":[1],\"b\":[\n 1.10],\"c\":\"no JSON\"}");
    }
}
