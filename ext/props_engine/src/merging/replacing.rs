//! Finds the holes that a later key replaces, so that their values are never encoded.
//!
//! Only a repair knows what a repeated key does. So the caller settles a sketch first, in which each hole holds a
//! numbered stand-in that merges as its value would. A hole whose number is gone from the result has been replaced.

use crate::error::Error;
use crate::merging::late::{Role, Shape};
use crate::merging::marks;
use crate::merging::unsettled::Unsettled;
use crate::writer::Writer;

impl Writer {
    /// The sketch of the innermost node, unless none of its holes can have been replaced. Merged content may
    /// replace keys, so its holes must be filled first.
    pub fn sketch(&self) -> Result<Option<Unsettled>, Error> {
        if !self.holes.may_be_replaced || !self.has_repeats() || self.holes().all(|index| self.is_merged_hole(index)) {
            return Ok(None);
        }
        let (start, _) = self.open_content()?;
        let bytes = self.out.since(start).unwrap_or_default();
        let mut json = self.holes.copy_with(bytes, start, LONGEST_STAND_IN, |json, index, hole| {
            match hole.role {
                Role::Member => write_stand_in(json, index, hole.value.shape_to_merge()),
                Role::Merged | Role::Spread => json.extend(self.holes.content_of(hole).ok_or(Error::Reentered)?),
            }
            Ok(())
        })?;
        self.level.write_closer(&mut json);
        Ok(Some(Unsettled { json, has_repeats: true, encoding: None }))
    }

    /// Takes the settled [`sketch`](Self::sketch). The holes that it has lost need no value any more.
    pub fn keep_holes_of(&mut self, sketch: &[u8]) {
        let indexes = self.holes();
        self.holes.all[indexes].iter_mut().for_each(|hole| hole.is_replaced = hole.role == Role::Member);
        for mark in memchr::memchr_iter(marks::HOLE, sketch) {
            let digits = sketch[mark + 1..].iter().take_while(|byte| byte.is_ascii_digit());
            let index = digits.fold(0, |index, digit| index * 10 + usize::from(digit - b'0'));
            self.holes.all.get_mut(index).into_iter().for_each(|hole| hole.is_replaced = false);
        }
    }
}

/// That of an object, with the twenty digits of the largest index.
const LONGEST_STAND_IN: usize = r#"{"_":0}"#.len() + 20;

fn write_stand_in(json: &mut Vec<u8>, index: usize, shape: Shape) {
    let (before, after): (&[u8], &[u8]) = match shape {
        Shape::Object => (b"{\"", b"\":0}"),
        Shape::Array => (b"[\"", b"\"]"),
        Shape::Other => (b"\"", b"\""),
    };
    for part in [before, &[marks::HOLE], itoa::Buffer::new().format(index).as_bytes(), after] {
        json.extend_from_slice(part);
    }
}
