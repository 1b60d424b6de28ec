//! Keys whose arguments may be costly, so that those are not evaluated when a choice of fields leaves the key out.
//!
//! ```ruby
//! (::Props::Native.chosen(json, :url) and json.url post_url(post))
//! (::Props::Native.chosen(json, :author) and json.author post.author, :id, :name)
//! ```
//!
//! Later lines may depend on what an argument does, so only arguments that look like plain reads are skipped.

use ruby_prism::{CallNode, Node};

use super::helpers;
use crate::calls::{after_key, arguments, is_json, is_on_json, is_word, literal, name, range};
use crate::edits::Edits;

/// On a relation, these run a query for a value that is thrown away unless it is written.
const QUERIES: [&str; 11] =
    ["count", "size", "length", "exists?", "any?", "sum", "average", "minimum", "maximum", "pluck", "ids"];

/// Common methods that change something, although their names do not say so.
const CHANGES: [&str; 12] =
    ["shift", "unshift", "pop", "push", "next", "delete", "clear", "concat", "cycle", "reload", "read", "gets"];

pub(crate) fn edit(call: &CallNode<'_>, edits: &mut Edits) -> Option<()> {
    let values = after_key(call).filter(|_| is_on_json(call))?;
    let key = if name(call) == "set!" { literal(arguments(call).first()?)? } else { name(call).into() };
    let is_costly = match &values[..] {
        [value] if call.block().is_none() && value.as_keyword_hash_node().is_none() => is_costly_value(value),
        _ => values.iter().any(has_call),
    };
    (is_word(&key) && is_costly && values.iter().all(only_reads)).then(|| {
        edits.wrap(range(&call.location()), format!("(::Props::Native.chosen(json, :{key}) and "), ")");
    })
}

fn is_costly_value(value: &Node<'_>) -> bool {
    value.as_call_node().is_some_and(|call| match call.receiver() {
        None => helpers::is_route(&call) || helpers::is_translation(&call),
        Some(receiver) => {
            QUERIES.contains(&name(&call)) || (helpers::is_translation(&call) && helpers::is_i18n(&receiver))
        }
    })
}

fn has_call(node: &Node<'_>) -> bool {
    node.as_call_node().is_some() || parts(node).is_some_and(|parts| parts.iter().any(has_call))
}

fn only_reads(node: &Node<'_>) -> bool {
    let is_reader = |call: CallNode<'_>| {
        let word = name(&call).strip_suffix('?').unwrap_or(name(&call));
        call.block().is_none() && (is_word(word) || word == "[]") && !CHANGES.contains(&word)
    };
    !is_json(node)
        && node.as_call_node().is_none_or(is_reader)
        && parts(node).is_some_and(|it| it.iter().all(only_reads))
}

/// What is evaluated to get the value of `node`. `None` for any kind of node that may do more than that.
fn parts<'pr>(node: &Node<'pr>) -> Option<Vec<Node<'pr>>> {
    Some(match node {
        Node::CallNode { .. } => {
            node.as_call_node().map(|it| it.receiver().into_iter().chain(arguments(&it)).collect())?
        }
        Node::ArrayNode { .. } => node.as_array_node()?.elements().iter().collect(),
        Node::HashNode { .. } => node.as_hash_node()?.elements().iter().collect(),
        Node::KeywordHashNode { .. } => node.as_keyword_hash_node()?.elements().iter().collect(),
        Node::AssocNode { .. } => node.as_assoc_node().map(|pair| vec![pair.key(), pair.value()])?,
        Node::ImplicitNode { .. } => vec![node.as_implicit_node()?.value()],
        Node::InterpolatedStringNode { .. } => node.as_interpolated_string_node()?.parts().iter().collect(),
        Node::EmbeddedStatementsNode { .. } => {
            node.as_embedded_statements_node()?.statements()?.body().iter().collect()
        }
        Node::LocalVariableReadNode { .. }
        | Node::ItLocalVariableReadNode { .. }
        | Node::InstanceVariableReadNode { .. }
        | Node::ConstantReadNode { .. }
        | Node::ConstantPathNode { .. }
        | Node::LambdaNode { .. }
        | Node::StringNode { .. }
        | Node::SymbolNode { .. }
        | Node::IntegerNode { .. }
        | Node::TrueNode { .. }
        | Node::FalseNode { .. }
        | Node::NilNode { .. } => Vec::new(),
        _ => return None,
    })
}
