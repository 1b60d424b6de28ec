//! Jbuilder's meaning: an empty block is left out, a repeated key replaces or merges, and arrays are joined.
//!
//! The writer stays forward-only. It notices a repeated key, and has [`repair`](crate::merging::repair) settle the bytes
//! when they are asked for. A merging writer neither digs, defers nor streams.

use serde_json::value::RawValue;

use crate::dialect::Dialect;
use crate::error::Error;
use crate::merging::encoding::Encoding;
use crate::merging::late::{LateValue, Role, Shape};
use crate::merging::marks;
use crate::merging::names::Names;
use crate::merging::unsettled::Unsettled;
use crate::spelling::escape;
use crate::spelling::key::Key;
use crate::spelling::scalar::Scalar;
use crate::writer::frame::{Frame, FrameId, Kind, Scope, Segment, Style};
use crate::writer::Writer;

#[derive(Debug, Default)]
pub(crate) struct Merging {
    /// By depth. Those past the innermost node are kept for their memory.
    nodes: Vec<OpenNode>,
    /// How many times a repair has been asked for.
    repeats: usize,
    pub encoding: Encoding,
}

#[derive(Debug, Default)]
struct OpenNode {
    /// Where its content starts.
    start: usize,
    repeats_before: usize,
    names: Names,
}

impl Merging {
    #[inline]
    pub fn begin_node(&mut self, depth: usize, start: usize) {
        self.nodes.resize_with(self.nodes.len().max(depth + 1), OpenNode::default);
        let node = &mut self.nodes[depth];
        (node.start, node.repeats_before) = (start, self.repeats);
        node.names.clear();
    }

    /// Notes `key`, and gives whether its object may have had it already.
    #[inline]
    pub fn is_repeat(&mut self, depth: usize, key: &Key) -> bool {
        let names = &mut self.nodes[depth].names;
        let is_repeat = names.may_have(key.hash());
        if !is_repeat {
            names.add(key.hash());
        }
        is_repeat
    }
}

impl Writer {
    /// Gives a new writer Jbuilder's meaning.
    pub fn start_merging(&mut self, encoding: Encoding) {
        if self.frames.is_empty() && self.level.is_empty() {
            self.merging.insert(Box::new(Merging { encoding, ..Merging::default() })).begin_node(0, 0);
            self.level.is_touched = true;
        }
    }

    /// It is Jbuilder's from [`start_merging`](Self::start_merging) on.
    #[inline]
    pub fn dialect(&self) -> Dialect {
        self.merging.as_ref().map_or(Dialect::Props, |_| Dialect::Jbuilder)
    }

    /// Whether the innermost node has no key and no element yet, and Jbuilder would let a value of `shape` be its
    /// very content.
    pub fn adopts(&self, shape: Shape) -> bool {
        self.level.is_blank() || (matches!(shape, Shape::Array) && self.level.count == 0)
    }

    /// Whether the innermost node can take a key.
    #[inline]
    pub fn in_object(&self) -> bool {
        self.level.scope == Scope::Object
    }

    /// Whether the innermost node is `null`.
    pub fn is_null(&self) -> bool {
        self.level.scope == Scope::Null
    }

    /// How the finished JSON is spelled.
    #[inline]
    pub fn encoding(&self) -> Encoding {
        self.merging.as_ref().map_or_else(Encoding::default, |merging| merging.encoding)
    }

    /// Opens a node under `key` that is left out if it stays blank. With `merges`, its content merges with the
    /// key's earlier value. Otherwise it replaces that. Gives `None` when it is not chosen.
    #[inline]
    pub fn open_block(&mut self, key: &Key, merges: bool) -> Result<Option<FrameId>, Error> {
        self.expect_object()?;
        if self.skips_block(key) {
            return Ok(None);
        }
        let depth = self.depth();
        let is_repeat = merges && self.merging.as_ref().is_some_and(|it| it.nodes[depth].names.may_have(key.hash()));
        let frame = self.open_key_node(key)?;
        if let Some(merging) = self.merging.as_mut().filter(|_| is_repeat) {
            self.out.bytes.push(marks::BLOCK);
            merging.begin_node(depth + 1, self.out.offset());
        }
        (self.level.drops_blank, self.level.is_repeat) = (true, is_repeat);
        Ok(Some(frame))
    }

