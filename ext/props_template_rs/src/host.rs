//! The way back: every call from the binding up into `lib/`.
//!
//! Each function is one method of `Props::_Host` in `sig/`, which the documents implement.

use magnus::value::LazyId;
use magnus::{block::Proc, prelude::*, ArgList, Error, RArray, RClass, RHash, RString, Ruby, TryConvert, Value};

use crate::vm::errors::{self, Failure, Fault};
use crate::vm::jumps;

/// Calls a method of the host, and looks its name up only once.
macro_rules! ask {
    ($host:expr, $name:literal, $arguments:expr) => {{
        static NAME: LazyId = LazyId::new($name);
        $host.call(&NAME, $arguments)
    }};
}

/// The Unix times at which it starts and ends, if it does, and its offset unless that is UTC itself.
pub type ZonePeriod = (Option<i64>, Option<i64>, Option<i32>);

/// The Ruby half of a document.
#[derive(Clone, Copy)]
pub struct Host(pub Value);

impl Host {
    /// Reads a `set!` that has options, a collection or attribute names.
    pub fn set_call(self, key: Value, arguments: RArray, block: Option<Proc>) -> Result<(), Error> {
        ask!(self, "set_call", (key, arguments, block)).map(drop::<Value>)
    }

    /// Reads an `array!` that is more than an Array and a block.
    pub fn array_call(self, arguments: RArray, block: Option<Proc>) -> Result<(), Error> {
        ask!(self, "array_call", (arguments, block)).map(drop::<Value>)
    }

    /// Reads a `child!` that is more than a block.
    pub fn child_call(self, arguments: RArray, block: Option<Proc>) -> Result<(), Error> {
        ask!(self, "child_call", (arguments, block)).map(drop::<Value>)
    }

    /// Whether a Hash of some subclass, or one given as keywords, is options rather than a value.
    pub fn is_options(self, value: Value) -> Result<bool, Error> {
        ask!(self, "options?", (value,))
    }

    /// Reports a call of the missing method `name`, which ends in `!` or `=`.
    pub fn odd_method(self, name: Value) -> Result<(), Error> {
        ask!(self, "odd_method", (name,)).map(drop::<Value>)
    }

    /// Reports an Array among the attributes of `extract!` that is not a pair.
    pub fn odd_attribute(self, attribute: RArray) -> Result<(), Error> {
        ask!(self, "odd_attribute", (attribute,)).map(drop::<Value>)
    }

    /// The kind of deferment, if `options` ask for one with no settings and for nothing else.
    pub fn plain_deferment(self, options: RHash) -> Result<Option<RString>, Error> {
        ask!(self, "plain_deferment", (options,))
    }

    /// Whether `exception`, which left the block under `key` in the innermost node, has been dealt with.
    pub fn rescue_block(self, key: Value, exception: Value) -> Result<bool, Error> {
        ask!(self, "rescue_block", (key, exception))
    }

    /// The records of `items`, if it is a relation.
    pub fn records_of(self, items: Value) -> Result<Option<RArray>, Error> {
        ask!(self, "records_of", (items,))
    }

    /// `key` in the innermost node's key format.
    pub fn format_key(self, key: RString) -> Result<Value, Error> {
        ask!(self, "format_key", (key,))
    }

    /// A copy of `value` in which the keys of every Hash are in the innermost node's key format.
    pub fn format_deeply(self, value: Value) -> Result<Value, Error> {
        ask!(self, "format_deeply", (value,))
    }

    /// The error for content that cannot be merged, under the quoted `key` if that is known.
    pub fn merge_error(self, key: RString, is_null: bool) -> Result<magnus::Exception, Error> {
        ask!(self, "merge_error", (key, is_null))
    }

    /// Any object as a String of valid UTF-8.
    pub fn text(self, value: Value) -> Result<RString, Failure> {
        ask!(self, "text", (value,)).map_err(|error| self.blame(error))
    }

    /// The name of a Hash key that is neither a String nor a Symbol, in a merging document.
    pub fn hash_key(self, key: Value) -> Result<RString, Failure> {
        ask!(self, "hash_key", (key,)).map_err(|error| self.blame(error))
    }

