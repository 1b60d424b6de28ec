//! A forward-only JSON writer with key paths, digging, chosen fields, deferment, fragments and cache entries.
//!
//! [`Writer`] is the whole of a document's state. The other types are what goes in and comes out.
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

mod decimal;
mod dialect;
mod dig;
mod encoding;
mod entry;
mod error;
mod escape;
mod fields;
mod float;
mod key;
mod marks;
mod output;
mod raw;
mod reencode;
mod registers;
mod renaming;
mod repair;
mod scalar;
mod time;
mod unsettled;
mod url;
mod writer;

pub use decimal::{Decimal, DecimalColumn};
pub use dialect::Dialect;
pub use dig::{DigPath, MemberQuery};
pub use encoding::Encoding;
pub use entry::ENTRY_VERSION;
pub use error::Error;
pub use escape::vector_instructions;
pub use fields::{Fields, Place, Pruned, Reach, Step};
pub use key::{Key, MemberId};
pub use raw::RawJson;
pub use reencode::MAX_REENCODED_DEPTH;
pub use registers::{Deferment, Deferred, Fragment};
pub use renaming::{keys_in, rename_keys};
pub use repair::{Conflict, Halt};
pub use scalar::Scalar;
pub use time::{Date, Moment, Timestamp};
pub use unsettled::Unsettled;
pub use url::PageUrl;
pub use writer::{FrameId, LateValue, Shape, Style, ValueWriter, Writer, MAX_DEPTH};
