//! Writing under a choice of [`Fields`]. Each node knows its place in the choice, and skips the keys that are not
//! chosen. Finished JSON, such as a cache entry, is pruned as it comes in.
//!
//! A merging writer only skips. Its later keys replace and merge with earlier ones, so its caller prunes the result.

use std::borrow::Cow;
use std::sync::Arc;

use crate::dialect::Dialect;
use crate::error::Error;
use crate::features::entry::Metadata;
use crate::features::fields::{Fields, Place, Pruned, Reach};
use crate::merging::renaming::keys_in;
use crate::spelling::key::{Key, MemberId};
use crate::spelling::scalar::Scalar;
use crate::writer::frame::{Frame, FrameId, Kind, Scope, Segment};
use crate::writer::Writer;

impl Writer {
    /// Applies `fields` to the rest of the innermost node, at which their paths start.
    pub fn choose(&mut self, fields: Arc<Fields>) -> Result<(), Error> {
        if self.frames.iter().any(|frame| !frame.outer.place.is_whole()) {
            return Err(Error::Reentered);
        }
        self.level.place = fields.root();
        self.fields = Some(fields);
        Ok(())
    }

    /// Has the rest of the innermost node written whole.
    pub fn choose_all(&mut self) {
        self.level.place = Place::WHOLE;
    }

    /// The place of the innermost node.
    #[inline]
    pub fn place(&self) -> Place {
        self.level.place
    }

    /// Whether `key` is left out of the innermost node. If so, the node counts it as set, and the caller need not
    /// find its value.
    #[inline]
    pub fn skips(&mut self, key: &Key) -> bool {
        !self.level.place.is_whole() && self.skips_chosen(key)
    }

    /// The same for a key that may have a block or a partial. One that [runs anyway](Fields::run_anyway) is not
    /// skipped, and its node is left out afterwards.
    #[inline]
    pub fn skips_block(&mut self, key: &Key) -> bool {
        !self.level.place.is_whole() && self.skips_chosen_block(key)
    }

    /// Takes note that `key` was set to a `null` that is ignored.
    #[inline]
    pub fn pass_null(&self, key: &Key) {
        if !self.level.place.is_whole() {
            self.note_reached(key, Reach::Value);
        }
    }

    /// Whether the choice of the innermost node [only skips](Fields::skipping).
    pub fn only_skips(&self) -> bool {
        !self.level.place.is_whole() && self.fields.as_ref().is_some_and(|fields| fields.only_skips())
    }

    /// Whether the innermost node stays blank unless a value other than `null` is set, even one that is skipped.
    pub fn depends_on_nulls(&self) -> bool {
        self.level.drops_blank && self.level.is_blank() && self.level.style.ignore_nil
    }

    /// The place under `key` in the object at `place`, for a value that the caller walks. `None` leaves the key out.
    pub fn enter(&mut self, place: Place, key: &str) -> Option<Place> {
        if self.only_skips() {
            return Some(Place::WHOLE);
        }
        let inner = self.step(place, key);
        if inner.is_none() {
            self.forbid_captures();
        }
        inner
    }

    #[inline(never)]
    fn skips_chosen(&mut self, key: &Key) -> bool {
        let is_skipped = self.step(self.level.place, key.name()).is_none();
        if is_skipped {
            self.forbid_captures();
            self.level.is_touched = true;
        }
        self.note_reached(key, if is_skipped { Reach::Skipped } else { Reach::Value });
        is_skipped
    }

    #[inline(never)]
    fn skips_chosen_block(&mut self, key: &Key) -> bool {
        let runs_anyway = || self.fields.as_ref().is_some_and(|fields| fields.runs_anyway(key));
        let may_skip = self.is_seeking() || !runs_anyway();
        may_skip && self.skips_chosen(key)
    }

