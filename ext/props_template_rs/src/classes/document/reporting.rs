//! Paths, deferred nodes and fragments, in the shapes that Superglue reads.

use magnus::value::LazyId;
use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RString, Value};
use props_engine::{Deferred, PageUrl, Writer};

use super::Handle;

static URL: LazyId = LazyId::new("url");
static PATH: LazyId = LazyId::new("path");
static TYPE: LazyId = LazyId::new("type");
static ID: LazyId = LazyId::new("id");
static PARTIAL: LazyId = LazyId::new("partial");
static SUCCESS_ACTION: LazyId = LazyId::new("successAction");
static FAIL_ACTION: LazyId = LazyId::new("failAction");

impl Handle<'_> {
    fn traveled_path(self) -> Result<String, Error> {
        Ok(self.state()?.writer.traveled_path())
    }

    fn mark_fragment(self, name: Value, partial: Value) -> Result<(), Error> {
        let (name, partial) = (self.text(name)?, self.text(partial)?);
        self.state().map(|mut state| state.writer.mark_fragment(name, partial))
    }

    /// The deferred nodes, with URLs on the request's `full_path`.
    fn deferred(self, full_path: RString) -> Result<RArray, Error> {
        // SAFETY: parsing copies the bytes and does not call Ruby.
        let page = PageUrl::parse(unsafe { full_path.as_slice() });
        let mut url = String::new();
        self.records(Writer::deferred, |Deferred { path, deferment }| {
            page.write_digging_to(&mut url, path);
            self.record([
                (&URL, Some(&url)),
                (&PATH, Some(path)),
                (&TYPE, Some(&deferment.kind)),
                (&SUCCESS_ACTION, deferment.success_action.as_ref()),
                (&FAIL_ACTION, deferment.fail_action.as_ref()),
            ])
        })
    }

    fn superglue_v1_fragments(self) -> Result<RArray, Error> {
        self.records(Writer::fragments, |it| {
            self.record([(&TYPE, Some(&it.name)), (&PARTIAL, Some(&it.partial)), (&PATH, Some(&it.path))])
        })
    }

    fn superglue_v2_fragments(self) -> Result<RArray, Error> {
        self.records(Writer::fragments, |it| {
            self.record([(&ID, Some(&it.name)), (&PATH, it.dug_path.as_ref().or(Some(&it.path)))])
        })
    }

    /// The borrow may span `describe`, which allocates objects but runs no Ruby code.
    fn records<T>(
        self,
        register: impl FnOnce(&mut Writer) -> &[T],
        describe: impl FnMut(&T) -> Result<RHash, Error>,
    ) -> Result<RArray, Error> {
        self.ruby().ary_try_from_iter(register(&mut self.state()?.writer).iter().map(describe))
    }

    fn record<const N: usize>(self, fields: [(&LazyId, Option<&String>); N]) -> Result<RHash, Error> {
        // On the stack, where the GC sees the new strings.
        let mut pairs = [[self.ruby().qnil().as_value(); 2]; N];
        let mut count = 0;
        for (name, text) in fields.into_iter().filter_map(|(name, text)| Some((name, text?))) {
            pairs[count] = [self.symbol(name).as_value(), self.ruby().str_new(text).as_value()];
            count += 1;
        }
        let hash = self.ruby().hash_new();
        hash.bulk_insert(pairs[..count].as_flattened()).map(|()| hash)
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("traveled_path", method!(Handle::traveled_path, 0))?;
    class.define_method("deferred", method!(Handle::deferred, 1))?;
    class.define_method("mark_fragment", method!(Handle::mark_fragment, 2))?;
    class.define_method("superglue_v1_fragments", method!(Handle::superglue_v1_fragments, 0))?;
    class.define_method("superglue_v2_fragments", method!(Handle::superglue_v2_fragments, 0))
}
