//! Members whose values are written when the JSON is read, because Jbuilder encodes only then.
//!
//! Such a member leaves a hole. The caller keeps its value, and fills each hole before it asks for the JSON.

use std::ops::Range;

use crate::error::Error;
use crate::features::fields::Place;
use crate::spelling::key::Key;
use crate::writer::frame::{Frame, FrameId, Kind, Level, Scope, Segment};
use crate::writer::Writer;

/// A block looks for its key's hole only among so many, which keeps many repeated keys linear.
const SEARCHED_HOLES: usize = 256;

/// What the caller is to write into a hole.
#[derive(Debug, Clone, Copy)]
pub struct LateValue {
    /// The caller's own number for the value.
    pub number: usize,
    /// Whether a later block under the same key wrote an array.
    pub meets_array: bool,
    pub(crate) shape: Shape,
}

/// What a value merges with.
#[derive(Debug, Clone, Copy)]
pub enum Shape {
    /// With an object.
    Object,
    /// With an array.
    Array,
    /// With nothing.
    Other,
}

impl LateValue {
    /// The value that the caller calls `number`.
    pub fn new(number: usize, shape: Shape) -> Self {
        Self { number, meets_array: false, shape }
    }

    /// An array takes the place of any value that is empty, which only the caller can tell.
    pub(crate) fn shape_to_merge(self) -> Shape {
        if self.meets_array {
            Shape::Array
        } else {
            self.shape
        }
    }
}

/// What a hole's value is to the node around it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// The value of one key.
    Member,
    /// An object that a repair merges in.
    Merged,
    /// Members or elements, so the value's own brackets are left out.
    Spread,
}

#[derive(Debug)]
pub(crate) struct Hole {
    offset: usize,
    /// The length of the outdated value that stands there, if one does.
    covers: usize,
    pub role: Role,
    depth: u16,
    place: Place,
    key: Key,
    pub value: LateValue,
    /// A later key has taken its place, so it needs no value.
    pub is_replaced: bool,
    /// Its place in [`Holes::fillings`].
    filling: Range<usize>,
}

impl Hole {
    fn new(offset: usize, key: &Key, value: LateValue) -> Self {
        let key = key.clone();
        Self {
            offset,
            covers: 0,
            role: Role::Member,
            depth: 0,
            place: Place::WHOLE,
            key,
            value,
            is_replaced: false,
            filling: 0..0,
        }
    }
}

/// In the order of their offsets.
#[derive(Debug, Default)]
pub(crate) struct Holes {
    pub all: Vec<Hole>,
    fillings: Vec<u8>,
    /// Whether a key has been repeated in an object that holds a hole.
    pub may_be_replaced: bool,
}

impl Holes {
    #[inline]
    pub fn forget_after(&mut self, offset: usize) {
        if !self.all.is_empty() {
            self.all.truncate(self.first_after(offset));
        }
    }

    pub fn after(&self, offset: usize) -> Range<usize> {
        self.first_after(offset)..self.all.len()
    }

    pub fn make_room(&mut self, count: usize) -> Result<(), Error> {
        self.all.try_reserve(count).map_err(|_| Error::OutOfMemory)
    }

    /// Adds a hole over each of these ranges of the output.
    pub fn replace(&mut self, outdated: impl Iterator<Item = (Range<usize>, LateValue)>) {
        // The key serves only to say where an error is.
        let key = Key::new("a value that was changed after it was set");
        self.all
            .extend(outdated.map(|(bytes, value)| Hole { covers: bytes.len(), ..Hole::new(bytes.start, &key, value) }));
        self.all.sort_unstable_by_key(|hole| hole.offset);
        self.may_be_replaced = true;
    }

    /// Notes that the block from `block_start` on wrote an array under `key`, in the object from `start` on.
    pub fn meet_array(&mut self, key: &Key, depth: u16, start: usize, block_start: usize) {
        let earlier = self.first_after(start)..self.first_after(block_start);
        let mut nearest = self.all[earlier].iter_mut().rev().take(SEARCHED_HOLES);
        if let Some(hole) = nearest.find(|hole| hole.depth == depth && hole.key.label() == key.label()) {
            hole.value.meets_array = true;
        }
    }

    /// A copy of `bytes`, which stand at `start`, with each hole filled and with room for a closer.
    pub fn fill(&mut self, bytes: &[u8], start: usize) -> Result<Vec<u8>, Error> {
        let indexes = self.after(start);
        let json = self.copy_with(bytes, start, "{}".len(), |json, _, hole| {
            json.extend_from_slice(self.content_of(hole).ok_or(Error::Reentered)?);
            Ok(())
        })?;
        self.all[indexes].iter_mut().for_each(|hole| hole.filling = 0..0);
        self.fillings = Vec::new();
        Ok(json)
    }

