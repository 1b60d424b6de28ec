//! A node's `defer:` option: `type`, or `[type, {placeholder:, success_action:, fail_action:}]`.

use magnus::value::{LazyId, StaticSymbol};
use magnus::{block::Proc, method, prelude::*, Error, RArray, RClass, RHash, Value};
use props_engine::Deferment;

use super::Handle;
use crate::keys::Name;
use crate::protected::run_block;

static DEFER: LazyId = LazyId::new("defer");
static PLACEHOLDER: LazyId = LazyId::new("placeholder");
static SUCCESS_ACTION: LazyId = LazyId::new("success_action");
static FAIL_ACTION: LazyId = LazyId::new("fail_action");

impl Handle<'_> {
    /// The `defer:` option, if it is all that `options` holds and the node can be written without Ruby.
    pub fn lone_defer_option(self, options: Value) -> Result<Option<Value>, Error> {
        let is_writable = self.state().map(|state| state.has_view && !state.writer.is_seeking())?;
        let options = RHash::from_value(options).filter(|options| is_writable && options.len() == 1);
        Ok(self.setting(options, &DEFER))
    }

    /// A node under `name`: its placeholder, or else the caller's block.
    pub fn deferrable_member(self, name: Name, option: Value) -> Result<(), Error> {
        let ruby = self.ruby();
        let key = self.key(name)?;
        let Some(frame) = self.write(|writer| writer.open_member(&key))? else { return Ok(()) };
        self.inside(frame, || {
            if !self.defer(option, ruby.qnil().as_value(), false)? {
                run_block()?;
            }
            Ok(())
        })
    }

    /// Reports the innermost node as deferred and writes its placeholder. Gives `false` if the node is to
    /// be written in full.
    fn defer(self, option: Value, item: Value, has_id: bool) -> Result<bool, Error> {
        if self.deferments_disabled()? {
            return Ok(false);
        }
        let (mut kind, settings) = match RArray::from_value(option) {
            Some(pair) => (pair.entry(0)?, pair.entry(1)?),
            None => (option, None),
        };
        if Proc::from_value(kind).is_some() {
            kind = self.call("resolve", (kind, item))?;
        }
        if !kind.to_bool() {
            return Ok(false);
        }
        let action = |name| self.setting(settings, name).map(|action| self.text(action)).transpose();
        let deferment = Deferment {
            kind: self.text(kind)?,
            success_action: action(&SUCCESS_ACTION)?,
            fail_action: action(&FAIL_ACTION)?,
        };
        let placeholder = settings.map(|settings| settings.lookup(self.symbol(&PLACEHOLDER))).transpose()?;
        let placeholder = placeholder.filter(|&value| is_placeholder_written(value, &deferment, has_id));
        self.state()?.writer.defer(deferment);
        placeholder.map_or(Ok(()), |value| self.whole_value(value)).map(|()| true)
    }

    fn disable_deferments(self) -> Result<(), Error> {
        self.state().map(|mut state| state.writer.disable_deferments())
    }

    fn deferments_disabled(self) -> Result<bool, Error> {
        Ok(self.state()?.writer.deferments_disabled())
    }

    fn note_view(self) -> Result<(), Error> {
        self.state().map(|mut state| state.has_view = true)
    }

    fn setting(self, settings: Option<RHash>, name: &LazyId) -> Option<Value> {
        settings?.get(self.symbol(name)).filter(|value| value.to_bool())
    }

    pub(super) fn symbol(self, name: &LazyId) -> StaticSymbol {
        LazyId::get_inner_with(name, &self.ruby()).into()
    }
}

/// A node with nothing written is `{}`, to which the writer appends its id. The client finds an element by
/// that id, so such an element must stay an object.
fn is_placeholder_written(placeholder: Value, deferment: &Deferment, has_id: bool) -> bool {
    match RHash::from_value(placeholder) {
        Some(object) => !(object.is_empty() || has_id && deferment.kind == "auto"),
        None => !has_id,
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("defer", method!(Handle::defer, 3))?;
    class.define_method("disable_deferments", method!(Handle::disable_deferments, 0))?;
    class.define_method("deferments_disabled?", method!(Handle::deferments_disabled, 0))?;
    class.define_private_method("note_view", method!(Handle::note_view, 0))
}
