//! The Ruby exception for each failure. The classes are in `lib/props_template/errors.rb`.

use magnus::{error::ErrorType, prelude::*, Error, ExceptionClass, RModule, Ruby};
use props_engine::Error as Refusal;

/// How many steps of a path a message shows. A circular value has hundreds.
const STEPS_SHOWN: usize = 16;

/// The exception for a call that the engine refused.
#[cold]
pub fn refused(ruby: &Ruby, refusal: Refusal) -> Error {
    let name = match refusal {
        Refusal::KeyInArray | Refusal::ValueNotAlone => "InvalidScopeForObjError",
        Refusal::ArrayNotAlone | Refusal::IdOnArray => "InvalidScopeForArrayError",
        Refusal::ElementOutsideArray => "InvalidScopeForChildError",
        Refusal::TooDeep => "NestingError",
        Refusal::Reentered | Refusal::Unfinished | Refusal::BrokenStream => "StateError",
    };
    class(ruby, name).map_or_else(|error| error, |class| Error::new(class, refusal.to_string()))
}

/// Adds the key path to an error about text or nesting. Any other is given back as it is.
#[cold]
pub fn located(ruby: &Ruby, error: Error, path: &str) -> Error {
    if is_jump(&error) {
        return error;
    }
    let Ok(nesting_error) = class(ruby, "NestingError") else { return error };
    let (class, cause) = if error.is_kind_of(ruby.exception_encoding_error()) {
        let message = error.value().and_then(|exception| exception.funcall("message", ()).ok());
        (ruby.exception_encoding_error(), message.unwrap_or_else(|| error.to_string()))
    } else if error.is_kind_of(nesting_error) {
        (nesting_error, Refusal::TooDeep.to_string())
    } else if error.is_kind_of(ruby.exception_sys_stack_error()) {
        (nesting_error, "the document is circular or nests deeper than the stack allows".into())
    } else {
        return error;
    };
    let place = match path.match_indices('.').nth(STEPS_SHOWN - 1) {
        Some((end, _)) => format!("{}...", &path[..end]),
        None if path.is_empty() => "the root".into(),
        None => path.into(),
    };
    Error::new(class, format!("{cause}, at {}", place.replace('\0', "\\0")))
}

/// Whether `error` is a `break`, `throw` or the like. Calling Ruby while one is held can crash.
pub fn is_jump(error: &Error) -> bool {
    matches!(error.error_type(), ErrorType::Jump(_))
}

fn class(ruby: &Ruby, name: &str) -> Result<ExceptionClass, Error> {
    ruby.class_object().const_get::<_, RModule>("Props")?.const_get(name)
}
