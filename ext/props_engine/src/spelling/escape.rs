//! String escaping that is safe inside an HTML `<script>`.
//!
//! Beyond what JSON requires, `<`, `>`, `&`, U+2028 and U+2029 are always written as `\uXXXX`.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "escape/neon.rs"]
mod blocks;
#[cfg(target_arch = "x86_64")]
#[path = "escape/x86.rs"]
mod blocks;
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
#[path = "escape/portable.rs"]
mod blocks;
#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod portable;
mod scan;

/// The first byte of U+2028 and U+2029, and of other characters that need no escape.
const SEPARATOR_LEAD: u8 = 0xE2;

/// The most bytes that one byte of text becomes.
pub(crate) const MAX_EXPANSION: usize = r"\u0000".len();

/// The vector instructions that escaping uses on this processor.
pub fn vector_instructions() -> &'static str {
    blocks::instructions()
}

/// No less than the size of `text` once it is escaped.
pub(crate) fn size_bound(text: &str) -> usize {
    let may_expand =
        |byte: &u8| (*byte <= scan::LAST_CONTROL) | scan::STOPS.iter().fold(false, |is, stop| is | (stop == byte));
    // Sums of a byte's width are what the compiler vectorises.
    let count = |run: &[u8]| usize::from(run.iter().map(|byte| u8::from(may_expand(byte))).sum::<u8>());
    text.len() + (MAX_EXPANSION - 1) * text.as_bytes().chunks(224).map(count).sum::<usize>()
}

/// Appends `text` as a quoted JSON string.
#[inline(always)]
pub(crate) fn write_string(out: &mut Vec<u8>, text: &str) {
    out.push(b'"');
    write_escaped(out, text.as_bytes());
    out.push(b'"');
}

/// Appends `bytes` escaped, by the fastest way that the processor offers.
#[inline]
fn write_escaped(out: &mut Vec<u8>, bytes: &[u8]) {
    let tail = if bytes.len() < 16 { bytes } else { blocks::write_whole_blocks(out, bytes) };
    scan::scalar(out, tail);
}

/// Appends valid `json`, escaping what could end a `<script>`. JSON's grammar allows those
/// characters only inside strings, so no parsing is needed.
pub(crate) fn write_script_safe(out: &mut Vec<u8>, json: &str) {
    let is_markup = |byte: u8| (byte == b'<') | (byte == b'>') | (byte == b'&') | (byte == SEPARATOR_LEAD);
    let rest = scan::write_blocks(out, json.as_bytes(), |block| scan::first_stop(block, is_markup));
    scan::write_bytewise(out, rest, is_markup);
}

/// Escapes the character that starts `bytes`, and returns what follows it.
#[inline]
fn write_escape<'a>(out: &mut Vec<u8>, bytes: &'a [u8]) -> &'a [u8] {
    const HEX: &[u8; 16] = b"0123456789abcdef";

    match bytes {
        [SEPARATOR_LEAD, 0x80, last @ (0xA8 | 0xA9), rest @ ..] => {
            out.extend_from_slice(if *last == 0xA8 { br"\u2028" } else { br"\u2029" });
            rest
        }
        [byte, rest @ ..] => {
            match *byte {
                SEPARATOR_LEAD => out.push(SEPARATOR_LEAD),
                b'"' | b'\\' => out.extend_from_slice(&[b'\\', *byte]),
                0x08 => out.extend_from_slice(br"\b"),
                0x0C => out.extend_from_slice(br"\f"),
                b'\n' => out.extend_from_slice(br"\n"),
                b'\r' => out.extend_from_slice(br"\r"),
                b'\t' => out.extend_from_slice(br"\t"),
                _ => {
                    let (high, low) = (HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 0xF)]);
                    out.extend_from_slice(&[b'\\', b'u', b'0', b'0', high, low]);
                }
            }
            rest
        }
        [] => bytes,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quoted(text: &str) -> String {
        let mut out = Vec::new();
        write_string(&mut out, text);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn escapes_json_and_markup() {
        assert_eq!(quoted("\0\x08\x0C\n\r\t\x1F\"\\"), r#""\u0000\b\f\n\r\t\u001f\"\\""#);
        assert_eq!(quoted("</a>&\u{2028}\u{2029}"), r#""\u003c/a\u003e\u0026\u2028\u2029""#);
        assert_eq!(quoted("é — \u{2027}\u{202A} \x7F😀"), "\"é — \u{2027}\u{202A} \x7F😀\"");
    }

    #[test]
    fn every_character_reads_back() {
        let text: String = ('\0'..=char::MAX).collect();
        let json = quoted(&text);
        assert!(json.len() <= size_bound(&text) + 2);
        assert!(!json.contains(['<', '>', '&', '\u{2028}', '\u{2029}']));
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
    }
}
