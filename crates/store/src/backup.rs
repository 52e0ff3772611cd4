//! Backups: a zip of every table as PostgreSQL's COPY text, and every stored file.
//!
//! It needs no `pg_dump` and fits any PostgreSQL version. A later release restores it by building
//! the schema as it then was, loading it, and migrating forward.
//!
//! These run only from the command line, and so read and write their file without leaving the task.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Write};

use futures_util::TryStreamExt;
use serde::{Deserialize, Serialize};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::connect::{MIGRATOR, migration_error, schema_version};
use crate::file::Variant;
use crate::{Error, Result, Store};

/// Every table, each after those that it refers to. A test keeps this list complete.
pub(crate) const TABLES: [&str; 31] = [
    "site",
    "accounts",
    "credentials",
    "sign_in_attempts",
    "audit_log",
    "vocabularies",
    "terms",
    "shipped_terms",
    "proposals",
    "profiles",
    "collection_profiles",
    "records",
    "revisions",
    "record_values",
    "record_links",
    "stale_records",
    "accepted_warnings",
    "facet_counts",
    "facet_changes",
    "value_counts",
    "value_changes",
    "drafts",
    "presence",
    "templates",
    "comments",
    "saved_searches",
    "saved_mappings",
    "jobs",
    "job_chunks",
    "job_notes",
    "contents",
];
const MANIFEST: &str = "catchword-backup.json";

#[derive(Serialize, Deserialize)]
struct Manifest {
    release: String,
    schema_version: i64,
    tables: Vec<String>,
    sequences: Vec<(String, i64)>,
}

fn zip_error(error: zip::result::ZipError) -> Error {
    match error {
        zip::result::ZipError::Io(error) => error.into(),
        other => {
            Error::Invalid(format!("This is not a Catchword backup, or it is damaged: {other}."))
        }
    }
}

async fn run(connection: &mut PgConnection, sql: String) -> Result<()> {
    sqlx::raw_sql(AssertSqlSafe(sql)).execute(connection).await?;
    Ok(())
}

