//! Members, arrays, elements and their ids.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::error::Error;
use crate::spelling::key::{Key, MemberId};
use crate::spelling::scalar::Scalar;
use crate::writer::frame::{FrameId, IdState, Kind, Level, Member, Scope, Segment};
use crate::writer::{Writer, MAX_DEPTH};

impl Writer {
    /// Writes `"key":value` in the innermost node.
    #[inline(always)]
    pub fn member(&mut self, key: &Key, value: Scalar<'_>) -> Result<(), Error> {
        self.expect_object()?;
        if !self.level.place.is_whole() {
            return self.chosen_member(key, value);
        }
        if self.is_seeking() {
            return Ok(());
        }
        self.write_member(key, value)
    }

    #[inline(always)]
    pub(crate) fn write_member(&mut self, key: &Key, value: Scalar<'_>) -> Result<(), Error> {
        self.out.make_room_for(value, key.label().len())?;
        let start = self.out.offset();
        self.write_label(self.level.separator(), key);
        value.write(&mut self.out.bytes);
        self.count_member(key, start);
        Ok(())
    }

    /// Opens a node under `key`. Gives `None` when it is not chosen, or a dig passes it by.
    #[inline]
    pub fn open_member(&mut self, key: &Key) -> Result<Option<FrameId>, Error> {
        self.expect_object()?;
        if self.skips_block(key) || (self.is_seeking() && !self.dig_takes_key(key)) {
            return Ok(None);
        }
        self.open_key_node(key).map(Some)
    }

    /// Makes the innermost node an array. Rolling the frame back leaves the node empty again.
    #[inline]
    pub fn open_array(&mut self) -> Result<FrameId, Error> {
        let frame = self.open_group();
        self.begin_array().map(|()| frame).inspect_err(|_| self.close(frame))
    }

    #[inline]
    pub(crate) fn begin_array(&mut self) -> Result<(), Error> {
        self.expect_empty(Error::ArrayNotAlone)?;
        if self.level.id != IdState::NotNeeded {
            return Err(Error::IdOnArray);
        }
        self.level.scope = Scope::Array;
        Ok(())
    }

    /// Whether the innermost node is an array.
    pub fn in_array(&self) -> bool {
        self.level.scope == Scope::Array
    }

    /// Appends `value` to the innermost array.
    #[inline]
    pub fn element(&mut self, value: Scalar<'_>) -> Result<(), Error> {
        self.expect_array()?;
        if !self.is_seeking() {
            self.out.make_room_for(value, 0)?;
            self.out.bytes.push(self.level.separator());
            value.write(&mut self.out.bytes);
        }
        self.level.count += 1;
        Ok(())
    }

    /// Opens the next element of the innermost array. Gives `None` when a dig passes it by.
    ///
    /// An `id` names the element in paths, and is appended to it unless it writes the same itself.
    #[inline(always)]
    pub fn open_element(&mut self, id: Option<MemberId>) -> Result<Option<FrameId>, Error> {
        self.expect_array()?;
        let index = self.level.count;
        if self.is_seeking() && !self.dig_takes_index(index) {
            self.level.count += 1;
            return Ok(None);
        }
        let segment = match self.shown_id(id) {
            None => Segment::Index(index),
            id => Segment::Member(Box::new(Member { id, index: Some(index), asked: String::new() })),
        };
        self.open_node(segment).map(Some)
    }

