//! A deferred node that needs no Ruby, such as `json.feed(defer: :auto) { }`. The host reads the option, once.

use magnus::r_hash::ForEach;
use magnus::{Error, RHash, Value};
use props_engine::{Deferment, Writer};
use rb_sys::ID;

use super::spelling::with_key;
use crate::document::{Handle, State};
use crate::values::name::Name;

/// Symbols may come from data, and the list is searched in order.
const MAX_REMEMBERED: usize = 8;

/// Writes an empty node under `name` and reports it as deferred, if that is all that `options` ask for.
pub fn try_deferred_member(document: Handle<'_>, name: Name, options: Value) -> Result<bool, Error> {
    let is_open_to_it = document.state().map(|it| !it.writer.is_seeking() && !it.writer.deferments_disabled())?;
    let Some(options) = RHash::from_value(options).filter(|_| is_open_to_it) else { return Ok(false) };
    let Some(index) = lone_pair(options)?.map_or(Ok(None), |pair| deferment_index(document, options, pair))? else {
        return Ok(false);
    };
    let Some(frame) = with_key(document, name, Writer::open_member)? else { return Ok(true) };
    document.inside(frame, || {
        let result = {
            let State { writer, plain_deferments, .. } = &mut *document.state()?;
            plain_deferments[index].1.clone().map_or(Ok(()), |deferment| writer.defer(deferment))
        };
        result.map(|()| true).map_err(|refusal| document.raise(refusal))
    })
}

/// Where the document remembers the deferment for `pair`, if that is one.
fn deferment_index(document: Handle<'_>, options: RHash, pair: [ID; 2]) -> Result<Option<usize>, Error> {
    let find = |state: &State| state.plain_deferments.iter().position(|(known, _)| *known == pair);
    let is_new = document.state().map(|it| find(&it).is_none() && it.plain_deferments.len() < MAX_REMEMBERED)?;
    if is_new {
        let kind = document.host().plain_deferment(options)?.map(|kind| kind.to_string()).transpose()?;
        let deferment = kind.map(|kind| Deferment { kind, success_action: None, fail_action: None });
        document.state()?.plain_deferments.push((pair, deferment));
    }
    let state = document.state()?;
    Ok(find(&state).filter(|&index| state.plain_deferments[index].1.is_some()))
}

/// The only key and value of `options`, if both are Symbols that have an ID.
fn lone_pair(options: RHash) -> Result<Option<[ID; 2]>, Error> {
    let mut pair = None;
    if options.len() == 1 {
        options.foreach(|key: Value, value: Value| {
            pair = Name::of(key).existing_id().zip(Name::of(value).existing_id()).map(<[ID; 2]>::from);
            Ok(ForEach::Stop)
        })?;
    }
    Ok(pair)
}
