//! Variables that are changed after the builder was given them.
//!
//! The builder shows most such changes, but not one that follows a `cache!` block or a merge. Where the source shows a
//! change to anything but a literal Array or Hash under a key, the view is left to the jbuilder gem.

use std::collections::HashSet;

use ruby_prism::{CallNode, Location, Node};

use crate::calls::{after_key, name, pairs, variable};

const CHANGING: &[&str] = &[
    "<<",
    "[]=",
    "append",
    "clear",
    "concat",
    "delete",
    "insert",
    "pop",
    "prepend",
    "push",
    "replace",
    "shift",
    "store",
    "unshift",
    "update",
    "capitalize!",
    "chomp!",
    "compact!",
    "downcase!",
    "gsub!",
    "map!",
    "merge!",
    "reject!",
    "reverse!",
    "select!",
    "sort!",
    "sort_by!",
    "squish!",
    "strip!",
    "sub!",
    "tr!",
    "uniq!",
    "upcase!",
];

#[derive(Default)]
pub(super) struct Changes {
    /// Variables that were assigned an Array or a Hash literal.
    containers: HashSet<String>,
    /// Variables whose content has been written.
    written: HashSet<String>,
}

impl Changes {
    pub fn see_assignment(&mut self, variable: &Location<'_>, value: &Node<'_>) {
        let variable = String::from_utf8_lossy(variable.as_slice()).into_owned();
        self.written.remove(&variable);
        if value.as_array_node().is_some() || value.as_hash_node().is_some() {
            self.containers.insert(variable);
        } else {
            self.containers.remove(&variable);
        }
    }

    pub fn see_builder_call(&mut self, call: &CallNode<'_>, arguments: &[Node<'_>]) {
        match (name(call), arguments, &after_key(call).unwrap_or_default()[..]) {
            _ if call.block().is_some() => {}
            ("merge!" | "array!", [content], _) => self.see_written(content),
            (_, _, [value]) => {
                self.written.extend(variable(value).filter(|it| !self.containers.contains(*it)).map(String::from))
            }
            _ => {}
        }
    }

    /// The written variable that `call` changes.
    pub fn changed_by<'pr>(&self, call: &CallNode<'pr>) -> Option<&'pr str> {
        variable(&call.receiver()?).filter(|it| self.written.contains(*it) && CHANGING.contains(&name(call)))
    }

    fn see_written(&mut self, content: &Node<'_>) {
        self.written.extend(variable(content).map(String::from));
        pairs(content).iter().for_each(|(_, value)| self.see_written(value));
        content.as_array_node().iter().flat_map(|array| array.elements().iter()).for_each(|it| self.see_written(&it));
    }
}
