//! The queue of chunks: their phases, and their attempts.

use std::collections::BTreeSet;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::provider::ListPosition;
use crate::write::{ImportedRecord, Provenance};
use crate::{Budgets, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub(super) enum Phase {
    Gather,
    Preview,
    Ready,
    Apply,
    Applied,
    Undo,
    Undone,
}

impl Phase {
    /// Each phase that waits for a worker, with where its chunks go when their job is stopped.
    pub(super) const WAITING: [(Self, Self); 4] = [
        (Self::Gather, Self::Undone),
        (Self::Preview, Self::Ready),
        (Self::Apply, Self::Ready),
        (Self::Undo, Self::Applied),
    ];
}

/// The records of a chunk.
#[derive(Debug, Serialize, Deserialize)]
pub(super) enum ChunkItems {
    /// Each with the revision that was previewed, or once written, the revision that was made.
    Records(Vec<(Uuid, i32)>),
    /// Each with the id that it takes if it is new.
    ImportsFrom(Vec<(Uuid, ImportedRecord, Provenance)>),
    /// The same, as release 1 staged them.
    Imports(Vec<(Uuid, ImportedRecord)>),
    /// Each with the id of the record that a template is to make for it.
    Identifiers(Vec<(Uuid, String)>),
    /// In the chunk that gathers a harvest, which is attempted once for each request.
    Harvest(HarvestProgress),
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct HarvestProgress {
    pub position: ListPosition,
    /// How many chunks its pages have made.
    pub chunks: i32,
    /// The notices that have been given, so that each page does not repeat them.
    pub said: BTreeSet<String>,
}

/// Which chunks a worker is willing to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JobKinds {
    Any,
    /// Nor the fetching of a harvest, which may wait as long.
    AllButExports,
    Rechecks,
}

/// One try at a chunk, which has been counted.
#[derive(Debug)]
pub(super) struct Attempt {
    pub job_id: Uuid,
    pub chunk: i32,
    pub phase: Phase,
    /// From 1.
    pub number: i32,
}

impl Attempt {
    /// Counts an attempt at the next chunk, and holds its successor back, in a commit of its own.
    pub(super) async fn begin(
        connection: &mut PgConnection,
        wanted: JobKinds,
        budgets: &Budgets,
    ) -> Result<Option<Self>> {
        // Lowest numbers first, so that a small job is not stuck behind a large one.
        let attempt = sqlx::query_as!(
            Self,
            r#"UPDATE job_chunks
               SET attempts = attempts + 1,
                   not_before = now() + interval '1 second' * $3 * 2 ^ least(attempts, 10)
               WHERE (job_id, number) = (
                   SELECT job_id, number FROM job_chunks
                   WHERE phase IN ('gather', 'preview', 'apply', 'undo') AND not_before <= now()
                     AND (NOT $1
                          OR job_id IN (SELECT id FROM jobs WHERE task ->> 'kind' = 'recheck'))
                     AND (NOT $2 OR phase <> 'gather'
                          OR (SELECT task ->> 'kind' FROM jobs WHERE id = job_id)
                             NOT IN ('export', 'harvest'))
                   ORDER BY number, job_id LIMIT 1 FOR UPDATE SKIP LOCKED
               )
               RETURNING job_id, number AS chunk, phase AS "phase: Phase", attempts AS number"#,
            wanted == JobKinds::Rechecks,
            wanted == JobKinds::AllButExports,
            budgets.back_off.as_secs_f64()
        )
        .fetch_optional(connection)
        .await?;
        Ok(attempt)
    }

    /// Locks the chunk and returns its items as JSON, unless it has been moved on or taken since.
    pub(super) async fn lock(&self, transaction: &mut PgConnection) -> Result<Option<String>> {
        let items = sqlx::query_scalar!(
            "SELECT items FROM job_chunks
             WHERE job_id = $1 AND number = $2 AND phase = $3 AND attempts = $4
             FOR UPDATE",
            self.job_id,
            self.chunk,
            self.phase as _,
            self.number
        )
        .fetch_optional(transaction)
        .await?;
        Ok(items)
    }

    /// Counts the back-off from now, as the attempt itself may have outlasted it.
    pub(super) async fn postpone(
        &self,
        connection: &mut PgConnection,
        budgets: &Budgets,
    ) -> Result<()> {
        sqlx::query!(
            "UPDATE job_chunks
             SET not_before = now() + interval '1 second' * $4 * 2 ^ least(attempts - 1, 10)
             WHERE job_id = $1 AND number = $2 AND attempts = $3",
            self.job_id,
            self.chunk,
            self.number,
            budgets.back_off.as_secs_f64()
        )
        .execute(connection)
        .await?;
        Ok(())
    }

    /// Moves the chunk on, with new items if they have changed.
    pub(super) async fn finish(
        &self,
        transaction: &mut PgConnection,
        next: Phase,
        items: Option<&ChunkItems>,
    ) -> Result<()> {
        sqlx::query!(
            "UPDATE job_chunks SET phase = $3, items = coalesce($4, items)
             WHERE job_id = $1 AND number = $2",
            self.job_id,
            self.chunk,
            next as _,
            items.map(serde_json::to_string).transpose()?
        )
        .execute(transaction)
        .await?;
        Ok(())
    }
}

/// Queues the chunk that makes all the others, in place of any that the job had.
pub(super) async fn queue_gathering(connection: &mut PgConnection, job: Uuid) -> Result<()> {
    sqlx::query!("DELETE FROM job_chunks WHERE job_id = $1", job)
        .execute(&mut *connection)
        .await?;
    add(
        connection,
        job,
        0,
        Phase::Gather,
        &ChunkItems::Records(Vec::new()),
    )
    .await
}

/// Has a job's gathering go on from these items after a while, as a first attempt.
pub(super) async fn gather_further(
    connection: &mut PgConnection,
    job: Uuid,
    items: &ChunkItems,
    wait: Duration,
) -> Result<()> {
    sqlx::query!(
        "UPDATE job_chunks
         SET items = $2, attempts = 0, not_before = clock_timestamp() + interval '1 second' * $3
         WHERE job_id = $1 AND number = 0",
        job,
        serde_json::to_string(items)?,
        wait.as_secs_f64()
    )
    .execute(connection)
    .await?;
    Ok(())
}

pub(super) async fn end_gathering(connection: &mut PgConnection, job: Uuid) -> Result<()> {
    sqlx::query!(
        "DELETE FROM job_chunks WHERE job_id = $1 AND number = 0",
        job
    )
    .execute(connection)
    .await?;
    Ok(())
}

pub(super) async fn add(
    connection: &mut PgConnection,
    job: Uuid,
    number: i32,
    phase: Phase,
    items: &ChunkItems,
) -> Result<()> {
    sqlx::query!(
        "INSERT INTO job_chunks (job_id, number, phase, items) VALUES ($1, $2, $3, $4)",
        job,
        number,
        phase as _,
        serde_json::to_string(items)?
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// Moves a job's chunks from one phase to another, and returns how many there were.
pub(super) async fn shift(
    connection: &mut PgConnection,
    job: Uuid,
    from: Phase,
    to: Phase,
) -> Result<i32> {
    let shifted = sqlx::query!(
        "UPDATE job_chunks SET phase = $3, attempts = 0, not_before = '-infinity'
         WHERE job_id = $1 AND phase = $2",
        job,
        from as _,
        to as _
    )
    .execute(connection)
    .await?;
    Ok(shifted.rows_affected() as i32)
}

pub(super) async fn any_waiting(connection: &mut PgConnection, job: Uuid) -> Result<bool> {
    let waiting = sqlx::query_scalar!(
        "SELECT number FROM job_chunks
         WHERE job_id = $1 AND phase IN ('gather', 'preview', 'apply', 'undo') LIMIT 1",
        job
    )
    .fetch_optional(connection)
    .await?;
    Ok(waiting.is_some())
}
