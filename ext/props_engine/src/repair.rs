//! Settles an object in which a key was repeated, as assigning to a Ruby Hash would have.
//!
//! A merging [`Writer`](crate::Writer) only goes forward. It leaves marks among its bytes that say how each
//! repeat was meant, and this module reads the bytes into a tree once, merges there, and writes them again.

use indexmap::map::{Entry, IndexMap};

use crate::MAX_DEPTH;

/// Before a key that was no String. It differs from the String of its name until the document ends.
pub(crate) const OTHER_KEY: u8 = b'\t';
/// Before an array or object that stands for neither an Array nor a Hash, and so merges with nothing.
pub(crate) const OPAQUE: u8 = b'\r';
/// In an object that has both kinds of key under one name, and so is still to be settled.
pub(crate) const UNSETTLED: u8 = b'\n';
/// Before a block's content, which merges with the key's earlier value instead of replacing it.
pub(crate) const BLOCK: u8 = 0x01;
/// In place of the content of a block that wrote nothing.
pub(crate) const BLANK: u8 = 0x02;
/// Before an object that stands in place of a member, and merges deeply into the object around it.
pub(crate) const DEEP: u8 = 0x03;

/// Two values that cannot be merged, or bytes that cannot be read.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Conflict {
    /// The key, quoted as in JSON.
    pub key: String,
    /// Whether the key's earlier value is `null`.
    pub is_null: bool,
}

/// A quoted key, and whether it was no String.
type Name<'a> = (&'a [u8], bool);
type Members<'a> = IndexMap<Name<'a>, Tree<'a>>;

/// A value with every repeat settled. It borrows its keys and scalars.
#[derive(Debug)]
pub(crate) enum Tree<'a> {
    Scalar(&'a [u8]),
    Array(Vec<Tree<'a>>),
    Object(Members<'a>),
    Opaque(Box<Tree<'a>>),
}

impl<'a> Tree<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, Conflict> {
        Reader(bytes).value(0)
    }

    /// With `keeps_marks`, the bytes can be merged again later.
    pub fn write(self, out: &mut Vec<u8>, keeps_marks: bool) {
        match self {
            Self::Scalar(json) => out.extend_from_slice(json),
            Self::Array(elements) => write_list(out, *b"[]", elements, |out, it| it.write(out, keeps_marks)),
            Self::Object(mut members) => {
                let has_twins = members.keys().any(|&(key, is_other)| is_other && members.contains_key(&(key, false)));
                if !keeps_marks && members.keys().any(|(_, is_other)| *is_other) {
                    members = members.into_iter().map(|((key, _), value)| ((key, false), value)).collect();
                }
                write_list(out, *b"{}", members, |out, ((key, is_other), value)| {
                    out.extend((has_twins && keeps_marks).then_some(UNSETTLED));
                    out.extend(is_other.then_some(OTHER_KEY));
                    out.extend_from_slice(key);
                    out.push(b':');
                    value.write(out, keeps_marks);
                });
            }
            Self::Opaque(inner) => {
                out.extend(keeps_marks.then_some(OPAQUE));
                inner.write(out, keeps_marks);
            }
        }
    }

    /// Replaces each quoted key outside opaque values with the one that `rename` gives, as a String.
    pub fn rename_keys(&mut self, rename: &mut impl FnMut(&'a [u8]) -> &'a [u8]) {
        match self {
            Self::Array(elements) => elements.iter_mut().for_each(|it| it.rename_keys(rename)),
            Self::Object(members) => {
                members.values_mut().for_each(|it| it.rename_keys(rename));
                *members = members.drain(..).map(|((key, _), value)| ((rename(key), false), value)).collect();
            }
            Self::Scalar(_) | Self::Opaque(_) => {}
        }
    }

    fn is_null(&self) -> bool {
        matches!(self, Self::Scalar(b"null"))
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Scalar(json) => *json == br#""""#,
            Self::Array(elements) => elements.is_empty(),
            Self::Object(members) => members.is_empty(),
            Self::Opaque(inner) => inner.is_empty(),
        }
    }

    /// Takes in a block's content. Gives `false` if the two do not go together.
    fn merge_block(&mut self, content: Option<Self>) -> bool {
        match (self, content) {
            (current, _) if current.is_null() => return false,
            (_, None) => {}
            (Self::Array(elements), Some(Self::Array(more))) => elements.extend(more),
            (Self::Object(members), Some(Self::Object(more))) => merge_deeply(members, more),
            (current, Some(new)) if new.is_null() || (current.is_empty() && matches!(new, Self::Array(_))) => {
                *current = new
            }
            _ => return false,
        }
        true
    }
}

/// Whether `bytes` holds a mark. JSON that this crate writes has no control byte of its own.
pub(crate) fn has_marks(bytes: &[u8]) -> bool {
    // A fold with no early exit is what the compiler vectorises.
    bytes.chunks(256).any(|run| run.iter().fold(false, |found, byte| found | (*byte < b' ')))
}

fn merge_deeply<'a>(members: &mut Members<'a>, more: Members<'a>) {
    for (name, value) in more {
        match (members.get_mut(&name), value) {
            (Some(Tree::Object(inner)), Tree::Object(more)) => merge_deeply(inner, more),
            (_, value) => drop(members.insert(name, value)),
        }
    }
}

