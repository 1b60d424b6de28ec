//! The dig state machine. Each node is skipped, descended into without writing, or found.
//!
//! The found node is written where the template reaches it, under the dig's first key, so it sees
//! the same surroundings as in a full render.

use crate::error::Error;
use crate::features::dig::{DigPath, MemberQuery};
use crate::spelling::key::{Key, MemberId};
use crate::writer::frame::{Dig, Frame, FrameId, IdState, Kind, Level, Member, Segment};
use crate::writer::Writer;

impl Writer {
    /// Starts a dig in the innermost object. The next member must match the first step of `path`.
    pub fn open_dig(&mut self, path: DigPath) -> Result<FrameId, Error> {
        self.expect_object()?;
        if self.is_seeking() {
            return Err(Error::Reentered);
        }
        self.forbid_captures();
        let frame = self.push(Kind::Dig(Box::new(Dig { path, targets: Vec::new() })));
        self.level = Level { seek: Some(0), count: 0, id: IdState::NotNeeded, ..self.level };
        Ok(frame)
    }

    /// Whether the innermost node is only on the way to a dig's target.
    #[inline]
    pub fn is_seeking(&self) -> bool {
        self.level.seek.is_some()
    }

    /// The steps of the innermost dig, once it has written its node.
    pub fn found_steps(&self) -> Option<&[String]> {
        let (index, path) = self.innermost_dig()?;
        (self.out.offset() > self.frames[index].offset).then(|| path.steps())
    }

    /// Which member the dig wants from the innermost array.
    pub fn member_query(&self) -> Option<MemberQuery<'_>> {
        self.innermost_dig()?.1.member_query(self.level.seek?.into())
    }

    /// Opens the member that the caller fetched for [`member_query`](Self::member_query).
    pub fn open_queried_member(
        &mut self,
        index: Option<usize>,
        id: Option<MemberId>,
    ) -> Result<Option<FrameId>, Error> {
        self.expect_array()?;
        let Some((step, path)) = self.next_step() else { return Ok(None) };
        if let Some(id) = &id {
            path.respell_attribute(step, &id.key);
        }
        let Some(asked) = path.steps().get(step).cloned() else { return Ok(None) };
        let id = self.shown_id(id);
        self.level.count = index.unwrap_or(0);
        self.open_node(Segment::Member(Box::new(Member { id, index, asked }))).map(Some)
    }

    /// Counts elements that a dig never loaded, so that later ones get their real index.
    pub fn pass_elements(&mut self, count: u32) {
        if self.is_seeking() && self.in_array() {
            self.level.count = self.level.count.saturating_add(count as usize);
        }
    }

    pub(crate) fn dig_takes_key(&mut self, key: &Key) -> bool {
        self.next_step().is_some_and(|(step, path)| path.take_key(step, key))
    }

    pub(crate) fn dig_takes_index(&self, index: usize) -> bool {
        self.member_query() == Some(MemberQuery::Index(index))
    }

    /// Takes `step` into the node at `segment`. Gives the step after it, or `None` at the target,
    /// whose label it writes.
    #[cold]
    pub(crate) fn descend(&mut self, step: u16, segment: &Segment) -> Option<u16> {
        let (index, path) = self.innermost_dig()?;
        if usize::from(step) + 1 < path.steps().len() {
            return Some(step + 1);
        }
        let dig = &self.frames[index];
        let separator = if self.out.offset() > dig.offset { b',' } else { dig.outer.separator() };
        let first = self.frames[index..].iter().find_map(Frame::segment).unwrap_or(segment);
        let key = match first {
            Segment::Key(key) => key.clone(),
            _ => Key::new(path.steps().first().map_or("", String::as_str)),
        };
        if let Kind::Dig(dig) = &mut self.frames[index].kind {
            dig.targets.push((self.out.offset(), self.registers.mark()));
        }
        self.write_label(separator, &key);
        None
    }

    /// Of several targets only the last stays, as it would for a client that parsed the whole page.
    pub(crate) fn close_dig(&mut self, frame: &Frame, dig: &Dig) {
        let last = dig.targets.iter().rfind(|(start, _)| *start < self.out.offset());
        if let Some(&(start, registers)) = last.filter(|(start, _)| *start > frame.offset) {
            // The first target's separator serves the last.
            if self.out.remove(frame.offset + 1..start + 1) {
                self.registers.remove(frame.registers, registers);
            }
        }
        self.level = frame.outer;
        self.level.count += usize::from(self.out.offset() > frame.offset);
    }

    fn innermost_dig(&self) -> Option<(usize, &DigPath)> {
        self.frames.iter().enumerate().rev().find_map(|(index, frame)| match &frame.kind {
            Kind::Dig(dig) => Some((index, &dig.path)),
            _ => None,
        })
    }

    fn next_step(&mut self) -> Option<(usize, &mut DigPath)> {
        let step = self.level.seek?.into();
        self.frames.iter_mut().rev().find_map(|frame| match &mut frame.kind {
            Kind::Dig(dig) => Some((step, &mut dig.path)),
            _ => None,
        })
    }
}
