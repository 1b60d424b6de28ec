//! Walks a Ruby value that is not a plain scalar.

use magnus::r_hash::ForEach;
use magnus::value::LazyId;
use magnus::{prelude::*, Error, RArray, RBignum, RHash, RString, TypedData, Value};
use props_engine::{Error as Refusal, FrameId, Scalar, ValueWriter, MAX_DEPTH};

use crate::document::Handle;
use crate::values::{raw::Raw, scalar, time};
use crate::vm::errors::Failure;
use crate::vm::{interrupts, stack};

static IS_IDENTITY: LazyId = LazyId::new("compare_by_identity?");

pub struct Encoder<'a> {
    document: Handle<'a>,
    frame: FrameId,
    steps: usize,
    /// A merging writer has to know which parts were Hashes and which keys were Strings.
    is_merging: bool,
    /// The way from a fault back out to the value's root. It fills only as the fault passes up, when no Ruby runs.
    trail: Vec<String>,
}

impl<'a> Encoder<'a> {
    /// Writes `value` into the open value `frame`, and ends the frame whatever happens.
    pub fn write(document: Handle<'a>, frame: FrameId, value: Value) -> Result<(), Error> {
        document.inside(frame, || {
            let (depth, style, is_merging) = document
                .state()
                .map(|state| (state.writer.depth(), state.writer.style(), state.writer.is_merging()))?;
            let value =
                if style.formats_deeply && is_container(value) { document.host().format_deeply(value)? } else { value };
            let mut encoder = Self { document, frame, steps: 0, is_merging, trail: Vec::new() };
            encoder.value(value, depth).map_err(|failure| encoder.locate(failure))?;
            document.write(|writer| writer.end_value(frame))
        })
    }

    fn value(&mut self, value: Value, depth: usize) -> Result<(), Failure> {
        let ruby = self.document.ruby();
        self.steps += 1;
        interrupts::check(&ruby, self.steps)?;
        // SAFETY: the scalar is written before any call into Ruby.
        if let Some(scalar) = unsafe { scalar::scalar(value) } {
            return self.emit(|out| out.scalar(scalar));
        }
        stack::check(depth).map_err(Failure::Ours)?;
        if depth > MAX_DEPTH {
            Err(Refusal::TooDeep.into())
        } else if scalar::is_exactly(value, ruby.class_array()) {
            self.array(RArray::try_convert(value)?, depth + 1)
        } else if scalar::is_exactly(value, ruby.class_hash()) {
            self.hash(RHash::try_convert(value)?, depth + 1)
        } else if let Some(scalar) = time::to_scalar(self.document.host(), self.document.time_formats(), value)? {
            self.emit(|out| out.scalar(scalar))
        } else if scalar::is_exactly(value, Raw::class(&ruby)) && !self.is_merging {
            let raw = <&Raw>::try_convert(value)?;
            self.emit(|out| out.scalar(Scalar::Raw(&raw.0)))
        } else if RBignum::from_value(value).is_some() {
            let digits = value.to_r_string()?;
            // SAFETY: the digits are written before any call into Ruby.
            let digits = unsafe { digits.as_str() }?;
            self.emit(|out| out.scalar(Scalar::Digits(digits)))
        } else {
            // A container counts itself. Anything else counts here, or a chain of `as_json` could be endless.
            let simpler = self.document.host().simplify(value)?;
            if self.is_merging && is_container(simpler) && !is_container(value) {
                self.emit(|out| out.begin_opaque())?;
            }
            let counts_itself =
                scalar::is_exactly(simpler, ruby.class_array()) || scalar::is_exactly(simpler, ruby.class_hash());
            self.value(simpler, depth + usize::from(!counts_itself))
        }
    }

    /// The length is read anew at each step, because an element's `as_json` may change the array.
    fn array(&mut self, array: RArray, depth: usize) -> Result<(), Failure> {
        let mut index = 0;
        while index < array.len() {
            let element = array.entry(index as isize)?;
            self.emit(|out| out.begin_element(index))?;
            self.value(element, depth).inspect_err(|failure| self.retrace(failure, || index.to_string()))?;
            index += 1;
        }
        self.emit(|out| out.end_array(index))
    }

    fn hash(&mut self, mut hash: RHash, depth: usize) -> Result<(), Failure> {
        match (has_distinct_names(hash)?, self.is_merging) {
            (true, _) => {}
            (false, true) => self.document.state()?.writer.note_unlike_keys(),
            (false, false) => hash = self.document.host().stringify_keys(hash)?,
        }
        let (mut index, mut fault) = (0, None);
        hash.foreach(|key: Value, value: Value| match self.member(index, key, value, depth) {
            Ok(()) => {
                index += 1;
                Ok(ForEach::Continue)
            }
            Err(Failure::Ours(ours)) => {
                fault = Some(ours);
                Ok(ForEach::Stop)
            }
            Err(Failure::Theirs(error)) => Err(error),
        })?;
        fault.map_or_else(|| self.emit(|out| out.end_object(index)), |fault| Err(Failure::Ours(fault)))
    }

    #[inline]
    fn member(&mut self, index: usize, key: Value, value: Value, depth: usize) -> Result<(), Failure> {
        let is_other = self.is_merging && RString::from_value(key).is_none();
        // SAFETY: each use of a text ends before the next call into Ruby.
        let text = |key| unsafe { scalar::text(key) };
        let key = if self.is_merging && text(key).is_none() { self.document.host().text(key)?.as_value() } else { key };
        let name = || text(key).unwrap_or_default();
        self.emit(|out| out.begin_member(index, name(), is_other))?;
        self.value(value, depth).inspect_err(|failure| self.retrace(failure, || name().chars().take(64).collect()))
    }

    #[inline]
    fn emit(&self, write: impl FnOnce(&mut ValueWriter<'_>) -> Result<(), Refusal>) -> Result<(), Failure> {
        Ok(write(&mut self.document.state()?.writer.value(self.frame)?)?)
    }

    fn retrace(&mut self, failure: &Failure, step: impl FnOnce() -> String) {
        if let Failure::Ours(_) = failure {
            self.trail.push(step());
        }
    }

    #[cold]
    fn locate(&mut self, failure: Failure) -> Error {
        let fault = match failure {
            Failure::Ours(fault) => fault,
            Failure::Theirs(error) => return error,
        };
        self.trail.extend(Some(self.document.path()).filter(|path| !path.is_empty()));
        self.trail.reverse();
        fault.at(&self.document.ruby(), &self.trail.join("."))
    }
}

/// Whether `value` is an Array or a Hash, of any subclass.
fn is_container(value: Value) -> bool {
    RArray::from_value(value).is_some() || RHash::from_value(value).is_some()
}

/// Whether the keys are text, and no two of them have the same name.
fn has_distinct_names(hash: RHash) -> Result<bool, Error> {
    let (mut symbols, mut texts) = (0, 0);
    hash.foreach(|key: Value, _: Value| {
        symbols += usize::from(scalar::is_symbol(key));
        // SAFETY: the text is not kept.
        texts += usize::from(unsafe { scalar::text(key) }.is_some());
        Ok(ForEach::Continue)
    })?;
    Ok(texts == hash.len() && (symbols == texts || symbols == 0 && (texts == 1 || !hash.funcall(*IS_IDENTITY, ())?)))
}
