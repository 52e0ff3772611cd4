//! A source's harvests so far, from which follows where the next one begins.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::job::{Job, table};
use crate::provider::ListPosition;
use crate::{Action, Actor, Result, Store};

/// One harvest of a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HarvestRun {
    pub job: Job,
    /// Why it ended before the provider's list did.
    pub broke_off: Option<String>,
}

pub(super) async fn begin(connection: &mut PgConnection, job: Uuid, source: Uuid) -> Result<()> {
    sqlx::query!(
        "INSERT INTO harvest_runs (job_id, source_id) VALUES ($1, $2)",
        job,
        source
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// The source keeps the format that was chosen for it, so that a later harvest takes no other.
pub(super) async fn end(
    connection: &mut PgConnection,
    job: Uuid,
    position: &ListPosition,
    broke_off: Option<&str>,
) -> Result<()> {
    let next_start = match broke_off {
        Some(_) => position.resumed(),
        None => position.changes_since(),
    };
    sqlx::query!(
        "WITH run AS (
             UPDATE harvest_runs SET next_start = $2, broke_off = $3 WHERE job_id = $1
             RETURNING source_id
         )
         UPDATE harvest_sources SET metadata_prefix = $4 FROM run
         WHERE id = source_id AND metadata_prefix = ''",
        job,
        serde_json::to_string(&next_start)?,
        broke_off.map(|cause| cause.replace('\0', "")),
        position.prefix.as_deref().unwrap_or_default()
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// After the latest harvest that was applied. If any has been undone since it began, its records
/// may be gone, so that one does not count.
pub(super) async fn next_start(
    connection: &mut PgConnection,
    source: Uuid,
) -> Result<Option<ListPosition>> {
    let start = sqlx::query_scalar!(
        r#"WITH runs AS (
               SELECT job_id, next_start, state, created_at, touched_at
               FROM harvest_runs JOIN jobs ON jobs.id = job_id WHERE source_id = $1
           )
           SELECT next_start AS "start!" FROM runs AS latest
           WHERE state = 'done' AND next_start IS NOT NULL AND NOT EXISTS (
               SELECT FROM runs AS undone
               WHERE undone.state IN ('undoing', 'undone')
                 AND undone.job_id < latest.job_id AND undone.touched_at > latest.created_at
           )
           ORDER BY job_id DESC LIMIT 1"#,
        source
    )
    .fetch_optional(connection)
    .await?;
    Ok(start.as_deref().map(serde_json::from_str).transpose()?)
}

/// For a source that now asks for something else, so that its next harvest takes everything.
pub(super) async fn forget_starts(connection: &mut PgConnection, source: Uuid) -> Result<()> {
    sqlx::query!(
        "UPDATE harvest_runs SET next_start = NULL WHERE source_id = $1",
        source
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// The job of a harvest that is under way.
pub(super) async fn busy(connection: &mut PgConnection, source: Uuid) -> Result<Option<Uuid>> {
    let job = sqlx::query_scalar!(
        "SELECT job_id FROM harvest_runs JOIN jobs ON jobs.id = job_id
         WHERE source_id = $1 AND state IN ('preparing', 'running', 'undoing') LIMIT 1",
        source
    )
    .fetch_optional(connection)
    .await?;
    Ok(job)
}

impl Store {
    /// A source's latest harvests, newest first.
    pub async fn harvest_runs(
        &self,
        actor: &Actor,
        source: Uuid,
        most: i64,
    ) -> Result<Vec<HarvestRun>> {
        actor.require(Action::Administer)?;
        let mut connection = self.pool.acquire().await?;
        let rows = sqlx::query!(
            "SELECT job_id, broke_off FROM harvest_runs WHERE source_id = $1
             ORDER BY job_id DESC LIMIT $2",
            source,
            most
        )
        .fetch_all(&mut *connection)
        .await?;
        let mut runs = Vec::new();
        for row in rows {
            runs.push(HarvestRun {
                job: table::get(&mut connection, row.job_id).await?,
                broke_off: row.broke_off,
            });
        }
        Ok(runs)
    }
}
