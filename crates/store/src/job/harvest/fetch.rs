//! A harvest's first step, which is taken once for each page. A page and the place after it are
//! committed together, so after a crash the harvest goes on from the page that it was at.
//!
//! When the list ends, the pages are previewed and applied as an upload's chunks are.

use std::io::Write;
use std::time::Duration;

use catchword_formats::Input;
use catchword_formats::oai::{self, Reply};
use sqlx::PgConnection;
use tempfile::NamedTempFile;
use uuid::Uuid;

use super::runs;
use crate::job::chunk::{self, ChunkItems, HarvestProgress, Phase};
use crate::job::import::{ImportOptions, ImportReader};
use crate::job::{HarvestRequest, Job, Note, NoteKind, control, notes, table};
use crate::model::shown_title;
use crate::provider::{ListStep, Provider};
use crate::{Actor, Error, Result, Store};

const MOST_NOTICES: usize = 30;

/// A record that its provider has deleted, and that is not withdrawn here.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeletedAtSource {
    pub id: Uuid,
    pub ark: String,
    pub title: String,
}

impl Store {
    pub(in crate::job) async fn harvest_page(
        &self,
        connection: &mut PgConnection,
        job: &Job,
        author: &Actor,
        request: &HarvestRequest,
        items: ChunkItems,
    ) -> Result<()> {
        let mut progress = match items {
            ChunkItems::Harvest(progress) => progress,
            _ => HarvestProgress {
                position: request.start.clone(),
                ..HarvestProgress::default()
            },
        };
        let provider = Provider::at(&request.url, self.budgets())?;
        let wait = match provider.step(&mut progress.position).await {
            Ok(ListStep::Page(reply)) => {
                let page = FetchedPage {
                    job: job.id,
                    request,
                    reply,
                };
                self.stage(connection, author, page, &mut progress).await?;
                if progress.position.token.is_none() {
                    return finish(connection, job.id, author, &progress, None).await;
                }
                Duration::ZERO
            }
            Ok(ListStep::Wait(wait, reason)) => {
                let mut job = table::lock(connection, job.id).await?;
                job.error = reason.map(|reason| {
                    format!("{reason} It will be asked again in {} s.", wait.as_secs())
                });
                table::save(connection, &job).await?;
                wait
            }
            Err(error) if progress.position.pages == 0 => return Err(Error::invalid(error)),
            Err(error) => {
                let cause = Some(error.to_string());
                return finish(connection, job.id, author, &progress, cause).await;
            }
        };
        chunk::gather_further(connection, job.id, &ChunkItems::Harvest(progress), wait).await
    }

    async fn stage(
        &self,
        connection: &mut PgConnection,
        author: &Actor,
        page: FetchedPage<'_>,
        progress: &mut HarvestProgress,
    ) -> Result<()> {
        let FetchedPage {
            job,
            request,
            reply,
        } = page;
        let catalog = self.catalog().await?;
        let mut file = NamedTempFile::new()?;
        file.write_all(&reply.document)?;
        let input = Input {
            path: file.path().to_owned(),
            name: format!("page {}", progress.position.pages),
        };
        let options = catalog.read_options(catalog.profile(&request.profile)?);
        let how = ImportOptions {
            edits: request.edits,
            provider: Some(request.url.clone()),
            is_unwatched: true,
            ..ImportOptions::default()
        };
        let mut reader = ImportReader::start(self, author, vec![input], options, how, false);
        let mut rejected = 0;
        while let Some(mut read) = reader.next().await? {
            rejected += read.rejected();
            read.notes
                .retain(|note| reply.records > 0 && progress.is_news(note));
            notes::add(connection, job, &read.notes).await?;
            if !read.imports.is_empty() {
                progress.chunks += 1;
                let items = ChunkItems::ImportsFrom(read.imports);
                chunk::add(connection, job, progress.chunks, Phase::Ready, &items).await?;
            }
        }
        let deleted = deleted_records(connection, &request.url, &reply.deleted).await?;
        let deleted: Vec<Note> = deleted.iter().map(DeletedAtSource::to_note).collect();
        notes::add(connection, job, &deleted).await?;

        let mut job = table::lock(connection, job).await?;
        job.error = None;
        job.tally.fetched += reply.records as i64;
        job.tally.rejected_in_reading += rejected;
        job.tally.deleted_at_source += deleted.len() as i64;
        table::save(connection, &job).await
    }

    /// The records that came from a base URL under these identifiers.
    pub async fn deleted_at_source(
        &self,
        base_url: &str,
        identifiers: &[String],
    ) -> Result<Vec<DeletedAtSource>> {
        deleted_records(&mut *self.pool.acquire().await?, base_url, identifiers).await
    }
}

struct FetchedPage<'a> {
    job: Uuid,
    request: &'a HarvestRequest,
    reply: Reply,
}

impl HarvestProgress {
    /// Notices that differ only in their numbers count as one.
    fn is_news(&mut self, note: &Note) -> bool {
        if !matches!(note.kind, NoteKind::Notice | NoteKind::Source) {
            return true;
        }
        let wording = note.text.replace(|sign: char| sign.is_ascii_digit(), "");
        self.said.len() < MOST_NOTICES && self.said.insert(wording)
    }
}

impl DeletedAtSource {
    fn to_note(&self) -> Note {
        Note {
            record_id: Some(self.id),
            ..Note::new(NoteKind::DeletedAtSource, &self.title, &self.ark)
        }
    }
}

async fn deleted_records(
    connection: &mut PgConnection,
    base_url: &str,
    identifiers: &[String],
) -> Result<Vec<DeletedAtSource>> {
    let mut source_ids = Vec::new();
    let mut arks = Vec::new();
    for identifier in identifiers.iter().filter(|text| !text.contains('\0')) {
        source_ids.push(oai::source_id(identifier, base_url));
        arks.extend(oai::ark_in(identifier));
    }
    let mut records = sqlx::query_as!(
        DeletedAtSource,
        "SELECT id, ark, title FROM records
         WHERE (source_id = ANY ($1) OR ark = ANY ($2)) AND status <> 'withdrawn' ORDER BY id",
        &source_ids,
        &arks
    )
    .fetch_all(connection)
    .await?;
    for record in &mut records {
        record.title = shown_title(&record.title).to_owned();
    }
    Ok(records)
}

/// What did come is applied even if the list `broke_off`, and the next harvest goes on from there.
async fn finish(
    connection: &mut PgConnection,
    id: Uuid,
    author: &Actor,
    progress: &HarvestProgress,
    broke_off: Option<String>,
) -> Result<()> {
    let position = &progress.position;
    if let Some(cause) = &broke_off {
        let text = format!(
            "The harvest broke off after page {}, so it is not whole. {cause} The next one tries \
             for the rest.",
            position.pages
        );
        notes::add(connection, id, &[Note::new(NoteKind::Notice, "", text)]).await?;
    }
    runs::end(connection, id, position, broke_off.as_deref()).await?;
    chunk::end_gathering(connection, id).await?;
    let chunks = chunk::shift(connection, id, Phase::Ready, Phase::Preview).await?;

    let mut job = table::lock(connection, id).await?;
    job.error = None;
    job.chunks = chunks;
    job.pending = chunks;
    job.tally.preview.skipped = job.tally.rejected_in_reading;
    job.tally.previewed_as = Some(author.into());
    job.tally.ran_as = Some(author.into());
    control::advance(connection, &mut job).await
}
