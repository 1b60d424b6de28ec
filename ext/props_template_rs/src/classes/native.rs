//! `Props::Native`'s own function, which compiled templates call.

use magnus::{function, prelude::*, Error, RModule, Value};

use super::{jbuilder, receiver::Json};
use crate::values::{name::Name, records};
use crate::writing::attributes;

/// `Native.copy(json, key, object, attribute) -> bool`
///
/// Does what `json.key object.attribute` does, if `object` is a record that can be read natively. Otherwise it
/// does nothing and gives false, and the template makes that call itself.
fn copy(json: Value, key: Value, object: Value, attribute: Value) -> Result<bool, Error> {
    if !records::could_be_record(object) {
        return Ok(false);
    }
    let names = Name::of(key).existing_id().zip(Name::of(attribute).existing_id());
    let (Some(Json { document, is_jbuilder, .. }), Some((key, attribute))) = (Json::if_plain(json), names) else {
        return Ok(false);
    };
    Ok(document.records().is_plain_key(document.host(), json, key)?
        && (!is_jbuilder || jbuilder::takes_keys(document)?)
        && attributes::try_stored(document, Name::Id(key), object, attribute)?)
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("copy", function!(copy, 4))
}
