//! The engine's dig state machine, for `Props::Searcher`.

use magnus::{method, prelude::*, Error, IntoValue, RArray, RClass, Value};
use props_engine::{DigPath, MemberQuery};

use super::Handle;
use crate::scalar;

impl Handle<'_> {
    #[inline(always)]
    pub fn is_seeking(self) -> Result<bool, Error> {
        Ok(self.state()?.writer.is_seeking())
    }

    /// Runs the block as a dig for `path`: a dotted String, or an Array of Strings. A path that is
    /// anything else, or not valid text, finds nothing.
    fn seek(self, path: Value) -> Result<(), Error> {
        // SAFETY: the text is copied at once.
        let text = |value| unsafe { scalar::text(value) }.map(String::from);
        let path = match RArray::from_value(path) {
            Some(steps) => steps.into_iter().map(text).collect(),
            None => text(path).map(|dotted| DigPath::parse(&dotted)),
        };
        self.yield_inside(Some(self.write(|writer| writer.open_dig(path.unwrap_or_default()))?))
    }

    /// What the dig wants of the innermost array: an index, `[name, value, integer?]` or nil.
    fn member_query(self) -> Result<Option<Value>, Error> {
        let ruby = self.ruby();
        let attribute = match self.state()?.writer.member_query() {
            None => return Ok(None),
            Some(MemberQuery::Index(index)) => return Ok(Some(index.into_value_with(&ruby))),
            Some(MemberQuery::Attribute { name, value, is_integer }) => (name.to_owned(), value.to_owned(), is_integer),
        };
        Ok(Some(attribute.into_value_with(&ruby)))
    }

    fn queried_member(self, index: Option<usize>, id_name: Value, id: Value) -> Result<(), Error> {
        let id = self.member_id(id_name, id)?;
        self.yield_inside(self.write(|writer| writer.open_queried_member(index, id))?)
    }

    fn pass_elements(self, count: u32) -> Result<(), Error> {
        self.state().map(|mut state| state.writer.pass_elements(count))
    }

    fn found_steps(self) -> Result<Option<Vec<String>>, Error> {
        Ok(self.state()?.writer.found_steps().map(Vec::from))
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("seek", method!(Handle::seek, 1))?;
    class.define_method("seeking?", method!(Handle::is_seeking, 0))?;
    class.define_method("member_query", method!(Handle::member_query, 0))?;
    class.define_method("queried_member", method!(Handle::queried_member, 3))?;
    class.define_method("pass_elements", method!(Handle::pass_elements, 1))?;
    class.define_method("found_steps", method!(Handle::found_steps, 0))
}
