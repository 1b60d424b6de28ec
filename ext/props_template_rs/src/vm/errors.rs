//! The Ruby exception for each failure. The classes are in `lib/props_template/errors.rb`.

use magnus::{prelude::*, Error, Exception, ExceptionClass, RModule, RString, Ruby};
use props_engine::Error as Refusal;

/// How many steps of a path a message shows. A circular value has hundreds.
const STEPS_SHOWN: usize = 16;

/// Why a write stopped. Only our own faults are reworded, so an application's error passes through untouched.
pub enum Failure {
    Ours(Fault),
    Theirs(Error),
}

/// A failure that this gem found, before it is an exception.
pub enum Fault {
    Refused(Refusal),
    StackExhausted,
    /// Text with no UTF-8 form, and the reason.
    Text(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Theirs(error)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Ours(Fault::Refused(refusal))
    }
}

impl Fault {
    /// The exception to raise. Those about text or nesting name `path`.
    #[cold]
    pub fn at(self, ruby: &Ruby, path: &str) -> Error {
        let located = |cause: &str| format!("{cause}, at {}", place(path));
        let (class, message) = match self {
            Self::Text(cause) => return text_error(ruby, ruby.str_new(&located(&cause))),
            Self::StackExhausted => (class(ruby, "NestingError"), exhausted_stack_message(path)),
            Self::Refused(Refusal::TooDeep) => (class(ruby, "NestingError"), located(&Refusal::TooDeep.to_string())),
            Self::Refused(refusal) => (class_for(ruby, refusal), refusal.to_string()),
        };
        class.map_or_else(|error| error, |class| Error::new(class, message))
    }
}

pub fn exhausted_stack_message(path: &str) -> String {
    format!("the document is circular or nests deeper than the stack allows, at {}", place(path))
}

/// The exception class `Props::name`.
pub fn class(ruby: &Ruby, name: &str) -> Result<ExceptionClass, Error> {
    props(ruby)?.const_get(name)
}

/// An `ArgumentError` that `rescue Props::Error` catches.
#[cold]
pub fn argument_error(ruby: &Ruby, message: &str) -> Error {
    foreign_error(ruby, ruby.exception_arg_error(), message)
}

/// The same for a `TypeError`.
#[cold]
pub fn type_error(ruby: &Ruby, message: &str) -> Error {
    foreign_error(ruby, ruby.exception_type_error(), message)
}

fn foreign_error(ruby: &Ruby, class: ExceptionClass, message: &str) -> Error {
    let maker = props(ruby).and_then(|props| props.const_get::<_, RModule>("ForeignError"));
    maker
        .and_then(|maker| maker.funcall::<_, _, Exception>("of", (class, message)))
        .map_or_else(|error| error, Error::from)
}

fn props(ruby: &Ruby) -> Result<RModule, Error> {
    ruby.class_object().const_get("Props")
}

fn text_error(ruby: &Ruby, message: RString) -> Error {
    let error =
        class(ruby, "TextError").and_then(|class| class.funcall::<_, _, Exception>("for_application", (message,)));
    error.map_or_else(|error| error, Error::from)
}

fn class_for(ruby: &Ruby, refusal: Refusal) -> Result<ExceptionClass, Error> {
    let name = match refusal {
        Refusal::KeyInArray | Refusal::ValueNotAlone | Refusal::Unmergeable => "InvalidScopeForObjError",
        Refusal::ArrayNotAlone | Refusal::IdOnArray => "InvalidScopeForArrayError",
        Refusal::ElementOutsideArray => "InvalidScopeForChildError",
        Refusal::TooDeep => "NestingError",
        Refusal::Reentered | Refusal::Unfinished | Refusal::BrokenStream => "StateError",
        Refusal::OutOfMemory => return Ok(ruby.exception_no_mem_error()),
    };
    class(ruby, name)
}

fn place(path: &str) -> String {
    let shown = match path.match_indices('.').nth(STEPS_SHOWN - 1) {
        Some((end, _)) => format!("{}...", &path[..end]),
        None if path.is_empty() => "the root".into(),
        None => path.into(),
    };
    shown.replace('\0', "\\0")
}
