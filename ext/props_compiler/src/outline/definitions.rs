//! What a file of classes defines: each method, and each call that may have made one.
//!
//! ```ruby
//! class Post                      # Namespace "Post"
//!   delegate :name, to: :author   #   Call "delegate"
//!   def label(mark = "!") = ...   #   Method "label"
//! end
//! ```

use ruby_prism::{DefNode, Node};

use super::{children, Kind, Outline};

pub(super) fn of(node: &Node<'_>) -> Vec<Outline> {
    let found = if let Some(it) = node.as_class_node() {
        namespace(&it.constant_path(), it.body())
    } else if let Some(it) = node.as_module_node() {
        namespace(&it.constant_path(), it.body())
    } else if let Some(it) = node.as_def_node() {
        method(&it)
    } else if node.as_call_node().is_some() {
        // A `def` can stand among a call's arguments or in its block, and the call's own outline leaves it out.
        let methods = inside(node).into_iter().filter(|it| it.kind != Kind::Call && it.kind != Kind::SafeCall);
        return std::iter::once(Outline::of(node)).chain(methods).collect();
    } else {
        return inside(node);
    };
    vec![found.at(node)]
}

fn inside(node: &Node<'_>) -> Vec<Outline> {
    children::of(node).iter().flat_map(of).collect()
}

fn namespace(path: &Node<'_>, body: Option<Node<'_>>) -> Outline {
    Outline::named(Kind::Namespace, path.location().as_slice(), body.map(|it| of(&it)).unwrap_or_default())
}

fn method(node: &DefNode<'_>) -> Outline {
    let parameters = node.parameters().map(|list| children::of(&list.as_node())).unwrap_or_default();
    let mut variables: Vec<_> = parameters.iter().filter_map(default).collect();
    variables.extend(node.locals().iter().map(|name| Outline::named(Kind::Declared, name.as_slice(), [])));
    let parts = [Outline::new(Kind::Sequence, variables), Outline::maybe(node.body())];
    Outline::named(Kind::Method, node.name().as_slice(), parts)
}

fn default(parameter: &Node<'_>) -> Option<Outline> {
    let (name, value) = match parameter.as_optional_parameter_node() {
        Some(it) => (it.name(), it.value()),
        None => parameter.as_optional_keyword_parameter_node().map(|it| (it.name(), it.value()))?,
    };
    Some(Outline::named(Kind::Assign, name.as_slice(), [Outline::of(&value)]))
}
