//! Storing accepted writes: one statement for each table, however many records there are.

mod derived;
mod imports;
mod row;

use catchword_rules::{Profile, Status};
use sqlx::PgConnection;
use uuid::Uuid;

use super::change::{Change, Write, Written};
use super::context::WriteContext;
use super::proposal::AcceptedWrite;
use crate::{Catalog, Record, Result, audit, facet};
use row::RecordRow;

/// A record to store, with what it replaces.
struct PendingRecord<'a> {
    write: &'a Write,
    /// For an import, where it came from.
    source: Option<&'a str>,
    record: &'a Record,
    profile: &'a Profile,
    /// With the version of the profile that its derived data was made by.
    before: Option<(&'a Record, &'a Profile)>,
}

impl<'a> PendingRecord<'a> {
    fn new(catalog: &'a Catalog, write: &'a Write, accepted: &'a AcceptedWrite) -> Result<Self> {
        let Written { record, before, .. } = &accepted.written;
        let before = match before {
            Some(before) => Some((before, catalog.profile_version(before.profile_id)?.as_ref())),
            None => None,
        };
        Ok(Self {
            write,
            source: accepted
                .import
                .as_ref()
                .map(|import| import.source.as_str()),
            record,
            profile: catalog.profile_version(record.profile_id)?,
            before,
        })
    }

    fn is_revision(&self) -> bool {
        self.before
            .is_none_or(|(before, _)| before.revision != self.record.revision)
    }

    fn rebuilds(&self) -> bool {
        matches!(self.write.change, Change::Reindex)
    }

    /// The record as it was, unless what was derived from that is not to be relied on.
    fn trusted_before(&self) -> Option<(&'a Record, &'a Profile)> {
        if self.rebuilds() { None } else { self.before }
    }

    fn is_as_stored(&self) -> bool {
        let Some((before, _)) = self.trusted_before() else {
            return false;
        };
        before.revision == self.record.revision
            && before.listing == self.record.listing
            && before.profile_id == self.record.profile_id
            && before.source_id == self.record.source_id
    }

    /// The status that it had, if it has another now.
    fn previous_status(&self) -> Option<&'static str> {
        let (before, _) = self.before?;
        (before.status != self.record.status).then_some(before.status.code())
    }
}

pub(super) async fn all(
    connection: &mut PgConnection,
    context: &WriteContext<'_>,
    writes: &[Write],
    outcomes: &[Result<AcceptedWrite>],
) -> Result<()> {
    let mut accepted = Vec::new();
    let mut pending = Vec::new();
    for (write, outcome) in writes.iter().zip(outcomes) {
        let Ok(outcome) = outcome else { continue };
        accepted.push((write, outcome));
        pending.push(PendingRecord::new(context.catalog, write, outcome)?);
    }
    imports::forget_undone(connection, &accepted).await?;
    imports::remember(connection, &accepted).await?;
    imports::keep_originals(connection, &accepted).await?;

    pending.retain(|each| !each.is_as_stored());
    if pending.is_empty() {
        return Ok(());
    }
    // Revisions go first: their key is what stops two requests from creating one record twice.
    revisions(connection, context, &pending).await?;
    records(connection, &pending).await?;
    derived::values(connection, &pending).await?;
    derived::links(connection, &pending).await?;
    former_sets(connection, &pending).await?;
    comments(connection, context, &pending).await?;
    log_discards(connection, context, &pending).await?;
    derived::counts(&pending).append(connection).await
}

/// One value from each, as an array for `unnest`.
fn column<'a, T>(
    pending: &[&'a PendingRecord<'a>],
    value: fn(&'a PendingRecord<'a>) -> T,
) -> Vec<T> {
    pending.iter().copied().map(value).collect()
}

