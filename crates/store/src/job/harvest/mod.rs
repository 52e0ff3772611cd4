//! Harvests: the sources that administrators save, and the jobs that fetch from them.

mod fetch;
mod runs;
mod sources;

pub use fetch::DeletedAtSource;
pub use runs::HarvestRun;
pub use sources::HarvestSource;
