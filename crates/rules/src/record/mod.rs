//! A record's content: for each field, an ordered list of entries.

mod content;
mod entry;
mod fields;
mod original;
mod tidy;

pub use content::{Content, Parts};
pub use entry::Entry;
pub use fields::Fields;
pub use original::Original;
