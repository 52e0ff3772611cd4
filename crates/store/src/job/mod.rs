//! Long work: batches, imports, harvests, exports and rechecks.
//!
//! A job is cut into chunks of records, and each chunk moves through phases:
//!
//! ```text
//! gather (one chunk, which makes the rest)
//! preview → ready → apply → applied → undo → undone
//! ```
//!
//! Any server's worker locks a waiting chunk, does its records through the write path, and moves
//! it on, all in one transaction. A crash rolls that back, and another worker takes the chunk up.
//! `state.rs` has the states of the job as a whole, and `authorize.rs` who may change them.

mod authorize;
mod chunk;
mod control;
mod forecast;
mod gather;
mod harvest;
mod import;
mod notes;
mod replacement;
mod report;
mod start;
mod state;
mod table;
mod tally;
mod task;
mod work;
mod worker;

use std::time::Duration;

use chrono::{DateTime, Utc};
use sqlx::types::Json;
use sqlx::{PgConnection, Postgres, Transaction};
use uuid::Uuid;

pub(crate) use chunk::JobKinds;
pub use forecast::Forecast;
pub use harvest::{DeletedAtSource, HarvestRun, HarvestSource};
pub use import::{ImportOptions, ImportProgress};
pub use notes::{Note, NoteKind, PreviewSample};
pub use replacement::Replaced;
pub(crate) use replacement::{renamed, retired, successor};
pub use state::State;
pub use tally::{Tallies, Tally};
pub use task::{HarvestRequest, ImportSettings, Task};
pub(crate) use worker::EXPORTING_WORKERS;
// Release 1's names.
pub use {ImportProgress as Progress, PreviewSample as Sample};

use crate::search::Query;
use crate::{Action, Actor, Error, Result, Store};

/// Small enough that an editor never waits long for a record that a job has locked.
const CHUNK: usize = 250;

/// A job as it stood when it was read.
#[derive(Clone, Debug)]
pub struct Job {
    pub id: Uuid,
    pub account_id: i64,
    pub author: String,
    pub title: String,
    pub task: Json<Task>,
    pub state: State,
    /// It runs as soon as it is prepared, without stopping at its preview.
    pub unattended: bool,
    /// Of the current phase. `pending` says how many of them are still to do.
    pub chunks: i32,
    pub pending: i32,
    pub tally: Json<Tallies>,
    pub error: Option<String>,
    pub created_at: DateTime<Utc>,
}

impl Job {
    /// How far the current phase has got, unless its size is not known yet.
    pub fn percent(&self) -> Option<i64> {
        if self.chunks <= 1 {
            return None;
        }
        let done = self.chunks - self.pending;
        Some(i64::from(done) * 100 / i64::from(self.chunks))
    }
}

/// Creates a job that workers will take up once the transaction commits.
pub(crate) async fn create(
    connection: &mut PgConnection,
    actor: &Actor,
    title: &str,
    task: &Task,
    unattended: bool,
) -> Result<Uuid> {
    let id = table::insert(connection, actor, title, task, State::Preparing, unattended).await?;
    chunk::queue_gathering(connection, id).await?;
    Ok(id)
}

/// Has the findings of a search's records brought up to date, once the transaction commits.
pub(crate) async fn recheck(connection: &mut PgConnection, query: Query) -> Result<Uuid> {
    let task = Task::Recheck { query };
    let title = "Bring findings up to date";
    create(connection, &Actor::system(), title, &task, true).await
}

/// As [`recheck`], for a change that shows in the records' feeds, such as a label or a mapping.
/// Those that are published get new datestamps, so that harvesters fetch them again.
pub(crate) async fn recheck_and_restamp(connection: &mut PgConnection, query: Query) -> Result<()> {
    let id = recheck(connection, query).await?;
    sqlx::query!("UPDATE jobs SET restamps = true WHERE id = $1", id)
        .execute(connection)
        .await?;
    Ok(())
}

impl Store {
    /// An account sees its own jobs, and an unlimited supervisor everyone's.
    pub async fn job(&self, actor: &Actor, id: Uuid) -> Result<Job> {
        let mut connection = self.pool.acquire().await?;
        let mut job = table::get(&mut connection, id).await?;
        if !job.is_seen_by(actor) {
            return Err(Error::NotFound("job"));
        }
        if !job.is_within_limits_of(actor) {
            job.tally.download = None;
        }
        Ok(job)
    }

    /// Commits a change to a job, and wakes this server's workers for it.
    async fn commit_job(&self, transaction: Transaction<'_, Postgres>) -> Result<()> {
        transaction.commit().await?;
        self.shared.work.notify_waiters();
        Ok(())
    }

    /// The latest jobs that the account may see.
    pub async fn jobs(&self, actor: &Actor) -> Result<Vec<Job>> {
        let only_own = !actor.may(Action::Batch) || actor.limits.is_some();
        let mut connection = self.pool.acquire().await?;
        table::select(&mut connection, None, only_own.then_some(actor.id)).await
    }

    /// The job once it has nothing more to do, or as it stands when `patience` runs out.
    pub async fn settled_job(&self, actor: &Actor, id: Uuid, patience: Duration) -> Result<Job> {
        let deadline = tokio::time::Instant::now() + patience;
        loop {
            let job = self.job(actor, id).await?;
            if !job.state.is_busy() || tokio::time::Instant::now() > deadline {
                return Ok(job);
            }
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    }

    /// How many chunks of work are waiting.
    pub async fn backlog(&self) -> Result<i64> {
        let waiting = sqlx::query_scalar!(
            r#"SELECT count(*) AS "count!" FROM job_chunks
               WHERE phase IN ('gather', 'preview', 'apply', 'undo')"#
        )
        .fetch_one(&self.pool)
        .await?;
        Ok(waiting)
    }
}
