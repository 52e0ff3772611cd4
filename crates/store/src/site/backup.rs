//! Backups: a zip of every table as PostgreSQL's COPY text, and every stored file.
//!
//! It needs no `pg_dump` and fits any PostgreSQL version.
//!
//! These run only from the command line, and so read and write their file without leaving the task.

use std::fs::File;
use std::io::{BufWriter, Write};

use futures_util::{StreamExt, TryStreamExt};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::PgConnection;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::database::schema_version;
use crate::file::{Fixity, Rendition};
use crate::{Error, Result, Store};

/// Every table, each after those that it refers to. A test keeps this list complete.
pub(crate) const TABLES: [&str; 43] = [
    "site",
    "accounts",
    "credentials",
    "sign_in_attempts",
    "known_addresses",
    "audit_log",
    "vocabularies",
    "terms",
    "shipped_terms",
    "proposals",
    "profiles",
    "collection_profiles",
    "quiet_warnings",
    "records",
    "revisions",
    "import_bases",
    "originals",
    "former_sets",
    "exports",
    "record_values",
    "record_links",
    "relation_changes",
    "stale_records",
    "accepted_warnings",
    "facet_counts",
    "facet_changes",
    "value_counts",
    "value_changes",
    "drafts",
    "presence",
    "templates",
    "template_versions",
    "comments",
    "saved_searches",
    "saved_mappings",
    "jobs",
    "job_chunks",
    "job_notes",
    "import_terms",
    "recipes",
    "harvest_sources",
    "harvest_runs",
    "contents",
];
pub(crate) const MANIFEST: &str = "catchword-backup.json";

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub release: String,
    pub schema_version: i64,
    pub tables: Vec<String>,
    pub sequences: Vec<(String, i64)>,
}

pub(crate) fn zip_error(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => error.into(),
        other => Error::Invalid(format!(
            "This is not a Catchword backup, or it is damaged: {other}."
        )),
    }
}

type BackupZip = ZipWriter<BufWriter<File>>;

fn entry_options() -> SimpleFileOptions {
    SimpleFileOptions::default().large_file(true)
}

async fn back_up_table(
    snapshot: &mut PgConnection,
    zip: &mut BackupZip,
    table: &str,
) -> Result<()> {
    let options = entry_options().compression_level(Some(2));
    zip.start_file(format!("tables/{table}"), options)
        .map_err(zip_error)?;
    let copy = format!("COPY (SELECT * FROM {table}) TO STDOUT");
    let mut rows = snapshot.copy_out_raw(&copy).await?;
    let mut buffered = BufWriter::with_capacity(1 << 18, zip);
    while let Some(bytes) = rows.try_next().await? {
        buffered.write_all(&bytes)?;
    }
    buffered.flush()?;
    Ok(())
}

/// The name and last value of each that has been used.
async fn sequences(snapshot: &mut PgConnection) -> Result<Vec<(String, i64)>> {
    let sequences = sqlx::query!(
        r#"SELECT sequencename::text AS "name!", last_value AS "last!" FROM pg_sequences
           WHERE schemaname = current_schema() AND last_value IS NOT NULL
             AND (sequencename = 'ark_serial'
                  OR regexp_replace(sequencename, '_id_seq$', '') = ANY ($1))"#,
        &TABLES as _
    )
    .fetch_all(snapshot)
    .await?;
    Ok(sequences
        .into_iter()
        .map(|row| (row.name, row.last))
        .collect())
}

impl Store {
    /// Whether the site has ever had one. Discarded records count.
    pub async fn has_records(&self) -> Result<bool> {
        let has_any = sqlx::query_scalar!(r#"SELECT EXISTS (SELECT FROM records) AS "any!""#)
            .fetch_one(&self.pool)
            .await?;
        Ok(has_any)
    }

    /// Writes the site as it was at one instant. Returns the checksums of the files that were missing,
    /// unreadable or changed, which [`Self::damaged_files`] then names. A changed one goes in as it is.
    pub async fn backup(&self, out: File) -> Result<Vec<String>> {
        let mut snapshot = self.begin_snapshot().await?;
        let mut zip = ZipWriter::new(BufWriter::new(out));
        for table in TABLES {
            back_up_table(&mut snapshot, &mut zip, table).await?;
        }

        // Content is never changed, nor deleted once attached, so it needs no snapshot.
        let contents = sqlx::query!("SELECT sha256, attached FROM contents");
        let mut unsound = Vec::new();
        for content in contents.fetch_all(&mut *snapshot).await? {
            let fixity = self.back_up_file(&mut zip, &content.sha256).await?;
            if content.attached && fixity != Fixity::Intact {
                let mut connection = self.pool.acquire().await?;
                fixity.record(&mut connection, &content.sha256).await?;
                unsound.push(content.sha256);
            }
        }
        let manifest = Manifest {
            release: env!("CARGO_PKG_VERSION").to_owned(),
            schema_version: schema_version(),
            tables: TABLES.map(str::to_owned).into(),
            sequences: sequences(&mut snapshot).await?,
        };
        zip.start_file(MANIFEST, entry_options())
            .map_err(zip_error)?;
        zip.write_all(&serde_json::to_vec_pretty(&manifest)?)?;
        let buffered = zip.finish().map_err(zip_error)?;
        let file = buffered.into_inner().map_err(|error| error.into_error())?;
        file.sync_all()?;
        Ok(unsound)
    }

    /// Failing to read the file is its own fault. Failing to write it ends the backup.
    async fn back_up_file(&self, zip: &mut BackupZip, sha256: &str) -> Result<Fixity> {
        let mut content = match self.read_content(sha256, Rendition::Original, None).await {
            Ok((_, content)) => content,
            Err(error) => return Ok(Fixity::of(sha256, Err(error))),
        };
        let options = entry_options().compression_method(CompressionMethod::Stored);
        zip.start_file(format!("files/{sha256}"), options)
            .map_err(zip_error)?;
        let mut hash = Sha256::new();
        while let Some(bytes) = content.next().await {
            match bytes {
                Ok(bytes) => {
                    hash.update(&bytes);
                    zip.write_all(&bytes)?;
                }
                Err(error) => return Ok(Fixity::of(sha256, Err(error.into()))),
            }
        }
        Ok(Fixity::of(sha256, Ok(hex::encode(hash.finalize()))))
    }
}
