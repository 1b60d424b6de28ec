//! The nodes directly inside a node of any kind.

use ruby_prism::{Node, Visit};

pub(super) fn of<'pr>(node: &Node<'pr>) -> Vec<Node<'pr>> {
    let mut children = Children { depth: 0, found: Vec::new() };
    children.visit(node);
    children.found
}

struct Children<'pr> {
    depth: usize,
    found: Vec<Node<'pr>>,
}

impl<'pr> Visit<'pr> for Children<'pr> {
    fn visit_branch_node_enter(&mut self, node: Node<'pr>) {
        self.visit_leaf_node_enter(node);
        self.depth += 1;
    }

    fn visit_branch_node_leave(&mut self) {
        self.depth -= 1;
    }

    fn visit_leaf_node_enter(&mut self, node: Node<'pr>) {
        if self.depth == 1 {
            self.found.push(node);
        }
    }
}
