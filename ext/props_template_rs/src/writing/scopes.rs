//! Blocks and arrays with Jbuilder's meaning.

use magnus::{Error, RArray};
use props_engine::Writer;

use super::spelling::with_key;
use crate::document::Handle;
use crate::values::name::Name;
use crate::vm::jumps::protected;

/// Runs the caller's block in a node under `name`, which is left out if it stays blank.
#[inline]
pub fn block_member(document: Handle<'_>, name: Name, merges: bool) -> Result<(), Error> {
    document.yield_inside(Some(with_key(document, name, |writer, key| writer.open_block(key, merges))?))
}

/// Adds an element for each item for which the caller's block writes something.
pub fn map_items(document: Handle<'_>, items: RArray) -> Result<(), Error> {
    document.inside(document.write(Writer::open_joined_array)?, || {
        protected(|ruby| {
            // The length is read anew at each step, because the block may change the array.
            for index in (0..).take_while(|&index| index < items.len()) {
                let frame = document.write(|writer| writer.open_item(true))?;
                ruby.yield_item(items, index);
                document.close(frame)?;
            }
            Ok(())
        })
    })
}
