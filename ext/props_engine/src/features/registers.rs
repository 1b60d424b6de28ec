//! What a document reports about itself beside its JSON.

use crate::error::Error;

/// How a client should fetch a deferred node.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Deferment {
    /// `auto` or `manual`.
    pub kind: String,
    /// The action to dispatch once the node has arrived.
    pub success_action: Option<String>,
    /// The action to dispatch when fetching fails.
    pub fail_action: Option<String>,
}

/// A node that was left out for the client to fetch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Deferred {
    /// From the page's root.
    pub path: String,
    /// How to fetch it.
    pub deferment: Deferment,
}

/// A named node that a client keeps in step across pages.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fragment {
    /// The name that its copies share.
    pub name: String,
    /// The partial that wrote it, as the template named it.
    pub partial: String,
    /// From the page's root.
    pub path: String,
    /// From the response's root, where a dig makes that differ.
    pub dug_path: Option<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Registers {
    pub deferred: Vec<Deferred>,
    pub fragments: Vec<Fragment>,
    pub deferments_disabled: bool,
}

/// The registers at some earlier moment.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RegisterMark {
    pub deferred: usize,
    pub fragments: usize,
    pub deferments_disabled: bool,
}

impl Registers {
    #[inline]
    pub fn mark(&self) -> RegisterMark {
        RegisterMark {
            deferred: self.deferred.len(),
            fragments: self.fragments.len(),
            deferments_disabled: self.deferments_disabled,
        }
    }

    /// Makes sure that so many more deferred nodes and fragments fit.
    pub fn make_room(&mut self, deferred: usize, fragments: usize) -> Result<(), Error> {
        self.deferred.try_reserve(deferred).and(self.fragments.try_reserve(fragments)).map_err(|_| Error::OutOfMemory)
    }

    /// Removes what was registered between two marks.
    pub fn remove(&mut self, from: RegisterMark, until: RegisterMark) {
        self.deferred.drain(from.deferred..until.deferred.min(self.deferred.len()));
        self.fragments.drain(from.fragments..until.fragments.min(self.fragments.len()));
    }

    pub fn rewind(&mut self, mark: RegisterMark) {
        self.deferred.truncate(mark.deferred);
        self.fragments.truncate(mark.fragments);
        self.deferments_disabled = mark.deferments_disabled;
    }
}
