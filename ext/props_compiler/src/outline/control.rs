//! The outline of statements, branches, loops and jumps.

use ruby_prism::{ArgumentsNode, BeginNode, ElseNode, Node, NodeList, RescueNode, StatementsNode};

use super::{Kind, Outline};

pub(super) fn outline(node: &Node<'_>) -> Option<Outline> {
    sequence(node).or_else(|| branch(node)).or_else(|| repetition(node)).or_else(|| jump(node))
}

pub(super) fn arguments(list: Option<ArgumentsNode<'_>>) -> Vec<Outline> {
    list.map(|list| Outline::all(&list.arguments())).unwrap_or_default()
}

fn body(statements: Option<StatementsNode<'_>>) -> Outline {
    Outline::maybe(statements.map(|it| it.as_node()))
}

fn otherwise(clause: Option<ElseNode<'_>>) -> Outline {
    body(clause.and_then(|it| it.statements()))
}

fn sequence(node: &Node<'_>) -> Option<Outline> {
    Some(match node {
        Node::ProgramNode { .. } => body(Some(node.as_program_node()?.statements())),
        Node::ParenthesesNode { .. } => Outline::maybe(node.as_parentheses_node()?.body()),
        Node::ElseNode { .. } => otherwise(node.as_else_node()),
        Node::BeginNode { .. } => begin(&node.as_begin_node()?),
        Node::RescueModifierNode { .. } => {
            let rescue = node.as_rescue_modifier_node()?;
            Outline::new(Kind::Attempt, Outline::all([rescue.expression(), rescue.rescue_expression()]))
        }
        _ => match <[Outline; 1]>::try_from(Outline::all(&node.as_statements_node()?.body())) {
            Ok([only]) => only,
            Err(statements) => Outline::new(Kind::Sequence, statements),
        },
    })
}

fn begin(node: &BeginNode<'_>) -> Outline {
    let mut outline = body(node.statements());
    if node.else_clause().is_some() {
        outline = Outline::new(Kind::Sequence, [outline, otherwise(node.else_clause())]);
    }
    if node.rescue_clause().is_some() {
        let rescues = std::iter::successors(node.rescue_clause(), RescueNode::subsequent)
            .map(|it| Outline::new(Kind::Sequence, [Outline::maybe(it.reference()), body(it.statements())]));
        outline = Outline::new(Kind::Attempt, std::iter::once(outline).chain(rescues).collect::<Vec<_>>());
    }
    match node.ensure_clause() {
        Some(clause) => Outline::new(Kind::Ensure, [outline, body(clause.statements())]),
        None => outline,
    }
}

fn branch(node: &Node<'_>) -> Option<Outline> {
    Some(if let Some(it) = node.as_if_node() {
        let children = [Outline::of(&it.predicate()), body(it.statements()), Outline::maybe(it.subsequent())];
        Outline::new(Kind::Branch, children)
    } else if let Some(it) = node.as_unless_node() {
        Outline::new(Kind::Branch, [Outline::of(&it.predicate()), otherwise(it.else_clause()), body(it.statements())])
    } else if let Some(it) = node.as_case_node() {
        case(it.predicate(), &it.conditions(), it.else_clause())
    } else if let Some(it) = node.as_case_match_node() {
        case(it.predicate(), &it.conditions(), it.else_clause())
    } else if let Some(it) = node.as_and_node() {
        Outline::new(Kind::And, Outline::all([it.left(), it.right()]))
    } else {
        let it = node.as_or_node()?;
        Outline::new(Kind::Or, Outline::all([it.left(), it.right()]))
    })
}

/// Each `when` or `in` is a branch, whose other side holds those after it.
fn case(subject: Option<Node<'_>>, clauses: &NodeList<'_>, last: Option<ElseNode<'_>>) -> Outline {
    let clauses = clauses.iter().filter_map(|clause| match clause.as_when_node() {
        Some(it) => Some((Outline::all(&it.conditions()), body(it.statements()))),
        None => clause.as_in_node().map(|it| (Outline::all([it.pattern()]), body(it.statements()))),
    });
    let branches = clauses.collect::<Vec<_>>().into_iter().rfold(otherwise(last), |rest, (tests, code)| {
        Outline::new(Kind::Branch, [Outline::new(Kind::Other, tests), code, rest])
    });
    Outline::new(Kind::Sequence, [Outline::maybe(subject), branches])
}

fn repetition(node: &Node<'_>) -> Option<Outline> {
    let children = if let Some(it) = node.as_while_node() {
        [Outline::of(&it.predicate()), body(it.statements())]
    } else if let Some(it) = node.as_until_node() {
        [Outline::of(&it.predicate()), body(it.statements())]
    } else {
        let it = node.as_for_node()?;
        [Outline::new(Kind::Sequence, Outline::all([it.collection(), it.index()])), body(it.statements())]
    };
    Some(Outline::new(Kind::Loop, children))
}

fn jump(node: &Node<'_>) -> Option<Outline> {
    Some(match node {
        Node::NextNode { .. } => Outline::named(Kind::Jump, b"next", arguments(node.as_next_node()?.arguments())),
        Node::BreakNode { .. } => Outline::named(Kind::Jump, b"break", arguments(node.as_break_node()?.arguments())),
        Node::ReturnNode { .. } => Outline::named(Kind::Jump, b"return", arguments(node.as_return_node()?.arguments())),
        _ => Outline::new(Kind::Yield, arguments(node.as_yield_node()?.arguments())),
    })
}
