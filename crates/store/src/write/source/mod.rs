//! What is known of an import: the record in its file, where that came from, and what the same
//! source has given before.

mod base;
mod history;
mod provenance;
mod record;

pub(super) use base::ImportBase;
pub(super) use history::ImportHistory;
pub use provenance::{EditPolicy, Provenance};
pub(super) use provenance::{exports_read_as, is_lossless};
pub use record::ImportedRecord;
pub(super) use record::keep_identifier;