impl Store {
    pub async fn has_records(&self) -> Result<bool> {
        Ok(sqlx::query_scalar!(r#"SELECT EXISTS (SELECT FROM records) AS "any!""#)
            .fetch_one(&self.pool)
            .await?)
    }

    /// Writes the site as it was at one instant. Returns the checksums of files that were missing.
    pub async fn backup(&self, out: File) -> Result<Vec<String>> {
        let mut snapshot =
            self.pool.begin_with("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").await?;
        let mut zip = ZipWriter::new(BufWriter::new(out));
        let options = SimpleFileOptions::default().large_file(true);
        for table in TABLES {
            zip.start_file(format!("tables/{table}"), options.compression_level(Some(2)))
                .map_err(zip_error)?;
            let mut rows =
                snapshot.copy_out_raw(&format!("COPY (SELECT * FROM {table}) TO STDOUT")).await?;
            let mut buffered = BufWriter::with_capacity(1 << 18, &mut zip);
            while let Some(bytes) = rows.try_next().await? {
                buffered.write_all(&bytes)?;
            }
            buffered.flush()?;
        }
        // Content is never changed, nor deleted once attached, so it needs no snapshot.
        let mut missing = Vec::new();
        for row in
            sqlx::query!("SELECT sha256, attached FROM contents").fetch_all(&mut *snapshot).await?
        {
            let mut content = match self.read_content(&row.sha256, Variant::Original, None).await {
                Err(Error::NotFound(_)) => {
                    missing.extend(row.attached.then_some(row.sha256));
                    continue;
                }
                content => content?.1,
            };
            zip.start_file(
                format!("files/{}", row.sha256),
                options.compression_method(CompressionMethod::Stored),
            )
            .map_err(zip_error)?;
            while let Some(bytes) = content.try_next().await? {
                zip.write_all(&bytes)?;
            }
        }
        let sequences = sqlx::query!(
            r#"SELECT sequencename::text AS "name!", last_value AS "last!" FROM pg_sequences
               WHERE schemaname = current_schema() AND last_value IS NOT NULL
                 AND (sequencename = 'ark_serial'
                      OR regexp_replace(sequencename, '_id_seq$', '') = ANY ($1))"#,
            &TABLES as _
        );
        let sequences = sequences
            .fetch_all(&mut *snapshot)
            .await?
            .into_iter()
            .map(|row| (row.name, row.last))
            .collect();
        let manifest = Manifest {
            release: env!("CARGO_PKG_VERSION").to_owned(),
            schema_version: schema_version(),
            tables: TABLES.map(str::to_owned).into(),
            sequences,
        };
        zip.start_file(MANIFEST, options).map_err(zip_error)?;
        zip.write_all(&serde_json::to_vec_pretty(&manifest)?)?;
        zip.finish()
            .map_err(zip_error)?
            .into_inner()
            .map_err(|error| error.into_error())?
            .sync_all()?;
        Ok(missing)
    }

    /// Loads a backup into a site that has nothing of its own yet. It happens whole or not at all.
    /// This handle is closed afterwards, as everything that it had cached is gone.
    pub async fn restore(self, backup: File) -> Result<()> {
        let mut zip = ZipArchive::new(BufReader::new(backup)).map_err(zip_error)?;
        let manifest: Manifest = serde_json::from_reader(zip.by_name(MANIFEST).map_err(zip_error)?)
            .map_err(Error::invalid)?;
        let is_name =
            |name: &String| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
        if manifest.schema_version > schema_version() || !manifest.tables.iter().all(is_name) {
            return Err(Error::Invalid(format!(
                "The backup was made by a newer Catchword ({}). Restore it with that release or a \
                 later one.",
                manifest.release
            )));
        }
        let mut connection = self.pool.acquire().await?.detach();
        let mut transaction = connection.begin().await?;
        run(&mut transaction, format!("LOCK TABLE {}", TABLES.join(", "))).await?;
        let has_data = sqlx::query_scalar!(
            r#"SELECT EXISTS (SELECT FROM records) OR EXISTS (SELECT FROM templates)
               OR EXISTS (SELECT FROM audit_log WHERE topic <> 'sign-in') AS "any!""#
        );
        if has_data.fetch_one(&mut *transaction).await? {
            return Err(Error::invalid(
                "This site already has data, which a restore would destroy. Restore into a new \
                 data directory or an empty database.",
            ));
        }

        run(
            &mut transaction,
            format!(
                "DROP TABLE _sqlx_migrations, {} CASCADE; DROP SEQUENCE ark_serial",
                TABLES.join(", ")
            ),
        )
        .await?;
        MIGRATOR
            .run_direct(Some(manifest.schema_version), &mut *transaction, false)
            .await
            .map_err(migration_error)?;
        run(&mut transaction, format!("TRUNCATE {}", manifest.tables.join(", "))).await?;
        let mut buffer = vec![0; 1 << 20];
        for table in &manifest.tables {
            let mut rows = zip.by_name(&format!("tables/{table}")).map_err(zip_error)?;
            let mut copy = transaction.copy_in_raw(&format!("COPY {table} FROM STDIN")).await?;
            while let count @ 1.. = rows.read(&mut buffer)? {
                copy.send(&buffer[..count]).await?;
            }
            copy.finish().await?;
        }
        for (name, last) in &manifest.sequences {
            sqlx::query!("SELECT FROM setval($1::text::regclass, $2)", name, last)
                .execute(&mut *transaction)
                .await?;
        }
        MIGRATOR.run_direct(None, &mut *transaction, false).await.map_err(migration_error)?;

        for index in 0..zip.len() {
            let mut entry = zip.by_index(index).map_err(zip_error)?;
            let name = entry
                .enclosed_name()
                .and_then(|path| Some(path.strip_prefix("files").ok()?.to_str()?.to_owned()));
            if let Some(sha256) = name.filter(|name| {
                name.len() == 64 && name.bytes().all(|byte| byte.is_ascii_hexdigit())
            }) {
                let mut copy = self.spool_file()?;
                std::io::copy(&mut entry, &mut copy)?;
                std::io::Seek::rewind(&mut copy)?;
                self.shared
                    .storage
                    .put(
                        &sha256,
                        &mut tokio::io::BufReader::with_capacity(
                            1 << 20,
                            tokio::fs::File::from(copy),
                        ),
                    )
                    .await?;
            }
        }
        // Previews are not backed up, since they can be made again.
        sqlx::query!("UPDATE contents SET preview = 'waiting' WHERE preview = 'ready'")
            .execute(&mut *transaction)
            .await?;
        transaction.commit().await?;
        self.refresh_statistics().await?;
        self.close().await;
        Ok(())
    }
}
