//! Which variables hold the builder.

use std::ops::Range;

use ruby_prism::{CallNode, Node};

use crate::calls::{after_key, is_json, name, range, variable};

/// The first parameter of a block.
struct Parameter {
    name: String,
    block: Range<usize>,
    is_builder: bool,
}

/// The parameters of the blocks seen so far. An outer block comes before those inside it.
#[derive(Default)]
pub(super) struct Builders(Vec<Parameter>);

impl Builders {
    /// Whether `node` reads `json`, or a block's parameter that is given the builder.
    pub fn include(&self, node: &Node<'_>) -> bool {
        let read = if node.as_it_local_variable_read_node().is_some() { Some("it") } else { variable(node) };
        let start = range(&node.location()).start;
        let innermost = self.0.iter().rev().find(|it| Some(it.name.as_str()) == read && it.block.contains(&start));
        is_json(node) || innermost.is_some_and(|parameter| parameter.is_builder)
    }

    pub fn receive(&self, call: &CallNode<'_>) -> bool {
        call.receiver().is_some_and(|receiver| self.include(&receiver))
    }

    pub fn see_call(&mut self, call: &CallNode<'_>) {
        let Some(block) = call.block().and_then(|block| block.as_block_node()) else { return };
        let Some(name) = block.parameters().as_ref().and_then(first_parameter) else { return };
        let is_builder = self.receive(call) && yields_builder(call);
        self.0.push(Parameter { name, block: range(&block.location()), is_builder });
    }
}

/// True for `json.key { |builder| }`, `child!` and `cache!`.
fn yields_builder(call: &CallNode<'_>) -> bool {
    matches!(name(call), "child!" | "cache!" | "cache_if!") || after_key(call).is_some_and(|rest| rest.is_empty())
}

fn first_parameter(parameters: &Node<'_>) -> Option<String> {
    match parameters {
        Node::ItParametersNode { .. } => Some("it".into()),
        Node::NumberedParametersNode { .. } => Some("_1".into()),
        _ => {
            let first = parameters.as_block_parameters_node()?.parameters()?.requireds().first()?;
            Some(String::from_utf8_lossy(first.location().as_slice()).into())
        }
    }
}