    /// Opens the next element of the innermost array. Unless it `drops_blank`, a blank one is `{}`.
    #[inline]
    pub fn open_item(&mut self, drops_blank: bool) -> Result<FrameId, Error> {
        self.expect_array()?;
        let frame = self.open_node(Segment::Index(self.level.count))?;
        self.level.drops_blank = drops_blank;
        Ok(frame)
    }

    /// Opens a frame for more elements. The innermost node must be an array already, or have no key.
    #[inline]
    pub fn open_joined_array(&mut self) -> Result<FrameId, Error> {
        if !self.in_array() {
            self.expect_empty(Error::Unmergeable)?;
        }
        let frame = self.open_group();
        self.level.scope = Scope::Array;
        Ok(frame)
    }

    /// Opens a node that leaves no trace, whose content is read by [`content`](Self::content). That may be stored
    /// or have its keys respelled, so it is written whole under any choice of fields.
    pub fn open_scratch(&mut self) -> Result<FrameId, Error> {
        if self.level.scope == Scope::HalfWritten {
            return Err(Error::Reentered);
        }
        let frame = self.open_node(Segment::Index(self.level.count))?;
        self.level.is_scratch = true;
        self.choose_all();
        Ok(frame)
    }

    /// Makes the innermost node an array, and drops any other content that it has.
    pub fn become_array(&mut self) -> Result<(), Error> {
        if self.in_array() {
            return Ok(());
        }
        self.discard().map(|()| self.level.scope = Scope::Array)
    }

    /// Makes the innermost node `null`, whatever it was.
    pub fn become_null(&mut self) -> Result<(), Error> {
        self.discard().map(|()| self.level.scope = Scope::Null)
    }

    /// Sets whether `null` members are left out from now on, in the nodes around this one too.
    pub fn ignore_nil_everywhere(&mut self, ignore_nil: bool) {
        let levels = self.frames.iter_mut().map(|frame| &mut frame.outer).chain([&mut self.level]);
        levels.for_each(|level| level.style = Style { ignore_nil, ..level.style });
    }

    /// Merges `json`, which may hold the marks that [`Unsettled::mergeable`] keeps, into the innermost node.
    /// Gives `false`, having written nothing, if it is not one value.
    pub fn merge(&mut self, json: &str) -> Result<bool, Error> {
        let json = json.trim_matches([' ', '\n']);
        if serde_json::from_str::<&RawValue>(json).is_err() || json.ends_with(['\t', '\r']) {
            return Ok(false);
        }
        self.out.make_room_for(Scalar::Text(json), 0)?;
        if json.as_bytes().contains(&marks::UNSETTLED) {
            self.ask_for_repair();
        }
        let spread = |writer: &mut Self| writer.append_marked(json);
        match json.as_bytes().first() {
            Some(b'{') => self.merge_object(spread, |writer| escape::write_script_safe(&mut writer.out.bytes, json))?,
            Some(b'[') => self.merge_array(spread)?,
            Some(b'n') => self.become_null()?,
            _ => {
                self.expect_empty(Error::Unmergeable)?;
                if self.level.is_touched {
                    return Err(Error::Unmergeable);
                }
                escape::write_script_safe(&mut self.out.bytes, json);
                self.level.scope = Scope::Whole;
            }
        }
        Ok(true)
    }

    /// Merges the caller's Hash or Array into the innermost node, as a hole. It must not be empty now, and must be
    /// filled with a value of the same shape.
    pub fn merge_late(&mut self, value: LateValue) -> Result<(), Error> {
        self.out.make_room(0)?;
        self.holes.make_room(1)?;
        let spread = |writer: &mut Self| {
            writer.out.bytes.push(writer.level.separator());
            writer.leave_content_hole(value, Role::Spread);
            writer.level.count += 1;
        };
        match value.shape {
            Shape::Object => self.merge_object(spread, |writer| writer.leave_content_hole(value, Role::Merged)),
            Shape::Array => self.merge_array(spread),
            Shape::Other => Err(Error::Unmergeable),
        }
    }

