//! The rows of `jobs`.

use catchword_rules::text::excerpt;
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::{Job, State, Tallies, Task};
use crate::{Actor, Error, Result};

pub(super) async fn insert(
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
        excerpt(title, 200),
        Json(task) as _,
        state as _,
        unattended
    )
    .execute(connection)
    .await?;
    Ok(id)
}

pub(super) async fn select(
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
    )
    .fetch_all(connection)
    .await?;
    Ok(jobs)
}

pub(super) async fn get(connection: &mut PgConnection, id: Uuid) -> Result<Job> {
    select(connection, Some(id), None)
        .await?
        .pop()
        .ok_or(Error::NotFound("job"))
}

/// The job as it stands, locked until the transaction ends.
pub(super) async fn lock(connection: &mut PgConnection, id: Uuid) -> Result<Job> {
    sqlx::query!("SELECT FROM jobs WHERE id = $1 FOR NO KEY UPDATE", id)
        .execute(&mut *connection)
        .await?;
    get(connection, id).await
}

/// Stores the changes made to a locked job.
pub(super) async fn save(connection: &mut PgConnection, job: &Job) -> Result<()> {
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
