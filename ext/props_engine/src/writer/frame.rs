//! The writer's stack.

use crate::features::dig::DigPath;
use crate::features::fields::Place;
use crate::features::registers::RegisterMark;
use crate::spelling::key::{Key, MemberId};

/// Names an open frame.
#[derive(Debug, Clone, Copy)]
#[must_use = "a frame must be closed or rolled back"]
pub struct FrameId {
    pub(crate) index: usize,
    pub(crate) serial: u64,
}

impl FrameId {
    /// How many frames enclose this one.
    #[inline]
    pub fn nesting(self) -> usize {
        self.index
    }
}

/// Settings that a node hands down to those inside it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Style {
    /// Leave out keys whose value is `null`.
    pub ignore_nil: bool,
    /// Which of the caller's key formats applies. The writer only scopes it.
    pub key_format: u16,
    /// Whether that format also applies inside values. The writer only scopes it.
    pub formats_deeply: bool,
}

/// Something open, and the checkpoint taken just before it opened.
#[derive(Debug)]
pub(crate) struct Frame {
    pub kind: Kind,
    pub serial: u64,
    pub outer: Level,
    pub offset: usize,
    pub registers: RegisterMark,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Node(Segment),
    Group,
    /// One value as the whole content of the enclosing node.
    Value,
    /// The value of the hole with this index.
    Filling(usize, Segment),
    Dig(Box<Dig>),
    Capture(Reads),
}

/// Counts the times that content has depended on more than its cache key.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Reads {
    /// On where the node stands.
    pub position: u32,
    /// On the rest of the document, or on a dig.
    pub outside: u32,
}

#[derive(Debug)]
pub(crate) struct Dig {
    pub path: DigPath,
    /// The offset and the registers at the start of each target. A template may set a key more than once.
    pub targets: Vec<(usize, RegisterMark)>,
}

/// A node's place in its parent. It becomes text only when a path is asked for.
#[derive(Debug)]
pub(crate) enum Segment {
    Key(Key),
    Index(usize),
    Member(Box<Member>),
}

/// An element with an id, or one that a dig reached by attribute.
#[derive(Debug)]
pub(crate) struct Member {
    pub id: Option<MemberId>,
    pub index: Option<usize>,
    /// The dig's own step, for when neither of the above names the element.
    pub asked: String,
}

/// The state of the innermost node.
///
/// A node's opening bracket is written as its first separator. Restoring a `Level` and cutting the
/// output is therefore a complete rollback.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Level {
    pub scope: Scope,
    pub id: IdState,
    pub style: Style,
    pub depth: u16,
    /// On the way to a dig's target: the step to match next. Such a node writes nothing.
    pub seek: Option<u16>,
    pub count: usize,
    /// Where the node stands in the choice of fields.
    pub place: Place,
    /// It is left out whatever it holds.
    pub is_scratch: bool,
    /// The rest is for a merging writer. The node is left out if it stays blank.
    pub drops_blank: bool,
    /// It is an object even with no key, and so not blank.
    pub is_touched: bool,
    /// Its key may have come before.
    pub is_repeat: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    /// An object, or nothing yet if `count` is zero.
    #[default]
    Object,
    Array,
    Null,
    /// One complete value, brackets included.
    Whole,
    /// A value that a [`ValueWriter`](super::value::ValueWriter) has not finished.
    HalfWritten,
}

/// Whether an element still owes its id.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum IdState {
    #[default]
    NotNeeded,
    Missing,
    Written,
}

impl Level {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.scope == Scope::Object && self.count == 0
    }

    #[inline]
    pub fn is_blank(&self) -> bool {
        self.is_empty() && !self.is_touched
    }

    #[inline]
    pub fn separator(&self) -> u8 {
        match (self.count, self.scope) {
            (0, Scope::Array) => b'[',
            (0, _) => b'{',
            _ => b',',
        }
    }

    #[inline]
    pub fn write_closer(&self, out: &mut Vec<u8>) {
        match (self.scope, self.count) {
            (Scope::Object, 0) => out.extend_from_slice(b"{}"),
            (Scope::Object, _) => out.push(b'}'),
            (Scope::Array, 0) => out.extend_from_slice(b"[]"),
            (Scope::Array, _) => out.push(b']'),
            (Scope::Null, _) => out.extend_from_slice(b"null"),
            (Scope::Whole | Scope::HalfWritten, _) => {}
        }
    }
}

impl Frame {
    pub fn segment(&self) -> Option<&Segment> {
        match &self.kind {
            Kind::Node(segment) | Kind::Filling(_, segment) => Some(segment),
            _ => None,
        }
    }

    /// Whether a dig took this node out of the response's paths. The dig's first key stays.
    pub fn is_dug_through(&self) -> bool {
        self.outer.seek.is_some_and(|step| step > 0)
    }
}

impl Segment {
    pub fn write(&self, path: &mut String) {
        match self {
            Self::Key(key) => path.push_str(key.name()),
            Self::Index(index) => path.push_str(itoa::Buffer::new().format(*index)),
            Self::Member(member) => match (member.id.as_ref().and_then(MemberId::segment), member.index) {
                (Some(segment), _) => path.push_str(&segment),
                (None, Some(index)) => Self::Index(index).write(path),
                (None, None) => path.push_str(&member.asked),
            },
        }
    }
}
