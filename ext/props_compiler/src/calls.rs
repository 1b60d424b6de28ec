//! Questions about nodes that several passes ask.

use std::ops::Range;

use ruby_prism::{CallNode, Location, Node};

pub(crate) fn range(location: &Location<'_>) -> Range<usize> {
    location.start() as usize..location.end() as usize
}

pub(crate) fn name<'pr>(call: &CallNode<'pr>) -> &'pr str {
    std::str::from_utf8(call.name().as_slice()).unwrap_or_default()
}

pub(crate) fn arguments<'pr>(call: &CallNode<'pr>) -> Vec<Node<'pr>> {
    call.arguments().map(|list| list.arguments().iter().collect()).unwrap_or_default()
}

/// Whether `call` has neither arguments nor a block.
pub(crate) fn is_bare(call: &CallNode<'_>) -> bool {
    call.arguments().is_none() && call.block().is_none()
}

/// Whether `text` can follow a colon to make a Symbol, and is no `name!` or `name?`.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The name of a local or an instance variable. Reading one twice is the same as reading it once.
pub(crate) fn variable<'pr>(node: &Node<'pr>) -> Option<&'pr str> {
    let is_variable = node.as_local_variable_read_node().is_some() || node.as_instance_variable_read_node().is_some();
    std::str::from_utf8(node.location().as_slice()).ok().filter(|_| is_variable)
}

pub(crate) fn is_json(node: &Node<'_>) -> bool {
    variable(node) == Some("json")
}

pub(crate) fn is_on_json(call: &CallNode<'_>) -> bool {
    call.receiver().is_some_and(|receiver| is_json(&receiver))
}

/// The text of a Symbol or a String with no interpolation.
pub(crate) fn literal(node: &Node<'_>) -> Option<String> {
    let symbol = node.as_symbol_node().map(|symbol| symbol.unescaped().to_vec());
    String::from_utf8(symbol.or_else(|| Some(node.as_string_node()?.unescaped().to_vec()))?).ok()
}

/// The values of a Hash literal or of keywords, each with its key if that is a literal.
pub(crate) fn pairs<'pr>(node: &Node<'pr>) -> Vec<(Option<String>, Node<'pr>)> {
    let elements =
        node.as_keyword_hash_node().map(|it| it.elements()).or_else(|| Some(node.as_hash_node()?.elements()));
    let pairs = elements.iter().flat_map(|list| list.iter()).filter_map(|element| element.as_assoc_node());
    pairs.map(|pair| (literal(&pair.key()), pair.value())).collect()
}

/// The value under `key` among the options that end `arguments`.
pub(crate) fn option<'pr>(arguments: &[Node<'pr>], key: &str) -> Option<Node<'pr>> {
    pairs(arguments.last()?).into_iter().find(|(name, _)| name.as_deref() == Some(key)).map(|(_, value)| value)
}

/// The arguments of `json.key …` or `json.set! key, …` that follow the key. `None` for any other method.
pub(crate) fn after_key<'pr>(call: &CallNode<'pr>) -> Option<Vec<Node<'pr>>> {
    match name(call) {
        "set!" => Some(arguments(call).into_iter().skip(1).collect()),
        "call" => None,
        key => (!key.ends_with('!')).then(|| arguments(call)),
    }
}
