//! A value that is taken apart only as far as a merge reaches into it.

use indexmap::map::{Entry, IndexMap};

use super::{append, push, Conflict, Halt, Repair};
use crate::merging::marks;
use crate::writer::MAX_DEPTH;

/// A quoted key, and whether it was no String.
type Name<'a> = (&'a [u8], bool);
type Members<'a> = IndexMap<Name<'a>, Tree<'a>>;

#[derive(Debug)]
pub(super) enum Tree<'a> {
    /// Settled JSON that nothing has had to look into.
    Whole(&'a [u8]),
    /// What stood between the brackets of arrays that were joined. None of it is empty.
    Joined(Vec<&'a [u8]>),
    Object(Box<Members<'a>>),
}

impl<'a> Tree<'a> {
    /// Reads the members of one object, whose values are settled already.
    pub fn read_object(json: &'a [u8], repair: &mut Repair<'_>) -> Result<Self, Halt> {
        let mut members = Members::new();
        let mut reader = Reader(json.get(1..).unwrap_or_default());
        while reader.has_more() {
            repair.step()?;
            reader.member(&mut members, repair)?;
        }
        Ok(Self::Object(Box::new(members)))
    }

    pub fn write(&self, out: &mut Vec<u8>, repair: &mut Repair<'_>) -> Result<(), Halt> {
        match self {
            Self::Whole(json) => append(out, json),
            Self::Joined(runs) => write_list(out, *b"[]", runs, |out, run| append(out, run)),
            Self::Object(members) => write_list(out, *b"{}", members.iter(), |out, (&(key, is_other), value)| {
                repair.step()?;
                if is_other && members.contains_key(&(key, false)) {
                    append(out, &[marks::UNSETTLED])?;
                }
                if is_other {
                    append(out, &[marks::OTHER_KEY])?;
                }
                append(out, key)?;
                append(out, b":")?;
                value.write(out, repair)
            }),
        }
    }

    fn opener(&self) -> Option<u8> {
        match self {
            Self::Whole(json) => json.first().copied(),
            Self::Joined(_) => Some(b'['),
            Self::Object(_) => Some(b'{'),
        }
    }

    fn is_null(&self) -> bool {
        matches!(self, Self::Whole(b"null"))
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Whole(json) => matches!(json.trim_ascii_start(), b"\"\"" | b"[]" | b"{}"),
            Self::Joined(runs) => runs.is_empty(),
            Self::Object(members) => members.is_empty(),
        }
    }

    /// Takes in a block's content. Gives `false` if the two do not go together.
    fn merge_block(&mut self, content: Option<&'a [u8]>, repair: &mut Repair<'_>) -> Result<bool, Halt> {
        let Some(content) = content.filter(|_| !self.is_null()) else { return Ok(!self.is_null()) };
        match (self.opener(), content.first()) {
            (Some(b'['), Some(b'[')) => self.join(content)?,
            (Some(b'{'), Some(b'{')) => merge_deeply(self.members(repair)?, content, repair, 0)?,
            (_, Some(b'[')) if self.is_empty() => *self = Self::Whole(content),
            _ if content == b"null" => *self = Self::Whole(content),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn join(&mut self, array: &'a [u8]) -> Result<(), Halt> {
        let inside = |array: &'a [u8]| array.get(1..array.len() - 1).filter(|run| !run.trim_ascii().is_empty());
        if let Self::Whole(first) = self {
            *self = Self::Joined(inside(first).into_iter().collect());
        }
        match (self, inside(array)) {
            (Self::Joined(runs), Some(run)) => push(runs, run),
            _ => Ok(()),
        }
    }

    /// Takes an object apart, once.
    fn members(&mut self, repair: &mut Repair<'_>) -> Result<&mut Members<'a>, Halt> {
        if let Self::Whole(json) = self {
            *self = Self::read_object(json, repair)?;
        }
        match self {
            Self::Object(members) => Ok(members),
            _ => Err(Halt::unreadable()),
        }
    }
}

fn merge_deeply<'a>(
    members: &mut Members<'a>,
    object: &'a [u8],
    repair: &mut Repair<'_>,
    depth: usize,
) -> Result<(), Halt> {
    if depth > 2 * MAX_DEPTH || !object.starts_with(b"{") {
        return Err(Halt::unreadable());
    }
    let mut reader = Reader(&object[1..]);
    while reader.has_more() {
        repair.step()?;
        let (name, value) = (reader.name(repair)?, reader.value(repair)?);
        reserve(members)?;
        match members.entry(name) {
            Entry::Occupied(current) if current.get().opener() == Some(b'{') && value.starts_with(b"{") => {
                merge_deeply(current.into_mut().members(repair)?, value, repair, depth + 1)?
            }
            entry => drop(entry.insert_entry(Tree::Whole(value))),
        }
    }
    Ok(())
}

fn reserve(members: &mut Members<'_>) -> Result<(), Halt> {
    members.try_reserve(1).map_err(|_| Halt::OutOfMemory)
}

fn write_list<T>(
    out: &mut Vec<u8>,
    [opener, closer]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Vec<u8>, T) -> Result<(), Halt>,
) -> Result<(), Halt> {
    append(out, &[opener])?;
    for (index, item) in items.into_iter().enumerate() {
        append(out, if index > 0 { b"," } else { b"" })?;
        write(out, item)?;
    }
    append(out, &[closer])
}

/// The rest of an object. But for the marks it is valid JSON, so this checks little.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn member(&mut self, members: &mut Members<'a>, repair: &mut Repair<'_>) -> Result<(), Halt> {
        if self.take(marks::DEEP) {
            return merge_deeply(members, self.value(repair)?, repair, 0);
        }
        let name = self.name(repair)?;
        let is_block = self.take(marks::BLOCK);
        let value = if self.take(marks::BLANK) { None } else { Some(self.value(repair)?) };
        reserve(members)?;
        match (members.entry(name), value) {
            (Entry::Occupied(mut current), value) if is_block => {
                if !current.get_mut().merge_block(value, repair)? {
                    let key = String::from_utf8_lossy(name.0).into();
                    return Err(Halt::Conflict(Conflict { key, is_null: current.get().is_null() }));
                }
            }
            (entry, Some(value)) => drop(entry.insert_entry(Tree::Whole(value))),
            (_, None) => {}
        }
        Ok(())
    }

    fn name(&mut self, repair: &Repair<'_>) -> Result<Name<'a>, Halt> {
        let is_other = self.take(marks::OTHER_KEY);
        self.skip_spaces();
        let (key, rest) = self.0.split_at(marks::string_length(self.0).ok_or_else(Halt::unreadable)?);
        self.0 = rest;
        self.take(b':');
        Ok((key, is_other && !repair.joins_twins))
    }

    /// Skips one value, and gives its bytes.
    fn value(&mut self, repair: &mut Repair<'_>) -> Result<&'a [u8], Halt> {
        self.skip_spaces();
        let (mut length, mut depth) = (0, 0_usize);
        loop {
            repair.step()?;
            match *self.0.get(length).ok_or_else(Halt::unreadable)? {
                b',' | b'}' | b' ' | marks::UNSETTLED if depth == 0 => break,
                b'"' => length += marks::string_length(&self.0[length..]).ok_or_else(Halt::unreadable)? - 1,
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.checked_sub(1).ok_or_else(Halt::unreadable)?,
                _ => {}
            }
            length += 1;
        }
        let (value, rest) = self.0.split_at(length);
        self.0 = rest;
        Some(value).filter(|value| !value.is_empty()).ok_or_else(Halt::unreadable)
    }

    fn has_more(&mut self) -> bool {
        self.take(b',');
        !self.take(b'}')
    }

    fn take(&mut self, wanted: u8) -> bool {
        self.skip_spaces();
        self.0.strip_prefix(&[wanted]).map(|rest| self.0 = rest).is_some()
    }

    fn skip_spaces(&mut self) {
        while let [b' ' | marks::UNSETTLED, rest @ ..] = self.0 {
            self.0 = rest;
        }
    }
}