    /// The JSON of the innermost node so far, or `None` if it is blank. Its [`holes`](Self::holes) must be filled.
    pub fn content(&mut self) -> Result<Option<Unsettled>, Error> {
        self.out.expect_whole()?;
        let (start, has_repeats) = self.open_content()?;
        if self.level.is_blank() {
            return Ok(None);
        }
        let mut json = self.holes.fill(self.out.since(start).unwrap_or_default(), start)?;
        self.level.write_closer(&mut json);
        Ok(Some(Unsettled { json, has_repeats, encoding: Some(self.encoding()) }))
    }

    /// Whether the innermost node has a repeated key, at any depth.
    pub fn has_repeats(&self) -> bool {
        self.open_content().is_ok_and(|(_, has_repeats)| has_repeats)
    }

    /// Ends a node that leaves nothing, or gives `false`. A repeat stays, as its key may not take a block.
    #[inline]
    pub(crate) fn drop_blank_node(&mut self, frame: &Frame, is_ignored_null: bool) -> bool {
        let is_dropped = self.level.is_scratch || is_ignored_null || (self.level.drops_blank && self.level.is_blank());
        if is_dropped && self.level.is_repeat {
            self.out.bytes.push(marks::BLANK);
            self.level.scope = Scope::Whole;
            return false;
        }
        if is_dropped {
            self.rewind_to(frame);
        }
        is_dropped
    }

    /// Marks the object that is being written, after one of its members.
    #[cold]
    pub(crate) fn mark_unsettled(&mut self) {
        self.out.bytes.push(marks::UNSETTLED);
        self.holes.may_be_replaced |= !self.holes().is_empty();
        self.ask_for_repair();
    }

    #[cold]
    pub(crate) fn note_repeated_array(&mut self, block: &Frame, segment: &Segment) {
        if let (Some(merging), Segment::Key(key)) = (&self.merging, segment) {
            let depth = block.outer.depth;
            self.holes.meet_array(key, depth, merging.nodes[usize::from(depth)].start, block.offset);
        }
    }

    fn ask_for_repair(&mut self) {
        self.merging.iter_mut().for_each(|merging| merging.repeats += 1);
    }

    /// `spread` writes the array's elements.
    fn merge_array(&mut self, spread: impl FnOnce(&mut Self)) -> Result<(), Error> {
        let frame = self.open_joined_array()?;
        spread(self);
        self.close(frame);
        Ok(())
    }

    /// `spread` writes the object's members into a node that has none. Otherwise `whole` writes it for the repair.
    fn merge_object(&mut self, spread: impl FnOnce(&mut Self), whole: impl FnOnce(&mut Self)) -> Result<(), Error> {
        self.expect_object().map_err(|_| self.refusal(Error::Unmergeable))?;
        let depth = self.depth();
        self.level.is_touched = true;
        if self.level.count > 0 {
            self.out.bytes.extend_from_slice(&[b',', marks::DEEP]);
            whole(self);
            self.mark_unsettled();
        } else {
            spread(self);
        }
        self.merging.iter_mut().for_each(|merging| merging.nodes[depth].names.has_unknown = self.level.count > 0);
        Ok(())
    }

    /// Writes what stands between the brackets of `json`.
    fn append_marked(&mut self, json: &str) {
        let inside = &json[1..json.len() - 1];
        if !inside.trim_ascii().is_empty() {
            self.out.bytes.push(self.level.separator());
            escape::write_script_safe(&mut self.out.bytes, inside);
            self.level.count += 1;
        }
    }

    /// No frame may be open inside the content that is dropped.
    fn discard(&mut self) -> Result<(), Error> {
        let (start, _) = self.open_content()?;
        if self.frames.last().is_some_and(|frame| !matches!(frame.kind, Kind::Node(_))) {
            return Err(Error::Reentered);
        }
        let depth = self.depth();
        self.out.rewind(start);
        self.holes.forget_after(start);
        self.spans.forget_after(start);
        self.level.count = 0;
        self.merging.iter_mut().for_each(|merging| merging.begin_node(depth, start));
        Ok(())
    }

    /// Where the innermost node's content starts, and whether that needs repair.
    pub(crate) fn open_content(&self) -> Result<(usize, bool), Error> {
        let merging =
            self.merging.as_ref().filter(|_| self.level.scope != Scope::HalfWritten).ok_or(Error::Reentered)?;
        let node = &merging.nodes[self.depth()];
        Ok((node.start, merging.repeats != node.repeats_before))
    }
}