fn write_list<T>(
    out: &mut Vec<u8>,
    [opener, closer]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Vec<u8>, T),
) {
    out.push(opener);
    for (index, item) in items.into_iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        write(out, item);
    }
    out.push(closer);
}

/// The bytes still to read. But for the marks they are valid JSON, so it checks little.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn value(&mut self, depth: usize) -> Result<Tree<'a>, Conflict> {
        if depth > 2 * MAX_DEPTH {
            Err(Conflict::default())
        } else if self.take(OPAQUE) {
            Ok(Tree::Opaque(Box::new(self.value(depth + 1)?)))
        } else if self.take(b'[') {
            let mut elements = Vec::new();
            while self.has_more_before(b']') {
                elements.push(self.value(depth + 1)?);
            }
            Ok(Tree::Array(elements))
        } else if self.take(b'{') {
            let mut members = Members::new();
            while self.has_more_before(b'}') {
                self.member(&mut members, depth + 1)?;
            }
            Ok(Tree::Object(members))
        } else {
            self.scalar().map(Tree::Scalar)
        }
    }

    fn member(&mut self, members: &mut Members<'a>, depth: usize) -> Result<(), Conflict> {
        if self.take(DEEP) {
            let Tree::Object(more) = self.value(depth)? else { return Err(Conflict::default()) };
            merge_deeply(members, more);
            return Ok(());
        }
        let is_other = self.take(OTHER_KEY);
        let key = self.scalar()?;
        self.take(b':');
        let is_block = self.take(BLOCK);
        let value = if self.take(BLANK) { None } else { Some(self.value(depth)?) };
        match (members.entry((key, is_other)), value) {
            (Entry::Occupied(mut current), value) if is_block => {
                if !current.get_mut().merge_block(value) {
                    return Err(Conflict {
                        key: String::from_utf8_lossy(key).into(),
                        is_null: current.get().is_null(),
                    });
                }
            }
            (entry, Some(value)) => drop(entry.insert_entry(value)),
            (_, None) => {}
        }
        Ok(())
    }

    fn scalar(&mut self) -> Result<&'a [u8], Conflict> {
        self.skip_spaces();
        let mut is_escaped = false;
        let is_last = |&byte: &u8| {
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = byte == b'\\';
                byte == b'"'
            }
        };
        let length = match self.0 {
            [b'"', text @ ..] => text.iter().position(is_last).map(|end| end + 2),
            bytes => {
                Some(bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count())
            }
        };
        let (scalar, rest) = self.0.split_at(length.filter(|&length| length > 0).ok_or_else(Conflict::default)?);
        self.0 = rest;
        Ok(scalar)
    }

    fn has_more_before(&mut self, closer: u8) -> bool {
        self.take(b',');
        !self.take(closer)
    }

    fn take(&mut self, wanted: u8) -> bool {
        self.skip_spaces();
        self.0.strip_prefix(&[wanted]).map(|rest| self.0 = rest).is_some()
    }

    fn skip_spaces(&mut self) {
        while let [b' ' | b'\n', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repaired(marked: &str) -> Result<String, Conflict> {
        let mut out = Vec::new();
        Tree::read(marked.replace('\'', "\"").as_bytes())?.write(&mut out, false);
        Ok(String::from_utf8(out).unwrap().replace('"', "'"))
    }

    #[test]
    fn a_value_replaces_in_the_first_place() {
        assert_eq!(repaired("{'a':{'x':1},'b':'\\\\','a':{'y':2}}").unwrap(), "{'a':{'y':2},'b':'\\\\'}");
    }

    #[test]
    fn a_block_merges() {
        assert_eq!(repaired("{'a':{'x':{'p':1}},'a':\x01{'x':{'q':2}}}").unwrap(), "{'a':{'x':{'p':1,'q':2}}}");
        assert_eq!(repaired("{'a':[1],'a':\x01[2],'a':\x01\x02,'b':\x01\x02}").unwrap(), "{'a':[1,2]}");
    }

    #[test]
    fn other_keys_and_opaque_values_do_not_merge() {
        assert_eq!(repaired("{'a':{'x':1},\x03{\t'a':{'y':2}}}").unwrap(), "{'a':{'y':2}}");
        assert_eq!(repaired("{'a':\r{'x':1},\x03{'a':{'y':2}}}").unwrap(), "{'a':{'y':2}}");
    }

    #[test]
    fn a_conflict_names_its_key() {
        assert_eq!(repaired("{'a':null,'a':\x01\x02}"), Err(Conflict { key: "\"a\"".into(), is_null: true }));
        assert_eq!(repaired("{'a':1,'a':\x01{}}"), Err(Conflict { key: "\"a\"".into(), is_null: false }));
    }

    #[test]
    fn broken_bytes_end_in_an_error() {
        for marked in ["", "[", "{'a", "{'a':", "[,,", "{\x031}", &"[".repeat(5000)] {
            assert!(repaired(marked).is_err(), "{marked}");
        }
    }
}
