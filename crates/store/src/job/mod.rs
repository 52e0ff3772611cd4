//! Long work: batches, imports, exports and rechecks.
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
mod direct;
mod gather;
mod intake;
mod notes;
mod report;
mod start;
mod state;
mod work;
mod worker;

use catchword_rules::operation::Operation;
use catchword_rules::{Fields, Status};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use sqlx::{PgConnection, Postgres, Transaction};
use uuid::Uuid;

pub(crate) use chunk::Wanted;
pub use direct::{ImportManner, Progress};
pub use intake::ImportSettings;
pub use notes::{Note, NoteKind};
pub use state::State;
pub(crate) use worker::EXPORTING_WORKERS;

use crate::search::Query;
use crate::vocabulary::Replaced;
use crate::write::{EditPolicy, Effect, Outcome};
use crate::{Action, Actor, Error, Export, Result, Role, Store};

/// Small enough that an editor never waits long for a record that a job has locked.
const CHUNK: usize = 250;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Task {
    Batch {
        query: Query,
        operation: Operation,
        replaced: Option<Box<Replaced>>,
    },
    Status {
        query: Query,
        to: Status,
        comment: String,
    },
    Assign {
        query: Query,
        to: Option<i64>,
    },
    /// `upload` is the stored file's checksum. The command line reads its files itself.
    Import {
        upload: Option<String>,
        name: String,
        settings: ImportSettings,
    },
    /// A draft for each identifier, from a template's fields.
    CreateMany {
        profile: String,
        fields: Fields,
        identifiers: Vec<String>,
    },
    Export(Export),
    Recheck {
        query: Query,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    pub created: i64,
    pub changed: i64,
    pub unchanged: i64,
    /// Refused, rejected or left alone because of a later edit.
    pub skipped: i64,
    /// Written, but with errors that it did not have before.
    pub faulty: i64,
    /// In an import's preview, new records that may be duplicates of ones in the site.
    pub alike: i64,
}

impl Tally {
    pub fn total(&self) -> i64 {
        self.created + self.changed + self.unchanged + self.skipped
    }

    fn count(&mut self, outcome: &Result<Outcome>) {
        let Ok(Outcome { written, .. }) = outcome else {
            self.skipped += 1;
            return;
        };
        match written.effect {
            Effect::Created => self.created += 1,
            Effect::Changed => self.changed += 1,
            Effect::Unchanged => self.unchanged += 1,
        }
        self.faulty += i64::from(!written.added_errors.is_empty());
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.created += other.created;
        self.changed += other.changed;
        self.unchanged += other.unchanged;
        self.skipped += other.skipped;
        self.faulty += other.faulty;
        self.alike += other.alike;
    }
}

/// The role and the limits that a job's author had.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RanAs {
    role: Role,
    limits: Option<Vec<String>>,
}

impl From<&Actor> for RanAs {
    fn from(author: &Actor) -> Self {
        Self { role: author.role, limits: author.limits.clone() }
    }
}

/// What each phase of a job has come to, and who asked for it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tallies {
    pub preview: Tally,
    pub run: Tally,
    pub undo: Tally,
    /// Records of an upload that could not be read, and so never got as far as a chunk.
    pub rejected_in_reading: i64,
    /// For an import, what is to become of edits that were made here.
    pub edits: EditPolicy,
    /// In an import's preview or else its run, the records that keep edits which the file lacks.
    pub kept_edits: i64,
    /// In the same, the records that were rejected for a field that both sides changed.
    pub clashes: i64,
    /// How often it has been previewed again, with other settings.
    pub previews: i32,
    /// Among the records that an undo skipped, those that someone with more rights can put back.
    pub left_to_undo: i64,
    pub(crate) previewed_as: Option<RanAs>,
    pub(crate) ran_as: Option<RanAs>,
    pub(crate) applied_by: Option<i64>,
    pub(crate) undone_by: Option<i64>,
    /// For an export, the checksum of the file that it made.
    pub download: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Job {
    pub id: Uuid,
    pub account_id: i64,
    pub author: String,
    pub title: String,
    pub task: Json<Task>,
    pub state: State,
    pub unattended: bool,
    pub chunks: i32,
    pub pending: i32,
    pub tally: Json<Tallies>,
    pub error: Option<String>,
    pub created_at: DateTime<Utc>,
}

