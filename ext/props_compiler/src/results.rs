//! Which expressions give a value that nothing uses. The value of any other counts as used.

use std::collections::HashSet;
use std::ops::Range;

use ruby_prism::{self as prism, CallNode, Node, Visit};

use crate::calls::{is_on_json, name, range, variable};

/// These ignore what their block gives, and so does any method whose name starts with `each`.
const IGNORING: &[&str] = &["downto", "find_each", "find_in_batches", "loop", "reverse_each", "tap", "times", "upto"];

/// These act on what their block gives even if their own result is dropped, and so do `all?`, `map!` and their like.
const DECIDING: &[&str] = &[
    "delete_if",
    "detect",
    "drop_while",
    "fetch",
    "find",
    "find_index",
    "index",
    "inject",
    "keep_if",
    "reduce",
    "sum",
    "take_while",
];

#[derive(Default)]
pub(crate) struct Results {
    dropped: HashSet<Range<usize>>,
    /// Variables that are read other than to call them and drop the result. It matters for those that hold a lambda.
    used_variables: HashSet<String>,
    /// For each block around the node being visited, whether its value is dropped.
    blocks: Vec<bool>,
}

impl Results {
    pub fn of(program: &Node<'_>) -> Self {
        let mut results = Self::default();
        // A lambda comes before its calls, so look again whenever more of those turn out to be used.
        loop {
            let known = results.used_variables.len();
            results.dropped.clear();
            results.discard(program);
            results.visit(program);
            if results.used_variables.len() == known {
                return results;
            }
        }
    }

    pub fn is_dropped(&self, node: &Node<'_>) -> bool {
        self.dropped.contains(&range(&node.location()))
    }

    fn discard(&mut self, node: &Node<'_>) {
        self.dropped.insert(range(&node.location()));
        tails(node).iter().for_each(|tail| self.discard(tail));
    }

    fn discard_all(&mut self, statements: Option<prism::StatementsNode<'_>>) {
        statements.iter().for_each(|statements| self.discard(&statements.as_node()));
    }

    fn drops_value_of_block(&self, call: &CallNode<'_>) -> bool {
        let name = name(call);
        if is_on_json(call) || name.starts_with("each") || IGNORING.contains(&name) {
            return true;
        }
        // A builder under another name is taken for any object, so its own methods must not count as deciding.
        let is_builders = matches!(name, "array!" | "cache!" | "cache_if!" | "child!" | "set!");
        let decides = DECIDING.contains(&name) || (name.ends_with(['?', '!']) && !is_builders);
        !decides && self.is_dropped(&call.as_node())
    }
}

/// The nodes whose value may be that of `node`, and is not otherwise looked at.
pub(crate) fn tails<'pr>(node: &Node<'pr>) -> Vec<Node<'pr>> {
    let list = |statements: Option<prism::StatementsNode<'pr>>| statements.map(|it| it.as_node());
    let other = |clause: Option<prism::ElseNode<'pr>>| clause.map(|it| it.as_node());
    let found = if let Some(choice) = node.as_if_node() {
        vec![list(choice.statements()), choice.subsequent()]
    } else if let Some(choice) = node.as_unless_node() {
        vec![list(choice.statements()), other(choice.else_clause())]
    } else if let Some(choice) = node.as_case_node() {
        choice.conditions().iter().map(Some).chain([other(choice.else_clause())]).collect()
    } else if let Some(choice) = node.as_case_match_node() {
        choice.conditions().iter().map(Some).chain([other(choice.else_clause())]).collect()
    } else if let Some(begin) = node.as_begin_node() {
        vec![list(begin.statements()), begin.rescue_clause().map(|it| it.as_node()), other(begin.else_clause())]
    } else if let Some(rescue) = node.as_rescue_node() {
        vec![list(rescue.statements()), rescue.subsequent().map(|it| it.as_node())]
    } else if let Some(rescue) = node.as_rescue_modifier_node() {
        vec![Some(rescue.expression()), Some(rescue.rescue_expression())]
    } else {
        vec![(node.as_program_node().map(|it| it.statements().as_node()))
            .or_else(|| list(node.as_else_node()?.statements()))
            .or_else(|| list(node.as_when_node()?.statements()))
            .or_else(|| list(node.as_in_node()?.statements()))
            .or_else(|| Some(node.as_and_node()?.right()))
            .or_else(|| Some(node.as_or_node()?.right()))
            .or_else(|| node.as_parentheses_node()?.body())
            .or_else(|| node.as_block_node()?.body())
            .or_else(|| node.as_block_argument_node()?.expression())
            .or_else(|| node.as_lambda_node()?.body())
            .or_else(|| node.as_statements_node()?.body().last())]
    };
    found.into_iter().flatten().collect()
}

