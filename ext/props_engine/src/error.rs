//! The ways a call can be refused.

use std::fmt;

use crate::writer::MAX_DEPTH;

/// A refused call. Except for [`Error::BrokenStream`], the document is as it was before the call.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Error {
    /// A key was set where an array is being written.
    KeyInArray,
    /// An array was begun in a node that already has content.
    ArrayNotAlone,
    /// An element was added where no array is being written.
    ElementOutsideArray,
    /// A whole value, such as `null`, was combined with other content in one node.
    ValueNotAlone,
    /// An element that must carry an id was made an array.
    IdOnArray,
    /// The document nests deeper than [`MAX_DEPTH`].
    TooDeep,
    /// The writer was entered again while a value was half written.
    Reentered,
    /// The document was finished while a node was open.
    Unfinished,
    /// Part of a failed node had been sent, or the reader went away.
    BrokenStream,
    /// In a merging writer, content of one kind met content of another.
    Unmergeable,
    /// There is no memory for the document to grow into.
    OutOfMemory,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::KeyInArray => "a key cannot be set in a block that holds an array: put it in a child!, or the array under a key",
            Self::ArrayNotAlone => "array! must be the only content of its block: put it under a key, as in `json.items { json.array! ... }`",
            Self::ElementOutsideArray => "child! can only be used in a `array!` with no arguments",
            Self::ValueNotAlone => "null! must be the only content of its block: for a null key, write `json.name nil`",
            Self::IdOnArray => "id_key needs each element to be an object, not an array: remove it, or put the array under a key",
            Self::TooDeep => {
                return write!(f, "the document is circular or nests over {MAX_DEPTH} deep");
            }
            Self::Reentered => "the builder was called while it was writing a value: an as_json must not use `json`",
            Self::Unfinished => "result! was called inside an open block",
            Self::BrokenStream => "the stream cannot go on after a failure in bytes already sent",
            Self::Unmergeable => "these values cannot be merged",
            Self::OutOfMemory => "failed to allocate memory for the JSON document",
        })
    }
}

impl std::error::Error for Error {}
