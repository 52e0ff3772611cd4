//! Exporting a search: one snapshot of the database, streamed to a writer on another thread.

use std::io::{self, Write};
use std::sync::Arc;

use catchword_formats::{ExportOptions, ExportSummary, Exporter, FileFacts, Format, Outgoing};
use catchword_rules::{Fields, Profile, Vocabularies};
use futures_util::TryStreamExt;
use serde::{Deserialize, Serialize};
use sqlx::{Postgres, QueryBuilder};
use tokio::sync::mpsc;
use uuid::Uuid;

use super::{Filter, Query};
use crate::model::RecordFile;
use crate::record::originals;
use crate::{Actor, Catalog, Error, Result, Store};

const BATCH_BYTES: usize = 1 << 20;

/// Which records go out, and how.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Export {
    pub query: Query,
    /// A [`Format`]'s code.
    pub format: String,
    /// Leaves cells that look like formulas unguarded.
    pub raw: bool,
}

impl Export {
    /// A refusal lists the formats that there are.
    pub fn format(&self) -> Result<Format> {
        self.format.parse().map_err(Error::Invalid)
    }
}

#[derive(sqlx::FromRow)]
struct ExportRow {
    id: Uuid,
    revision: i32,
    source_id: Option<String>,
    profile: String,
    fields: String,
    files: String,
}

struct ExportedRecord {
    id: String,
    revision: i32,
    source_id: Option<String>,
    profile: Arc<Profile>,
    fields: Fields,
    files: Vec<FileFacts>,
}

impl ExportedRecord {
    fn outgoing(&self) -> Outgoing<'_> {
        Outgoing {
            profile: &self.profile,
            fields: &self.fields,
            files: &self.files,
            id: Some(&self.id),
            revision: Some(self.revision),
            source_id: self.source_id.as_deref(),
        }
    }
}

/// Some records, with every term that they mention.
struct ExportBatch {
    records: Vec<ExportedRecord>,
    vocabularies: Vocabularies,
}

fn select_rows(filter: &Filter) -> QueryBuilder<Postgres> {
    let mut sql = QueryBuilder::new(
        "SELECT id, revision, source_id, profile, fields, files
         FROM (SELECT id, revision, source_id FROM records WHERE ",
    );
    filter.push(&mut sql);
    sql.push(
        " ORDER BY id) AS records CROSS JOIN LATERAL (
             SELECT profile, fields, files FROM revisions
             WHERE record_id = id AND number = revision OFFSET 0
         ) AS latest",
    );
    sql
}

/// Blocks until the last batch is written.
fn write_batches(
    format: Format,
    out: Box<dyn Write + Send>,
    options: ExportOptions<'static>,
    mut batches: mpsc::Receiver<ExportBatch>,
) -> io::Result<ExportSummary> {
    let mut exporter = Exporter::new(format, out, options)?;
    while let Some(batch) = batches.blocking_recv() {
        for record in &batch.records {
            exporter.write(&record.outgoing(), &batch.vocabularies)?;
        }
    }
    exporter.finish()
}

impl Store {
    /// Writes the matching records in the order they were added. `progress` hears each batch's
    /// size.
    pub async fn export(
        &self,
        actor: &Actor,
        export: &Export,
        out: impl Write + Send + 'static,
        mut progress: impl FnMut(usize),
    ) -> Result<ExportSummary> {
        let format = export.format()?;
        let catalog = self.catalog().await?;
        let mut sql = select_rows(&Filter::new(actor, &catalog, &export.query)?);
        // A full disk must not keep anyone from getting their records out.
        if let Err(error) = self.note_export(format, &export.query).await {
            tracing::warn!("An export could not be noted: {error}");
        }

        let (sender, batches) = mpsc::channel(2);
        let store = self.clone();
        let raw = export.raw;
        let writer = tokio::task::spawn_blocking(move || {
            write_batches(format, Box::new(out), store.export_options(raw), batches)
        });

        let mut rows = sql
            .build_query_as::<ExportRow>()
            .persistent(false)
            .fetch(&self.replica);
        let mut has_more = true;
        while has_more {
            let mut waiting = Vec::new();
            let mut bytes = 0;
            while bytes <= BATCH_BYTES
                && let Some(row) = rows.try_next().await?
            {
                bytes += row.fields.len();
                waiting.push(row);
            }
            has_more = bytes > BATCH_BYTES;
            progress(waiting.len());
            let batch = self.export_batch(&catalog, format, waiting).await?;
            // If the writer has failed, its own error says why.
            if sender.send(batch).await.is_err() {
                break;
            }
        }
        drop(sender);
        Ok(writer.await??)
    }

    fn export_options(self, raw: bool) -> ExportOptions<'static> {
        let open_file = Box::new(move |file: &FileFacts| {
            let content = self.blocking_reader(&file.sha256);
            content.map_err(|error| io::Error::other(format!("“{}”: {error}", file.name)))
        });
        ExportOptions {
            raw,
            open_file: Some(open_file),
        }
    }

    /// So that an import of the file can tell which revisions it was made from. The export will not
    /// see what is being written now, nor what the replica has yet to replay.
    async fn note_export(&self, format: Format, query: &Query) -> Result<()> {
        let replayed = sqlx::query_scalar!(
            "SELECT CASE WHEN pg_is_in_recovery() THEN pg_last_xact_replay_timestamp() END"
        )
        .fetch_one(&self.replica)
        .await?;
        let only_id = query.get("id").filter(|_| query.all("id").count() == 1);
        sqlx::query!(
            "INSERT INTO exports (format, record_id, since, until)
             SELECT $1, $2, least(now(), $3, min(xact_start)), now() FROM pg_stat_activity
             WHERE datname = current_database() AND backend_xid IS NOT NULL",
            format.code(),
            only_id.and_then(|id| id.trim().parse::<Uuid>().ok()),
            replayed
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    async fn export_batch(
        &self,
        catalog: &Catalog,
        format: Format,
        rows: Vec<ExportRow>,
    ) -> Result<ExportBatch> {
        let ids: Vec<Uuid> = rows.iter().map(|row| row.id).collect();
        let mut originals = originals::load(&mut *self.pool.acquire().await?, &ids, format).await?;
        let mut records = Vec::with_capacity(rows.len());
        for row in rows {
            let mut fields: Fields = serde_json::from_str(&row.fields)?;
            fields.set_original(originals.remove(&row.id));
            let mut files: Vec<RecordFile> = Vec::new();
            if format.names_files() {
                files = serde_json::from_str(&row.files)?;
            }
            records.push(ExportedRecord {
                id: row.id.to_string(),
                revision: row.revision,
                source_id: row.source_id,
                profile: Arc::clone(catalog.profile(&row.profile)?),
                fields,
                files: self.file_facts(&files).await?,
            });
        }
        let contents: Vec<_> = records
            .iter()
            .map(|record| (record.profile.as_ref(), &record.fields))
            .collect();
        let mut connection = self.pool.acquire().await?;
        let vocabularies = catalog.vocabularies_for(&mut connection, &contents).await?;
        Ok(ExportBatch {
            records,
            vocabularies,
        })
    }
}
