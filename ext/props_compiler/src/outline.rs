//! A view's outline: its control flow, calls, variables and literals, in a tree with few kinds of node.
//!
//! Ruby has many spellings for one thing, and the outline has one. `unless`, `case` and `?:` are all a
//! [`Kind::Branch`], and `a ||= b` is an assignment of `a || b`.

mod children;
mod control;
mod definitions;
mod expressions;

use ruby_prism::{Node, ParseOptions};

use crate::grammar::Grammar;

/// What a node of the outline is. Each kind lists its children in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A part that was left out, such as a missing `else`, receiver or block.
    Nothing,
    /// Statements, arguments or parameters.
    Sequence,
    /// The condition, the code for true, and the code for false.
    Branch,
    /// The left and the right side.
    And,
    /// The left and the right side.
    Or,
    /// The condition and the body of `while`, `until` or `for`.
    Loop,
    /// A body, and then each `rescue`.
    Attempt,
    /// A body, and the code that runs however it ends.
    Ensure,
    /// `next`, `break` or `return`, as the text says, with its values.
    Jump,
    /// The values given to `yield`.
    Yield,
    /// The receiver, the arguments and the block. The text is the method's name.
    Call,
    /// The same for `&.`.
    SafeCall,
    /// The parameters and the body.
    Block,
    /// The same for `-> {}`.
    Lambda,
    /// The value after `&`.
    BlockPass,
    /// A block's required parameter, named by the text. One that takes an Array apart is a `Sequence`.
    Parameter,
    /// Any other variable that a block declares.
    Declared,
    /// The local or instance variable that the text names.
    Read,
    /// The value that is given to that variable.
    Assign,
    /// The text is the constant's whole path.
    Constant,
    /// The text is the String.
    String,
    /// The text is the Symbol's name.
    Symbol,
    /// The text is the number as it is written.
    Integer,
    /// The text is the number as it is written.
    Float,
    /// `true`, `false`, `nil` or `self`, as the text says.
    Keyword,
    /// The parts of a String with interpolation.
    Interpolation,
    /// The first and the last value.
    Range,
    /// The elements.
    Array,
    /// Each `Pair` and `Splat` of a Hash or of keywords.
    Hash,
    /// A key and its value.
    Pair,
    /// The value after `*` or `**`.
    Splat,
    /// What a class or a module defines. The text is its constant's path. Only [`definitions`] gives this.
    Namespace,
    /// The variables and the body of a `def`, named by the text. The variables are an `Assign` for each parameter's
    /// default, and then a `Declared` for each. Only [`definitions`] gives this.
    Method,
    /// Anything else, with the expressions inside it. Each of those may or may not run.
    ///
    /// The text names a few: `super`, `super()` for one with its own arguments, `defined?`, and `=` for variables that
    /// take apart the last child.
    Other,
}

/// One node of the tree.
#[derive(Debug)]
pub struct Outline {
    /// What it is.
    pub kind: Kind,
    /// Its kind says what this holds. It is empty for most.
    pub text: String,
    /// The line on which it starts, from 1. It is 0 for a node that is not in the source.
    pub line: i32,
    /// The line on which it ends.
    pub last_line: i32,
    /// Its kind says what these are.
    pub children: Vec<Outline>,
}

/// A comment, or the message of a syntax error.
#[derive(Debug, PartialEq, Eq)]
pub struct Remark {
    /// From 1.
    pub line: i32,
    /// A comment starts with its `#`.
    pub text: String,
}

/// The outline of `source` and its comments, or its first syntax error.
pub fn outline(source: &[u8], grammar: Grammar) -> Result<(Outline, Vec<Remark>), Remark> {
    read(source, &grammar.options(&["json".into()]), Outline::of)
}

/// The same for a file of classes. The outline is a `Sequence` of its namespaces, methods and the calls outside those.
pub fn definitions(source: &[u8], grammar: Grammar) -> Result<(Outline, Vec<Remark>), Remark> {
    read(source, &grammar.options(&[]), |root| Outline::new(Kind::Sequence, definitions::of(root)))
}

fn read(
    source: &[u8],
    options: &ParseOptions,
    outline: impl Fn(&Node<'_>) -> Outline,
) -> Result<(Outline, Vec<Remark>), Remark> {
    let parsed = ruby_prism::parse_with_options(source, options);
    if let Some(error) = parsed.errors().next() {
        return Err(Remark { line: error.location().start_line(), text: text(error.message()) });
    }
    let comments = parsed.comments().map(|it| Remark { line: it.location().start_line(), text: text(it.text()) });
    Ok((outline(&parsed.node()), comments.collect()))
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

impl Outline {
    fn of(node: &Node<'_>) -> Self {
        let found = control::outline(node).or_else(|| expressions::outline(node));
        found.unwrap_or_else(|| Self::new(Kind::Other, Self::all(children::of(node)))).at(node)
    }

    fn at(mut self, node: &Node<'_>) -> Self {
        if self.line == 0 {
            (self.line, self.last_line) = (node.location().start_line(), node.location().end_line());
        }
        self
    }

    fn maybe(node: Option<Node<'_>>) -> Self {
        node.map_or_else(|| Self::new(Kind::Nothing, []), |node| Self::of(&node))
    }

    fn all<'pr>(nodes: impl IntoIterator<Item = Node<'pr>>) -> Vec<Self> {
        nodes.into_iter().map(|node| Self::of(&node)).collect()
    }

    fn new(kind: Kind, children: impl Into<Vec<Self>>) -> Self {
        Self::named(kind, b"", children)
    }

    fn named(kind: Kind, name: &[u8], children: impl Into<Vec<Self>>) -> Self {
        Self { kind, text: text(name), line: 0, last_line: 0, children: children.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print(node: &Outline) -> String {
        let parts = [format!("{:?}", node.kind), node.text.clone()].into_iter().chain(node.children.iter().map(print));
        format!("({})", parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "))
    }

    fn printed(source: &str) -> String {
        print(&outline(source.as_bytes(), Grammar { major: 3, minor: 4 }).unwrap().0)
    }

    #[test]
    fn spellings_of_one_thing_have_one_outline() {
        assert_eq!(printed("unless a then b else c end"), printed("a ? c : b"));
        assert_eq!(printed("@a ||= 1"), printed("@a = @a || 1"));
        assert_eq!(printed("a.each { it }"), printed("a.each { |it| it }"));
        assert_eq!(printed("a(b:)"), printed("a({ :b => b })"));
        assert_eq!(printed("@a = :b"), "(Assign @a (Symbol b))");
    }

    #[test]
    fn definitions_are_found_wherever_they_stand() {
        let source = "module A::B\n  included { private def c(d = 1) = super }\n  class << self; def e; end; end\nend";
        let found = definitions(source.as_bytes(), Grammar { major: 3, minor: 4 }).unwrap().0;
        let inside = &found.children[0].children;
        assert_eq!(found.children[0].text, "A::B");
        assert_eq!(
            inside.iter().map(|it| (it.text.as_str(), it.line)).collect::<Vec<_>>(),
            [("included", 2), ("c", 2), ("e", 3)]
        );
        assert_eq!(print(&inside[1]), "(Method c (Sequence (Assign d (Integer 1)) (Declared d)) (Other super))");
    }

    #[test]
    fn a_syntax_error_has_its_line() {
        assert_eq!(outline(b"a\nb)\n", Grammar { major: 3, minor: 4 }).unwrap_err().line, 2);
    }
}
