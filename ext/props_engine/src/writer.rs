//! One document: its bytes, the stack of what is open, and its registers.
//!
//! This file opens and ends frames. The modules below add its content, and `features` and `merging` their calls.

mod content;
mod embedding;
pub mod frame;
pub mod output;
pub mod value;

use std::sync::Arc;

use crate::dialect::Dialect;
use crate::error::Error;
use crate::features::fields::Fields;
use crate::features::registers::Registers;
use crate::merging::late::Holes;
use crate::merging::unsettled::Unsettled;
use crate::merging::watching::Spans;
use crate::merging::writing::Merging;
use crate::writer::frame::{Frame, FrameId, IdState, Kind, Level, Reads, Scope, Segment, Style};
use crate::writer::output::Output;

/// How deep nodes and values may nest, together.
pub const MAX_DEPTH: usize = 512;

/// A forward-only JSON writer.
///
/// Every `open_*` call gives a [`FrameId`], to be ended by [`close`](Self::close) or
/// [`roll_back`](Self::roll_back). Ending a frame also ends those inside it, and ending it again does
/// nothing, so no order of calls yields invalid JSON.
#[derive(Debug, Default)]
pub struct Writer {
    pub(crate) out: Output,
    pub(crate) level: Level,
    pub(crate) frames: Vec<Frame>,
    pub(crate) frames_opened: u64,
    pub(crate) registers: Registers,
    pub(crate) reads: Reads,
    pub(crate) merging: Option<Box<Merging>>,
    pub(crate) holes: Holes,
    pub(crate) spans: Spans,
    pub(crate) fields: Option<Arc<Fields>>,
}

impl Writer {
    /// A writer that reuses the memory of `buffer`, such as one that [`finish`](Self::finish) gave.
    pub fn with_buffer(mut buffer: Vec<u8>) -> Self {
        buffer.clear();
        let mut writer = Self::default();
        writer.out.bytes = buffer;
        writer
    }

    /// Opens a frame that adds no nesting, so that several writes can be rolled back as one.
    #[inline]
    pub fn open_group(&mut self) -> FrameId {
        self.push(Kind::Group)
    }

    /// Ends `frame` and keeps what it wrote.
    #[inline]
    pub fn close(&mut self, frame: FrameId) {
        if self.is_open(frame) {
            while self.frames.len() > frame.index {
                self.close_innermost();
            }
        }
    }

    /// Ends `frame` and takes back its bytes, deferred nodes and fragments.
    pub fn roll_back(&mut self, frame: FrameId) {
        if self.is_open(frame) {
            self.frames.truncate(frame.index + 1);
            if let Some(frame) = self.frames.pop() {
                self.rewind_to(&frame);
            }
        }
    }

    /// Ends the document and gives its unsent bytes, with a newline unless it is merging. The writer starts afresh.
    pub fn finish(&mut self) -> Result<Unsettled, Error> {
        self.out.expect_whole()?;
        if !self.frames.is_empty() {
            return Err(Error::Unfinished);
        }
        let has_repeats = self.has_repeats();
        let mut json = match self.holes().is_empty() {
            true => std::mem::take(&mut self.out.bytes),
            false => self.holes.fill(&self.out.bytes, 0)?,
        };
        self.level.write_closer(&mut json);
        if self.dialect() == Dialect::Props {
            json.push(b'\n');
        }
        let encoding = self.merging.as_ref().map(|merging| merging.encoding);
        // The count goes on, so that an old id can never name a new frame.
        *self = Self { frames_opened: self.frames_opened, ..Self::default() };
        Ok(Unsettled { json, has_repeats, encoding })
    }

    /// The style of the innermost node.
    #[inline]
    pub fn style(&self) -> Style {
        self.level.style
    }

    /// Sets the style for the rest of the innermost node, and the nodes inside it.
    pub fn set_style(&mut self, style: Style) {
        self.level.style = style;
    }

    /// Whether nothing has been written in the innermost node.
    pub fn is_node_empty(&self) -> bool {
        self.level.is_empty()
    }

    /// How many nodes are open.
    pub fn depth(&self) -> usize {
        self.level.depth.into()
    }

    /// The bytes of heap that the document's text and stack hold.
    pub fn heap_size(&self) -> usize {
        self.out.bytes.capacity() + self.frames.capacity() * size_of::<Frame>()
    }

    #[inline]
    fn is_open(&self, frame: FrameId) -> bool {
        self.frames.get(frame.index).is_some_and(|open| open.serial == frame.serial)
    }

    #[inline]
    pub(crate) fn push(&mut self, kind: Kind) -> FrameId {
        self.push_from(self.out.offset(), kind)
    }

    /// Opens a frame whose bytes began at `offset`.
    #[inline]
    fn push_from(&mut self, offset: usize, kind: Kind) -> FrameId {
        self.frames_opened += 1;
        let id = FrameId { index: self.frames.len(), serial: self.frames_opened };
        self.frames.push(Frame {
            kind,
            serial: id.serial,
            outer: self.level,
            offset,
            registers: self.registers.mark(),
        });
        id
    }

    #[inline]
    fn close_innermost(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        match &frame.kind {
            Kind::Node(segment) => self.close_node(&frame, segment),
            Kind::Dig(dig) => self.close_dig(&frame, dig),
            Kind::Value if self.level.scope == Scope::HalfWritten => self.rewind_to(&frame),
            Kind::Value => self.adopt(frame.offset),
            Kind::Filling(index, _) => self.close_filling(&frame, *index),
            Kind::Group | Kind::Capture(_) => {}
        }
    }

    #[inline]
    fn close_node(&mut self, frame: &Frame, segment: &Segment) {
        let is_ignored_null = self.is_null() && frame.outer.style.ignore_nil && matches!(segment, Segment::Key(_));
        if self.level.scope == Scope::HalfWritten {
            return self.rewind_to(frame);
        }
        let may_be_dropped = is_ignored_null || self.level.drops_blank || self.level.is_scratch;
        if may_be_dropped && self.drop_blank_node(frame, is_ignored_null) {
            return;
        }
        if !self.is_seeking() {
            if let (IdState::Missing, Segment::Member(member)) = (self.level.id, segment) {
                self.append_id(member);
            }
            self.level.write_closer(&mut self.out.bytes);
        }
        if self.level.is_repeat && self.in_array() {
            self.note_repeated_array(frame, segment);
        }
        self.level = frame.outer;
        match segment {
            Segment::Key(key) => self.count_member(key, frame.offset),
            Segment::Index(_) | Segment::Member(_) => self.level.count += 1,
        }
    }

    pub(crate) fn rewind_to(&mut self, frame: &Frame) {
        self.out.rewind(frame.offset);
        self.holes.forget_after(frame.offset);
        self.spans.forget_after(frame.offset);
        self.registers.rewind(frame.registers);
        self.level = frame.outer;
    }
}
