//! One document's state, and the life of a frame in it.

pub mod keys;
pub mod loops;
mod spare;
pub mod watched;

use std::cell::{Cell, Ref, RefCell, RefMut};

use magnus::{gc, DataTypeFunctions, Error, RArray, Ruby, TryConvert, TypedData, Value};
use props_engine::{Conflict, Deferment, Dialect, Error as Refusal, FrameId, Writer};
use rb_sys::ID;

use crate::host::Host;
use crate::values::{records::Records, time::TimeFormats};
use crate::vm::errors::{self, Failure, Fault};
use crate::vm::{jumps, memory, stack};
use keys::KeyTables;
use loops::Loops;
use spare::Spare;
use watched::Sources;

#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Document", free_immediately, mark, size)]
pub struct Document {
    /// It holds no Ruby object, so the GC never needs to borrow it.
    state: RefCell<State>,
    time_formats: TimeFormats,
    records: Records,
    loops: Loops,
    /// The values of the holes that a merging writer has left, by number.
    late_values: Cell<Option<RArray>>,
    sources: Sources,
}

// SAFETY: Ruby objects and the reference counts of keys are what is not `Send`. Every clone of a key stays in
// the one document, or in a call on it, and the GVL lets one thread at a time make such a call.
unsafe impl Send for Document {}

impl DataTypeFunctions for Document {
    fn mark(&self, marker: &gc::Marker) {
        self.records.mark(marker);
        self.loops.mark(marker);
        self.sources.mark(marker);
        self.late_values.get().inspect(|&values| marker.mark(values));
    }

    fn size(&self) -> usize {
        let of_state = |state: Ref<'_, State>| {
            state.writer.heap_size() + state.keys.heap_size() + size_of_val(&state.plain_deferments[..])
        };
        size_of::<Self>()
            + self.records.heap_size()
            + self.sources.heap_size()
            + self.state.try_borrow().map_or(0, of_state)
    }
}

pub struct State {
    pub writer: Writer,
    pub keys: KeyTables,
    /// The host's answer for each options Hash so far that held one Symbol under another.
    pub plain_deferments: Vec<([ID; 2], Option<Deferment>)>,
}

impl Default for State {
    fn default() -> Self {
        let Spare { buffer, keys } = Spare::take();
        Self { writer: Writer::with_buffer(buffer), keys: KeyTables::new(keys), plain_deferments: Vec::new() }
    }
}

/// A document together with its Ruby object.
#[derive(Clone, Copy)]
pub struct Handle<'a> {
    object: Value,
    document: &'a Document,
}

impl TryConvert for Handle<'_> {
    #[inline]
    fn try_convert(object: Value) -> Result<Self, Error> {
        Ok(Self { object, document: TryConvert::try_convert(object)? })
    }
}

impl<'a> Handle<'a> {
    #[inline]
    pub fn ruby(self) -> Ruby {
        Ruby::get_with(self.object)
    }

    pub fn object(self) -> Value {
        self.object
    }

    pub fn host(self) -> Host {
        Host(self.object)
    }

