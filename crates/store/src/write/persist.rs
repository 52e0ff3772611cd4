//! Storing accepted writes: one statement for each table, however many records there are.

use std::collections::BTreeMap;

use catchword_rules::{Profile, Status};
use sqlx::PgConnection;
use uuid::Uuid;

use super::row::Row;
use super::{Change, Occasion, Outcome, Write, Written};
use crate::record::relations::RelationChanges;
use crate::{Record, Result, audit, index, rollup};

/// A record to store, with what it replaces.
struct Step<'a> {
    write: &'a Write,
    /// For an import, where it came from.
    source: Option<&'a str>,
    next: (&'a Record, &'a Profile),
    /// With the version of the profile that its derived data was made by.
    before: Option<(&'a Record, &'a Profile)>,
}

impl Step<'_> {
    fn is_revision(&self) -> bool {
        self.before.is_none_or(|(before, _)| before.revision != self.next.0.revision)
    }

    fn rebuilds(&self) -> bool {
        matches!(self.write.change, Change::Reindex)
    }
}

pub(super) async fn all(
    connection: &mut PgConnection,
    occasion: &Occasion<'_>,
    accepted: Vec<(&Write, &Outcome)>,
) -> Result<()> {
    let mut steps = Vec::new();
    import_bases(connection, &accepted).await?;
    for (write, outcome) in accepted {
        let Written { record, before, .. } = &outcome.written;
        let profile = |record: &Record| {
            occasion.catalog.profile_version(record.profile_id).map(AsRef::as_ref)
        };
        let replaced = before.as_ref().zip(before.as_ref().map(profile).transpose()?);
        let source = outcome.source.as_deref();
        let step = Step { write, source, next: (record, profile(record)?), before: replaced };
        let is_as_stored = before.as_ref().is_some_and(|before| {
            before.listing == record.listing
                && before.profile_id == record.profile_id
                && before.source_id == record.source_id
        });
        if step.is_revision() || step.rebuilds() || !is_as_stored {
            steps.push(step);
        }
    }
    if steps.is_empty() {
        return Ok(());
    }
    // Revisions go first: their key is what stops two requests from creating one record twice.
    revisions(connection, occasion, &steps).await?;
    records(connection, &steps).await?;
    values(connection, &steps).await?;
    links(connection, &steps).await?;
    comments(connection, occasion, &steps).await?;
    log_discards(connection, occasion, &steps).await?;
    counts(&steps).append(connection).await
}

/// Remembers what sources have given, and forgets what an undo has taken back.
async fn import_bases(
    connection: &mut PgConnection,
    accepted: &[(&Write, &Outcome)],
) -> Result<()> {
    let mut undone = (Vec::new(), Vec::new());
    let mut given = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (write, outcome) in accepted {
        let record = &outcome.written.record;
        if let Change::Revert { revision } = write.change {
            undone.extend([(record.id, revision)]);
        }
        if let (Some(source), Some(base)) = (&outcome.source, &outcome.given) {
            let base = serde_json::to_string(base)?;
            given.extend([(record.id, source.clone(), record.revision, base)]);
        }
    }
    let (ids, revisions) = undone;
    if !ids.is_empty() {
        sqlx::query!(
            "DELETE FROM import_bases
             WHERE record_id = ANY ($1)
               AND (record_id, revision) IN (SELECT * FROM unnest($1::uuid[], $2::int[]))",
            &ids,
            &revisions
        )
        .execute(&mut *connection)
        .await?;
    }
    let (ids, sources, revisions, bases) = given;
    if !ids.is_empty() {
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
    }
    Ok(())
}

