//! `Props::Native::Document`: the calls that `lib/` composes its features from. Each module adds one concern.

mod caching;
mod choosing;
mod content;
mod deferring;
mod digging;
mod looping;
mod merging;
mod reporting;
mod spelling;

use magnus::{method, prelude::*, Error, RModule, RString, Ruby};

use crate::document::{Document, Handle};
use crate::writing::settling;

/// `finish -> String`
///
/// Ends the document and gives the JSON that has not been sent. The document starts afresh.
fn finish(document: Handle<'_>) -> Result<RString, Error> {
    settling::finish(document)
}

/// `start_streaming -> nil`
///
/// From now on, the host's `send_chunk` gets the bytes as they become final.
fn start_streaming(document: Handle<'_>) -> Result<(), Error> {
    document.state().map(|mut state| state.writer.start_streaming())
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Document", ruby.class_object())?;
    class.define_alloc_func::<Document>();
    class.define_method("finish", method!(finish, 0))?;
    class.define_private_method("start_streaming", method!(start_streaming, 0))?;
    caching::define(class)?;
    choosing::define(class)?;
    content::define(class)?;
    deferring::define(class)?;
    digging::define(class)?;
    looping::define(class)?;
    merging::define(class)?;
    reporting::define(class)?;
    spelling::define(class)
}
