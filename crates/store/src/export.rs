//! Exporting a search: one snapshot of the database, streamed to a writer on another thread.

use std::io::{self, Write};
use std::sync::Arc;

use catchword_formats::{ExportOptions, Exporter, FileFacts, Format, Outgoing, Summary};
use catchword_rules::{Fields, Profile, Vocabularies};
use futures_util::TryStreamExt;
use serde::{Deserialize, Serialize};
use sqlx::QueryBuilder;
use uuid::Uuid;

use crate::file::RecordFile;
use crate::search::{Filter, Query};
use crate::{Actor, Catalog, Error, Result, Store};

const BATCH_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Export {
    pub query: Query,
    pub format: String,
    /// Leaves cells that look like formulas unguarded.
    pub raw: bool,
}

impl Export {
    pub fn format(&self) -> Result<Format> {
        self.format.parse().map_err(Error::Invalid)
    }
}

#[derive(sqlx::FromRow)]
struct Row {
    id: Uuid,
    revision: i32,
    source_id: Option<String>,
    profile: String,
    fields: String,
    files: String,
}

struct Ready {
    row: Row,
    profile: Arc<Profile>,
    fields: Fields,
    files: Vec<FileFacts>,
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
    ) -> Result<Summary> {
        let (format, catalog) = (export.format()?, self.catalog().await?);
        let mut sql = QueryBuilder::new(
            "SELECT id, revision, source_id, profile, fields, files
             FROM (SELECT id, revision, source_id FROM records WHERE ",
        );
        Filter::new(actor, &catalog, &export.query)?.push(&mut sql);
        sql.push(
            " ORDER BY id) AS records CROSS JOIN LATERAL (
                 SELECT profile, fields, files FROM revisions
                 WHERE record_id = id AND number = revision OFFSET 0
             ) AS latest",
        );

        // A full disk must not keep anyone from getting their records out.
        if let Err(error) = self.note_export(format, &export.query).await {
            tracing::warn!("An export could not be noted: {error}");
        }

        let (sender, mut batches) = tokio::sync::mpsc::channel::<(Vec<Ready>, Vocabularies)>(2);
        let (store, raw) = (self.clone(), export.raw);
        let writer = tokio::task::spawn_blocking(move || {
            let open = move |file: &FileFacts| {
                store
                    .blocking_reader(&file.sha256)
                    .map_err(|error| io::Error::other(format!("“{}”: {error}", file.name)))
            };
            let mut exporter =
                Exporter::new(format, out, ExportOptions { raw, open_file: Some(Box::new(open)) })?;
            while let Some((records, vocabularies)) = batches.blocking_recv() {
                for Ready { row, profile, fields, files } in &records {
                    let id = row.id.to_string();
                    let record = Outgoing {
                        profile,
                        fields,
                        files,
                        id: Some(&id),
                        revision: Some(row.revision),
                        source_id: row.source_id.as_deref(),
                    };
                    exporter.write(&record, &vocabularies)?;
                }
            }
            exporter.finish()
        });

        let mut rows = sql.build_query_as::<Row>().persistent(false).fetch(&self.replica);
        let (mut waiting, mut bytes) = (Vec::new(), 0);
        loop {
            let row = rows.try_next().await?;
            let is_last = row.is_none();
            bytes += row.as_ref().map_or(0, |row| row.fields.len());
            waiting.extend(row);
            if is_last || bytes > BATCH_BYTES {
                progress(waiting.len());
                bytes = 0;
                // If the writer has failed, its own error says why.
                if sender
                    .send(self.ready(&catalog, format, std::mem::take(&mut waiting)).await?)
                    .await
                    .is_err()
                    || is_last
                {
                    break;
                }
            }
        }
        drop(sender);
        Ok(writer.await??)
    }

    /// So that an import of the file can tell which revisions it was made from. The export will not
    /// see what is being written now, nor what the replica has yet to replay.
    async fn note_export(&self, format: Format, query: &Query) -> Result<()> {
        let replayed = sqlx::query_scalar!(
            "SELECT CASE WHEN pg_is_in_recovery() THEN pg_last_xact_replay_timestamp() END"
        );
        let replayed = replayed.fetch_one(&self.replica).await?;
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

    async fn ready(
        &self,
        catalog: &Catalog,
        format: Format,
        rows: Vec<Row>,
    ) -> Result<(Vec<Ready>, Vocabularies)> {
        let mut records = Vec::with_capacity(rows.len());
        for row in rows {
            let files: Vec<RecordFile> =
                if format.has_files() { serde_json::from_str(&row.files)? } else { Vec::new() };
            let (profile, fields) =
                (Arc::clone(catalog.profile(&row.profile)?), serde_json::from_str(&row.fields)?);
            records.push(Ready { files: self.file_facts(&files).await?, profile, fields, row });
        }
        let contents: Vec<_> =
            records.iter().map(|record| (record.profile.as_ref(), &record.fields)).collect();
        let vocabularies = catalog
            .vocabularies_for(&mut *self.pool.acquire().await?, contents.into_iter())
            .await?;
        Ok((records, vocabularies))
    }
}
