//! Everything that Catchword keeps, in PostgreSQL: all SQL, permissions, the one write path,
//! search and jobs.
//!
//! Each public method of [`Store`] that acts for someone takes their [`Actor`] and enforces what
//! they may see and do, so a caller cannot forget to.
//!
//! A module uses only those above it in this list, and adds its own methods to `Store`.
//!
//! | Module | Subject |
//! |---|---|
//! | `model` | Records, facets, permissions and errors as values, without SQL |
//! | `database` | Connections, migrations, time-outs and sizes |
//! | `catalog` | The settings, profiles and terms that records are checked against |
//! | [`account`] | People, their passwords and tokens, and the log of what they did |
//! | [`record`] | Reading records, their history, findings and counts |
//! | [`file`](mod@file) | The content of records' files |
//! | [`search`] | Lists, suggestions, reports and exports |
//! | [`write`](mod@write) | The one way in which a record changes |
//! | [`desk`] | Drafts, templates and saved searches |
//! | [`job`] | Batches and imports, with their previews and undo |
//! | [`vocabulary`] | Managing vocabularies and terms |
//! | `site` | The whole site: opening, settings, background work, backups |

#![warn(unreachable_pub)]

pub mod account;
mod catalog;
mod database;
pub mod desk;
pub mod file;
pub mod job;
mod model;
pub mod provider;
pub mod record;
pub mod search;
mod site;
#[cfg(feature = "testing")]
pub mod testing;
mod tls;
pub mod vocabulary;
pub mod write;

use std::sync::Arc;

use sqlx::PgPool;
use tokio::sync::{Mutex, Notify, Semaphore};

pub use account::audit;
pub use catalog::{Catalog, Settings};
pub use database::{Budgets, Database, ExportTurn, Options, cluster};
pub use model::{Action, Actor, Clash, Error, Record, Result, Role, facet};
pub use record::{harvest, review};
pub use search::{Export, quality, report, suggest};
pub use site::{QuietWarning, Verification, bulk_runtime, profile};

/// A handle on one site. Cloning it is cheap.
#[derive(Clone)]
pub struct Store {
    pool: PgPool,
    /// Serves exports and harvests. It is the primary, unless a replica is configured.
    replica: PgPool,
    shared: Arc<Shared>,
}

/// What all handles on a site have in common, whichever connections they use.
struct Shared {
    catalog: std::sync::RwLock<Arc<Catalog>>,
    facets: Mutex<record::FacetCache>,
    sitemap: Mutex<record::sitemap::SitemapParts>,
    storage: file::Storage,
    /// Wakes this process's workers when there is a job.
    work: Notify,
    /// The turns of this process's workers at exporting.
    exporting: Semaphore,
    /// Each password hash takes 19 MB, so only a few run at once.
    hashing: Semaphore,
    budgets: Budgets,
    pools: database::Pools,
}
