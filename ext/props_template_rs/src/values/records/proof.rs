//! A plan's first reading is compared with the view's own call, whose value is the one that is written.

use magnus::{prelude::*, Error, IntoValue, Ruby, Value};
use props_engine::Scalar;

use super::plan::{Plan, Proof};
use super::{Access, Reading};
use crate::host::Host;

/// What to write for `record`, given the native `reading` of a plan that is not wholly proved.
#[cold]
pub fn prove(
    host: Host,
    plan: &Plan,
    record: Value,
    access: Access,
    reading: Reading,
) -> Result<Option<Reading>, Error> {
    let is_null = matches!(reading, Reading::Object(value) if value.is_nil());
    if is_null && plan.proof.get() == Proof::OfNull {
        return Ok(Some(reading));
    }
    let Some(ours) = as_json(host, reading)? else { return Ok(None) };
    let (name, is_chain) = access.parts();
    let (value, is_right) = host.prove_column(record, name, is_chain, ours)?;
    plan.proof.set(match (is_right, is_null) {
        (false, _) => Proof::Failed,
        (true, true) => Proof::OfNull,
        (true, false) => Proof::Whole,
    });
    Ok(Some(Reading::Object(value)))
}

/// An object whose `as_json` is what `reading` would be written as. `None` for a JSON column that holds no JSON.
fn as_json(host: Host, reading: Reading) -> Result<Option<Value>, Error> {
    let ruby = Ruby::get_with(host.0);
    Ok(match reading {
        Reading::Object(value) => Some(value),
        Reading::Json(text) => host.parse_column(text)?,
        Reading::Scalar(Scalar::Bool(value)) => Some(value.into_value_with(&ruby)),
        Reading::Scalar(Scalar::Integer(number)) => Some(number.into_value_with(&ruby)),
        Reading::Scalar(Scalar::Float(number)) => Some(number.into_value_with(&ruby)),
        Reading::Scalar(text) => Some(ruby.str_new(text.to_json().trim_matches('"')).as_value()),
    })
}
