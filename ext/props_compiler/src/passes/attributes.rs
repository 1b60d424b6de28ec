//! `json.title post.title`, so that a record's attribute need not become a Ruby object.
//!
//! A variable is read twice, and the call is skipped if the attribute has been written:
//!
//! ```ruby
//! (::Props::Native.write_or_decline(json, :title, post, :title) and json.title post.title)
//! ```
//!
//! Any other receiver is evaluated once. If the attribute has been written, a stand-in absorbs the rest:
//!
//! ```ruby
//! json.name (::Props::Native.write_or_pass(json, :name, post.author, :name)).name
//! ```

use ruby_prism::{CallNode, Node};

use crate::calls::{after_key, arguments, is_bare, is_on_json, is_word, literal, name, range, variable};
use crate::edits::Edits;

pub(crate) fn edit(call: &CallNode<'_>, edits: &mut Edits) -> Option<()> {
    let [value] = &after_key(call).filter(|_| is_on_json(call) && call.block().is_none())?[..] else { return None };
    let key = if name(call) == "set!" { literal(arguments(call).first()?)? } else { name(call).into() };
    let (receiver, chain) = split(value).filter(|_| is_word(&key))?;
    let chain = if is_word(&chain) { format!(":{chain}") } else { format!(":\"{chain}\"") };

    if let Some(record) = variable(&receiver) {
        let check = format!("(::Props::Native.write_or_decline(json, :{key}, {record}, {chain}) and ");
        edits.wrap(range(&call.location()), check, ")");
    } else if may_be_record(&receiver) {
        edits.wrap(
            range(&receiver.location()),
            format!("(::Props::Native.write_or_pass(json, :{key}, "),
            format!(", {chain}))"),
        );
    }
    Some(())
}

/// The receiver of `post.created_at&.utc.to_i`, and the rest in the spelling that `Props::Chain` reads.
fn split<'pr>(value: &Node<'pr>) -> Option<(Node<'pr>, String)> {
    let call = value.as_call_node()?;
    let receiver = call.receiver()?;
    let Some(conversion) = conversion(&call) else { return Some((receiver, attribute(&call)?)) };
    let dot = if call.is_safe_navigation() { "&." } else { "." };
    split(&receiver).map(|(record, chain)| (record, format!("{chain}{dot}{conversion}")))
}

fn conversion(call: &CallNode<'_>) -> Option<String> {
    match (name(call), &arguments(call)[..]) {
        ("to_i" | "to_f" | "to_s" | "utc" | "iso8601", _) if is_bare(call) => Some(name(call).into()),
        ("iso8601", [digits]) if call.block().is_none() => match digits.location().as_slice() {
            [digit @ b'0'..=b'9'] => Some(format!("iso8601({})", char::from(*digit))),
            _ => None,
        },
        _ => None,
    }
}

fn attribute(call: &CallNode<'_>) -> Option<String> {
    match (name(call), &arguments(call)[..]) {
        ("[]", [key]) if call.block().is_none() => {
            literal(key).filter(|key| is_word(key)).map(|key| format!("[{key}]"))
        }
        (reader, _) => (is_bare(call) && is_word(reader.strip_suffix('?').unwrap_or(reader))).then(|| reader.into()),
    }
}

/// `self` is left out, because a call on it may reach a private method.
fn may_be_record(node: &Node<'_>) -> bool {
    matches!(
        node,
        Node::CallNode { .. }
            | Node::ConstantReadNode { .. }
            | Node::ConstantPathNode { .. }
            | Node::ItLocalVariableReadNode { .. }
            | Node::ParenthesesNode { .. }
    )
}
