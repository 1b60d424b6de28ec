//! A merging writer's JSON, on its way out.

use crate::merging::encoding::Encoding;
use crate::merging::marks;
use crate::merging::repair::{Halt, Repair};

/// Bytes that may still have repeated keys. They are apart from their writer, so settling them can pause.
#[derive(Debug)]
pub struct Unsettled {
    pub(crate) json: Vec<u8>,
    pub(crate) has_repeats: bool,
    pub(crate) encoding: Option<Encoding>,
}

impl Unsettled {
    /// The bytes as they are, which is all that a writer needs that is not merging.
    pub fn into_bytes(self) -> Vec<u8> {
        self.json
    }

    /// The JSON with the marks that [`Writer::merge`](crate::writer::Writer::merge) reads. A long repair asks `may_go_on`
    /// now and then.
    pub fn mergeable(self, may_go_on: &mut dyn FnMut() -> bool) -> Result<Vec<u8>, Halt> {
        if self.has_repeats {
            return Repair::new(may_go_on).settle(&self.json);
        }
        Ok(self.json)
    }

    /// The JSON as a reader gets it.
    pub fn finished(self, may_go_on: &mut dyn FnMut() -> bool) -> Result<Vec<u8>, Halt> {
        let (Some(encoding), has_repeats) = (self.encoding, self.has_repeats) else { return Ok(self.json) };
        let mut json = self.mergeable(may_go_on)?;
        if has_repeats && !encoding.keeps_twin_keys && json.contains(&marks::UNSETTLED) {
            let mut repair = Repair::new(may_go_on);
            repair.joins_twins = true;
            json = repair.settle(&json)?;
        }
        encoding.apply(&mut json);
        Ok(json)
    }
}
