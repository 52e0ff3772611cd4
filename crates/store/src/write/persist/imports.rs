//! What is kept of an import besides its revisions: what its source said, and how it said it.

use sqlx::PgConnection;

use crate::Result;
use crate::record::originals;
use crate::write::change::{Change, Effect, Write};
use crate::write::proposal::{AcceptedWrite, ImportTrace};

pub(super) async fn forget_undone(
    connection: &mut PgConnection,
    accepted: &[(&Write, &AcceptedWrite)],
) -> Result<()> {
    let mut ids = Vec::new();
    let mut revisions = Vec::new();
    for (write, outcome) in accepted {
        if let Change::Revert { revision } = write.change {
            ids.push(outcome.written.record.id);
            revisions.push(revision);
        }
    }
    if ids.is_empty() {
        return Ok(());
    }
    sqlx::query!(
        "WITH originals AS (
             DELETE FROM originals
             WHERE record_id = ANY ($1)
               AND (record_id, revision) IN (SELECT * FROM unnest($1::uuid[], $2::int[]))
         )
         DELETE FROM import_bases
         WHERE record_id = ANY ($1)
           AND (record_id, revision) IN (SELECT * FROM unnest($1::uuid[], $2::int[]))",
        &ids,
        &revisions
    )
    .execute(connection)
    .await?;
    Ok(())
}

pub(super) async fn remember(
    connection: &mut PgConnection,
    accepted: &[(&Write, &AcceptedWrite)],
) -> Result<()> {
    let mut ids = Vec::new();
    let mut sources = Vec::new();
    let mut revisions = Vec::new();
    let mut bases = Vec::new();
    for (_, outcome) in accepted {
        if let Some(ImportTrace {
            source,
            given: Some(base),
            ..
        }) = &outcome.import
        {
            ids.push(outcome.written.record.id);
            sources.push(source.clone());
            revisions.push(outcome.written.record.revision);
            bases.push(serde_json::to_string(base)?);
        }
    }
    if ids.is_empty() {
        return Ok(());
    }
    sqlx::query!(
        "INSERT INTO import_bases
         SELECT * FROM unnest($1::uuid[], $2::text[], $3::int[], $4::text[])
         ON CONFLICT (record_id, source, revision) DO UPDATE SET base = excluded.base",
        &ids,
        &sources,
        &revisions,
        &bases
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// A file that changes nothing is an original only if it is surely no export of this site's: if it
/// knows the record by another system's id, and reads as that system's did.
pub(super) async fn keep_originals(
    connection: &mut PgConnection,
    accepted: &[(&Write, &AcceptedWrite)],
) -> Result<()> {
    let mut kept = Vec::new();
    for (write, outcome) in accepted {
        let record = &outcome.written.record;
        let has_foreign_id = write
            .change
            .import()
            .is_some_and(|import| import.source_id.is_some());
        let is_from_source = outcome
            .import
            .as_ref()
            .is_some_and(|trace| !trace.source.ends_with(" export"));
        if (outcome.written.effect != Effect::Unchanged || (has_foreign_id && is_from_source))
            && let Some(original) = &write.change.provenance().original
        {
            kept.push((record.id, record.revision, original));
        }
    }
    originals::add(connection, &kept).await
}
