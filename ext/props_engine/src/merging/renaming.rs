//! Respelling the keys of finished JSON, for a key format that Jbuilder applies to merged content once more.

use std::collections::HashMap;
use std::ops::Range;

use indexmap::IndexSet;

use crate::merging::marks;
use crate::spelling::key::Key;

/// Each key of `json` once, leaving out those inside opaque values.
pub fn keys_in(json: &str) -> Vec<String> {
    let quoted: IndexSet<_> = key_ranges(json.as_bytes()).map(|key| &json[key]).collect();
    quoted.into_iter().filter_map(|key| serde_json::from_str(key).ok()).collect()
}

/// `json` with the keys in `changes` replaced, and each key a String. Every object is marked as unsettled, because
/// two of its keys may now be one.
pub fn rename_keys(json: &str, changes: &[(String, String)]) -> Vec<u8> {
    let changes: HashMap<_, _> = changes.iter().map(|(old, new)| (old, Key::new(new))).collect();
    let mut renamed = Vec::with_capacity(json.len());
    let mut copied = 0;
    for key in key_ranges(json.as_bytes()) {
        let change = serde_json::from_str::<String>(&json[key.clone()]).ok().and_then(|name| changes.get(&name));
        let new_key = change.and_then(|new| new.label().strip_suffix(b":"));
        renamed.extend_from_slice(json[copied..key.start].trim_end_matches(char::from(marks::OTHER_KEY)).as_bytes());
        renamed.push(marks::UNSETTLED);
        renamed.extend_from_slice(new_key.unwrap_or(json[key.clone()].as_bytes()));
        copied = key.end;
    }
    renamed.extend_from_slice(&json.as_bytes()[copied..]);
    renamed
}

/// Where each quoted key stands that is outside every opaque value.
fn key_ranges(json: &[u8]) -> impl Iterator<Item = Range<usize>> + '_ {
    let (mut at, mut opaque_depth) = (0, 0);
    std::iter::from_fn(move || loop {
        let start = at;
        at += 1;
        match *json.get(start)? {
            b'"' => {
                at = start + marks::string_length(&json[start..])?;
                if opaque_depth == 0 && json[at..].trim_ascii_start().starts_with(b":") {
                    return Some(start..at);
                }
            }
            b'{' | b'[' if opaque_depth > 0 || json[..start].ends_with(&[marks::OPAQUE]) => opaque_depth += 1,
            b'}' | b']' if opaque_depth > 0 => opaque_depth -= 1,
            _ => {}
        }
    })
}
