//! Members, elements and values. A call that opens a node runs the caller's block inside it.

use magnus::{method, prelude::*, Error, RArray, RClass, Value};
use props_engine::{Error as Refusal, FrameId, Key, MemberId, Scalar, Writer};

use super::{Handle, State};
use crate::encoder::Encoder;
use crate::keys::Name;
use crate::protected::{protected, run_block};
use crate::raw::Raw;
use crate::scalar::scalar;

impl Handle<'_> {
    /// Writes `"name":value` if the key is known and the value is a plain scalar, which is the common
    /// case. Gives `false` otherwise.
    #[inline(always)]
    pub fn try_scalar_member(self, name: Name, value: Value) -> Result<bool, Error> {
        let is_chunk_due = {
            let State { writer, keys, .. } = &mut *self.state()?;
            let Some(key) = keys.get(writer.style(), name) else { return Ok(false) };
            // SAFETY: the scalar is written before any call into Ruby.
            match unsafe { scalar(value) } {
                None => return Ok(false),
                Some(Scalar::Null) if writer.style().ignore_nil => return Ok(true),
                Some(scalar) => writer.member(key, scalar).map(|()| writer.wants_chunk_taken()),
            }
        };
        match is_chunk_due {
            Ok(false) => Ok(true),
            Ok(true) => self.send_chunk().map(|()| true),
            Err(refusal) => Err(self.refused(refusal)),
        }
    }

    /// Writes `"name":value`, whatever the value.
    pub fn value_member(self, name: Name, value: Value) -> Result<(), Error> {
        if value.is_nil() && self.state()?.writer.style().ignore_nil {
            return Ok(());
        }
        let key = self.key(name)?;
        self.encode(value, |writer, scalar| writer.member(&key, scalar), |writer| writer.open_member_value(&key))
    }

    #[inline(always)]
    pub fn node_member(self, name: Name) -> Result<(), Error> {
        let key = self.key(name)?;
        self.yield_inside(self.write(|writer| writer.open_member(&key))?)
    }

    pub fn array(self) -> Result<(), Error> {
        self.yield_inside(Some(self.write(Writer::open_array)?))
    }

    /// An array with a node for each item. The block gets the item and its index.
    pub fn array_of_nodes(self, items: RArray) -> Result<(), Error> {
        self.inside(self.write(Writer::open_array)?, || {
            protected(|ruby| {
                // The length is read anew at each step, because the block may change the array.
                for index in (0..).take_while(|&index| index < items.len()) {
                    if let Some(frame) = self.write(|writer| writer.open_element(None))? {
                        ruby.yield_element(items, index);
                        self.close(frame)?;
                    }
                }
                Ok(())
            })
        })
    }

    pub fn node_element(self, id: Option<MemberId>) -> Result<(), Error> {
        self.yield_inside(self.write(|writer| writer.open_element(id))?)
    }

    /// Runs `body` so that an exception takes back all of its writes.
    #[inline]
    pub fn all_or_nothing(self, body: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        let frame = self.state()?.writer.open_group();
        self.inside(frame, body)
    }

    /// The id `value` under `name`. nil and false identify nothing.
    pub(super) fn member_id(self, name: Value, value: Value) -> Result<Option<MemberId>, Error> {
        if !value.to_bool() {
            return Ok(None);
        }
        let key = self.key(Name::of(name))?;
        // SAFETY: the scalar is copied before any call into Ruby.
        Ok(Some(match unsafe { scalar(value) } {
            Some(scalar) => MemberId::new(key, scalar),
            None => MemberId::new(key, Scalar::Raw(&self.call::<&Raw>("encode_id", (value,))?.0)),
        }))
    }

    #[inline]
    fn encode(
        self,
        value: Value,
        write_scalar: impl FnOnce(&mut Writer, Scalar<'_>) -> Result<(), Refusal>,
        open_value: impl FnOnce(&mut Writer) -> Result<Option<FrameId>, Refusal>,
    ) -> Result<(), Error> {
        // SAFETY: the scalar is written before any call into Ruby.
        if let Some(scalar) = unsafe { scalar(value) } {
            self.write(|writer| write_scalar(writer, scalar))?;
            return self.send_if_due();
        }
        self.write(open_value)?.map_or(Ok(()), |frame| Encoder::write(self, frame, value))
    }

    fn member(self, name: Value) -> Result<(), Error> {
        self.node_member(Name::of(name))
    }

    /// Writes `"name":value` with no key format, and keeps a nil.
    fn verbatim_member(self, name: Value, value: Value) -> Result<(), Error> {
        let key = Key::new(&self.text(name)?);
        self.encode(value, |writer, scalar| writer.member(&key, scalar), |writer| writer.open_member_value(&key))
    }

    fn element(self, id_name: Value, id: Value) -> Result<(), Error> {
        self.node_element(self.member_id(id_name, id)?)
    }

    fn value_element(self, value: Value) -> Result<(), Error> {
        self.encode(value, Writer::element, Writer::open_element_value)
    }

    /// Makes `value` the whole content of the innermost node.
    pub(super) fn whole_value(self, value: Value) -> Result<(), Error> {
        if value.is_nil() {
            return self.write(Writer::null);
        }
        self.write(Writer::open_whole_value)?.map_or(Ok(()), |frame| Encoder::write(self, frame, value))
    }

    fn group(self) -> Result<(), Error> {
        self.all_or_nothing(run_block)
    }

    fn in_array(self) -> Result<bool, Error> {
        Ok(self.state()?.writer.in_array())
    }

    fn depth(self) -> Result<usize, Error> {
        Ok(self.state()?.writer.depth())
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("member", method!(Handle::member, 1))?;
    class.define_method("verbatim_member", method!(Handle::verbatim_member, 2))?;
    class.define_method("array", method!(Handle::array, 0))?;
    class.define_method("array_of_nodes", method!(Handle::array_of_nodes, 1))?;
    class.define_method("element", method!(Handle::element, 2))?;
    class.define_method("value_element", method!(Handle::value_element, 1))?;
    class.define_method("whole_value", method!(Handle::whole_value, 1))?;
    class.define_method("group", method!(Handle::group, 0))?;
    class.define_method("in_array?", method!(Handle::in_array, 0))?;
    class.define_method("depth", method!(Handle::depth, 0))
}