    /// [`open_key_node`](Self::open_key_node), in a node that is not whole. One that only runs anyway leaves no trace.
    #[inline(never)]
    fn open_chosen_node(&mut self, key: &Key) -> Result<FrameId, Error> {
        let is_dropped = self.prunes() && self.skips_chosen(key);
        self.note_reached(key, Reach::Block);
        let frame = self.open_node(Segment::Key(key.clone()))?;
        self.level.is_scratch = is_dropped;
        Ok(frame)
    }

    #[inline(never)]
    fn note_reached(&self, key: &Key, reach: Reach) {
        let Some(fields) = self.fields.as_ref().filter(|fields| fields.only_skips()) else { return };
        let way =
            self.segments().filter_map(|(_, segment)| if let Segment::Key(key) = segment { Some(key) } else { None });
        fields.note_reached(way.chain([key]).map(|key| key.name().into()).collect(), reach);
    }

    #[inline]
    pub(crate) fn place_of(&self, segment: &Segment) -> Place {
        match segment {
            Segment::Key(key) => self.place_under(key),
            Segment::Index(_) | Segment::Member(_) if self.only_skips() => Place::WHOLE,
            Segment::Index(_) | Segment::Member(_) => self.level.place,
        }
    }

    /// Opens the node of a block under `key`, which is not skipped.
    #[inline(always)]
    pub(crate) fn open_key_node(&mut self, key: &Key) -> Result<FrameId, Error> {
        if self.level.place.is_whole() {
            return self.open_node(Segment::Key(key.clone()));
        }
        self.open_chosen_node(key)
    }

    /// The place under a key that is not skipped.
    #[inline]
    pub(crate) fn place_under(&self, key: &Key) -> Place {
        if self.level.place.is_whole() {
            return Place::WHOLE;
        }
        self.step(self.level.place, key.name()).unwrap_or_default()
    }

    #[inline(never)]
    fn step(&self, place: Place, key: &str) -> Option<Place> {
        self.fields.as_ref().map_or(Some(Place::WHOLE), |fields| fields.step(place, key))
    }

    /// [`member`](Self::member), in a node that is not whole.
    #[inline(never)]
    pub(crate) fn chosen_member(&mut self, key: &Key, value: Scalar<'_>) -> Result<(), Error> {
        if self.skips_chosen(key) || self.is_seeking() {
            return Ok(());
        }
        if !self.prunes() || self.place_under(key).is_whole() {
            return self.write_member(key, value);
        }
        let Some(frame) = self.open_member_value(key)? else { return Ok(()) };
        let written = self.value(frame).and_then(|mut out| out.scalar(value)).and_then(|()| self.end_value(frame));
        written.inspect_err(|_| self.roll_back(frame))
    }

    /// Prunes the value that has just been written in the innermost frame.
    pub(crate) fn prune_value(&mut self) -> Result<(), Error> {
        let Some(start) = self.frames.last().map(value_start).filter(|_| self.prunes()) else { return Ok(()) };
        let json = self.out.since(start).and_then(|json| std::str::from_utf8(json).ok()).ok_or(Error::BrokenStream)?;
        let pruned = self.prune(json, self.level.place)?;
        self.out.rewind(start);
        if self.admits(&pruned) {
            self.out.bytes.extend_from_slice(pruned.json.as_bytes());
        }
        Ok(())
    }