async fn revisions(
    connection: &mut PgConnection,
    occasion: &Occasion<'_>,
    steps: &[Step<'_>],
) -> Result<()> {
    let steps: Vec<&Step> = steps.iter().filter(|step| step.is_revision()).collect();
    let records = || steps.iter().map(|step| step.next.0);
    let previous = steps.iter().map(|step| {
        step.before
            .map(|(before, _)| before.status)
            .filter(|&status| status != step.next.0.status)
            .map(Status::code)
    });
    let (origin, job) = occasion.origin.parts();
    sqlx::query!(
        "INSERT INTO revisions (at, account_id, origin, job_id, record_id, number, note, profile,
             status, previous_status, fields, files, source, is_removal)
         SELECT $1, $2, $3, $4, *
         FROM unnest($5::uuid[], $6::int[], $7::text[], $8::text[], $9::text[], $10::text[],
             $11::text[], $12::text[], $13::text[], $14::boolean[])",
        occasion.now,
        occasion.actor.id,
        origin,
        job,
        &records().map(|record| record.id).collect::<Vec<_>>(),
        &records().map(|record| record.revision).collect::<Vec<_>>(),
        &steps.iter().map(|step| step.write.note.as_str()).collect::<Vec<_>>() as _,
        &records().map(|record| record.profile.as_str()).collect::<Vec<_>>() as _,
        &records().map(|record| record.status.code()).collect::<Vec<_>>() as _,
        &previous.collect::<Vec<_>>() as _,
        &records()
            .map(|record| serde_json::to_string(&record.fields))
            .collect::<Result<Vec<_>, _>>()?,
        &records()
            .map(|record| serde_json::to_string(&record.files))
            .collect::<Result<Vec<_>, _>>()?,
        &steps.iter().map(|step| step.source).collect::<Vec<_>>() as _,
        &records().map(|record| record.removed).collect::<Vec<_>>(),
    )
    .execute(connection)
    .await?;
    Ok(())
}

