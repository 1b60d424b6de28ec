//! The control bytes that a merging [`Writer`](crate::writer::Writer) leaves among its JSON, which has none of its own.
//!
//! The first three are whitespace to a JSON parser, and are part of the cache entry's format.

/// Before a key that was no String. It differs from the String of its name until the document ends.
pub(crate) const OTHER_KEY: u8 = b'\t';
/// Before an array or object that stands for neither an Array nor a Hash, and so merges with nothing. Before a
/// string, it says that the string's text is JSON, to stand in the document exactly as it is.
pub(crate) const OPAQUE: u8 = b'\r';
/// Between the members of an object that may have two keys of one name.
pub(crate) const UNSETTLED: u8 = b'\n';
/// Before a block's content, which merges with the key's earlier value instead of replacing it.
pub(crate) const BLOCK: u8 = 0x01;
/// In place of the content of a block that wrote nothing.
pub(crate) const BLANK: u8 = 0x02;
/// Before an object that stands in place of a member, and merges deeply into the object around it.
pub(crate) const DEEP: u8 = 0x03;
/// Before the index of a hole, in a sketch that never leaves the writer's caller.
pub(crate) const HOLE: u8 = 0x04;

pub(crate) fn are_in(bytes: &[u8]) -> bool {
    // A fold with no early exit is what the compiler vectorises.
    bytes.chunks(256).any(|run| run.iter().fold(false, |found, byte| found | (*byte < b' ')))
}

/// The length of the string that starts `json`, with its quotes.
pub(crate) fn string_length(json: &[u8]) -> Option<usize> {
    let mut at = json.starts_with(b"\"").then_some(1)?;
    loop {
        at += json.get(at..)?.iter().position(|byte| matches!(byte, b'"' | b'\\'))?;
        if json[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}
