//! A forward-only JSON writer with key paths, digging, chosen fields, deferment, fragments and cache entries.
//!
//! [`Writer`] is the whole of a document's state. The other types are what goes in and comes out.
//!
//! The source has four parts. `writer` keeps what is open and punctuates it, and `spelling` writes single values.
//! `features` adds digs, chosen fields, deferment and caching. `merging` has all that serves only Jbuilder's meaning.
//!
//! ```
//! use props_engine::{Key, Scalar, Writer};
//!
//! let mut writer = Writer::default();
//! if let Some(frame) = writer.open_member(&Key::new("author"))? {
//!     writer.member(&Key::new("name"), Scalar::Text("Ada"))?;
//!     writer.close(frame);
//! }
//! assert_eq!(writer.finish()?.into_bytes(), b"{\"author\":{\"name\":\"Ada\"}}\n");
//! # Ok::<(), props_engine::Error>(())
//! ```
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used))]

mod dialect;
mod error;
mod features;
mod merging;
mod spelling;
mod writer;

pub use dialect::Dialect;
pub use error::Error;
pub use features::dig::{DigPath, MemberQuery};
pub use features::entry::ENTRY_VERSION;
pub use features::fields::{Fields, Place, Pruned, Reach, Step};
pub use features::registers::{Deferment, Deferred, Fragment};
pub use features::url::PageUrl;
pub use merging::encoding::Encoding;
pub use merging::late::{LateValue, Shape};
pub use merging::reencode::MAX_REENCODED_DEPTH;
pub use merging::renaming::{keys_in, rename_keys};
pub use merging::repair::{Conflict, Halt};
pub use merging::unsettled::Unsettled;
pub use spelling::decimal::{Decimal, DecimalColumn};
pub use spelling::escape::vector_instructions;
pub use spelling::key::{Key, MemberId};
pub use spelling::raw::RawJson;
pub use spelling::scalar::Scalar;
pub use spelling::time::{Date, Moment, Timestamp};
pub use writer::frame::{FrameId, Style};
pub use writer::value::ValueWriter;
pub use writer::{Writer, MAX_DEPTH};
