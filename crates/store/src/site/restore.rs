//! Restoring a backup: building the schema as it then was, loading it, and migrating forward.

use std::fs::File;
use std::io::{BufReader, ErrorKind, Read, Seek};

use sqlx::{AssertSqlSafe, Connection, PgConnection};
use zip::ZipArchive;
use zip::result::ZipError;

use super::backup::{MANIFEST, Manifest, TABLES, zip_error};
use crate::database::{MIGRATOR, migration_error, schema_version};
use crate::file::{DamagedFile, Fixity, checksum};
use crate::{Actor, Error, Result, Store};

type BackupArchive = ZipArchive<BufReader<File>>;

async fn run(connection: &mut PgConnection, sql: String) -> Result<()> {
    sqlx::raw_sql(AssertSqlSafe(sql))
        .execute(connection)
        .await?;
    Ok(())
}

fn is_table_name(name: &str) -> bool {
    name.bytes()
        .all(|byte| byte.is_ascii_lowercase() || byte == b'_')
}

pub(crate) fn open_backup(backup: File) -> Result<(BackupArchive, Manifest)> {
    let mut zip = ZipArchive::new(BufReader::new(backup)).map_err(zip_error)?;
    let manifest: Manifest = serde_json::from_reader(zip.by_name(MANIFEST).map_err(zip_error)?)
        .map_err(Error::invalid)?;
    let are_tables = manifest.tables.iter().all(|name| is_table_name(name));
    if manifest.schema_version > schema_version() || !are_tables {
        return Err(Error::Invalid(format!(
            "The backup was made by a newer Catchword ({}). Restore it with that release or a \
                 later one.",
            manifest.release
        )));
    }
    Ok((zip, manifest))
}

/// Leaves the database as the release that made the backup had it.
pub(crate) async fn load_tables(
    transaction: &mut PgConnection,
    zip: &mut BackupArchive,
    manifest: &Manifest,
) -> Result<()> {
    run(
        transaction,
        format!("DROP TABLE _sqlx_migrations, {} CASCADE", TABLES.join(", ")),
    )
    .await?;
    run(transaction, "DROP SEQUENCE ark_serial".to_owned()).await?;
    MIGRATOR
        .run_direct(Some(manifest.schema_version), &mut *transaction, false)
        .await
        .map_err(migration_error)?;
    run(
        transaction,
        format!("TRUNCATE {}", manifest.tables.join(", ")),
    )
    .await?;
    let mut buffer = vec![0; 1 << 20];
    for table in &manifest.tables {
        let mut rows = zip.by_name(&format!("tables/{table}")).map_err(zip_error)?;
        let mut copy = transaction
            .copy_in_raw(&format!("COPY {table} FROM STDIN"))
            .await?;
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
    Ok(())
}

impl Store {
    /// As [`Self::restore_checked`], leaving any damage for [`Self::damaged_files`] to tell.
    pub async fn restore(self, backup: File) -> Result<()> {
        self.restore_checked(backup).await?;
        Ok(())
    }

    /// Loads a backup into a site that has nothing of its own yet. It happens whole or not at all.
    /// Returns the files that the backup lacked or had damaged, which are marked so.
    /// This handle is closed afterwards, as everything that it had cached is gone.
    pub async fn restore_checked(self, backup: File) -> Result<Vec<DamagedFile>> {
        let (mut zip, manifest) = open_backup(backup)?;
        let mut connection = self.pool.acquire().await?.detach();
        let mut transaction = connection.begin().await?;
        run(
            &mut transaction,
            format!("LOCK TABLE {}", TABLES.join(", ")),
        )
        .await?;
        let has_data = sqlx::query_scalar!(
            r#"SELECT EXISTS (SELECT FROM records) OR EXISTS (SELECT FROM templates)
               OR EXISTS (SELECT FROM audit_log WHERE topic <> 'sign-in') AS "any!""#
        )
        .fetch_one(&mut *transaction)
        .await?;
        if has_data {
            return Err(Error::invalid(
                "This site already has data, which a restore would destroy. Restore into a new \
                 data directory or an empty database.",
            ));
        }

        load_tables(&mut transaction, &mut zip, &manifest).await?;
        MIGRATOR
            .run_direct(None, &mut *transaction, false)
            .await
            .map_err(migration_error)?;

        let contents = sqlx::query!("SELECT sha256, attached, fixity FROM contents")
            .fetch_all(&mut *transaction)
            .await?;
        for content in contents {
            let fixity = self.restore_file(&mut zip, &content.sha256).await?;
            if content.attached && (fixity != Fixity::Intact || content.fixity != "intact") {
                fixity.record(&mut transaction, &content.sha256).await?;
            }
        }
        // Previews are not backed up, since they can be made again.
        sqlx::query!("UPDATE contents SET preview = 'waiting' WHERE preview = 'ready'")
            .execute(&mut *transaction)
            .await?;
        transaction.commit().await?;
        self.refresh_statistics().await?;
        let damaged = self.damaged_files(&Actor::system()).await?;
        self.close().await;
        Ok(damaged)
    }

    /// A sound copy that the storage has already is never replaced by an unsound one.
    async fn restore_file(&self, zip: &mut BackupArchive, sha256: &str) -> Result<Fixity> {
        let mut copy = self.spool_file()?;
        let copied = match zip.by_name(&format!("files/{sha256}")) {
            Ok(mut entry) => std::io::copy(&mut entry, &mut copy),
            Err(ZipError::FileNotFound) => return self.read_fixity(sha256).await,
            Err(error) => return Err(zip_error(error)),
        };
        // The zip's own checksum fails where ours will, and ours goes on to name the file.
        if let Err(error) = copied
            && error.kind() != ErrorKind::InvalidData
        {
            return Err(error.into());
        }
        copy.rewind()?;
        let fixity = Fixity::of(sha256, Ok(checksum(&copy)?.sha256));
        if fixity != Fixity::Intact && self.read_fixity(sha256).await? == Fixity::Intact {
            return Ok(Fixity::Intact);
        }
        copy.rewind()?;

        self.shared.storage.put(sha256, copy).await?;
        Ok(fixity)
    }
}
