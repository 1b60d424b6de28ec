//! `Props::Native::Document`: one engine writer, and the calls that `lib/` composes its features from.
//!
//! This file owns the state and the life of a frame. The modules below add one concern each. They call
//! back into `Props::Document`, the Ruby subclass, for what only Ruby can answer.

#[path = "classes/document/caching.rs"]
mod caching;
#[path = "classes/document/content.rs"]
mod content;
#[path = "classes/document/deferring.rs"]
mod deferring;
#[path = "classes/document/digging.rs"]
mod digging;
#[path = "classes/document/reporting.rs"]
mod reporting;
mod spare;
#[path = "classes/document/spelling.rs"]
mod spelling;

use std::cell::{RefCell, RefMut};

use magnus::value::IntoId;
use magnus::{
    method, prelude::*, ArgList, DataTypeFunctions, Error, RModule, RString, Ruby, TryConvert, TypedData, Value,
};
use props_engine::{Error as Refusal, FrameId, Writer};

use crate::time::StockMethods;
use crate::{errors, protected, stack};
use spare::Spare;
use spelling::KeyTables;

/// It holds no Ruby value, so the GC never needs to borrow it.
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Document", free_immediately, size)]
pub struct Document(RefCell<State>);

// SAFETY: only the reference counts of keys are not `Send`, and every clone of a key stays in the one
// document, or in a call on it. The GVL lets one thread at a time make such a call.
unsafe impl Send for Document {}

impl DataTypeFunctions for Document {
    fn size(&self) -> usize {
        size_of::<Self>() + self.0.try_borrow().map_or(0, |state| state.writer.heap_size())
    }
}

pub struct State {
    pub writer: Writer,
    pub stock_methods: StockMethods,
    keys: KeyTables,
    has_view: bool,
}

impl Default for State {
    fn default() -> Self {
        let Spare { buffer, keys } = Spare::take();
        let (writer, keys) = (Writer::with_buffer(buffer), KeyTables::new(keys));
        Self { writer, keys, stock_methods: StockMethods::default(), has_view: false }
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
    #[inline(always)]
    pub fn ruby(self) -> Ruby {
        Ruby::get_with(self.object)
    }

    pub fn object(self) -> Value {
        self.object
    }

    /// Calls a method of the Ruby subclass.
    pub fn call<T: TryConvert>(self, name: impl IntoId, arguments: impl ArgList) -> Result<T, Error> {
        self.object.funcall(name, arguments)
    }

    /// Fails only after a stack overflow has unwound past a borrow.
    #[inline(always)]
    pub fn state(self) -> Result<RefMut<'a, State>, Error> {
        self.document.0.try_borrow_mut().map_err(|_| self.refused(Refusal::Reentered))
    }

    /// Makes one engine call, which must not call Ruby.
    #[inline(always)]
    pub fn write<T>(self, call: impl FnOnce(&mut Writer) -> Result<T, Refusal>) -> Result<T, Error> {
        let result = call(&mut self.state()?.writer);
        result.map_err(|refusal| self.refused(refusal))
    }

    /// Runs `body` and ends `frame`: an exception rolls it back, any other way out closes it.
    #[inline(always)]
    pub fn inside<T>(self, frame: FrameId, body: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        match stack::check(&self.ruby(), frame.nesting()).and_then(|()| body()) {
            Ok(result) => self.close(frame).map(|()| result),
            Err(error) => Err(self.abandon(frame, error)),
        }
    }

    /// Runs the caller's block inside `frame`, if there is one.
    #[inline(always)]
    pub fn yield_inside(self, frame: Option<FrameId>) -> Result<(), Error> {
        let Some(frame) = frame else { return Ok(()) };
        self.inside(frame, protected::run_block)
    }

    pub fn path(self) -> String {
        self.document.0.try_borrow().map(|state| state.writer.path()).unwrap_or_default()
    }

    #[inline(always)]
    fn close(self, frame: FrameId) -> Result<(), Error> {
        self.state()?.writer.close(frame);
        self.send_if_due()
    }

    /// Calls no Ruby if `error` is a jump.
    #[cold]
    fn abandon(self, frame: FrameId, mut error: Error) -> Error {
        if stack::is_exhausted_by_nesting(&self.ruby(), &error, frame.nesting()) {
            error = errors::located(&self.ruby(), error, &self.path());
        }
        match self.document.0.try_borrow_mut() {
            Ok(mut state) if errors::is_jump(&error) => state.writer.close(frame),
            Ok(mut state) => state.writer.roll_back(frame),
            Err(_) => {}
        }
        error
    }

    #[cold]
    fn refused(self, refusal: Refusal) -> Error {
        let error = errors::refused(&self.ruby(), refusal);
        errors::located(&self.ruby(), error, &self.path())
    }

    #[inline(always)]
    fn send_if_due(self) -> Result<(), Error> {
        let is_due = self.state()?.writer.wants_chunk_taken();
        if is_due {
            self.send_chunk()?;
        }
        Ok(())
    }

    #[cold]
    fn send_chunk(self) -> Result<(), Error> {
        let chunk = self.write(Writer::take_chunk)?;
        if chunk.is_empty() {
            return Ok(());
        }
        self.call::<Value>("send_chunk", (self.string(&chunk),)).map(drop).inspect_err(|_| {
            if let Ok(mut state) = self.document.0.try_borrow_mut() {
                state.writer.break_stream();
            }
        })
    }

    fn string(self, utf8: &[u8]) -> RString {
        self.ruby().enc_str_new(utf8, self.ruby().utf8_encoding())
    }

    fn start_streaming(self) -> Result<(), Error> {
        self.state().map(|mut state| state.writer.start_streaming())
    }

    fn finish(self) -> Result<RString, Error> {
        let buffer = self.write(Writer::finish)?;
        let json = self.string(&buffer);
        Spare { buffer, keys: self.state()?.keys.take_verbatim() }.keep();
        Ok(json)
    }
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Document", ruby.class_object())?;
    class.define_alloc_func::<Document>();
    class.define_method("finish", method!(Handle::finish, 0))?;
    class.define_private_method("start_streaming", method!(Handle::start_streaming, 0))?;
    caching::define(class)?;
    content::define(class)?;
    deferring::define(class)?;
    digging::define(class)?;
    reporting::define(class)?;
    spelling::define(class)
}
