//! Blocks and arrays with Jbuilder's meaning.

use magnus::{prelude::*, Error, RArray, Value};
use props_engine::Writer;

use super::members::offer_rescue;
use super::spelling::with_key;
use crate::document::Handle;
use crate::values::name::Name;
use crate::vm::jumps::{protected, run_block_with};

/// Yields `builder` in a node under `name`, which is left out if it stays blank.
#[inline]
pub fn block_member(document: Handle<'_>, name: Name, merges: bool, builder: Value) -> Result<(), Error> {
    let Some(frame) = with_key(document, name, |writer, key| writer.open_block(key, merges))? else { return Ok(()) };
    document.inside(frame, || run_block_with(builder)).or_else(|error| offer_rescue(document, name, error))
}

/// [`map_items`] in a node under `name`.
pub fn array_member(document: Handle<'_>, name: Name, items: RArray) -> Result<(), Error> {
    let Some(frame) = with_key(document, name, |writer, key| writer.open_block(key, false))? else { return Ok(()) };
    document.inside(frame, || map_items(document, items)).or_else(|error| offer_rescue(document, name, error))
}

/// Adds an element for each item for which the caller's block writes something.
pub fn map_items(document: Handle<'_>, items: RArray) -> Result<(), Error> {
    document.note_loop(items.as_value())?;
    document.inside(document.write(Writer::open_joined_array)?, || {
        protected(|calls| {
            // The length is read anew at each step, because the block may change the array.
            for index in (0..).take_while(|&index| index < items.len()) {
                let frame = document.write(|writer| writer.open_item(true))?;
                calls.yield_item(items, index);
                document.close(frame)?;
            }
            Ok(())
        })
    })
}