    pub fn time_formats(self) -> &'a TimeFormats {
        &self.document.time_formats
    }

    pub fn records(self) -> &'a Records {
        &self.document.records
    }

    #[inline]
    pub fn loops(self) -> &'a Loops {
        &self.document.loops
    }

    /// Says that the innermost node is about to walk `items`.
    #[inline]
    pub fn note_loop(self, items: Value) -> Result<(), Error> {
        let depth = self.state()?.writer.depth();
        self.loops().note(depth, items)
    }

    #[inline]
    pub fn sources(self) -> &'a Sources {
        &self.document.sources
    }

    pub fn late_values(self) -> RArray {
        let values = self.document.late_values.get().unwrap_or_else(|| self.ruby().ary_new());
        self.document.late_values.set(Some(values));
        values
    }

    /// Fails only after a stack overflow has unwound past a borrow.
    #[inline]
    pub fn state(self) -> Result<RefMut<'a, State>, Error> {
        self.document.state.try_borrow_mut().map_err(|_| self.raise(Refusal::Reentered))
    }

    /// Makes one engine call, which must not call Ruby.
    #[inline]
    pub fn write<T>(self, call: impl FnOnce(&mut Writer) -> Result<T, Refusal>) -> Result<T, Error> {
        let result = call(&mut self.state()?.writer);
        result.map_err(|refusal| self.raise(refusal))
    }

    /// Whether the innermost node is only on the way to a dig's target.
    #[inline]
    pub fn is_seeking(self) -> Result<bool, Error> {
        Ok(self.state()?.writer.is_seeking())
    }

    /// Runs `body` and ends `frame`: an exception rolls it back, and any other way out closes it, except
    /// that Jbuilder keeps nothing of a block that did not return.
    #[inline(always)]
    pub fn inside<T>(self, frame: FrameId, body: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let room = stack::check(frame.nesting()).and_then(|()| memory::check().map_err(Fault::Refused));
        match room.map_err(|fault| self.raise(Failure::Ours(fault))).and_then(|()| body()) {
            Ok(result) => self.close(frame).map(|()| result),
            Err(error) => Err(self.abandon(frame, error)),
        }
    }

    /// Runs the caller's block inside `frame`, if there is one.
    #[inline]
    pub fn yield_inside(self, frame: Option<FrameId>) -> Result<(), Error> {
        let Some(frame) = frame else { return Ok(()) };
        self.inside(frame, jumps::run_block)
    }

    /// Runs `body` so that an exception takes back all of its writes.
    #[inline]
    pub fn all_or_nothing<T>(self, body: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let frame = self.state()?.writer.open_group();
        self.inside(frame, body)
    }

    #[inline(always)]
    pub fn close(self, frame: FrameId) -> Result<(), Error> {
        self.state()?.writer.close(frame);
        self.send_if_due()
    }

    pub fn path(self) -> String {
        self.document.state.try_borrow().map(|state| state.writer.path()).unwrap_or_default()
    }

    /// The error for a failure in the innermost node.
    #[cold]
    pub fn raise(self, failure: impl Into<Failure>) -> Error {
        match failure.into() {
            Failure::Ours(Fault::Refused(Refusal::Unmergeable)) => self.merge_error(Conflict::default()),
            Failure::Ours(fault) => fault.at(&self.ruby(), &self.path()),
            Failure::Theirs(error) => error,
        }
    }

    #[inline]
    pub fn send_if_due(self) -> Result<(), Error> {
        let is_due = self.state()?.writer.wants_chunk_taken();
        if is_due {
            self.send_chunk()?;
        }
        Ok(())
    }

    #[cold]
    pub fn send_chunk(self) -> Result<(), Error> {
        let chunk = memory::string(&self.write(Writer::take_chunk)?);
        chunk.and_then(|chunk| if chunk.is_empty() { Ok(()) } else { self.host().send_chunk(chunk) }).inspect_err(
            |_| {
                if let Ok(mut state) = self.document.state.try_borrow_mut() {
                    state.writer.break_stream();
                }
            },
        )
    }

    /// Lets go of all that a finished document knew.
    pub fn forget(self) {
        self.document.records.forget();
        self.document.time_formats.forget();
        self.document.loops.forget();
        self.document.late_values.take();
        self.document.sources.forget();
    }

    /// Leaves a finished document's buffer and keys for the next one.
    pub fn leave_spare(self, buffer: Vec<u8>) -> Result<(), Error> {
        self.state().map(|mut state| Spare { buffer, keys: state.keys.take_verbatim() }.keep())
    }

    #[cold]
    pub fn merge_error(self, Conflict { key, is_null }: Conflict) -> Error {
        let quoted = memory::string(key.as_bytes());
        drop(key);
        quoted.and_then(|key| self.host().merge_error(key, is_null)).map_or_else(|error| error, Error::from)
    }

    /// Calls no Ruby if `error` is a jump.
    #[cold]
    fn abandon(self, frame: FrameId, mut error: Error) -> Error {
        if stack::is_deep_overflow(&self.ruby(), &error, frame.nesting()) {
            error = self.explain_overflow(error);
        }
        match self.document.state.try_borrow_mut() {
            Ok(mut state) if jumps::is_jump(&error) && state.writer.dialect() == Dialect::Props => {
                state.writer.close(frame)
            }
            Ok(mut state) => state.writer.roll_back(frame),
            Err(_) => {}
        }
        error
    }

    /// Asking may overflow the stack again. The next frame out then has more room to ask.
    fn explain_overflow(self, error: Error) -> Error {
        let Some(overflow) = error.value() else { return error };
        let message = self.ruby().str_new(&errors::exhausted_stack_message(&self.path()));
        match self.host().explain_overflow(overflow, message) {
            Ok(Some(explained)) => explained.into(),
            Err(jump) if jumps::is_jump(&jump) => jump,
            _ => error,
        }
    }
}
