//! Reaching the database: addresses, migrations, pools of connections, and their time-outs.

mod budget;
pub mod cluster;
mod migration;
mod options;
mod pool;
mod pooler;

use sqlx::{Postgres, Transaction};

pub use budget::Budgets;
pub(crate) use migration::{MIGRATOR, migration_error, schema_version};
pub use options::{Database, Options};
pub use pool::ExportTurn;
pub(crate) use pool::{Pools, tune};

use crate::{Error, Result, Store};

/// A PostgreSQL array as text, since a parameter cannot be an array of arrays of unequal length.
pub(crate) fn array_literal(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted: Vec<String> = items
        .into_iter()
        .map(|item| quoted(item.as_ref()))
        .collect();
    format!("{{{}}}", quoted.join(","))
}

fn quoted(item: &str) -> String {
    let escaped = item.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}

impl Store {
    /// A transaction that sees the site as it is at one instant, and changes nothing.
    pub(crate) async fn begin_snapshot(&self) -> Result<Transaction<'static, Postgres>> {
        let begin = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
        Ok(self.pool.begin_with(begin).await?)
    }

    /// A transaction for reading a large part of a table, on as many cores as the server allows.
    pub(crate) async fn begin_scan(&self) -> Result<Transaction<'static, Postgres>> {
        let begin = "BEGIN READ ONLY; SET LOCAL max_parallel_workers_per_gather TO DEFAULT";
        Ok(self.pool.begin_with(begin).await?)
    }

    /// The private cluster stops when it has no room for its log, and then seems merely away.
    pub fn explained(&self, error: Error) -> Error {
        match error {
            Error::Unreachable(_) if self.shared.storage.is_disk_full() => Error::DiskFull,
            error => error,
        }
    }

    /// Whether the database answers within [`Budgets::HEALTH_CHECK`].
    pub async fn is_healthy(&self) -> bool {
        let probe = sqlx::query_scalar!("SELECT catalog_version FROM site").fetch_one(&self.pool);
        let answer = tokio::time::timeout(Budgets::HEALTH_CHECK, probe).await;
        matches!(answer, Ok(Ok(_)))
    }
}
