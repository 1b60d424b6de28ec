//! Members whose values are written when the JSON is read, because Jbuilder encodes only then.
//!
//! Such a member leaves a hole. The caller keeps its value, and fills each hole before it asks for the JSON.

use std::ops::Range;

use super::frame::{Frame, Kind, Level, Scope, Segment};
use super::{FrameId, Writer};
use crate::{Error, Key, Place};

/// A block looks for its key's hole only among so many, which keeps many repeated keys linear.
const SEARCHED_HOLES: usize = 256;

/// What the caller is to write into a hole.
#[derive(Debug, Clone, Copy)]
pub struct LateValue {
    /// The caller's own number for the value.
    pub number: usize,
    /// Whether a later block under the same key wrote an array.
    pub meets_array: bool,
}

#[derive(Debug)]
struct Hole {
    offset: usize,
    depth: u16,
    place: Place,
    key: Key,
    value: LateValue,
    /// Its place in [`Holes::fillings`].
    filling: Range<usize>,
}

/// In the order of their offsets.
#[derive(Debug, Default)]
pub(super) struct Holes {
    all: Vec<Hole>,
    fillings: Vec<u8>,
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
        let mut json = Vec::new();
        json.try_reserve_exact(bytes.len() + self.fillings.len() + "null".len()).map_err(|_| Error::OutOfMemory)?;
        let mut copied = 0;
        let first = self.first_after(start);
        for hole in &mut self.all[first..] {
            let filling = self.fillings.get(std::mem::take(&mut hole.filling)).filter(|bytes| !bytes.is_empty());
            json.extend_from_slice(&bytes[copied..hole.offset - start]);
            json.extend_from_slice(filling.ok_or(Error::Reentered)?);
            copied = hole.offset - start;
        }
        json.extend_from_slice(&bytes[copied..]);
        self.fillings = Vec::new();
        Ok(json)
    }

    fn first_after(&self, offset: usize) -> usize {
        self.all.partition_point(|hole| hole.offset <= offset)
    }
}

impl Writer {
    /// Writes `"key":` in a merging writer, and leaves a hole for the value that the caller calls `number`.
    pub fn late_member(&mut self, key: &Key, number: usize) -> Result<(), Error> {
        self.expect_object()?;
        if self.skips(key) {
            return Ok(());
        }
        self.out.make_room(key.label().len())?;
        self.holes.all.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        let start = self.out.offset();
        self.write_label(self.level.separator(), key);
        let (offset, value) = (self.out.offset(), LateValue { number, meets_array: false });
        let (depth, place) = (self.level.depth, self.place_under(key));
        self.holes.all.push(Hole { offset, depth, place, key: key.clone(), value, filling: 0..0 });
        self.count_member(key, start);
        Ok(())
    }

    /// The indexes of the holes in the innermost node.
    pub fn holes(&self) -> Range<usize> {
        self.open_content().map_or(0..0, |(start, _)| self.holes.after(start))
    }

    /// Opens the value of the hole at `index`, to be written and ended like that of any member.
    pub fn open_hole(&mut self, index: usize) -> Result<(FrameId, LateValue), Error> {
        let hole = self.holes.all.get(index).filter(|_| self.level.scope != Scope::HalfWritten);
        let Hole { depth, place, key, value, .. } = hole.ok_or(Error::Reentered)?;
        let level = Level { scope: Scope::HalfWritten, depth: depth + 1, place: *place, ..Level::default() };
        let value = *value;
        let frame = self.push(Kind::Filling(index, Segment::Key(key.clone())));
        self.level = level;
        Ok((frame, value))
    }

    /// Moves a finished value from the end of the output to its hole.
    pub(super) fn close_filling(&mut self, frame: &Frame, index: usize) {
        let Holes { all, fillings } = &mut self.holes;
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
