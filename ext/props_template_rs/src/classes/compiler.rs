//! `Props::Native.compile`, the way to `props_compiler`.

use magnus::{function, prelude::*, Error, RArray, RModule, RString, Ruby};
use props_compiler::{Grammar, Topic, View};

/// An extension is built for one minor version of Ruby, and loads in no other.
const RUNNING_RUBY: Grammar = Grammar { major: rb_sys::RUBY_API_VERSION_MAJOR, minor: rb_sys::RUBY_API_VERSION_MINOR };

/// `Native.compile(source, locals) -> [String, Array, Array]?`
///
/// The code in binary, its shifts as `[start, end, length]`, and the findings as `[topic, line, name]`. Gives nil for
/// source that Prism refuses.
fn compile(ruby: &Ruby, source: RString, locals: Vec<String>) -> Option<(RString, RArray, RArray)> {
    // SAFETY: the compiler copies what it keeps, and does not call Ruby.
    let View { code, shifts, findings } = props_compiler::compile(unsafe { source.as_slice() }, &locals, RUNNING_RUBY)?;
    let shifts = shifts.into_iter().map(|shift| (shift.source.start, shift.source.end, shift.length));
    let findings = findings.into_iter().map(|it| (ruby.sym_new(name(it.topic)), it.line, it.name));
    Some((ruby.str_from_slice(&code), ruby.ary_from_iter(shifts), ruby.ary_from_iter(findings)))
}

fn name(topic: Topic) -> &'static str {
    match topic {
        Topic::BuilderCall => "builder_call",
        Topic::ResultUsed => "result_used",
        Topic::BuilderEscapes => "builder_escapes",
        Topic::UnnamedPartial => "unnamed_partial",
        Topic::ChangedLater => "changed_later",
        Topic::ShorthandCall => "shorthand_call",
        Topic::YieldAsValue => "yield_as_value",
        Topic::Return => "return",
        Topic::HelperCall => "helper_call",
        Topic::ReaderCall => "reader_call",
    }
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("compile", function!(compile, 2))
}
