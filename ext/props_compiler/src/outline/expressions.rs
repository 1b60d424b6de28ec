//! The outline of calls, blocks, variables and literals.

use ruby_prism::{ConstantId, ConstantList, Node};

use super::control::arguments;
use super::{children, Kind, Outline};

pub(super) fn outline(node: &Node<'_>) -> Option<Outline> {
    call(node)
        .or_else(|| variable(node))
        .or_else(|| reassignment(node))
        .or_else(|| literal(node))
        .or_else(|| other(node))
}

fn call(node: &Node<'_>) -> Option<Outline> {
    Some(match node {
        Node::CallNode { .. } => {
            let call = node.as_call_node()?;
            let kind = if call.is_safe_navigation() { Kind::SafeCall } else { Kind::Call };
            let given = Outline::new(Kind::Sequence, arguments(call.arguments()));
            let children = [Outline::maybe(call.receiver()), given, Outline::maybe(call.block())];
            Outline::named(kind, call.name().as_slice(), children)
        }
        Node::BlockNode { .. } => {
            let block = node.as_block_node()?;
            Outline::new(Kind::Block, [parameters(block.parameters(), &block.locals()), Outline::maybe(block.body())])
        }
        Node::LambdaNode { .. } => {
            let it = node.as_lambda_node()?;
            Outline::new(Kind::Lambda, [parameters(it.parameters(), &it.locals()), Outline::maybe(it.body())])
        }
        Node::BlockArgumentNode { .. } => {
            Outline::new(Kind::BlockPass, [Outline::maybe(node.as_block_argument_node()?.expression())])
        }
        // Each of these changes an object, as `a[b] = c` does.
        Node::CallOrWriteNode { .. }
        | Node::CallAndWriteNode { .. }
        | Node::CallOperatorWriteNode { .. }
        | Node::CallTargetNode { .. }
        | Node::IndexOrWriteNode { .. }
        | Node::IndexAndWriteNode { .. }
        | Node::IndexOperatorWriteNode { .. }
        | Node::IndexTargetNode { .. } => {
            let parts = Outline::new(Kind::Other, Outline::all(children::of(node)));
            Outline::named(Kind::Call, b"[]=", [parts, Outline::new(Kind::Sequence, []), Outline::maybe(None)])
        }
        // `json` means something else in these.
        Node::DefNode { .. } | Node::ClassNode { .. } | Node::ModuleNode { .. } | Node::SingletonClassNode { .. } => {
            Outline::new(Kind::Other, [])
        }
        _ => return None,
    })
}

/// The nodes of no kind of their own that have a name.
fn other(node: &Node<'_>) -> Option<Outline> {
    let with_parts = |name: &[u8]| Outline::named(Kind::Other, name, Outline::all(children::of(node)));
    Some(match node {
        Node::DefinedNode { .. } => Outline::named(Kind::Other, b"defined?", []),
        Node::ForwardingSuperNode { .. } => with_parts(b"super"),
        Node::SuperNode { .. } => {
            let call = node.as_super_node()?;
            let mut parts = arguments(call.arguments());
            parts.extend(Outline::all(call.block()));
            Outline::named(Kind::Other, b"super()", parts)
        }
        _ => node.as_multi_write_node()?.rest().is_none().then(|| with_parts(b"="))?,
    })
}

/// The required parameters in order, and then every variable of the block.
fn parameters(list: Option<Node<'_>>, locals: &ConstantList<'_>) -> Outline {
    let named = |name: &str| Outline::named(Kind::Parameter, name.as_bytes(), []);
    let mut all = match &list {
        Some(Node::ItParametersNode { .. }) => {
            return Outline::new(Kind::Sequence, [named("it"), Outline::named(Kind::Declared, b"it", [])]);
        }
        Some(numbered @ Node::NumberedParametersNode { .. }) => {
            let count = numbered.as_numbered_parameters_node().map_or(0, |it| it.maximum());
            (1..=count).map(|number| named(&format!("_{number}"))).collect()
        }
        _ => required_parameters(list).unwrap_or_default(),
    };
    all.extend(locals.iter().map(|name| Outline::named(Kind::Declared, name.as_slice(), [])));
    Outline::new(Kind::Sequence, all)
}

fn required_parameters(list: Option<Node<'_>>) -> Option<Vec<Outline>> {
    let list = list?.as_block_parameters_node()?.parameters()?;
    let mut all: Vec<_> = list.requireds().iter().map(|it| parameter(&it)).collect();
    // With any further parameter, the block takes an Array apart.
    if list.rest().is_some() || !list.optionals().is_empty() {
        all.push(Outline::new(Kind::Sequence, []));
    }
    Some(all)
}

fn parameter(node: &Node<'_>) -> Outline {
    match node.as_multi_target_node() {
        Some(parts) => Outline::new(Kind::Sequence, parts.lefts().iter().map(|it| parameter(&it)).collect::<Vec<_>>()),
        None => Outline::named(Kind::Parameter, node.location().as_slice(), []),
    }
}

