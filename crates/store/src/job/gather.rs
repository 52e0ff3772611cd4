//! A job's first step: listing its records, reading its upload, or writing its export.

use catchword_formats::Input;
use catchword_rules::operation::Operation;
use foldhash::HashSet;
use sqlx::{PgConnection, QueryBuilder};
use uuid::Uuid;

use super::intake::Intake;
use super::{CHUNK, ImportSettings, Items, Job, Note, NoteKind, Tallies, Task, notes};
use crate::search::{Filter, Query};
use crate::{Actor, Catalog, Error, Export, Result, Store};

/// With more values than this, reading every record of the search is quicker than finding them.
const MOST_NARROWING_VALUES: usize = 1_000;

/// Refuses an operation that would make up a field or a profile by a slip of the keys.
pub(super) fn check_fields(catalog: &Catalog, operation: &Operation) -> Result<()> {
    let written = match operation {
        Operation::Add { place, .. } => &place.field,
        Operation::Move { to_field, .. } => to_field,
        Operation::Convert { profile } => return catalog.profile(profile).map(drop),
        _ => return Ok(()),
    };
    match catalog.field(written) {
        Some(_) => Ok(()),
        None => Err(Error::Invalid(format!("No profile has a field named “{written}”."))),
    }
}

/// The search, narrowed to the records that an operation can change.
fn narrowed(query: &Query, operation: &Operation) -> Query {
    let (place, values) = match operation {
        _ if query.get("field").is_some() || query.get("id").is_some() => return query.clone(),
        Operation::Replace { place, from, .. } => (place, vec![from.trim()]),
        Operation::Merge { place, values, .. } if values.len() <= MOST_NARROWING_VALUES => {
            (place, values.iter().map(String::as_str).collect())
        }
        _ => return query.clone(),
    };
    let query = query
        .without(&["qualifier", "part", "value", "entries"])
        .and("field", &place.field)
        .and("part", place.part.as_deref().unwrap_or_default());
    values.into_iter().fold(query, |query, value| query.and("value", value))
}

async fn add_chunk(
    connection: &mut PgConnection,
    job: &Job,
    number: &mut i32,
    items: &Items,
) -> Result<()> {
    *number += 1;
    let phase = if job.unattended { "ready" } else { "preview" };
    sqlx::query!(
        "INSERT INTO job_chunks VALUES ($1, $2, $3, $4)",
        job.id,
        *number,
        phase,
        serde_json::to_string(items)?
    )
    .execute(connection)
    .await?;
    Ok(())
}

impl Store {
    /// Returns how many chunks it made, and what it has counted already.
    pub(super) async fn gather(
        &self,
        connection: &mut PgConnection,
        job: &Job,
        actor: &Actor,
    ) -> Result<(i32, Tallies)> {
        let (catalog, mut chunks, mut tallies) = (self.catalog().await?, 0, Tallies::default());
        let query = match &*job.task {
            Task::Batch { query, operation, .. } => narrowed(query, operation),
            Task::Status { query, .. } | Task::Assign { query, .. } | Task::Recheck { query } => {
                query.clone()
            }
            Task::Import { upload, name, settings } => {
                return self
                    .gather_import(
                        connection,
                        job,
                        &catalog,
                        (upload.as_deref().unwrap_or_default(), name),
                        settings,
                    )
                    .await;
            }
            Task::Export(export) => {
                self.gather_export(connection, job, actor, export, &mut tallies).await?;
                return Ok((chunks, tallies));
            }
        };
        let mut sql = QueryBuilder::new("SELECT id, revision FROM records WHERE ");
        Filter::new(actor, &catalog, &query)?.push(&mut sql);
        let mut records: Vec<(Uuid, i32)> =
            sql.build_query_as().persistent(false).fetch_all(&mut *connection).await?;
        // A record picked by hand that cannot be found is reported as skipped, never passed over.
        if query.get("id").is_some() && query.without(&["id"]).is_everything() {
            let mut listed: HashSet<Uuid> = records.iter().map(|(id, _)| *id).collect();
            let picked = query.all("id").filter_map(|id| id.trim().parse().ok());
            records.extend(picked.filter(|id| listed.insert(*id)).map(|id| (id, 0)));
        }
        records.sort_unstable();
        for records in records.chunks(CHUNK) {
            add_chunk(connection, job, &mut chunks, &Items::Records(records.to_vec())).await?;
        }
        Ok((chunks, tallies))
    }

    async fn gather_import(
        &self,
        connection: &mut PgConnection,
        job: &Job,
        catalog: &Catalog,
        (upload, name): (&str, &str),
        settings: &ImportSettings,
    ) -> Result<(i32, Tallies)> {
        let (file, mut chunks, mut tallies) =
            (self.local_copy(upload).await?, 0, Tallies::default());
        let input = Input { path: file.path().to_owned(), name: name.to_owned() };
        let mut intake = Intake::start(self, vec![input], settings.for_upload(catalog)?, false);
        while let Some(batch) = intake.next().await? {
            tallies.preview.skipped += batch.rejected();
            notes::add(connection, job.id, &batch.notes).await?;
            if !batch.imports.is_empty() {
                add_chunk(connection, job, &mut chunks, &Items::Imports(batch.imports)).await?;
            }
        }
        tallies.rejected_in_reading = tallies.preview.skipped;
        Ok((chunks, tallies))
    }

    async fn gather_export(
        &self,
        connection: &mut PgConnection,
        job: &Job,
        actor: &Actor,
        export: &Export,
        tallies: &mut Tallies,
    ) -> Result<()> {
        let file = self.spool_file()?;
        let summary = self.export(actor, export, file.try_clone()?, |_| ()).await?;
        tallies.download = Some(self.store_file(file, false).await?.sha256);
        tallies.run.unchanged = summary.records as i64;
        let notices: Vec<Note> = summary
            .notices(export.format()?)
            .into_iter()
            .map(|text| Note::new(NoteKind::Notice, "", text))
            .collect();
        notes::add(connection, job.id, &notices).await
    }
}
