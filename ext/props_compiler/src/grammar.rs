//! Which Ruby's syntax a view is read with.

use ruby_prism::{Options, ParseOptions, Scope, Version};

/// The version of the Ruby that is to run the view. It matters: `it` is a block's parameter only from 3.4.
#[derive(Debug, Clone, Copy)]
pub struct Grammar {
    /// The 3 of 3.4.
    pub major: u32,
    /// The 4 of 3.4.
    pub minor: u32,
}

impl Grammar {
    /// `locals` must be known, because `a /b` reads differently for a variable.
    pub(crate) fn options(self, locals: &[String]) -> ParseOptions {
        let scope = Scope::default().locals(locals.iter().map(|name| name.as_bytes().to_vec()).collect());
        Options::default().version(self.version()).scope(scope).partial_script(true).build()
    }

    fn version(self) -> Version {
        match (self.major, self.minor) {
            // Prism knows no older grammar, and this one takes all that 3.1 does.
            (3, ..=3) => Version::CRuby3_3,
            (3, _) => Version::CRuby3_4,
            (4, 0) => Version::CRuby4_0,
            _ => Version::Latest,
        }
    }
}