async fn revisions(
    connection: &mut PgConnection,
    context: &WriteContext<'_>,
    pending: &[PendingRecord<'_>],
) -> Result<()> {
    let pending: Vec<&PendingRecord> = pending.iter().filter(|each| each.is_revision()).collect();
    let fields = column(&pending, |each| serde_json::to_string(&each.record.fields));
    let fields: Vec<String> = fields.into_iter().collect::<Result<_, _>>()?;
    let files = column(&pending, |each| serde_json::to_string(&each.record.files));
    let files: Vec<String> = files.into_iter().collect::<Result<_, _>>()?;
    let (origin, job) = context.origin.parts();
    sqlx::query!(
        "INSERT INTO revisions (at, account_id, origin, job_id, record_id, number, note, profile,
             status, previous_status, fields, files, source, is_removal)
         SELECT $1, $2, $3, $4, *
         FROM unnest($5::uuid[], $6::int[], $7::text[], $8::text[], $9::text[], $10::text[],
             $11::text[], $12::text[], $13::text[], $14::boolean[])",
        context.now,
        context.actor.id,
        origin,
        job,
        &column(&pending, |each| each.record.id),
        &column(&pending, |each| each.record.revision),
        &column(&pending, |each| each.write.note.as_str()) as _,
        &column(&pending, |each| each.record.profile.as_str()) as _,
        &column(&pending, |each| each.record.status.code()) as _,
        &column(&pending, PendingRecord::previous_status) as _,
        &fields,
        &files,
        &column(&pending, |each| each.source) as _,
        &column(&pending, |each| each.record.removed),
    )
    .execute(connection)
    .await?;
    Ok(())
}

async fn records(connection: &mut PgConnection, pending: &[PendingRecord<'_>]) -> Result<()> {
    let rows: Vec<RecordRow> = pending
        .iter()
        .map(|each| RecordRow::of(each.record, each.profile))
        .collect();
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

/// A harvester of a set that a record leaves must be told, or it keeps the record for good.
async fn former_sets(connection: &mut PgConnection, pending: &[PendingRecord<'_>]) -> Result<()> {
    let mut facets = Vec::new();
    let mut ids = Vec::new();
    for each in pending {
        let Some((before, _)) = each.before.filter(|(before, _)| before.public_at.is_some()) else {
            continue;
        };
        for (kind, code) in before.sets() {
            if !each.record.sets().any(|set| set == (kind, code)) {
                facets.push(facet::of(kind, code));
                ids.push(before.id);
            }
        }
    }
    if !ids.is_empty() {
        sqlx::query!(
            "INSERT INTO former_sets SELECT * FROM unnest($1::text[], $2::uuid[])
             ON CONFLICT DO NOTHING",
            &facets,
            &ids
        )
        .execute(connection)
        .await?;
    }
    Ok(())
}

/// The reason for a return is also a comment, where the cataloger will look for it.
async fn comments(
    connection: &mut PgConnection,
    context: &WriteContext<'_>,
    pending: &[PendingRecord<'_>],
) -> Result<()> {
    let returns = pending.iter().filter(|each| {
        each.is_revision()
            && matches!(
                each.write.change,
                Change::Status {
                    to: Status::Returned,
                    ..
                }
            )
    });
    let (ids, texts): (Vec<Uuid>, Vec<String>) = returns
        .map(|each| (each.record.id, each.write.note.clone()))
        .unzip();
    if !ids.is_empty() {
        sqlx::query!(
            "INSERT INTO comments (account_id, record_id, text) SELECT $1, *
             FROM unnest($2::uuid[], $3::text[])",
            context.actor.id,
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
    context: &WriteContext<'_>,
    pending: &[PendingRecord<'_>],
) -> Result<()> {
    for each in pending.iter().filter(|each| each.is_revision()) {
        let verb = match each.write.change {
            Change::Discard => "Discarded",
            Change::Reinstate => "Restored",
            _ => continue,
        };
        let record = each.record;
        let event = format!("{verb} “{}” ({}).", record.title(), record.ark);
        audit::log(connection, Some(context.actor), "record", &event).await?;
    }
    Ok(())
}
