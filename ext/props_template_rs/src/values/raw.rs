//! `Props::Native::Raw`: JSON that is already encoded.

use magnus::{function, method, prelude::*, DataTypeFunctions, Error, RModule, RString, Ruby, TypedData};
use props_engine::RawJson;

#[derive(TypedData)]
#[magnus(class = "Props::Native::Raw", free_immediately, size)]
pub struct Raw(pub RawJson);

impl DataTypeFunctions for Raw {
    fn size(&self) -> usize {
        size_of::<Self>() + self.0.as_bytes().len()
    }
}

impl Raw {
    fn parse(ruby: &Ruby, text: RString) -> Result<Self, Error> {
        // SAFETY: parsing copies the text and does not call Ruby.
        let parsed = RawJson::parse(unsafe { text.as_str()? });
        parsed.map(Self).map_err(|cause| Error::new(ruby.exception_arg_error(), format!("not one JSON value: {cause}")))
    }

    fn to_s(ruby: &Ruby, raw: &Self) -> RString {
        ruby.enc_str_new(raw.0.as_bytes(), ruby.utf8_encoding())
    }
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Raw", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_singleton_method("parse", function!(Raw::parse, 1))?;
    class.define_method("to_s", method!(Raw::to_s, 0))
}