    /// What is chosen of `json` as the content of the innermost node, or `None` if that node is to be left out.
    pub(crate) fn chosen_content<'a>(&mut self, json: &'a str) -> Result<Option<Cow<'a, str>>, Error> {
        if !self.prunes() {
            return Ok(Some(json.into()));
        }
        let pruned = self.prune(json, self.level.place)?;
        if !pruned.has_parts() {
            self.expect_empty(Error::ValueNotAlone)?;
        }
        Ok(self.admits(&pruned).then(|| pruned.json.into()))
    }

    /// The id of the next element, unless that is left out. It then must not name the element in paths either.
    #[inline]
    pub(crate) fn shown_id(&mut self, id: Option<MemberId>) -> Option<MemberId> {
        let is_hidden = id.as_ref().is_some_and(|id| self.prunes() && self.chosen_id(&id.key, &id.json).is_none());
        if is_hidden {
            self.forbid_captures();
        }
        id.filter(|_| !is_hidden)
    }

    /// What is chosen of an element's id, if anything is.
    pub(crate) fn chosen_id<'a>(&self, key: &Key, json: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let place = self.step(self.level.place, key.name())?;
        if place.is_whole() {
            return Some(json.into());
        }
        let pruned = self.prune(std::str::from_utf8(json).ok()?, place).ok()?;
        (!self.is_dead_end(&pruned, place)).then(|| pruned.json.into_bytes().into())
    }

    /// What is chosen of a cache entry. Gives `None` if its paths do not tell which of its deferred nodes and
    /// fragments stay, or hold an id that does not. It then counts as a miss.
    pub(crate) fn chosen_entry<'a>(&mut self, metadata: &mut Metadata, node: &'a str) -> Option<Cow<'a, str>> {
        if !self.prunes() {
            return Some(node.into());
        }
        let pruned = self.prune(node, self.level.place).ok()?;
        let has_reports = !metadata.deferred.is_empty() || !metadata.fragments.is_empty();
        // Such an entry holds paths as values, and those may hold an id.
        if pruned.has_lost_keys && metadata.only_at.is_some() {
            return None;
        }
        if pruned.has_lost_keys && has_reports {
            let is_misread = |key: &String| key.contains('.') || names_element(key);
            if pruned.has_lost_ways || keys_in(node).iter().any(is_misread) {
                return None;
            }
            metadata.deferred.retain(|node| self.keeps_path(&node.path));
            metadata.fragments.retain(|node| self.keeps_path(&node.path));
            let paths = metadata.deferred.iter().map(|it| &it.path).chain(metadata.fragments.iter().map(|it| &it.path));
            if paths.into_iter().any(|path| self.has_hidden_id(path)) {
                return None;
            }
        }
        self.admits(&pruned).then(|| pruned.json.into())
    }

    /// `path` starts at the innermost node, as in `.posts.id=1.author`.
    fn keeps_path(&self, path: &str) -> bool {
        let mut keys = path.split('.').skip(1).filter(|step| !names_element(step));
        keys.try_fold(self.level.place, |place, key| self.step(place, key)).is_some()
    }

    /// Whether such a `path` names an element by an id that is left out.
    fn has_hidden_id(&self, path: &str) -> bool {
        path.match_indices('=').any(|(end, _)| !self.keeps_path(&path[..end]))
    }

    /// Takes note that `pruned` is the innermost node's content. Gives `false` if the node goes with its key instead.
    fn admits(&mut self, pruned: &Pruned) -> bool {
        let has_key = matches!(self.segments().next_back(), Some((_, Segment::Key(_))));
        let is_left_out = has_key && self.is_dead_end(pruned, self.level.place);
        if is_left_out {
            (self.level.scope, self.level.is_scratch) = (Scope::Whole, true);
        }
        if is_left_out || pruned.has_lost_keys {
            self.forbid_captures();
        }
        !is_left_out
    }

    fn is_dead_end(&self, value: &Pruned, place: Place) -> bool {
        !value.has_parts() && self.fields.as_ref().is_some_and(|fields| fields.is_only_a_way(place))
    }

    #[inline]
    fn prunes(&self) -> bool {
        !self.level.place.is_whole() && self.dialect() == Dialect::Props && !self.only_skips()
    }

    fn prune(&self, json: &str, place: Place) -> Result<Pruned, Error> {
        self.fields.as_ref().ok_or(Error::Reentered)?.prune(json, place)
    }
}

/// Where the value of `frame` starts, after any separator and key.
fn value_start(frame: &Frame) -> usize {
    match &frame.kind {
        Kind::Node(Segment::Key(key)) => frame.offset + 1 + key.label().len(),
        Kind::Node(_) => frame.offset + 1,
        _ => frame.offset,
    }
}

/// Whether a step of a path is an index or an id, such as `3` or `id=7`.
fn names_element(step: &str) -> bool {
    step.contains('=') || step.bytes().all(|byte| byte.is_ascii_digit())
}
