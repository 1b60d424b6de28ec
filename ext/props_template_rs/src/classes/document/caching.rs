//! Capturing nodes as cache entries, and assembling entries into the document.

use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RString, Value};
use props_engine::{Scalar, Writer};

use super::Handle;
use crate::protected::run_block;
use crate::scalar::scalar;

impl Handle<'_> {
    /// Runs the block as the innermost node's content. Gives its entry, or nil if it is unfit to store.
    fn capture(self) -> Result<Option<RString>, Error> {
        let frame = self.write(Writer::open_capture)?;
        let entry = self.inside(frame, || {
            run_block()?;
            Ok(self.state()?.writer.captured(frame))
        })?;
        Ok(entry.map(|entry| self.string(&entry)))
    }

    /// Fills the innermost node from `entry`, which may be anything that a store returned.
    fn splice(self, entry: Value) -> Result<bool, Error> {
        let Some(entry) = RString::from_value(entry) else { return Ok(false) };
        // SAFETY: the bytes are copied before any call into Ruby.
        Ok(self.state()?.writer.splice(unsafe { entry.as_slice() }))
    }

    /// Appends an element for each of `entries` from `start` on, and gives the index of the first miss.
    fn splice_elements(self, entries: RArray, start: usize) -> Result<usize, Error> {
        let mut index = start;
        while let Some(entry) = RString::from_value(entries.entry(index as isize)?) {
            let Some(frame) = self.write(|writer| writer.open_element(None))? else { break };
            if !self.splice(entry.as_value())? {
                self.state()?.writer.roll_back(frame);
                break;
            }
            self.close(frame)?;
            index += 1;
        }
        Ok(index)
    }

    /// An identity Hash of each of `keys` but nil and false, to `prefix/a/b` for `[a, b]`. The block expands a
    /// key that has parts other than Integers and text.
    fn store_keys(self, prefix: String, keys: RArray) -> Result<RHash, Error> {
        let store_keys: RHash = self.ruby().hash_new().funcall("compare_by_identity", ())?;
        let mut joined = String::new();
        for key in keys.into_iter().filter(|key| key.to_bool()) {
            joined.clone_from(&prefix);
            let store_key = match push_key(&mut joined, key) {
                Some(()) => self.string(joined.as_bytes()),
                None => self.ruby().yield_values((key,))?,
            };
            // No Hash on the way to the store has to copy a frozen key.
            store_key.freeze();
            store_keys.aset(key, store_key)?;
        }
        Ok(store_keys)
    }

    fn forbid_captures(self) -> Result<(), Error> {
        self.state().map(|mut state| state.writer.forbid_captures())
    }
}

fn push_key(joined: &mut String, key: Value) -> Option<()> {
    let mut push_part = |part| {
        joined.push('/');
        // SAFETY: the text is copied at once.
        match unsafe { scalar(part) }? {
            Scalar::Text(text) => joined.push_str(text),
            Scalar::Integer(number) => joined.push_str(itoa::Buffer::new().format(number)),
            _ => return None,
        }
        Some(())
    };
    match RArray::from_value(key) {
        Some(parts) => parts.into_iter().try_for_each(push_part),
        None => push_part(key),
    }
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("capture", method!(Handle::capture, 0))?;
    class.define_method("splice", method!(Handle::splice, 1))?;
    class.define_method("splice_elements", method!(Handle::splice_elements, 2))?;
    class.define_method("store_keys", method!(Handle::store_keys, 2))?;
    class.define_method("forbid_captures", method!(Handle::forbid_captures, 0))
}
