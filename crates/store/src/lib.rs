//! Everything that Catchword keeps, in PostgreSQL: all SQL, permissions, the one write path,
//! search, jobs and the private cluster.
//!
//! Each public method of [`Store`] that acts for someone takes their [`Actor`] and enforces what
//! they may see and do, so a caller cannot forget to.

pub mod account;
mod ark_serial;
pub mod audit;
mod background;
mod backup;
mod budget;
mod catalog;
pub mod cluster;
mod connect;
pub mod desk;
mod error;
mod export;
pub mod facet;
pub mod file;
pub mod harvest;
mod index;
pub mod job;
mod permission;
mod pool;
pub mod profile;
pub mod quality;
pub mod record;
pub mod report;
mod restore;
pub mod review;
mod rights;
mod rollup;
pub mod search;
mod site;
pub mod suggest;
#[cfg(feature = "testing")]
pub mod testing;
mod verify;
pub mod vocabulary;
pub mod write;

use std::sync::Arc;

use sqlx::PgPool;
use tokio::sync::{Mutex, Notify, Semaphore};

pub use background::bulk_runtime;
pub use budget::Budgets;
pub use catalog::Catalog;
pub use connect::{Database, Options};
pub use error::{Clash, Error, Result};
pub use export::Export;
pub use permission::{Action, Actor, Role};
pub use pool::ExportTurn;
pub use record::Record;
pub use site::Settings;
pub use verify::Verification;

/// A handle on one site. Cloning it is cheap.
#[derive(Clone)]
pub struct Store {
    pool: PgPool,
    /// Serves exports and harvests. It is the primary, unless a replica is configured.
    replica: PgPool,
    shared: Arc<Shared>,
}

struct Shared {
    catalog: std::sync::RwLock<Arc<Catalog>>,
    facets: Mutex<facet::Cache>,
    storage: file::Storage,
    /// Wakes this process's workers when there is a job.
    work: Notify,
    /// The turns of this process's workers at exporting.
    exporting: Semaphore,
    /// Each password hash takes 19 MB, so only a few run at once.
    hashing: Semaphore,
    budgets: Budgets,
    pools: pool::Pools,
}
