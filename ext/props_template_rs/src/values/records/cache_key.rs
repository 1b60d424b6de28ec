//! A record's `cache_key_with_version`, such as `orders/7-20250401123000250000`.

use magnus::rb_sys::AsRawId;
use magnus::value::LazyId;
use magnus::{prelude::*, Error, RString, Ruby, Value};
use props_engine::Moment;

use super::fields::field;
use super::kind::Kind;
use super::row::Stored;
use super::{could_be_record, Access, Reading, Records};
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
        let ask = |class| Ok(host.model_cache_key(class)?.map(|name| self.pins.pin(name)));
        let name = self.remember(&self.cache_names, object, (), ask)?;
        let Some(name) = name.filter(|_| !field(object, &IS_NEW).to_bool()) else { return Ok(None) };
        let Some(Reading::Object(id)) = self.read(host, object, reader(&ID))? else { return Ok(None) };
        Ok(match self.stored(host, object, reader(&UPDATED_AT))? {
            Some((Kind::Time(column), _, Stored::Raw(raw))) => column.moment(raw).map(|version| (name, id, version)),
            _ => None,
        })
    }
}