    /// What to write for a late `value`, when a later block under its key has written an array.
    pub fn before_array(self, value: Value) -> Result<Value, Error> {
        ask!(self, "before_array", (value,))
    }

    /// One step from any object towards a core value.
    pub fn simplify(self, value: Value) -> Result<Value, Failure> {
        ask!(self, "simplify", (value,)).map_err(|error| self.blame(error))
    }

    /// A copy of `hash` whose keys are distinct Strings of valid UTF-8.
    pub fn stringify_keys(self, hash: RHash) -> Result<RHash, Failure> {
        ask!(self, "stringify_keys", (hash,)).map_err(|error| self.blame(error))
    }

    /// An id that is no plain scalar, as a `Props::Native::Raw`.
    pub fn encode_id(self, id: Value) -> Result<Value, Error> {
        ask!(self, "encode_id", (id,))
    }

    /// The digits of a second to write the date or time class `class` with, if its stock methods write ISO 8601.
    pub fn time_precision(self, class: RClass) -> Result<Option<u8>, Error> {
        ask!(self, "time_precision", (class,))
    }

    /// How to read the attribute `name` of `class` from its raw value, if its reader and its type are stock.
    pub fn column_plan(self, class: Value, name: Value, is_chain: bool) -> Result<Option<Value>, Error> {
        ask!(self, "column_plan", (class, name, is_chain))
    }

    /// The value of the view's own call on `record`, and whether its JSON is that of `reading`.
    pub fn prove_column(
        self,
        record: Value,
        name: Value,
        is_chain: bool,
        reading: Value,
    ) -> Result<(Value, bool), Error> {
        ask!(self, "prove_column", (record, name, is_chain, reading))
    }

    /// The value of a JSON column's `text`, unless that is null or invalid.
    pub fn parse_column(self, text: RString) -> Result<Option<Value>, Error> {
        ask!(self, "parse_column", (text,))
    }

    /// Whether `id` and the digits of `version` make up the cache key that `record` itself gives.
    pub fn prove_cache_key(self, record: Value, id: Value, version: Option<RString>) -> Result<bool, Error> {
        ask!(self, "prove_cache_key", (record, id, version))
    }

    /// What the cache keys of `class` begin with, if they are the stock ones with a version.
    pub fn model_cache_key(self, class: Value) -> Result<Option<RString>, Error> {
        ask!(self, "model_cache_key", (class,))
    }

    /// Whether the method `name` of the builder class `class` does nothing but set that key.
    pub fn is_plain_key(self, class: Value, name: Value) -> Result<bool, Error> {
        ask!(self, "plain_key?", (class, name))
    }

    /// `Time.zone`.
    pub fn time_zone(self) -> Result<Value, Error> {
        ask!(self, "time_zone", ())
    }

    /// The period of `zone` at a Unix time, unless the zone is unusual.
    pub fn zone_period(self, zone: Value, seconds: i64) -> Result<Option<ZonePeriod>, Error> {
        ask!(self, "zone_period", (zone, seconds))
    }

    /// Hands a streamed document's next bytes to its reader.
    pub fn send_chunk(self, chunk: RString) -> Result<(), Error> {
        ask!(self, "send_chunk", (chunk,)).map(drop::<Value>)
    }

    /// A `NestingError` with `message` in place of `overflow`, if the document's nesting is what caused that.
    pub fn explain_overflow(self, overflow: Value, message: RString) -> Result<Option<magnus::Exception>, Error> {
        ask!(self, "explain_overflow", (overflow, message))
    }

    fn call<T: TryConvert>(self, name: &LazyId, arguments: impl ArgList) -> Result<T, Error> {
        self.0.funcall(**name, arguments)
    }

    /// The host raises classes of its own for a value that it cannot convert.
    #[cold]
    fn blame(self, error: Error) -> Failure {
        let ruby = Ruby::get_with(self.0);
        let is = |name| !jumps::is_jump(&error) && errors::class(&ruby, name).is_ok_and(|it| error.is_kind_of(it));
        if is("CircularValueError") {
            return Failure::Ours(Fault::StackExhausted);
        }
        let message = is("TextError").then(|| error.value()?.funcall("message", ()).ok()).flatten();
        message.map_or(Failure::Theirs(error), |message| Failure::Ours(Fault::Text(message)))
    }
}
