//! Reads a view with Prism, says what it found, and puts the calls of the shortcuts into it.
//!
//! The result is the view's own text with insertions, on the same lines. It has no new variable and no new branch.
//!
//! ```
//! let view = props_compiler::compile(b"json.title post.title", &["json".into(), "post".into()]).unwrap();
//! assert_eq!(view.code, b"(::Props::Native.unread(json, :title, post, :title) and json.title post.title)");
//! ```
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used))]

mod calls;
mod edits;
mod findings;
mod passes;
mod walk;

use ruby_prism::{Options, Scope};

pub use edits::Shift;
pub use findings::{Finding, Topic};

/// A view that Prism has read.
#[derive(Debug)]
pub struct View {
    /// The source with the shortcuts in it.
    pub code: Vec<u8>,
    /// Each place where `code` differs from the source, in order.
    pub shifts: Vec<Shift>,
    /// What the source does.
    pub findings: Vec<Finding>,
}

/// `None` for source that Prism refuses. `locals` must be known, because `a /b` reads differently for a variable.
pub fn compile(source: &[u8], locals: &[String]) -> Option<View> {
    let scope = Scope::default().locals(locals.iter().map(|name| name.as_bytes().to_vec()).collect());
    let options = Options::default().scope(scope).partial_script(true).build();
    let parsed = ruby_prism::parse_with_options(source, &options);
    if parsed.is_failure() {
        return None;
    }
    let (edits, findings) = walk::walk(&parsed.node());
    let (code, shifts) = edits.apply(source);
    // Ruby's grammar has corners. A view that the edits would break runs as it is.
    if ruby_prism::parse_with_options(&code, &options).is_failure() {
        return Some(View { code: source.to_vec(), shifts: Vec::new(), findings });
    }
    Some(View { code, shifts, findings })
}
