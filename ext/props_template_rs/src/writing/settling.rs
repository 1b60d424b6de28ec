//! Reading a document's JSON: late values are encoded, and repeated keys are settled.

use magnus::{Error, RString, Value};
use props_engine::{Error as Refusal, Halt, Unsettled, Writer};

use super::{encoder::Encoder, late};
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
    late::reopen_changed(document)?;
    fill_each(document, Writer::is_merged_hole)?;
    drop_replaced_holes(document)?;
    fill_each(document, |writer, index| !writer.is_merged_hole(index))
}

fn fill_each(document: Handle<'_>, is_due: impl Fn(&Writer, usize) -> bool) -> Result<(), Error> {
    let holes = document.state()?.writer.holes();
    for index in holes {
        let hole = document.write(|writer| if is_due(writer, index) { writer.open_hole(index) } else { Ok(None) })?;
        let Some((frame, late)) = hole else { continue };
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

/// A sketch that cannot be settled leaves every hole in place. The values themselves then show whether it is an error.
fn drop_replaced_holes(document: Handle<'_>) -> Result<(), Error> {
    let Some(sketch) = document.write(|writer| writer.sketch())? else { return Ok(()) };
    if let Ok(sketch) = try_to_settle(document, sketch, Unsettled::mergeable)? {
        document.state()?.writer.keep_holes_of(&sketch);
    }
    Ok(())
}

fn settle(document: Handle<'_>, json: Unsettled, way: Settle) -> Result<Vec<u8>, Error> {
    try_to_settle(document, json, way)?.map_err(|halt| match halt {
        Halt::Conflict(conflict) => document.merge_error(conflict),
        Halt::OutOfMemory | Halt::Interrupted => document.raise(Refusal::OutOfMemory),
    })
}

/// A timeout or a signal handler may run while this owns the bytes. They are apart from the document by then, so
/// the worst that such code can do is to abandon them.
fn try_to_settle(document: Handle<'_>, json: Unsettled, way: Settle) -> Result<Result<Vec<u8>, Halt>, Error> {
    let mut interruption = Ok(());
    let settled = way(json, &mut || {
        interruption = document.ruby().thread_check_ints();
        interruption.is_ok()
    });
    interruption.map(|()| settled)
}
