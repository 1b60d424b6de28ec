//! Reads a view with Prism, says what it found, and puts the calls of the shortcuts into it.
//!
//! The result is the view's own text with insertions, on the same lines. It has no new variable and no new branch.
//!
//! ```
//! let grammar = props_compiler::Grammar { major: 3, minor: 4 };
//! let view = props_compiler::compile(b"json.title post.title", &["json".into(), "post".into()], grammar).unwrap();
//! assert_eq!(view.code, b"(::Props::Native.write_or_decline(json, :title, post, :title) and json.title post.title)");
//! ```
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used))]

mod calls;
mod edits;
mod findings;
mod grammar;
mod outline;
mod passes;
mod results;
mod walk;

pub use edits::Shift;
pub use findings::{Finding, Topic};
pub use grammar::Grammar;
pub use outline::{definitions, outline, Kind, Outline, Remark};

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

/// `None` for source that Prism refuses. `locals` are the variables that the view starts with.
pub fn compile(source: &[u8], locals: &[String], grammar: Grammar) -> Option<View> {
    let options = grammar.options(locals);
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