impl Job {
    /// How far the current phase has got, unless its size is not known yet.
    pub fn percent(&self) -> Option<i64> {
        (self.chunks > 1)
            .then(|| i64::from(self.chunks - self.pending) * 100 / i64::from(self.chunks))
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
    let id = insert(connection, actor, title, task, State::Preparing, unattended).await?;
    chunk::queue_gathering(connection, id).await?;
    Ok(id)
}

async fn insert(
    connection: &mut PgConnection,
    actor: &Actor,
    title: &str,
    task: &Task,
    state: State,
    unattended: bool,
) -> Result<Uuid> {
    let id = Uuid::now_v7();
    sqlx::query!(
        "INSERT INTO jobs (id, account_id, title, task, state, unattended)
         VALUES ($1, $2, $3, $4, $5, $6)",
        id,
        actor.id,
        catchword_rules::text::excerpt(title, 200),
        Json(task) as _,
        state as _,
        unattended
    )
    .execute(connection)
    .await?;
    Ok(id)
}

pub(crate) async fn recheck(connection: &mut PgConnection, query: Query) -> Result<()> {
    create(
        connection,
        &Actor::system(),
        "Bring findings up to date",
        &Task::Recheck { query },
        true,
    )
    .await
    .map(drop)
}

async fn select(
    connection: &mut PgConnection,
    id: Option<Uuid>,
    account: Option<i64>,
) -> Result<Vec<Job>> {
    let jobs = sqlx::query_as!(
        Job,
        r#"SELECT jobs.id, account_id, accounts.name AS author, title, task AS "task: Json<Task>",
                  state AS "state: State", unattended, chunks, pending,
                      tally AS "tally: Json<Tallies>", error,
                  jobs.created_at
           FROM jobs JOIN accounts ON accounts.id = account_id
           WHERE jobs.id BETWEEN coalesce($1, uuid '00000000000000000000000000000000')
                             AND coalesce($1, uuid 'ffffffffffffffffffffffffffffffff')
             AND ($2::bigint IS NULL OR account_id = $2)
           ORDER BY jobs.id DESC LIMIT 200"#,
        id,
        account
    );
    Ok(jobs.fetch_all(connection).await?)
}

async fn get(connection: &mut PgConnection, id: Uuid) -> Result<Job> {
    select(connection, Some(id), None).await?.pop().ok_or(Error::NotFound("job"))
}

/// The job as it stands, locked until the transaction ends.
async fn lock(connection: &mut PgConnection, id: Uuid) -> Result<Job> {
    sqlx::query!("SELECT FROM jobs WHERE id = $1 FOR NO KEY UPDATE", id)
        .execute(&mut *connection)
        .await?;
    get(connection, id).await
}

/// Stores the changes made to a locked job.
async fn save(connection: &mut PgConnection, job: &Job) -> Result<()> {
    sqlx::query!(
        "UPDATE jobs
         SET task = $2, state = $3, unattended = $4, chunks = $5, pending = $6, tally = $7,
             error = $8, touched_at = now()
         WHERE id = $1",
        job.id,
        job.task as _,
        job.state as _,
        job.unattended,
        job.chunks,
        job.pending,
        job.tally as _,
        job.error
    )
    .execute(connection)
    .await?;
    Ok(())
}

impl Store {
    pub async fn job(&self, actor: &Actor, id: Uuid) -> Result<Job> {
        let mut job = get(&mut *self.pool.acquire().await?, id).await?;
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
        select(&mut *self.pool.acquire().await?, None, only_own.then_some(actor.id)).await
    }

    /// The job once it has nothing more to do, or as it stands when `patience` runs out.
    pub async fn settled_job(
        &self,
        actor: &Actor,
        id: Uuid,
        patience: std::time::Duration,
    ) -> Result<Job> {
        let deadline = tokio::time::Instant::now() + patience;
        loop {
            let job = self.job(actor, id).await?;
            if !job.state.is_busy() || tokio::time::Instant::now() > deadline {
                return Ok(job);
            }
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
    }

    /// How many chunks of work are waiting.
    pub async fn backlog(&self) -> Result<i64> {
        let waiting = sqlx::query_scalar!(
            r#"SELECT count(*) AS "count!" FROM job_chunks
               WHERE phase IN ('gather', 'preview', 'apply', 'undo')"#
        );
        Ok(waiting.fetch_one(&self.pool).await?)
    }
}

/// A record before and after, for a preview.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub profile: String,
    pub before: Fields,
    pub after: Fields,
}
