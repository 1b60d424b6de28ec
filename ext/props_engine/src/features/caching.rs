//! Capturing a node as a cache entry, and splicing an entry back in.
//!
//! An entry holds the node's content only. Its key, its id and its own fragment belong to the place
//! where it stands, and are written anew each time.

use std::borrow::Cow;

use crate::error::Error;
use crate::features::entry::{self, Metadata};
use crate::features::registers::{Deferred, Fragment};
use crate::spelling::escape;
use crate::spelling::scalar::Scalar;
use crate::writer::frame::{FrameId, IdState, Kind, Scope};
use crate::writer::Writer;

impl Writer {
    /// Starts capturing what is added to the innermost node, which must be empty or an object.
    pub fn open_capture(&mut self) -> Result<FrameId, Error> {
        self.expect_object()?;
        Ok(self.push(Kind::Capture(self.reads)))
    }

    /// Keeps every open capture from being stored.
    pub fn forbid_captures(&mut self) {
        self.reads.outside = self.reads.outside.wrapping_add(1);
    }

    /// The entry for all that the open capture `frame` has written, if that is fit to store.
    pub fn captured(&self, frame: FrameId) -> Option<Vec<u8>> {
        let capture = self.frames.last().filter(|last| last.serial == frame.serial)?;
        let Kind::Capture(before) = capture.kind else { return None };
        if before.outside != self.reads.outside || self.is_seeking() {
            return None;
        }
        let deferred = self.registers.deferred.get(capture.registers.deferred..)?;
        let fragments = self.registers.fragments.get(capture.registers.fragments..)?;
        let read_its_path = before.position != self.reads.position;

        let mut metadata = Metadata {
            disabled_before: capture.registers.deferments_disabled,
            disabled_after: self.deferments_disabled(),
            ..Metadata::default()
        };
        if read_its_path || !deferred.is_empty() || !fragments.is_empty() {
            let here = self.path();
            let relative = |path: &str| path.strip_prefix(&here).map(String::from);
            for node in deferred {
                metadata.deferred.push(Deferred { path: relative(&node.path)?, ..node.clone() });
            }
            for node in fragments {
                metadata.fragments.push(Fragment { path: relative(&node.path)?, dug_path: None, ..node.clone() });
            }
            metadata.only_at = read_its_path.then_some(here);
        }

        let content = self.out.since(capture.offset)?;
        let mut entry = metadata.to_line();
        entry.try_reserve(content.len() + "null".len()).ok()?;
        match content {
            [b',', members @ ..] => entry.extend([b"{", members, b"}"].into_iter().flatten()),
            [] if capture.outer.count > 0 => entry.extend_from_slice(b"{}"),
            _ => {
                entry.extend_from_slice(content);
                self.level.write_closer(&mut entry);
            }
        }
        Some(entry)
    }

    /// Fills the innermost node from `entry`. Gives `false`, having written nothing, if the entry is
    /// unreadable or was made for other surroundings.
    pub fn splice(&mut self, entry: &[u8]) -> bool {
        let Some((metadata, node)) = self.read_fitting(entry).filter(|_| self.level.is_empty()) else { return false };
        if node == "null" {
            self.level.scope = Scope::Null;
        } else {
            let start = self.out.offset();
            escape::write_script_safe(&mut self.out.bytes, &node);
            self.adopt(start);
        }
        self.replay(metadata);
        true
    }

    /// Like [`splice`](Self::splice), but other members may come before and after those of `entry`.
    pub fn splice_members(&mut self, entry: &[u8]) -> bool {
        let Some((metadata, node)) = self.read_fitting(entry) else { return false };
        self.embed_valid(&node).map(|()| self.replay(metadata)).is_ok()
    }

    fn read_fitting<'a>(&mut self, entry: &'a [u8]) -> Option<(Metadata, Cow<'a, str>)> {
        let (mut metadata, node) = entry::read(entry).filter(|(metadata, node)| {
            !self.is_seeking()
                && metadata.disabled_before == self.deferments_disabled()
                && metadata.only_at.as_ref().is_none_or(|path| *path == self.path())
                && !(node.starts_with('[') && self.level.id != IdState::NotNeeded)
                && self.registers.make_room(metadata.deferred.len(), metadata.fragments.len()).is_ok()
                && self.out.make_room_for(Scalar::Text(node), 0).is_ok()
        })?;
        self.chosen_entry(&mut metadata, node).map(|node| (metadata, node))
    }

    fn replay(&mut self, metadata: Metadata) {
        self.registers.deferments_disabled |= metadata.disabled_after;
        if metadata.only_at.is_some() {
            self.note_position_read();
        }
        if metadata.deferred.is_empty() && metadata.fragments.is_empty() {
            return;
        }
        let (here, dug_here) = (self.path(), self.dug_path());
        for mut node in metadata.deferred {
            node.path.insert_str(0, &here);
            self.registers.deferred.push(node);
        }
        for mut node in metadata.fragments {
            node.dug_path = dug_here.clone().map(|path| path + &node.path);
            node.path.insert_str(0, &here);
            self.registers.fragments.push(node);
        }
    }

    pub(crate) fn note_position_read(&mut self) {
        self.reads.position = self.reads.position.wrapping_add(1);
    }
}
