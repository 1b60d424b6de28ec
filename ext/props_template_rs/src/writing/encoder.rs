//! Walks a Ruby value that is not a plain scalar.

use magnus::r_hash::ForEach;
use magnus::value::{Lazy, LazyId};
use magnus::{prelude::*, Error, RArray, RBignum, RHash, RString, TypedData, Value};
use props_engine::{Dialect, Encoding, Error as Refusal, FrameId, Place, Scalar, ValueWriter, MAX_DEPTH};

use crate::document::Handle;
use crate::values::{raw::Raw, scalar, time};
use crate::vm::errors::Failure;
use crate::vm::{constant, interrupts, stack};

static VERBATIM: Lazy<Value> = Lazy::new(|ruby| constant(ruby, &["Props", "Jbuilder", "Verbatim"]));
static IS_IDENTITY: LazyId = LazyId::new("compare_by_identity?");

pub struct Encoder<'a> {
    document: Handle<'a>,
    frame: FrameId,
    steps: usize,
    /// Jbuilder's has to know which parts were Hashes and which keys were Strings.
    dialect: Dialect,
    encoding: Encoding,
    /// Where the value that is being walked stands in the choice of fields.
    place: Place,
    /// The way from a fault back out to the value's root. It fills only as the fault passes up, when no Ruby runs.
    trail: Vec<String>,
}

impl<'a> Encoder<'a> {
    /// Writes `value` into the open value `frame`, and ends the frame whatever happens.
    pub fn write(document: Handle<'a>, frame: FrameId, value: Value) -> Result<(), Error> {
        Self::write_from(document, frame, || formatted(document, value))
    }

    /// The same for the value that `find` gives.
    pub fn write_from(
        document: Handle<'a>,
        frame: FrameId,
        find: impl FnOnce() -> Result<Value, Error>,
    ) -> Result<(), Error> {
        document.inside(frame, || {
            let value = find()?;
            let (mut encoder, depth) = {
                let writer = &document.state()?.writer;
                let (dialect, encoding, place) = (writer.dialect(), writer.encoding(), writer.place());
                (Self { document, frame, steps: 0, dialect, encoding, place, trail: Vec::new() }, writer.depth())
            };
            encoder.value(value, depth).map_err(|failure| encoder.locate(failure))?;
            document.write(|writer| writer.end_value(frame))
        })
    }

    fn value(&mut self, value: Value, depth: usize) -> Result<(), Failure> {
        let ruby = self.document.ruby();
        self.steps += 1;
        interrupts::check(&ruby, self.steps)?;
        // SAFETY: the scalar is written before any call into Ruby.
        if let Some(scalar) = unsafe { scalar::scalar(value) }.filter(|&scalar| self.encoding.agrees_on(scalar)) {
            return self.emit(|out| out.scalar(scalar));
        }
        stack::check(depth).map_err(Failure::Ours)?;
        if depth > MAX_DEPTH {
            Err(Refusal::TooDeep.into())
        } else if scalar::is_exactly(value, ruby.class_array()) {
            self.array(RArray::try_convert(value)?, depth + 1)
        } else if scalar::is_exactly(value, ruby.class_hash()) {
            self.hash(RHash::try_convert(value)?, depth + 1)
        } else if let Some(scalar) = self.time(value)? {
            self.emit(|out| out.scalar(scalar))
        } else if scalar::is_exactly(value, Raw::class(&ruby)) && self.dialect == Dialect::Props {
            let raw = <&Raw>::try_convert(value)?;
            self.emit(|out| out.scalar(Scalar::Raw(&raw.0)))
        } else if self.dialect == Dialect::Jbuilder && scalar::is_exactly(value, ruby.get_inner(&VERBATIM)) {
            let json = RString::try_convert(value)?;
            // SAFETY: the text is written before any call into Ruby.
            let json = unsafe { json.as_str() }?;
            self.emit(|out| out.verbatim(json))
        } else if RBignum::from_value(value).is_some() {
            let digits = value.to_r_string()?;
            // SAFETY: the digits are written before any call into Ruby.
            let digits = unsafe { digits.as_str() }?;
            self.emit(|out| out.scalar(Scalar::Digits(digits)))
        } else {
            // A container counts itself. Anything else counts here, or a chain of `as_json` could be endless.
            let simpler = self.document.host().simplify(value)?;
            if self.dialect == Dialect::Jbuilder && is_container(simpler) && !is_container(value) {
                self.emit(|out| out.begin_opaque())?;
            }
            let counts_itself =
                scalar::is_exactly(simpler, ruby.class_array()) || scalar::is_exactly(simpler, ruby.class_hash());
            self.value(simpler, depth + usize::from(!counts_itself))
        }
    }

    /// `value` as a scalar, if it is a date or a time that can be written natively.
    fn time(&self, value: Value) -> Result<Option<Scalar<'static>>, Error> {
        if self.encoding.has_own_times {
            return Ok(None);
        }
        time::to_scalar(self.document.host(), self.document.time_formats(), value)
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
        let may_have_twins = !has_distinct_names(hash)?;
        if may_have_twins && self.dialect == Dialect::Props {
            hash = self.document.host().stringify_keys(hash)?;
        }
        let (mut index, mut fault) = (0, None);
        hash.foreach(|key: Value, value: Value| match self.member(index, key, value, depth) {
            Ok(is_written) => {
                index += usize::from(is_written);
                Ok(ForEach::Continue)
            }
            Err(Failure::Ours(ours)) => {
                fault = Some(ours);
                Ok(ForEach::Stop)
            }
            Err(Failure::Theirs(error)) => Err(error),
        })?;
        if let Some(fault) = fault {
            return Err(Failure::Ours(fault));
        }
        if may_have_twins && self.dialect == Dialect::Jbuilder && index > 1 {
            self.document.state()?.writer.note_unlike_keys(self.frame)?;
        }
        self.emit(|out| out.end_object(index))
    }

    /// Gives `false` for a key that is not chosen.
    #[inline]
    fn member(&mut self, index: usize, key: Value, value: Value, depth: usize) -> Result<bool, Failure> {
        let is_string =
            RString::from_value(key).is_some() || (self.encoding.stringifies_odd_keys && !scalar::is_symbol(key));
        let is_other = self.dialect == Dialect::Jbuilder && !is_string;
        // SAFETY: each use of a text ends before the next call into Ruby.
        let text = |key| unsafe { scalar::text(key) };
        let key = if self.dialect == Dialect::Jbuilder && text(key).is_none() {
            self.document.host().hash_key(key)?.as_value()
        } else {
            key
        };
        let name = || text(key).unwrap_or_default();
        let outer = self.place;
        if !outer.is_whole() {
            let Some(inner) = self.document.state()?.writer.enter(outer, name()) else { return Ok(false) };
            self.place = inner;
        }
        self.emit(|out| out.begin_member(index, name(), is_other))?;
        self.value(value, depth).inspect_err(|failure| self.retrace(failure, || name().chars().take(64).collect()))?;
        self.place = outer;
        Ok(true)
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

/// `value`, with the innermost node's key format applied inside it if that is asked for.
pub fn formatted(document: Handle<'_>, value: Value) -> Result<Value, Error> {
    let formats_deeply = document.state()?.writer.style().formats_deeply;
    if formats_deeply && is_container(value) {
        return document.host().format_deeply(value);
    }
    Ok(value)
}

/// Whether `value` is an Array or a Hash, of any subclass.
pub fn is_container(value: Value) -> bool {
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
