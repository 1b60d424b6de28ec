//! Walks a Ruby value that is not a plain scalar.

use magnus::r_hash::ForEach;
use magnus::{prelude::*, Error, RArray, RBignum, RHash, RString, TypedData, Value};
use props_engine::{Error as Refusal, FrameId, Scalar, ValueWriter, MAX_DEPTH};

use crate::document::Handle;
use crate::raw::Raw;
use crate::{errors, scalar, stack, time};

pub struct Encoder<'a> {
    document: Handle<'a>,
    frame: FrameId,
    /// The way from a failure back out to the value's root. It fills as the error passes up.
    trail: Vec<String>,
}

impl<'a> Encoder<'a> {
    /// Writes `value` into the open value `frame`, and ends the frame whatever happens.
    pub fn write(document: Handle<'a>, frame: FrameId, value: Value) -> Result<(), Error> {
        let mut encoder = Self { document, frame, trail: Vec::new() };
        let depth = document.state()?.writer.depth();
        document.inside(frame, || {
            encoder.value(value, depth).map_err(|error| encoder.locate(error))?;
            document.write(|writer| writer.end_value(frame))
        })
    }

    fn value(&mut self, value: Value, depth: usize) -> Result<(), Error> {
        // SAFETY: the scalar is written before any call into Ruby.
        if let Some(scalar) = unsafe { scalar::scalar(value) } {
            return self.emit(|out| out.scalar(scalar));
        }
        let ruby = self.document.ruby();
        stack::check(&ruby, depth)?;
        if depth > MAX_DEPTH {
            Err(errors::refused(&ruby, Refusal::TooDeep))
        } else if scalar::is_exactly(value, ruby.class_array()) {
            self.array(RArray::try_convert(value)?, depth + 1)
        } else if scalar::is_exactly(value, ruby.class_hash()) {
            self.hash(RHash::try_convert(value)?, depth + 1)
        } else if let Some(scalar) = time::to_scalar(self.document, value)? {
            self.emit(|out| out.scalar(scalar))
        } else if scalar::is_exactly(value, Raw::class(&ruby)) {
            let raw = <&Raw>::try_convert(value)?;
            self.emit(|out| out.scalar(Scalar::Raw(&raw.0)))
        } else if RBignum::from_value(value).is_some() {
            let digits = value.to_r_string()?.to_string()?;
            self.emit(|out| out.scalar(Scalar::Digits(&digits)))
        } else {
            self.value(self.document.call("simplify", (value,))?, depth + 1)
        }
    }

    /// The length is read anew at each step, because an element's `as_json` may change the array.
    fn array(&mut self, array: RArray, depth: usize) -> Result<(), Error> {
        let mut index = 0;
        while index < array.len() {
            let element = array.entry(index as isize)?;
            self.emit(|out| out.begin_element(index))?;
            self.value(element, depth).inspect_err(|_| self.trail.push(index.to_string()))?;
            index += 1;
        }
        self.emit(|out| out.end_array(index))
    }

    fn hash(&mut self, hash: RHash, depth: usize) -> Result<(), Error> {
        let hash = if has_distinct_names(hash)? { hash } else { self.document.call("stringify_keys", (hash,))? };
        let mut index = 0;
        hash.foreach(|key: Value, value: Value| {
            // SAFETY: each use of the text ends before the next call into Ruby.
            let name = || unsafe { scalar::text(key) };
            match name() {
                Some(name) => self.emit(|out| out.begin_member(index, name))?,
                None => {
                    let converted = self.document.call::<String>("text", (key,))?;
                    self.emit(|out| out.begin_member(index, &converted))?;
                }
            }
            self.value(value, depth).inspect_err(|_| self.trail.push(name().unwrap_or("?").into()))?;
            index += 1;
            Ok(ForEach::Continue)
        })?;
        self.emit(|out| out.end_object(index))
    }

    #[inline]
    fn emit(&self, write: impl FnOnce(&mut ValueWriter<'_>)) -> Result<(), Error> {
        self.document.write(|writer| writer.value(self.frame).map(|mut out| write(&mut out)))
    }

    #[cold]
    fn locate(&mut self, error: Error) -> Error {
        self.trail.extend(Some(self.document.path()).filter(|path| !path.is_empty()));
        self.trail.reverse();
        errors::located(&self.document.ruby(), error, &self.trail.join("."))
    }
}

/// Whether the keys are all Symbols or all Strings, so that no two have the same name.
fn has_distinct_names(hash: RHash) -> Result<bool, Error> {
    let (mut symbols, mut strings) = (0, 0);
    hash.foreach(|key: Value, _: Value| {
        symbols += usize::from(scalar::is_symbol(key));
        strings += usize::from(RString::from_value(key).is_some());
        Ok(ForEach::Continue)
    })?;
    Ok(symbols.max(strings) == hash.len())
}