fn read(name: &ConstantId<'_>) -> Outline {
    Outline::named(Kind::Read, name.as_slice(), [])
}

fn assign(name: &ConstantId<'_>, value: Outline) -> Outline {
    Outline::named(Kind::Assign, name.as_slice(), [value])
}

fn variable(node: &Node<'_>) -> Option<Outline> {
    let unknown = || Outline::new(Kind::Other, []);
    Some(match node {
        Node::LocalVariableReadNode { .. } => read(&node.as_local_variable_read_node()?.name()),
        Node::InstanceVariableReadNode { .. } => read(&node.as_instance_variable_read_node()?.name()),
        Node::ItLocalVariableReadNode { .. } => Outline::named(Kind::Read, b"it", []),
        Node::LocalVariableTargetNode { .. } => assign(&node.as_local_variable_target_node()?.name(), unknown()),
        Node::InstanceVariableTargetNode { .. } => assign(&node.as_instance_variable_target_node()?.name(), unknown()),
        Node::ImplicitNode { .. } => Outline::of(&node.as_implicit_node()?.value()),
        Node::ConstantReadNode { .. } | Node::ConstantPathNode { .. } => {
            Outline::named(Kind::Constant, node.location().as_slice(), [])
        }
        Node::LocalVariableWriteNode { .. } => {
            let write = node.as_local_variable_write_node()?;
            assign(&write.name(), Outline::of(&write.value()))
        }
        _ => {
            let write = node.as_instance_variable_write_node()?;
            assign(&write.name(), Outline::of(&write.value()))
        }
    })
}

/// `a ||= b`, `a &&= b` and `a += b`.
fn reassignment(node: &Node<'_>) -> Option<Outline> {
    let logical = |kind, name: ConstantId<'_>, value: Node<'_>| {
        assign(&name, Outline::new(kind, [read(&name), Outline::of(&value)]))
    };
    let operator = |method: ConstantId<'_>, name: ConstantId<'_>, value: Node<'_>| {
        let children = [read(&name), Outline::new(Kind::Sequence, [Outline::of(&value)]), Outline::maybe(None)];
        assign(&name, Outline::named(Kind::Call, method.as_slice(), children))
    };
    (node.as_local_variable_or_write_node().map(|it| logical(Kind::Or, it.name(), it.value())))
        .or_else(|| node.as_instance_variable_or_write_node().map(|it| logical(Kind::Or, it.name(), it.value())))
        .or_else(|| node.as_local_variable_and_write_node().map(|it| logical(Kind::And, it.name(), it.value())))
        .or_else(|| node.as_instance_variable_and_write_node().map(|it| logical(Kind::And, it.name(), it.value())))
        .or_else(|| {
            let write = node.as_local_variable_operator_write_node()?;
            Some(operator(write.binary_operator(), write.name(), write.value()))
        })
        .or_else(|| {
            let write = node.as_instance_variable_operator_write_node()?;
            Some(operator(write.binary_operator(), write.name(), write.value()))
        })
}

fn literal(node: &Node<'_>) -> Option<Outline> {
    let as_written = |kind| Outline::named(kind, node.location().as_slice(), []);
    let with_parts = |kind| Outline::new(kind, Outline::all(children::of(node)));
    let with_text = |kind, bytes: &[u8]| std::str::from_utf8(bytes).is_ok().then(|| Outline::named(kind, bytes, []));
    Some(match node {
        Node::StringNode { .. } => with_text(Kind::String, node.as_string_node()?.unescaped())?,
        Node::SymbolNode { .. } => with_text(Kind::Symbol, node.as_symbol_node()?.unescaped())?,
        Node::IntegerNode { .. } => as_written(Kind::Integer),
        Node::FloatNode { .. } => as_written(Kind::Float),
        Node::TrueNode { .. } | Node::FalseNode { .. } | Node::NilNode { .. } | Node::SelfNode { .. } => {
            as_written(Kind::Keyword)
        }
        Node::InterpolatedStringNode { .. } | Node::InterpolatedSymbolNode { .. } => with_parts(Kind::Interpolation),
        Node::ArrayNode { .. } => with_parts(Kind::Array),
        Node::HashNode { .. } | Node::KeywordHashNode { .. } => with_parts(Kind::Hash),
        Node::AssocNode { .. } => with_parts(Kind::Pair),
        Node::SplatNode { .. } => Outline::new(Kind::Splat, [Outline::maybe(node.as_splat_node()?.expression())]),
        Node::ForwardingArgumentsNode { .. } => Outline::new(Kind::Splat, [Outline::maybe(None)]),
        Node::AssocSplatNode { .. } => Outline::new(Kind::Splat, [Outline::maybe(node.as_assoc_splat_node()?.value())]),
        _ => {
            let range = node.as_range_node()?;
            Outline::new(Kind::Range, [Outline::maybe(range.left()), Outline::maybe(range.right())])
        }
    })
}
