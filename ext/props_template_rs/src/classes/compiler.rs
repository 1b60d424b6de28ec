//! `Props::Native.compile`, `.outline` and `.definitions`, the way to `props_compiler`.

use magnus::{function, prelude::*, Error, RArray, RModule, RString, Ruby};
use props_compiler::{Grammar, Outline, Remark, Topic, View};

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

/// `Native.outline(source) -> [Array?, Array]`
///
/// The tree and the comments, or nil and the syntax error. A node is `[kind, text, line, last_line, children]`, and a
/// comment or an error is `[line, text]`.
fn outline(ruby: &Ruby, source: RString) -> Result<(Option<RArray>, RArray), Error> {
    // SAFETY: the compiler copies what it keeps, and does not call Ruby.
    parsed(ruby, props_compiler::outline(unsafe { source.as_slice() }, RUNNING_RUBY))
}

/// `Native.definitions(source) -> [Array?, Array]`
///
/// The same for a file of classes.
fn definitions(ruby: &Ruby, source: RString) -> Result<(Option<RArray>, RArray), Error> {
    // SAFETY: the compiler copies what it keeps, and does not call Ruby.
    parsed(ruby, props_compiler::definitions(unsafe { source.as_slice() }, RUNNING_RUBY))
}

fn parsed(ruby: &Ruby, result: Result<(Outline, Vec<Remark>), Remark>) -> Result<(Option<RArray>, RArray), Error> {
    let remarks = |all: Vec<Remark>| ruby.ary_from_iter(all.into_iter().map(|it| (it.line, it.text)));
    match result {
        Ok((tree, comments)) => Ok((Some(node(ruby, tree)?), remarks(comments))),
        Err(error) => Ok((None, remarks(vec![error]))),
    }
}

fn node(ruby: &Ruby, outline: Outline) -> Result<RArray, Error> {
    let children = ruby.ary_try_from_iter(outline.children.into_iter().map(|child| node(ruby, child)))?;
    let fields = ruby.ary_new_capa(5);
    fields.push(format!("{:?}", outline.kind))?;
    fields.push(outline.text)?;
    fields.push(outline.line)?;
    fields.push(outline.last_line)?;
    fields.push(children)?;
    Ok(fields)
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
    native.define_singleton_method("compile", function!(compile, 2))?;
    native.define_singleton_method("definitions", function!(definitions, 1))?;
    native.define_singleton_method("outline", function!(outline, 1))
}
