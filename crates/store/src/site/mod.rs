//! The site as a whole: opening it, its settings and profiles, background work, and backups.

mod background;
mod backup;
mod chores;
mod open;
pub mod profile;
mod quiet_warnings;
mod release;
mod restore;
mod settings;
mod verify;

pub use background::bulk_runtime;
pub use quiet_warnings::QuietWarning;
pub use verify::Verification;
#[cfg(feature = "testing")]
pub(crate) use {backup::TABLES, restore::load_tables, restore::open_backup};
