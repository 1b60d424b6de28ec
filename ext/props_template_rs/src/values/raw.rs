//! JSON that is already encoded, as a Ruby object.

use magnus::{DataTypeFunctions, TypedData};
use props_engine::RawJson;

#[derive(TypedData)]
#[magnus(class = "Props::Native::Raw", free_immediately, size)]
pub struct Raw(pub RawJson);

impl DataTypeFunctions for Raw {
    fn size(&self) -> usize {
        size_of::<Self>() + self.0.as_bytes().len()
    }
}
