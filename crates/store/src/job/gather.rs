//! A job's first step: listing its records, reading its upload, or writing its export.

use catchword_formats::Input;
use catchword_rules::Fields;
use catchword_rules::operation::Operation;
use foldhash::HashSet;
use sqlx::{PgConnection, QueryBuilder};
use uuid::Uuid;

use super::chunk::{self, ChunkItems, Phase};
use super::import::{ImportOptions, ImportReader, choices};
use super::{CHUNK, Job, Note, NoteKind, Task, control, notes, table};
use crate::search::{Filter, Query};
use crate::{Actor, Catalog, Error, Export, Result, Store};

/// With more values than this, reading every record of the search is quicker than finding them.
const MOST_NARROWING_VALUES: usize = 1_000;
/// The records that one chunk makes from a template come to about this much at most.
const CHUNK_BYTES: usize = 4 << 20;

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
    values
        .into_iter()
        .fold(query, |query, value| query.and("value", value))
}

/// What has been gathered for a job so far.
struct Gathering<'a> {
    connection: &'a mut PgConnection,
    job: &'a Job,
    chunks: i32,
    rejected: i64,
    exported: i64,
    download: Option<String>,
}

impl Gathering<'_> {
    async fn add_chunk(&mut self, items: &ChunkItems) -> Result<()> {
        self.chunks += 1;
        let phase = if self.job.unattended {
            Phase::Ready
        } else {
            Phase::Preview
        };
        chunk::add(self.connection, self.job.id, self.chunks, phase, items).await
    }

    async fn list_records(
        &mut self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
    ) -> Result<()> {
        let mut sql = QueryBuilder::new("SELECT id, revision FROM records WHERE ");
        Filter::new(actor, catalog, query)?.push(&mut sql);
        let mut records: Vec<(Uuid, i32)> = sql
            .build_query_as()
            .persistent(false)
            .fetch_all(&mut *self.connection)
            .await?;
        // A record picked by hand that cannot be found is reported as skipped, never passed over.
        if query.get("id").is_some() && query.without(&["id"]).is_everything() {
            let mut listed: HashSet<Uuid> = records.iter().map(|(id, _)| *id).collect();
            let picked = query.all("id").filter_map(|id| id.trim().parse().ok());
            records.extend(picked.filter(|id| listed.insert(*id)).map(|id| (id, 0)));
        }
        records.sort_unstable();
        for records in records.chunks(CHUNK) {
            self.add_chunk(&ChunkItems::Records(records.to_vec()))
                .await?;
        }
        Ok(())
    }

    async fn list_identifiers(&mut self, identifiers: &[String], template: &Fields) -> Result<()> {
        let bytes = serde_json::to_string(template)?.len();
        for identifiers in identifiers.chunks((CHUNK_BYTES / bytes).clamp(1, CHUNK)) {
            let numbered = identifiers.iter().map(|own| (Uuid::now_v7(), own.clone()));
            self.add_chunk(&ChunkItems::Identifiers(numbered.collect()))
                .await?;
        }
        Ok(())
    }

    async fn read(&mut self, mut reader: ImportReader) -> Result<()> {
        while let Some(chunk) = reader.next().await? {
            self.rejected += chunk.rejected();
            notes::add(self.connection, self.job.id, &chunk.notes).await?;
            if !chunk.imports.is_empty() {
                self.add_chunk(&ChunkItems::ImportsFrom(chunk.imports))
                    .await?;
            }
        }
        Ok(())
    }

    async fn export(&mut self, store: &Store, actor: &Actor, export: &Export) -> Result<()> {
        let file = store.spool_file()?;
        let summary = store
            .export(actor, export, file.try_clone()?, |_| ())
            .await?;
        self.download = Some(store.store_file(file, false).await?.sha256);
        self.exported = summary.records as i64;
        let notices = summary.notices(export.format()?).into_iter();
        let notices: Vec<Note> = notices
            .map(|text| Note::new(NoteKind::Notice, "", text))
            .collect();
        notes::add(self.connection, self.job.id, &notices).await
    }

    async fn finish(self, author: &Actor) -> Result<()> {
        chunk::end_gathering(self.connection, self.job.id).await?;
        let mut job = table::lock(self.connection, self.job.id).await?;
        job.chunks = self.chunks;
        // Whether it was unattended as the chunks were made. It may have been applied since.
        job.pending = if self.job.unattended { 0 } else { self.chunks };
        job.tally.preview.skipped = self.rejected;
        job.tally.rejected_in_reading = self.rejected;
        job.tally.run.unchanged = self.exported;
        job.tally.download = self.download;
        job.tally.previewed_as = Some(author.into());
        job.tally.ran_as = Some(author.into());
        control::advance(self.connection, &mut job).await
    }
}

impl Store {
    pub(super) async fn gather(
        &self,
        connection: &mut PgConnection,
        job: &Job,
        author: &Actor,
    ) -> Result<()> {
        let catalog = self.catalog().await?;
        let mut gathering = Gathering {
            connection,
            job,
            chunks: 0,
            rejected: 0,
            exported: 0,
            download: None,
        };
        match &*job.task {
            Task::Batch {
                query, operation, ..
            } => {
                gathering
                    .list_records(author, &catalog, &narrowed(query, operation))
                    .await?;
            }
            Task::Status { query, .. } | Task::Assign { query, .. } | Task::Recheck { query } => {
                gathering.list_records(author, &catalog, query).await?;
            }
            Task::Import {
                upload,
                name,
                settings,
            } => {
                let file = self
                    .local_copy(upload.as_deref().unwrap_or_default())
                    .await?;
                let inputs = vec![Input {
                    path: file.path().to_owned(),
                    name: name.clone(),
                }];
                let options = settings.for_upload(&catalog)?;
                let recipe = choices::recipe_of(gathering.connection, job).await?;
                let how = ImportOptions {
                    edits: job.tally.edits,
                    provider: None,
                    is_unwatched: false,
                    choices: recipe.choices(),
                    mending: recipe.mending,
                };
                gathering
                    .read(ImportReader::start(
                        self, author, inputs, options, how, false,
                    ))
                    .await?;
            }
            Task::CreateMany {
                fields,
                identifiers,
                ..
            } => {
                gathering.list_identifiers(identifiers, fields).await?;
            }
            Task::Harvest(_) => {
                return Err(Error::invalid("A harvest is fetched a page at a time."));
            }
            Task::Export(export) => gathering.export(self, author, export).await?,
        }
        gathering.finish(author).await
    }
}
