//! Taking the keys that are not chosen out of finished JSON. What stays keeps its spelling.

use std::borrow::Cow;

use super::{Fields, Place};
use crate::error::Error;
use crate::merging::marks;

/// What [`Fields::prune`] left.
#[derive(Debug, Default)]
pub struct Pruned {
    /// The JSON.
    pub json: String,
    /// Whether any key was taken out.
    pub has_lost_keys: bool,
    /// Whether one of them was on the way to a chosen path, but held a value with no parts.
    pub has_lost_ways: bool,
}

/// An array or object that is being copied part by part.
#[derive(Clone, Copy)]
struct Open {
    place: Place,
    is_object: bool,
}

impl Fields {
    /// Prunes `json`, which is one valid value that stands at `place`. It does not recurse, so any depth will do.
    pub fn prune(&self, json: &str, place: Place) -> Result<Pruned, Error> {
        let place = if self.only_skips() { Place::WHOLE } else { place };
        let mut pruned = Pruned::default();
        pruned.json.try_reserve_exact(json.len()).map_err(|_| Error::OutOfMemory)?;
        let mut reader = Reader(json);
        let mut open: Vec<Open> = Vec::new();
        while let Some(first) = reader.next_start() {
            if matches!(first, b'}' | b']') {
                open.pop();
                pruned.json.push_str(reader.take(1));
            } else if let Some(place) = self.begin_part(open.last(), place, &mut reader, &mut pruned) {
                match reader.next_start() {
                    Some(opener @ (b'{' | b'[')) if !place.is_whole() => {
                        open.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                        open.push(Open { place, is_object: opener == b'{' });
                        pruned.json.push_str(reader.take(1));
                    }
                    _ => pruned.json.push_str(reader.value()),
                }
            }
            if open.is_empty() {
                break;
            }
        }
        pruned.json.push_str(reader.0);
        Ok(pruned)
    }

    /// Copies what comes before the next value, and gives that value's place. Skips a member that is left out.
    fn begin_part(&self, outer: Option<&Open>, root: Place, reader: &mut Reader, pruned: &mut Pruned) -> Option<Place> {
        let Some(outer) = outer else { return Some(root) };
        let separator = if pruned.json.ends_with(['{', '[']) { "" } else { "," };
        if !outer.is_object {
            pruned.json.push_str(separator);
            return Some(outer.place);
        }
        let key = reader.value();
        let place = self.step(outer.place, &unquoted(key));
        let is_dead_end = place.is_some_and(|it| self.is_only_a_way(it)) && !reader.next_start().is_some_and(has_parts);
        if place.is_none() || is_dead_end {
            reader.value();
            pruned.has_lost_keys = true;
            pruned.has_lost_ways |= is_dead_end;
            return None;
        }
        pruned.json.extend([separator, key, ":"]);
        place
    }
}

impl Pruned {
    /// Whether a longer path could lead into this value.
    pub(crate) fn has_parts(&self) -> bool {
        self.json.bytes().next().is_some_and(has_parts)
    }
}

/// Whether the value that starts with `first` is an object, an array, or the `null` that may stand for either.
fn has_parts(first: u8) -> bool {
    matches!(first, b'{' | b'[' | b'n')
}

fn unquoted(key: &str) -> Cow<'_, str> {
    if key.contains('\\') {
        serde_json::from_str(key).map_or(Cow::Borrowed(key), Cow::Owned)
    } else {
        Cow::Borrowed(key.trim_matches('"'))
    }
}

/// The rest of some valid JSON.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    /// Passes spaces and separators, and gives the first byte of the next key, value or closing bracket.
    fn next_start(&mut self) -> Option<u8> {
        let gap = self.0.bytes().take_while(|byte| matches!(byte, b',' | b':' | ..=b' ')).count();
        self.take(gap);
        self.0.bytes().next()
    }

    /// Takes the next key or value, with all that is inside it.
    fn value(&mut self) -> &'a str {
        self.next_start();
        let json = self.0.as_bytes();
        let (mut length, mut depth) = (0, 0_usize);
        while let Some(&byte) = json.get(length) {
            match byte {
                b',' | b':' | b'}' | b']' | ..=b' ' if depth == 0 => break,
                b'"' => length += marks::string_length(&json[length..]).map_or(0, |quoted| quoted - 1),
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            length += 1;
        }
        self.take(length)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::features::fields::Step;

    fn paths(texts: &[&str]) -> Vec<Vec<Step>> {
        let step = |text| match text {
            "*" => Step::AnyKey,
            "**" => Step::AnyDepth,
            key => key.into(),
        };
        texts.iter().map(|text| text.split('.').map(step).collect()).collect()
    }

    fn pruned(json: &str, only: Option<&[&str]>, except: &[&str]) -> String {
        let fields = Fields::new(only.map(paths).as_deref(), &paths(except));
        fields.prune(&json.replace('\'', "\""), fields.root()).unwrap().json.replace('"', "'")
    }

    #[test]
    fn a_path_passes_through_arrays() {
        let json = "{'a':[{'x':1,'y':2},[{'y':'}'}],3,null],'b':{'x':[1]}}";
        assert_eq!(pruned(json, Some(&["a.x"]), &[]), "{'a':[{'x':1},[{}],3,null]}");
        assert_eq!(pruned(json, None, &["a.x", "b"]), "{'a':[{'y':2},[{'y':'}'}],3,null]}");
    }

    #[test]
    fn wildcards_stand_for_one_key_or_for_any_number() {
        let json = "{'x':0,'a':{'x':1,'b':[{'x':2,'y':3}]}}";
        assert_eq!(pruned(json, None, &["*.x"]), "{'x':0,'a':{'b':[{'x':2,'y':3}]}}");
        assert_eq!(pruned(json, None, &["**.**.x"]), "{'a':{'b':[{'y':3}]}}");
        assert_eq!(pruned(json, None, &["a.**"]), "{'x':0,'a':{}}");
        assert_eq!(pruned(json, Some(&["**.y"]), &[]), "{'a':{'b':[{'y':3}]}}");
        assert_eq!(pruned(json, Some(&["*"]), &["a.**.x"]), "{'x':0,'a':{'b':[{'y':3}]}}");
    }

    #[test]
    fn a_shorter_path_wins_in_either_order() {
        let json = "{'a':{'x':1,'y':2},'b':3}";
        for paths in [["a", "a.x"], ["a.x", "a"]] {
            assert_eq!(pruned(json, Some(&paths), &[]), "{'a':{'x':1,'y':2}}");
            assert_eq!(pruned(json, None, &paths), "{'b':3}");
        }
    }

    #[test]
    fn a_path_into_a_value_with_no_parts_matches_nothing() {
        let json = "{'a':1,'b':null,'c':'text'}";
        assert_eq!(pruned(json, Some(&["a.x", "b.x", "c.x"]), &[]), "{'b':null}");
        assert_eq!(pruned(json, None, &["a.x", "b.x"]), json);
    }

    #[test]
    fn keys_are_unescaped_and_values_keep_their_spelling() {
        let json = " { '\\u003c' : [ 1.10 , 'é\\'' ] , 'b' : 2 }\n";
        assert_eq!(pruned(json, Some(&["<"]), &[]), "{'\\u003c':[ 1.10 , 'é\\'' ]}\n");
    }

    #[test]
    fn depth_takes_no_stack() {
        let nested = |inside| format!("{}{inside}{}", "[".repeat(100_000), "]".repeat(100_000));
        assert_eq!(pruned(&nested("{'a':1}"), Some(&[]), &[]), nested("{}"));
    }
}