    /// The same with what `write` gives for each hole and its index. Beside the fillings, that takes at
    /// most `room` bytes for a hole.
    pub fn copy_with(
        &self,
        bytes: &[u8],
        start: usize,
        room: usize,
        mut write: impl FnMut(&mut Vec<u8>, usize, &Hole) -> Result<(), Error>,
    ) -> Result<Vec<u8>, Error> {
        let mut json = Vec::new();
        let size = bytes.len() + self.fillings.len() + self.after(start).len() * room + "null".len();
        json.try_reserve_exact(size).map_err(|_| Error::OutOfMemory)?;
        let mut copied = 0;
        for index in self.after(start) {
            let hole = &self.all[index];
            append_run(&mut json, &bytes[copied..hole.offset - start]);
            let value_start = json.len();
            write(&mut json, index, hole)?;
            if hole.role == Role::Spread {
                unwrap_value(&mut json, value_start);
            }
            copied = hole.offset - start + hole.covers;
        }
        append_run(&mut json, &bytes[copied..]);
        Ok(json)
    }

    /// A hole that is replaced gets an empty value, which merges as its own would until the repair drops it.
    pub fn content_of(&self, hole: &Hole) -> Option<&[u8]> {
        if !hole.is_replaced {
            return self.fillings.get(hole.filling.clone()).filter(|bytes| !bytes.is_empty());
        }
        Some(match hole.value.shape_to_merge() {
            Shape::Object => b"{}",
            Shape::Array => b"[]",
            Shape::Other => b"0",
        })
    }

    fn first_after(&self, offset: usize) -> usize {
        self.all.partition_point(|hole| hole.offset <= offset)
    }
}

/// Takes the brackets off the value from `start` on. If nothing is left of it, a comma before it goes too.
fn unwrap_value(json: &mut Vec<u8>, start: usize) {
    json.pop();
    json.remove(start);
    if json.len() == start && json.ends_with(b",") {
        json.pop();
    }
}

/// Appends the bytes between two holes. After a first hole that came to nothing, the next part needs no comma.
fn append_run(json: &mut Vec<u8>, run: &[u8]) {
    let is_first = matches!(json.last(), Some(b'[' | b'{'));
    json.extend_from_slice(run.strip_prefix(b",").filter(|_| is_first).unwrap_or(run));
}

impl Writer {
    /// Writes `"key":` in a merging writer, and leaves a hole for `value`.
    pub fn late_member(&mut self, key: &Key, value: LateValue) -> Result<(), Error> {
        self.expect_object()?;
        if self.skips(key) {
            return Ok(());
        }
        self.out.make_room(key.label().len())?;
        self.holes.make_room(1)?;
        let start = self.out.offset();
        self.write_label(self.level.separator(), key);
        let (depth, place) = (self.level.depth, self.place_under(key));
        self.holes.all.push(Hole { depth, place, ..Hole::new(self.out.offset(), key, value) });
        self.count_member(key, start);
        Ok(())
    }

    /// Leaves a hole for `value` at the end of the output, as content of the innermost node.
    pub(crate) fn leave_content_hole(&mut self, value: LateValue, role: Role) {
        let (depth, place) = (self.level.depth, self.level.place);
        let hole = Hole::new(self.out.offset(), &Key::new("(merged content)"), value);
        self.holes.all.push(Hole { depth, place, role, ..hole });
    }

    /// The indexes of the holes in the innermost node.
    pub fn holes(&self) -> Range<usize> {
        self.open_content().map_or(0..0, |(start, _)| self.holes.after(start))
    }

    /// Whether the hole at `index` came from [`merge_late`](Self::merge_late).
    pub fn is_merged_hole(&self, index: usize) -> bool {
        self.holes.all.get(index).is_some_and(|hole| hole.role != Role::Member)
    }

    /// Opens the value of the hole at `index`, to be written and ended like that of any member. Gives `None`
    /// if a later key has replaced it.
    pub fn open_hole(&mut self, index: usize) -> Result<Option<(FrameId, LateValue)>, Error> {
        let hole = self.holes.all.get(index).filter(|_| self.level.scope != Scope::HalfWritten);
        let Hole { depth, place, key, value, is_replaced, .. } = hole.ok_or(Error::Reentered)?;
        if *is_replaced {
            return Ok(None);
        }
        let level = Level { scope: Scope::HalfWritten, depth: depth + 1, place: *place, ..Level::default() };
        let value = *value;
        let frame = self.push(Kind::Filling(index, Segment::Key(key.clone())));
        self.level = level;
        Ok(Some((frame, value)))
    }

    /// Moves a finished value from the end of the output to its hole.
    pub(crate) fn close_filling(&mut self, frame: &Frame, index: usize) {
        let Holes { all, fillings, .. } = &mut self.holes;
        let written = self.out.since(frame.offset).filter(|_| self.level.scope == Scope::Whole);
        if let (Some(hole), Some(written)) = (all.get_mut(index), written) {
            if fillings.try_reserve(written.len()).is_ok() {
                hole.filling = fillings.len()..fillings.len() + written.len();
                fillings.extend_from_slice(written);
            } else {
                self.out.break_off(Error::OutOfMemory);
            }
        }
        self.rewind_to(frame);
    }
}
