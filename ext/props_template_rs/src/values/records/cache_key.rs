//! A record's `cache_key_with_version`, such as `orders/7-20250401123000250000`.

use magnus::rb_sys::AsRawId;
use magnus::value::LazyId;
use magnus::{prelude::*, Error, RString, Ruby, Value};
use props_engine::Moment;

use super::fields::field;
use super::kind::Kind;
use super::row::Stored;
use super::{could_be_record, Access, Plan, Reading, Records};
use crate::host::Host;

static ID: LazyId = LazyId::new("id");
static UPDATED_AT: LazyId = LazyId::new("updated_at");
static IS_NEW: LazyId = LazyId::new("@new_record");

impl Records {
    /// The model's name, the id and the version that make up the key of `object`.
    pub fn cache_key(&self, host: Host, object: Value) -> Result<Option<(RString, Value, Moment)>, Error> {
        if !could_be_record(object) {
            return Ok(None);
        }
        let reader = |name| Access::Reader(LazyId::get_inner_with(name, &Ruby::get_with(object)).as_raw());
        let ask = |class| host.model_cache_key(class)?.map(|name| self.pins.pin(name)).transpose();
        let name = self.remember(&self.cache_names, object, (), ask)?;
        let Some(name) = name.filter(|_| !field(object, &IS_NEW).to_bool()) else { return Ok(None) };
        let Some(Reading::Object(id)) = self.read(host, object, reader(&ID))? else { return Ok(None) };
        let Some((&Plan { kind: Kind::Time(column), .. }, Stored::Raw(raw))) =
            self.stored(host, object, reader(&UPDATED_AT))?
        else {
            return Ok(None);
        };
        let Some(version) = column.moment(raw) else { return Ok(None) };
        let prove = |_| host.prove_cache_key(object, id, digits_of(&Ruby::get_with(object), version));
        Ok(self.remember(&self.proved_keys, object, (), prove)?.then_some((name, id, version)))
    }
}

fn digits_of(ruby: &Ruby, version: Moment) -> Option<RString> {
    let mut digits = Vec::new();
    version.write_digits(&mut digits).map(|()| ruby.str_from_slice(&digits))
}