async fn records(connection: &mut PgConnection, steps: &[Step<'_>]) -> Result<()> {
    let rows: Vec<Row> = steps.iter().map(|step| Row::of(step.next.0, step.next.1)).collect();
    // As an upsert it always goes by the index, whatever the planner thinks of the table's size.
    sqlx::query!(
        "INSERT INTO records SELECT * FROM unnest($1::records[])
         ON CONFLICT (id) DO UPDATE SET
             source_id = excluded.source_id,
             profile_id = excluded.profile_id,
             status = excluded.status,
             revision = excluded.revision,
             approved_revision = excluded.approved_revision,
             removed = excluded.removed,
             changed_by = excluded.changed_by,
             assignee = excluded.assignee,
             editors = excluded.editors,
             changed_at = excluded.changed_at,
             status_at = excluded.status_at,
             public_at = excluded.public_at,
             title = excluded.title,
             title_key = excluded.title_key,
             date = excluded.date,
             date_key = excluded.date_key,
             latest_key = excluded.latest_key,
             first_day = excluded.first_day,
             last_day = excluded.last_day,
             completeness = excluded.completeness,
             errors = excluded.errors,
             warnings = excluded.warnings,
             thumbnail = excluded.thumbnail,
             facets = excluded.facets,
             facet_set = excluded.facet_set,
             fingerprints = excluded.fingerprints,
             words = excluded.words",
        rows as _
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// Touches only the shelves that changed.
async fn values(connection: &mut PgConnection, steps: &[Step<'_>]) -> Result<()> {
    let rebuilt: Vec<Uuid> =
        steps.iter().filter(|step| step.rebuilds()).map(|step| step.next.0.id).collect();
    if !rebuilt.is_empty() {
        sqlx::query!(
            "WITH links AS (DELETE FROM record_links WHERE record_id = ANY ($1))
             DELETE FROM record_values WHERE record_id = ANY ($1)",
            &rebuilt
        )
        .execute(&mut *connection)
        .await?;
    }
    let shelves_of = |(record, profile)| index::shelves(profile, record);
    let mut emptied = BTreeMap::<i16, Vec<Uuid>>::new();
    let mut changed = (Vec::new(), Vec::new(), Vec::new());
    for step in steps {
        let (id, new) = (step.next.0.id, shelves_of(step.next));
        let old = step.before.filter(|_| !step.rebuilds()).map(shelves_of).unwrap_or_default();
        for shelf in old.keys().filter(|shelf| !new.contains_key(shelf)) {
            emptied.entry(*shelf).or_default().push(id);
        }
        let differing = new.into_iter().filter(|(shelf, lines)| old.get(shelf) != Some(lines));
        changed.extend(differing.map(|(shelf, lines)| (id, shelf, lines)));
    }
    for (shelf, ids) in emptied {
        sqlx::query!(
            "DELETE FROM record_values WHERE shelf = $1 AND record_id = ANY ($2)",
            shelf,
            &ids
        )
        .execute(&mut *connection)
        .await?;
    }
    if !changed.0.is_empty() {
        sqlx::query!(
            "INSERT INTO record_values SELECT * FROM unnest($1::uuid[], $2::smallint[], $3::text[])
             ON CONFLICT (record_id, shelf) DO UPDATE SET lines = excluded.lines",
            &changed.0,
            &changed.1,
            &changed.2
        )
        .execute(connection)
        .await?;
    }
    Ok(())
}

/// Stores what records refer to, and notes what that means for the records at the other end.
async fn links(connection: &mut PgConnection, steps: &[Step<'_>]) -> Result<()> {
    let mut gone = (Vec::new(), Vec::new());
    let mut added = (Vec::new(), Vec::new());
    let mut changes = RelationChanges::default();
    for step in steps {
        let (record, profile) = step.next;
        let before = step.before.filter(|_| !step.rebuilds());
        let old = before.map(|(before, profile)| index::links(profile, before)).unwrap_or_default();
        let new = index::links(profile, record);
        gone.extend(old.difference(&new).map(|target| (record.id, target.clone())));
        added.extend(new.difference(&old).map(|target| (record.id, target.clone())));
        changes.note_links(record, old.symmetric_difference(&new));
        changes.note_record(step.before.map(|(before, _)| before), record);
    }
    if !gone.0.is_empty() || !added.0.is_empty() {
        sqlx::query!(
            "WITH gone AS (
                 DELETE FROM record_links
                 WHERE (record_id, target) IN (SELECT * FROM unnest($1::uuid[], $2::text[]))
             ), added AS (
                 INSERT INTO record_links SELECT * FROM unnest($3::uuid[], $4::text[])
             )
             UPDATE contents SET attached = true WHERE sha256 = ANY ($4) AND NOT attached",
            &gone.0,
            &gone.1,
            &added.0,
            &added.1
        )
        .execute(&mut *connection)
        .await?;
    }
    changes.append(connection).await
}

/// The reason for a return is also a comment, where the cataloger will look for it.
async fn comments(
    connection: &mut PgConnection,
    occasion: &Occasion<'_>,
    steps: &[Step<'_>],
) -> Result<()> {
    let returns = steps.iter().filter(|step| {
        step.is_revision()
            && matches!(step.write.change, Change::Status { to: Status::Returned, .. })
    });
    let (ids, texts): (Vec<Uuid>, Vec<String>) =
        returns.map(|step| (step.next.0.id, step.write.note.clone())).unzip();
    if !ids.is_empty() {
        sqlx::query!(
            "INSERT INTO comments (account_id, record_id, text) SELECT $1, *
             FROM unnest($2::uuid[], $3::text[])",
            occasion.actor.id,
            &ids,
            &texts
        )
        .execute(connection)
        .await?;
    }
    Ok(())
}

/// A discarded record's own history is out of sight, so the site's log has it too.
async fn log_discards(
    connection: &mut PgConnection,
    occasion: &Occasion<'_>,
    steps: &[Step<'_>],
) -> Result<()> {
    for step in steps.iter().filter(|step| step.is_revision()) {
        let verb = match step.write.change {
            Change::Discard => "Discarded",
            Change::Reinstate => "Restored",
            _ => continue,
        };
        let record = step.next.0;
        let event = format!("{verb} “{}” ({}).", record.title(), record.ark);
        audit::log(connection, Some(occasion.actor), "record", &event).await?;
    }
    Ok(())
}

fn counts<'a>(steps: &[Step<'a>]) -> rollup::Changes<'a> {
    let mut changes = rollup::Changes::default();
    for step in steps {
        if let Some((record, profile)) = step.before {
            changes.count(record, profile, -1);
        }
        changes.count(step.next.0, step.next.1, 1);
    }
    changes
}
