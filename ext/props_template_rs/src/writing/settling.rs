//! Reading a document's JSON: late values are encoded, and repeated keys are settled.

use magnus::{Error, RString, Value};
use props_engine::{Error as Refusal, Halt, Unsettled, Writer};

use super::encoder::Encoder;
use crate::document::Handle;
use crate::vm::memory;

type Settle = fn(Unsettled, &mut dyn FnMut() -> bool) -> Result<Vec<u8>, Halt>;

/// Ends the document, and leaves its buffer for the next one.
pub fn finish(document: Handle<'_>) -> Result<RString, Error> {
    fill_holes(document)?;
    let json = document.write(Writer::finish)?;
    document.forget();
    let buffer = settle(document, json, Unsettled::finished)?;
    let json = memory::string(&buffer)?;
    document.leave_spare(buffer).map(|()| json)
}

/// The JSON of the innermost node so far, unless that is blank.
pub fn content(document: Handle<'_>, way: Settle) -> Result<Option<RString>, Error> {
    fill_holes(document)?;
    let Some(json) = document.write(Writer::content)? else { return Ok(None) };
    memory::string(&settle(document, json, way)?).map(Some)
}

fn fill_holes(document: Handle<'_>) -> Result<(), Error> {
    let holes = document.state()?.writer.holes();
    for index in holes {
        let (frame, late) = document.write(|writer| writer.open_hole(index))?;
        let value = || -> Result<Value, Error> {
            let value = document.late_values().entry(late.number as isize)?;
            if late.meets_array {
                return document.host().before_array(value);
            }
            Ok(value)
        };
        Encoder::write_from(document, frame, value)?;
    }
    Ok(())
}

/// A timeout or a signal handler may run while this owns the bytes. They are apart from the document by then, so
/// the worst that such code can do is to abandon them.
fn settle(document: Handle<'_>, json: Unsettled, way: Settle) -> Result<Vec<u8>, Error> {
    let mut interruption = Ok(());
    let settled = way(json, &mut || {
        interruption = document.ruby().thread_check_ints();
        interruption.is_ok()
    });
    interruption?;
    settled.map_err(|halt| match halt {
        Halt::Conflict(conflict) => document.merge_error(conflict),
        Halt::OutOfMemory | Halt::Interrupted => document.raise(Refusal::OutOfMemory),
    })
}