    /// Makes the innermost node `null`.
    pub fn null(&mut self) -> Result<(), Error> {
        self.expect_empty(Error::ValueNotAlone)?;
        self.level.scope = Scope::Null;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn open_node(&mut self, segment: Segment) -> Result<FrameId, Error> {
        if self.depth() >= MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        self.out.make_room(if let Segment::Key(key) = &segment { key.label().len() } else { 0 })?;
        let outer = self.level;
        let needs_id = matches!(&segment, Segment::Member(member) if member.id.is_some());
        let offset = self.out.offset();
        let seek = match (outer.seek, &segment) {
            (Some(step), _) => self.descend(step, &segment),
            (None, Segment::Key(key)) => {
                self.write_label(outer.separator(), key);
                None
            }
            (None, _) => {
                self.out.bytes.push(outer.separator());
                None
            }
        };
        let place = self.place_of(&segment);
        let frame = self.push_from(offset, Kind::Node(segment));
        let id = if needs_id { IdState::Missing } else { IdState::NotNeeded };
        self.level = Level { style: outer.style, depth: outer.depth + 1, seek, id, place, ..Level::default() };
        if let Some(merging) = &mut self.merging {
            merging.begin_node(self.level.depth.into(), self.out.offset());
        }
        Ok(frame)
    }

    #[inline]
    pub(crate) fn write_label(&mut self, separator: u8, key: &Key) {
        self.out.bytes.push(separator);
        key.write_label(&mut self.out.bytes);
    }

    /// Accounts for the member that was written from `start` on.
    #[inline(always)]
    pub(crate) fn count_member(&mut self, key: &Key, start: usize) {
        self.level.count += 1;
        if self.level.id != IdState::NotNeeded {
            self.compare_with_id(key, start);
        }
        if let Some(merging) = &mut self.merging {
            if merging.is_repeat(self.level.depth.into(), key) {
                self.mark_unsettled();
            }
        }
    }

    fn compare_with_id(&mut self, key: &Key, start: usize) {
        if let Some(id) = self.innermost_id().filter(|id| id.key.label() == key.label()) {
            let value = self.out.since(start + 1 + key.label().len());
            self.level.id = if value == Some(&id.json) { IdState::Written } else { IdState::Missing };
        }
    }

    pub(crate) fn append_id(&mut self, member: &Member) {
        if let (Scope::Object, Some(id)) = (self.level.scope, &member.id) {
            let Some(json) = self.chosen_id(&id.key, &id.json) else { return self.forbid_captures() };
            if json.len() < id.json.len() {
                self.forbid_captures();
            }
            if self.out.make_room(id.key.label().len() + json.len()).is_err() {
                return self.out.break_off(Error::OutOfMemory);
            }
            self.write_label(self.level.separator(), &id.key);
            self.out.bytes.extend_from_slice(&json);
            self.level.count += 1;
        }
    }

    /// Takes the complete value written from `start` on as the innermost node's content. An object
    /// that lacks the node's id is reopened to receive it.
    pub(crate) fn adopt(&mut self, start: usize) {
        self.level.scope = Scope::Whole;
        let (Some(id), Some(json)) = (self.innermost_id(), self.out.since(start)) else { return };
        let Ok(members) = serde_json::from_slice::<BTreeMap<String, &RawValue>>(json) else { return };
        if members.get(id.key.name()).is_none_or(|value| value.get().as_bytes() != id.json) {
            (self.level.scope, self.level.count) = (Scope::Object, members.len());
            self.out.rewind(if self.level.count == 0 { start } else { self.out.offset() - 1 });
        }
    }

    pub(crate) fn innermost_id(&self) -> Option<&MemberId> {
        match self.segments().next_back()? {
            (_, Segment::Member(member)) => member.id.as_ref(),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn expect_object(&self) -> Result<(), Error> {
        match self.level.scope {
            Scope::Object => Ok(()),
            Scope::Array => Err(Error::KeyInArray),
            _ => Err(self.refusal(Error::ValueNotAlone)),
        }
    }

    #[inline]
    pub(crate) fn expect_array(&self) -> Result<(), Error> {
        if self.in_array() {
            Ok(())
        } else {
            Err(self.refusal(Error::ElementOutsideArray))
        }
    }

    #[inline]
    pub(crate) fn expect_empty(&self, otherwise: Error) -> Result<(), Error> {
        if self.level.is_empty() {
            Ok(())
        } else {
            Err(self.refusal(otherwise))
        }
    }

    #[cold]
    pub(crate) fn refusal(&self, usual: Error) -> Error {
        if self.level.scope == Scope::HalfWritten {
            Error::Reentered
        } else {
            usual
        }
    }
}
