//! The one walk over a view's tree, which shows each node to the passes and to the findings.

use ruby_prism::{self as prism, Node, Visit};

use crate::calls::is_on_json;
use crate::edits::Edits;
use crate::findings::{Finding, Findings, Topic};
use crate::passes::{attributes, choosing, collections, helpers};
use crate::results::{tails, Results};

pub(crate) fn walk(program: &Node<'_>) -> (Edits, Vec<Finding>) {
    let mut walk = Walk { results: Results::of(program), ..Walk::default() };
    walk.drop_result(program);
    walk.visit(program);
    (walk.edits, walk.findings.finish())
}

#[derive(Default)]
struct Walk {
    edits: Edits,
    findings: Findings,
    results: Results,
}

impl Walk {
    /// Follows `node`, whose value nothing uses, to the calls that give that value.
    fn drop_result(&mut self, node: &Node<'_>) {
        if let Some(call) = node.as_call_node() {
            helpers::watch_render(&call, &mut self.edits);
        }
        tails(node).iter().for_each(|tail| self.drop_result(tail));
    }
}

impl<'pr> Visit<'pr> for Walk {
    fn visit_call_node(&mut self, call: &prism::CallNode<'pr>) {
        self.findings.see_call(call, !self.results.is_dropped(&call.as_node()));
        choosing::edit(call, &mut self.edits);
        attributes::edit(call, &mut self.edits);
        collections::edit(call, &mut self.edits);
        helpers::edit(call, &mut self.edits);
        if let Some(block) = call.block().filter(|_| is_on_json(call)) {
            self.drop_result(&block);
        }
        prism::visit_call_node(self, call);
    }

    fn visit_statements_node(&mut self, statements: &prism::StatementsNode<'pr>) {
        let body = statements.body();
        body.iter().take(body.len().saturating_sub(1)).for_each(|statement| self.drop_result(&statement));
        prism::visit_statements_node(self, statements);
    }

    fn visit_local_variable_read_node(&mut self, read: &prism::LocalVariableReadNode<'pr>) {
        self.findings.see_read(&read.as_node());
    }

    fn visit_it_local_variable_read_node(&mut self, read: &prism::ItLocalVariableReadNode<'pr>) {
        self.findings.see_read(&read.as_node());
    }

    fn visit_local_variable_write_node(&mut self, write: &prism::LocalVariableWriteNode<'pr>) {
        self.findings.see_assignment(&write.name_loc(), &write.value());
        prism::visit_local_variable_write_node(self, write);
    }

    fn visit_instance_variable_write_node(&mut self, write: &prism::InstanceVariableWriteNode<'pr>) {
        self.findings.see_assignment(&write.name_loc(), &write.value());
        prism::visit_instance_variable_write_node(self, write);
    }

    fn visit_return_node(&mut self, node: &prism::ReturnNode<'pr>) {
        self.findings.add(Topic::Return, &node.location(), "");
        prism::visit_return_node(self, node);
    }

    /// The value of `{ post_url: }` has no text of its own to edit.
    fn visit_implicit_node(&mut self, node: &prism::ImplicitNode<'pr>) {
        self.findings.see_read(&node.value());
    }

    // `json` means something else in these, or the code is never run.
    fn visit_def_node(&mut self, _: &prism::DefNode<'pr>) {}
    fn visit_class_node(&mut self, _: &prism::ClassNode<'pr>) {}
    fn visit_module_node(&mut self, _: &prism::ModuleNode<'pr>) {}
    fn visit_singleton_class_node(&mut self, _: &prism::SingletonClassNode<'pr>) {}
    fn visit_defined_node(&mut self, _: &prism::DefinedNode<'pr>) {}
}
