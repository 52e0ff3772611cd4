//! Storing accepted writes: one statement for each table, however many records there are.

use std::collections::BTreeMap;

use catchword_rules::{Profile, Status};
use sqlx::PgConnection;
use uuid::Uuid;

use super::row::Row;
use super::{Change, Occasion, Write, Written};
use crate::{Record, Result, index, rollup};

/// A record to store, with what it replaces.
struct Step<'a> {
    write: &'a Write,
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
    accepted: Vec<(&Write, &Written)>,
) -> Result<()> {
    let mut steps = Vec::new();
    for (write, Written { record, before, .. }) in accepted {
        let profile = |record: &Record| {
            occasion.catalog.profile_version(record.profile_id).map(AsRef::as_ref)
        };
        let replaced = before.as_ref().zip(before.as_ref().map(profile).transpose()?);
        let step = Step { write, next: (record, profile(record)?), before: replaced };
        let is_as_stored = before.as_ref().is_some_and(|before| {
            before.listing == record.listing && before.profile_id == record.profile_id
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
    counts(&steps).append(connection).await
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
             status, previous_status, fields, files)
         SELECT $1, $2, $3, $4, *
         FROM unnest($5::uuid[], $6::int[], $7::text[], $8::text[], $9::text[], $10::text[],
             $11::text[], $12::text[])",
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

/// Stores what records refer to, and marks for rechecking the records at the other end.
async fn links(connection: &mut PgConnection, steps: &[Step<'_>]) -> Result<()> {
    let (mut gone, mut added, mut arrived_or_left) =
        ((Vec::new(), Vec::new()), (Vec::new(), Vec::new()), Vec::new());
    for step in steps {
        let ((record, profile), before) = (step.next, step.before.filter(|_| !step.rebuilds()));
        let (old, new) = (
            before.map(|(before, profile)| index::links(profile, before)).unwrap_or_default(),
            index::links(profile, record),
        );
        gone.extend(old.difference(&new).map(|target| (record.id, target.clone())));
        added.extend(new.difference(&old).map(|target| (record.id, target.clone())));
        if step.before.is_none_or(|(before, _)| before.removed != record.removed) {
            arrived_or_left.push(record.ark.as_str());
        }
    }
    if !gone.0.is_empty() || !added.0.is_empty() {
        sqlx::query!(
            "WITH gone AS (
                 DELETE FROM record_links
                 WHERE (record_id, target) IN (SELECT * FROM unnest($1::uuid[], $2::text[]))
             ), added AS (
                 INSERT INTO record_links SELECT * FROM unnest($3::uuid[], $4::text[])
             ), attached AS (
                 UPDATE contents SET attached = true WHERE sha256 = ANY ($4) AND NOT attached
             )
             INSERT INTO stale_records (record_id) SELECT id FROM records
             WHERE ark = ANY ($2 || $4)",
            &gone.0,
            &gone.1,
            &added.0,
            &added.1
        )
        .execute(&mut *connection)
        .await?;
    }
    if !arrived_or_left.is_empty() {
        sqlx::query!(
            "INSERT INTO stale_records (record_id) SELECT record_id FROM record_links
             WHERE target = ANY ($1)",
            &arrived_or_left as _
        )
        .execute(connection)
        .await?;
    }
    Ok(())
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
