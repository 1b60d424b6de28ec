//! What a view does, as far as its source shows. Ruby decides what follows from each finding.

mod builders;
mod changes;

use std::collections::HashSet;

use ruby_prism::{CallNode, Location, Node};

use crate::calls::{after_key, arguments, is_json, name, option, range};
use builders::Builders;
use changes::Changes;

/// What a finding is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// The named method of the builder is called, or may be called by a form such as `json.key object, :id`.
    BuilderCall,
    /// The result of the named method of the builder is used.
    ResultUsed,
    /// The builder is handed to other code: to the named helper, if the name is not empty.
    BuilderEscapes,
    /// A partial is rendered whose name is not in the source.
    UnnamedPartial,
    /// The named variable is changed after the builder was given it, in a way that a late value does not show.
    ChangedLater,
    /// `json.(…)`
    ShorthandCall,
    /// `json.name yield`
    YieldAsValue,
    /// `return`
    Return,
    /// The named method of the view is called.
    HelperCall,
    /// The named method of some other object is called.
    ReaderCall,
}

/// One thing that a view does.
#[derive(Debug, PartialEq, Eq)]
pub struct Finding {
    /// What it is about.
    pub topic: Topic,
    /// From 1.
    pub line: i32,
    /// Each topic says what this names.
    pub name: String,
}

#[derive(Default)]
pub(crate) struct Findings {
    all: Vec<Finding>,
    builders: Builders,
    /// Where the builder is read by a call that has been seen.
    known_reads: HashSet<usize>,
    changes: Changes,
}

impl Findings {
    pub fn finish(self) -> Vec<Finding> {
        self.all
    }

    pub fn add(&mut self, topic: Topic, location: &Location<'_>, name: &str) {
        self.all.push(Finding { topic, line: location.start_line(), name: name.into() });
    }

    pub fn see_call(&mut self, call: &CallNode<'_>, is_result_used: bool) {
        let (place, arguments) = (call.message_loc().unwrap_or_else(|| call.location()), arguments(call));
        if is_result_used && self.builders.receive(call) {
            self.add(Topic::ResultUsed, &call.location(), name(call));
        }
        self.builders.see_call(call);
        match call.receiver() {
            Some(receiver) if self.builders.include(&receiver) => {
                self.known_reads.insert(range(&receiver.location()).start);
                self.see_builder_call(call, &place, &arguments);
            }
            Some(_) => self.add(Topic::ReaderCall, &place, name(call)),
            None => self.see_helper_call(call, &place, &arguments),
        }
        if let Some(variable) = self.changes.changed_by(call) {
            self.add(Topic::ChangedLater, &place, variable);
        }
    }

    pub fn see_read(&mut self, read: &Node<'_>) {
        if self.builders.include(read) && !self.known_reads.contains(&range(&read.location()).start) {
            self.add(Topic::BuilderEscapes, &read.location(), "");
        }
    }

    pub fn see_assignment(&mut self, variable: &Location<'_>, value: &Node<'_>) {
        self.changes.see_assignment(variable, value);
    }

    fn see_helper_call(&mut self, call: &CallNode<'_>, place: &Location<'_>, arguments: &[Node<'_>]) {
        self.add(Topic::HelperCall, place, name(call));
        if let Some(builder) = arguments.iter().find(|argument| self.builders.include(argument)) {
            self.known_reads.insert(range(&builder.location()).start);
            self.add(Topic::BuilderEscapes, place, name(call));
        }
    }

    fn see_builder_call(&mut self, call: &CallNode<'_>, place: &Location<'_>, arguments: &[Node<'_>]) {
        self.add(Topic::BuilderCall, place, name(call));
        implied_calls(call).into_iter().for_each(|implied| self.add(Topic::BuilderCall, place, implied));
        self.changes.see_builder_call(call, arguments);
        if has_unnamed_partial(call, arguments) {
            self.add(Topic::UnnamedPartial, place, "");
        }
        if call.message_loc().is_none() {
            self.add(Topic::ShorthandCall, place, "");
        }
        if matches!(arguments, [value] if is_yield_to_view(value)) {
            self.add(Topic::YieldAsValue, place, name(call));
        }
    }
}

/// The methods whose work `json.key`, `json.array!` or `json.()` may do with these arguments.
fn implied_calls(call: &CallNode<'_>) -> Vec<&'static str> {
    let given = after_key(call).or_else(|| matches!(name(call), "array!" | "call").then(|| arguments(call)));
    match &given.unwrap_or_default()[..] {
        [_, second, ..] if second.as_symbol_node().is_some() => vec!["array!", "extract!"],
        [_, _, ..] => vec!["array!", "extract!", "partial!"],
        [only] if only.as_splat_node().is_some() => vec!["array!", "extract!", "partial!"],
        [_] if call.block().is_some() => vec!["array!"],
        _ => Vec::new(),
    }
}

fn has_unnamed_partial(call: &CallNode<'_>, arguments: &[Node<'_>]) -> bool {
    let is_named = |node: &Node<'_>| match node.as_interpolated_string_node() {
        Some(text) => text.parts().first().is_some_and(|part| part.as_string_node().is_some()),
        None => node.as_string_node().is_some(),
    };
    let renders = name(call) == "partial!" || implied_calls(call).contains(&"partial!");
    let is_first_named = name(call) == "partial!" && arguments.first().is_some_and(is_named);
    renders && !is_first_named && !option(arguments, "partial").as_ref().is_some_and(is_named)
}

/// `yield` and `yield json` run a layout's view, while `yield :title` gives a value.
fn is_yield_to_view(node: &Node<'_>) -> bool {
    node.as_yield_node()
        .is_some_and(|it| it.arguments().is_none_or(|given| given.arguments().iter().all(|it| is_json(&it))))
}
