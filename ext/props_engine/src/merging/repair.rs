//! Settles the objects in which a key was repeated, as assigning to a Ruby Hash would have.
//!
//! A merging [`Writer`](crate::writer::Writer) only goes forward. It leaves [`marks`] among its bytes that say how each
//! repeat was meant. One pass copies the bytes, and takes apart only the objects that hold such a mark.

mod tree;

use std::collections::TryReserveError;

use crate::merging::marks;
use tree::Tree;

/// About a tenth of a millisecond of work.
const STEPS_BETWEEN_PAUSES: usize = 8192;

/// Two values that cannot be merged, or bytes that cannot be read.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Conflict {
    /// The key, quoted as in JSON.
    pub key: String,
    /// Whether the key's earlier value is `null`.
    pub is_null: bool,
}

/// Why a repair ended early.
#[derive(Debug, PartialEq, Eq)]
pub enum Halt {
    /// The document cannot be settled.
    Conflict(Conflict),
    /// There is no memory for the copy.
    OutOfMemory,
    /// The caller's `may_go_on` said no.
    Interrupted,
}

impl From<TryReserveError> for Halt {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

impl Halt {
    fn unreadable() -> Self {
        Self::Conflict(Conflict::default())
    }
}

/// One pass, with its settings.
pub(crate) struct Repair<'a> {
    /// Whether a key that was no String now counts as the String of its name.
    pub joins_twins: bool,
    may_go_on: &'a mut dyn FnMut() -> bool,
    steps: usize,
}

impl<'a> Repair<'a> {
    pub fn new(may_go_on: &'a mut dyn FnMut() -> bool) -> Self {
        Self { joins_twins: false, may_go_on, steps: 0 }
    }

    /// `json` with each marked object settled, inner ones first. One that still has twin keys stays marked.
    pub fn settle(&mut self, json: &[u8]) -> Result<Vec<u8>, Halt> {
        let (mut out, mut object) = (Vec::new(), Vec::new());
        out.try_reserve_exact(json.len())?;
        // For each open object: where it will start in `out`, and whether it is marked.
        let mut open: Vec<(usize, bool)> = Vec::new();
        let (mut copied, mut at) = (0, 0);
        while let Some(&byte) = json.get(at) {
            self.step()?;
            at += if byte == b'"' { marks::string_length(&json[at..]).ok_or_else(Halt::unreadable)? } else { 1 };
            match byte {
                b'{' => push(&mut open, (out.len() + at - 1 - copied, false))?,
                marks::UNSETTLED => open.last_mut().into_iter().for_each(|(_, is_marked)| *is_marked = true),
                b'}' => {
                    let Some((start, true)) = open.pop() else { continue };
                    append(&mut out, &json[copied..at])?;
                    copied = at;
                    object.clear();
                    Tree::read_object(&out[start..], self)?.write(&mut object, self)?;
                    out.truncate(start);
                    append(&mut out, &object)?;
                }
                _ => {}
            }
        }
        append(&mut out, &json[copied..])?;
        Ok(out)
    }

    #[inline]
    fn step(&mut self) -> Result<(), Halt> {
        self.steps += 1;
        if self.steps % STEPS_BETWEEN_PAUSES == 0 && !(self.may_go_on)() {
            return Err(Halt::Interrupted);
        }
        Ok(())
    }
}

fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<(), Halt> {
    out.try_reserve(bytes.len())?;
    out.extend_from_slice(bytes);
    Ok(())
}

fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), Halt> {
    list.try_reserve(1)?;
    list.push(item);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repaired(marked: &str) -> Result<String, Halt> {
        let mut always = || true;
        let mut repair = Repair::new(&mut always);
        let json = repair.settle(marked.replace('\'', "\"").as_bytes())?;
        repair.joins_twins = true;
        Ok(String::from_utf8(repair.settle(&json)?).unwrap().replace('"', "'"))
    }

    #[test]
    fn a_value_replaces_in_the_first_place() {
        assert_eq!(repaired("{'a':{'x':1},'b':'\\\\','a':{'y':2}\n}").unwrap(), "{'a':{'y':2},'b':'\\\\'}");
    }

    #[test]
    fn a_block_merges() {
        assert_eq!(repaired("{'a':{'x':{'p':1}},'a':\x01{'x':{'q':2}}\n}").unwrap(), "{'a':{'x':{'p':1,'q':2}}}");
        assert_eq!(repaired("{'a':[1],'a':\x01[2]\n,'a':\x01[],'a':\x01\x02,'b':\x01\x02}").unwrap(), "{'a':[1,2]}");
    }

    #[test]
    fn other_keys_and_opaque_values_do_not_merge() {
        assert_eq!(repaired("{'a':{'x':1},\x03{\t'a':{'y':2}}\n}").unwrap(), "{'a':{'y':2}}");
        assert_eq!(repaired("{'a':\r{'x':1},\x03{'a':{'y':2}}\n}").unwrap(), "{'a':{'y':2}}");
    }

    #[test]
    fn only_marked_objects_are_taken_apart() {
        assert_eq!(repaired("[{'a':1,'a':2},{'b':{'c':1,'c':'}'\n}}]").unwrap(), "[{'a':1,'a':2},{'b':{'c':'}'}}]");
    }

    #[test]
    fn a_conflict_names_its_key() {
        let conflict = |is_null| Err(Halt::Conflict(Conflict { key: "\"a\"".into(), is_null }));
        assert_eq!(repaired("{'a':null,'a':\x01\x02\n}"), conflict(true));
        assert_eq!(repaired("{'a':1,'a':\x01{}\n}"), conflict(false));
    }

    #[test]
    fn broken_bytes_end_in_an_error() {
        for marked in ["{'a", "{'a':\n}", "{\x031\n}", "{'a':[\n}"] {
            assert!(repaired(marked).is_err(), "{marked}");
        }
    }

    #[test]
    fn a_long_repair_can_be_interrupted() {
        let json = format!("{{{}\n}}", vec![r#""a":1"#; 10_000].join(","));
        assert_eq!(Repair::new(&mut || false).settle(json.as_bytes()), Err(Halt::Interrupted));
    }
}
