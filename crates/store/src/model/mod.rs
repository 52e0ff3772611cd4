//! The values that every other module speaks of. Nothing here touches the database.

pub(crate) mod derived;
mod error;
pub mod facet;
mod file;
mod hash;
mod permission;
mod record;

pub(crate) use error::first_messages;
pub use error::{Clash, Error, Result};
pub use file::{RecordFile, StoredFile};
pub(crate) use hash::stable_hash;
pub use permission::{Action, Actor, Role};
pub(crate) use permission::{Right, is_own_step};
pub use record::Record;
pub(crate) use record::{Listing, shown_title, stored_status};
