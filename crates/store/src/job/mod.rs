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

mod control;
mod direct;
mod gather;
mod intake;
mod notes;
mod worker;

use catchword_rules::operation::Operation;
use catchword_rules::{Fields, Status};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

pub use direct::Progress;
pub use intake::ImportSettings;
pub use notes::{Note, NoteKind};

use crate::search::Query;
use crate::vocabulary::Replaced;
use crate::write::{Effect, Written};
use crate::{Action, Actor, Error, Export, Result, Store};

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
    Export(Export),
    Recheck {
        query: Query,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub enum State {
    /// An upload whose columns are still to be mapped.
    Draft,
    Preparing,
    Preview,
    Running,
    Done,
    Cancelled,
    Undoing,
    Undone,
    Failed,
}

impl State {
    pub fn is_busy(self) -> bool {
        matches!(self, Self::Preparing | Self::Running | Self::Undoing)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Draft => "Not started",
            Self::Preparing => "Preparing",
            Self::Preview => "Preview",
            Self::Running => "Running",
            Self::Done => "Done",
            Self::Cancelled => "Cancelled",
            Self::Undoing => "Undoing",
            Self::Undone => "Undone",
            Self::Failed => "Failed",
        }
    }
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

    fn count(&mut self, outcome: &Result<Written>) {
        *match outcome.as_ref().map(|written| written.effect) {
            Ok(Effect::Created) => &mut self.created,
            Ok(Effect::Changed) => &mut self.changed,
            Ok(Effect::Unchanged) => &mut self.unchanged,
            Err(_) => &mut self.skipped,
        } += 1;
        self.faulty +=
            i64::from(outcome.as_ref().is_ok_and(|written| !written.added_errors.is_empty()));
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

/// What each phase of a job has come to.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tallies {
    pub preview: Tally,
    pub run: Tally,
    pub undo: Tally,
    /// Records of an upload that could not be read, and so never got as far as a chunk.
    pub rejected_in_reading: i64,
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

    /// A job is its author's, and is seen too by those supervisors who see every record.
    fn is_seen_by(&self, actor: &Actor) -> bool {
        self.account_id == actor.id || (actor.may(Action::Batch) && actor.limits.is_none())
    }
}

/// The records of a chunk.
#[derive(Debug, Serialize, Deserialize)]
enum Items {
    /// Each with the revision that was previewed, or once written, the revision that was made.
    Records(Vec<(Uuid, i32)>),
    /// Each with the id that it takes if it is new.
    Imports(Vec<(Uuid, crate::write::Import)>),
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
    control::gather(connection, id).await?;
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
             error = $8,
                         touched_at = now()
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
        Some(get(&mut *self.pool.acquire().await?, id).await?)
            .filter(|job| job.is_seen_by(actor))
            .ok_or(Error::NotFound("job"))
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
