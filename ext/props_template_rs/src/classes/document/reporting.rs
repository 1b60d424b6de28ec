//! Paths, deferred nodes and fragments, in the shapes that Superglue reads.

use magnus::value::{LazyId, StaticSymbol};
use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RString, Ruby, Value};
use props_engine::{Deferred, PageUrl, Writer};

use crate::document::Handle;
use crate::vm::{jumps::protected, memory};
use crate::writing::spelling::Text;

static URL: LazyId = LazyId::new("url");
static PATH: LazyId = LazyId::new("path");
static TYPE: LazyId = LazyId::new("type");
static ID: LazyId = LazyId::new("id");
static PARTIAL: LazyId = LazyId::new("partial");
static SUCCESS_ACTION: LazyId = LazyId::new("successAction");
static FAIL_ACTION: LazyId = LazyId::new("failAction");

/// `traveled_path -> String`
///
/// The path of the innermost node. Open captures become valid only at their present place.
fn traveled_path(document: Handle<'_>) -> Result<RString, Error> {
    memory::string(document.state()?.writer.traveled_path().as_bytes())
}

/// `mark_fragment(name, partial) -> nil`
///
/// Reports the innermost node as a fragment.
fn mark_fragment(document: Handle<'_>, name: Value, partial: Value) -> Result<(), Error> {
    let (name, partial) = (Text::of(document, name)?, Text::of(document, partial)?);
    document.write(|writer| writer.mark_fragment(name.to_owned(), partial.to_owned()))
}

/// `deferred(full_path) -> Array[Hash]`
///
/// The deferred nodes so far, with URLs on the request's `full_path`.
fn deferred(ruby: &Ruby, document: Handle<'_>, full_path: RString) -> Result<RArray, Error> {
    // SAFETY: parsing copies the bytes and does not call Ruby.
    let page = PageUrl::parse(unsafe { full_path.as_slice() });
    let mut url = String::new();
    describe_all(document, Writer::deferred, |Deferred { path, deferment }| {
        page.write_digging_to(&mut url, path);
        let fields = [
            (&URL, Some(&url)),
            (&PATH, Some(path)),
            (&TYPE, Some(&deferment.kind)),
            (&SUCCESS_ACTION, deferment.success_action.as_ref()),
            (&FAIL_ACTION, deferment.fail_action.as_ref()),
        ];
        hash(ruby, fields)
    })
}

/// `superglue_v1_fragments -> Array[Hash]`
///
/// The fragments so far, as `{type:, partial:, path:}` with paths from the page's root.
fn superglue_v1_fragments(ruby: &Ruby, document: Handle<'_>) -> Result<RArray, Error> {
    describe_all(document, Writer::fragments, |it| {
        hash(ruby, [(&TYPE, Some(&it.name)), (&PARTIAL, Some(&it.partial)), (&PATH, Some(&it.path))])
    })
}

/// `superglue_v2_fragments -> Array[Hash]`
///
/// The fragments so far, as `{id:, path:}` with paths from the response's root.
fn superglue_v2_fragments(ruby: &Ruby, document: Handle<'_>) -> Result<RArray, Error> {
    describe_all(document, Writer::fragments, |it| {
        hash(ruby, [(&ID, Some(&it.name)), (&PATH, it.dug_path.as_ref().or(Some(&it.path)))])
    })
}

/// The borrow may span `describe`, which allocates objects but runs no Ruby code.
fn describe_all<T>(
    document: Handle<'_>,
    register: impl FnOnce(&mut Writer) -> &[T],
    mut describe: impl FnMut(&T) -> Result<RHash, Error>,
) -> Result<RArray, Error> {
    let hashes = document.ruby().ary_new();
    let writer = &mut document.state()?.writer;
    protected(|_| register(writer).iter().try_for_each(|item| hashes.push(describe(item)?))).map(|()| hashes)
}

fn hash<const N: usize>(ruby: &Ruby, fields: [(&LazyId, Option<&String>); N]) -> Result<RHash, Error> {
    // On the stack, where the GC sees the new strings.
    let mut pairs = [[ruby.qnil().as_value(); 2]; N];
    let mut count = 0;
    for (name, text) in fields.into_iter().filter_map(|(name, text)| Some((name, text?))) {
        let name = StaticSymbol::from(LazyId::get_inner_with(name, ruby));
        pairs[count] = [name.as_value(), ruby.str_new(text).as_value()];
        count += 1;
    }
    let hash = ruby.hash_new();
    hash.bulk_insert(pairs[..count].as_flattened()).map(|()| hash)
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("traveled_path", method!(traveled_path, 0))?;
    class.define_method("deferred", method!(deferred, 1))?;
    class.define_method("mark_fragment", method!(mark_fragment, 2))?;
    class.define_method("superglue_v1_fragments", method!(superglue_v1_fragments, 0))?;
    class.define_method("superglue_v2_fragments", method!(superglue_v2_fragments, 0))
}
