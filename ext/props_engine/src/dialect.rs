//! The two meanings that a document's calls can have.

/// What the calls of a view mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// As in props_template: each key is written where it is set.
    Props,
    /// As in Jbuilder: a repeated key replaces or merges, a blank block is left out, and values are encoded last.
    /// A writer of this dialect is called a merging writer.
    Jbuilder,
}
