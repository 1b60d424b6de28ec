//! Finished JSON, taken in as if its members or elements had been written one by one.

use std::collections::BTreeMap;

use serde_core::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::error::Error;
use crate::spelling::escape;
use crate::spelling::raw::RawJson;
use crate::spelling::scalar::Scalar;
use crate::writer::frame::{IdState, Scope};
use crate::writer::Writer;

impl Writer {
    /// Adds the members of an object to the innermost node. Any other value must be that node's first content.
    pub fn embed(&mut self, json: &RawJson) -> Result<(), Error> {
        let chosen = self.chosen_content(std::str::from_utf8(json.as_bytes()).unwrap_or("null"))?;
        chosen.map_or(Ok(()), |json| self.embed_valid(&json))
    }

    /// `json` is one valid value with no space around it.
    pub(crate) fn embed_valid(&mut self, json: &str) -> Result<(), Error> {
        self.out.make_room_for(Scalar::Text(json), 0)?;
        match json.as_bytes().first() {
            Some(b'{') => {
                self.expect_object()?;
                self.append_inside(json, 1);
                self.note_embedded_id(json);
            }
            Some(b'[') => {
                self.begin_array()?;
                self.append_inside(json, serde_json::from_str::<Vec<IgnoredAny>>(json).map_or(1, |all| all.len()));
            }
            Some(b'n') => self.null()?,
            _ => {
                self.expect_empty(Error::ValueNotAlone)?;
                if !self.is_seeking() {
                    escape::write_script_safe(&mut self.out.bytes, json);
                    self.level.scope = Scope::Whole;
                }
            }
        }
        Ok(())
    }

    /// Writes what stands between the brackets of `json`, and counts it as `count` parts.
    fn append_inside(&mut self, json: &str, count: usize) {
        let inside = json[1..json.len() - 1].trim_ascii();
        if !inside.is_empty() && !self.is_seeking() {
            self.out.bytes.push(self.level.separator());
            escape::write_script_safe(&mut self.out.bytes, inside);
            self.level.count += count;
        }
    }

    fn note_embedded_id(&mut self, object: &str) {
        let Some(id) = self.innermost_id().filter(|_| self.level.id != IdState::NotNeeded) else { return };
        let members = serde_json::from_str::<BTreeMap<String, &RawValue>>(object).unwrap_or_default();
        if let Some(value) = members.get(id.key.name()) {
            self.level.id = if value.get().as_bytes() == id.json { IdState::Written } else { IdState::Missing };
        }
    }
}