fn makes_lambda(node: &Node<'_>) -> bool {
    node.as_lambda_node().is_some() || node.as_call_node().is_some_and(|call| matches!(name(&call), "lambda" | "proc"))
}

impl<'pr> Visit<'pr> for Results {
    fn visit_statements_node(&mut self, statements: &prism::StatementsNode<'pr>) {
        let body = statements.body();
        body.iter().take(body.len().saturating_sub(1)).for_each(|statement| self.discard(&statement));
        prism::visit_statements_node(self, statements);
    }

    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        if let Some(block) = call.block().filter(|_| self.drops_value_of_block(call)) {
            self.discard(&block);
        }
        if name(call) == "call" && self.is_dropped(&call.as_node()) {
            call.receiver().iter().filter(|it| variable(it).is_some()).for_each(|lambda| self.discard(lambda));
        }
        prism::visit_call_node(self, call);
    }

    fn visit_block_node(&mut self, block: &prism::BlockNode<'pr>) {
        self.blocks.push(self.is_dropped(&block.as_node()));
        prism::visit_block_node(self, block);
        self.blocks.pop();
    }

    fn visit_lambda_node(&mut self, lambda: &prism::LambdaNode<'pr>) {
        self.blocks.push(self.is_dropped(&lambda.as_node()));
        prism::visit_lambda_node(self, lambda);
        self.blocks.pop();
    }

    fn visit_next_node(&mut self, next: &prism::NextNode<'pr>) {
        if self.blocks.last() != Some(&false) {
            next.arguments().iter().flat_map(|list| list.arguments().iter()).for_each(|value| self.discard(&value));
        }
        prism::visit_next_node(self, next);
    }

    fn visit_local_variable_write_node(&mut self, write: &prism::LocalVariableWriteNode<'pr>) {
        let variable = String::from_utf8_lossy(write.name().as_slice());
        if makes_lambda(&write.value()) && !self.used_variables.contains(&*variable) {
            self.discard(&write.value());
        }
        prism::visit_local_variable_write_node(self, write);
    }

    fn visit_local_variable_read_node(&mut self, read: &prism::LocalVariableReadNode<'pr>) {
        if !self.is_dropped(&read.as_node()) {
            self.used_variables.insert(String::from_utf8_lossy(read.name().as_slice()).into());
        }
    }

    fn visit_while_node(&mut self, node: &prism::WhileNode<'pr>) {
        self.discard_all(node.statements());
        prism::visit_while_node(self, node);
    }

    fn visit_until_node(&mut self, node: &prism::UntilNode<'pr>) {
        self.discard_all(node.statements());
        prism::visit_until_node(self, node);
    }

    fn visit_for_node(&mut self, node: &prism::ForNode<'pr>) {
        self.discard_all(node.statements());
        prism::visit_for_node(self, node);
    }

    fn visit_ensure_node(&mut self, node: &prism::EnsureNode<'pr>) {
        self.discard_all(node.statements());
        prism::visit_ensure_node(self, node);
    }
}
