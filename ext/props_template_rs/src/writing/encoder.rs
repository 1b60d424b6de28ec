//! Walks a Ruby value that is not a plain scalar.

use magnus::r_hash::ForEach;
use magnus::value::LazyId;
use magnus::{prelude::*, Error, RArray, RBignum, RHash, TypedData, Value};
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
    /// The way from a fault back out to the value's root. It fills only as the fault passes up, when no Ruby runs.
    trail: Vec<String>,
}

impl<'a> Encoder<'a> {
    /// Writes `value` into the open value `frame`, and ends the frame whatever happens.
    pub fn write(document: Handle<'a>, frame: FrameId, value: Value) -> Result<(), Error> {
        document.inside(frame, || {
            let mut encoder = Self { document, frame, steps: 0, trail: Vec::new() };
            let depth = document.state()?.writer.depth();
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
        } else if let Some(scalar) = time::to_scalar(self.document.host(), self.document.stock_methods(), value)? {
            self.emit(|out| out.scalar(scalar))
        } else if scalar::is_exactly(value, Raw::class(&ruby)) {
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
            let is_container =
                scalar::is_exactly(simpler, ruby.class_array()) || scalar::is_exactly(simpler, ruby.class_hash());
            self.value(simpler, depth + usize::from(!is_container))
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

    fn hash(&mut self, hash: RHash, depth: usize) -> Result<(), Failure> {
        let hash = if has_distinct_names(hash)? { hash } else { self.document.host().stringify_keys(hash)? };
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
        // SAFETY: each use of the text ends before the next call into Ruby.
        let name = || unsafe { scalar::text(key) }.unwrap_or_default();
        self.emit(|out| out.begin_member(index, name()))?;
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
