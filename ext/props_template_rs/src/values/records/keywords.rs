//! The named values that a plan is made from.

use magnus::{Error, RHash, Ruby, Symbol, TryConvert};

use crate::vm::errors;

#[derive(Clone, Copy)]
pub struct Keywords(pub RHash);

impl Keywords {
    /// One that is missing is nil.
    pub fn get<T: TryConvert>(self, name: &str) -> Result<T, Error> {
        self.0.lookup(Ruby::get_with(self.0).sym_new(name))
    }

    /// The name of the Symbol under `name`.
    pub fn word(self, name: &str) -> Result<String, Error> {
        self.get::<Symbol>(name)?.name().map(String::from)
    }

    pub fn unknown(self, word: &str) -> Error {
        errors::argument_error(&Ruby::get_with(self.0), &format!("a plan cannot have {word}"))
    }
}
