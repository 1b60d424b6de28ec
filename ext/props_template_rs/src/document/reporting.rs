//! Paths, deferred nodes and fragments, in the shapes that Superglue reads.

use magnus::value::{LazyId, StaticSymbol};
use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RString, Value};
use props_engine::{Deferment, Deferred, Fragment, PageUrl};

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

    fn defer(self, kind: Value, success_action: Value, fail_action: Value) -> Result<(), Error> {
        let action = |name: Value| name.to_bool().then(|| self.text(name)).transpose();
        let (success_action, fail_action) = (action(success_action)?, action(fail_action)?);
        let deferment = Deferment { kind: self.text(kind)?, success_action, fail_action };
        self.state().map(|mut state| state.writer.defer(deferment))
    }

    fn disable_deferments(self) -> Result<(), Error> {
        self.state().map(|mut state| state.writer.disable_deferments())
    }

    fn deferments_disabled(self) -> Result<bool, Error> {
        Ok(self.state()?.writer.deferments_disabled())
    }

    fn mark_fragment(self, name: Value, partial: Value) -> Result<(), Error> {
        let (name, partial) = (self.text(name)?, self.text(partial)?);
        self.state().map(|mut state| state.writer.mark_fragment(name, partial))
    }

    /// The deferred nodes, with URLs on the request's `full_path`.
    fn deferred(self, full_path: RString) -> Result<RArray, Error> {
        // SAFETY: parsing copies the bytes and does not call Ruby.
        let page = PageUrl::parse(unsafe { full_path.as_slice() });
        let nodes = self.state()?.writer.deferred().to_vec();
        self.ruby().ary_try_from_iter(nodes.iter().map(|Deferred { path, deferment }| {
            self.record(&[
                (&URL, Some(&page.digging_to(path))),
                (&PATH, Some(path)),
                (&TYPE, Some(&deferment.kind)),
                (&SUCCESS_ACTION, deferment.success_action.as_ref()),
                (&FAIL_ACTION, deferment.fail_action.as_ref()),
            ])
        }))
    }

    fn superglue_v1_fragments(self) -> Result<RArray, Error> {
        self.fragments(|it| {
            self.record(&[(&TYPE, Some(&it.name)), (&PARTIAL, Some(&it.partial)), (&PATH, Some(&it.path))])
        })
    }

    fn superglue_v2_fragments(self) -> Result<RArray, Error> {
        self.fragments(|it| self.record(&[(&ID, Some(&it.name)), (&PATH, it.dug_path.as_ref().or(Some(&it.path)))]))
    }

    fn fragments(self, describe: impl Fn(&Fragment) -> Result<RHash, Error>) -> Result<RArray, Error> {
        let fragments = self.state()?.writer.fragments().to_vec();
        self.ruby().ary_try_from_iter(fragments.iter().map(describe))
    }

    fn record(self, fields: &[(&LazyId, Option<&String>)]) -> Result<RHash, Error> {
        let hash = self.ruby().hash_new();
        for (name, text) in fields {
            if let Some(text) = text {
                hash.aset(StaticSymbol::from(LazyId::get_inner_with(name, &self.ruby())), text.as_str())?;
            }
        }
        Ok(hash)
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("traveled_path", method!(Handle::traveled_path, 0))?;
    class.define_method("defer", method!(Handle::defer, 3))?;
    class.define_method("disable_deferments", method!(Handle::disable_deferments, 0))?;
    class.define_method("deferments_disabled?", method!(Handle::deferments_disabled, 0))?;
    class.define_method("deferred", method!(Handle::deferred, 1))?;
    class.define_method("mark_fragment", method!(Handle::mark_fragment, 2))?;
    class.define_method("superglue_v1_fragments", method!(Handle::superglue_v1_fragments, 0))?;
    class.define_method("superglue_v2_fragments", method!(Handle::superglue_v2_fragments, 0))
}
