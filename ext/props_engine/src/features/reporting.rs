//! Key paths, and the deferred nodes and fragments that are reported by them.

use crate::error::Error;
use crate::features::registers::{Deferment, Deferred, Fragment};
use crate::writer::frame::{Frame, Segment};
use crate::writer::Writer;

impl Writer {
    /// The path of the innermost node, from the page's root.
    pub fn path(&self) -> String {
        join(self.segments().map(|(_, segment)| segment))
    }

    /// [`path`](Self::path), for use in the document: open captures become valid only here.
    pub fn traveled_path(&mut self) -> String {
        self.note_position_read();
        self.path()
    }

    /// Reports the innermost node as deferred.
    pub fn defer(&mut self, deferment: Deferment) -> Result<(), Error> {
        self.registers.make_room(1, 0)?;
        self.registers.deferred.push(Deferred { path: self.path(), deferment });
        Ok(())
    }

    /// Reports the innermost node as a fragment, unless a dig is only passing through it.
    pub fn mark_fragment(&mut self, name: String, partial: String) -> Result<(), Error> {
        if !self.is_seeking() {
            self.registers.make_room(0, 1)?;
            let fragment = Fragment { name, partial, path: self.path(), dug_path: self.dug_path() };
            self.registers.fragments.push(fragment);
        }
        Ok(())
    }

    /// The deferred nodes so far. Open captures become unfit to store.
    pub fn deferred(&mut self) -> &[Deferred] {
        self.forbid_captures();
        &self.registers.deferred
    }

    /// The fragments so far, parents first. Open captures become unfit to store.
    pub fn fragments(&mut self) -> &[Fragment] {
        self.forbid_captures();
        &self.registers.fragments
    }

    /// Asks that the rest of the document defer nothing.
    pub fn disable_deferments(&mut self) {
        self.registers.deferments_disabled = true;
    }

    /// Whether [`disable_deferments`](Self::disable_deferments) is in force.
    pub fn deferments_disabled(&self) -> bool {
        self.registers.deferments_disabled
    }

    /// The path of the innermost node from the response's root, where a dig makes that differ.
    pub(crate) fn dug_path(&self) -> Option<String> {
        let kept = self.segments().filter(|(frame, _)| !frame.is_dug_through());
        self.frames.iter().any(Frame::is_dug_through).then(|| join(kept.map(|(_, segment)| segment)))
    }

    pub(crate) fn segments(&self) -> impl DoubleEndedIterator<Item = (&Frame, &Segment)> {
        self.frames.iter().filter_map(|frame| Some((frame, frame.segment()?)))
    }
}

fn join<'a>(segments: impl Iterator<Item = &'a Segment>) -> String {
    let mut path = String::with_capacity(32);
    for (position, segment) in segments.enumerate() {
        if position > 0 {
            path.push('.');
        }
        segment.write(&mut path);
    }
    path
}
