//! Taking a file in.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use catchword_media::Inspection;
use object_store::ObjectStoreExt;
use sqlx::types::Json;
use tokio::io::AsyncWriteExt;
use tokio::time::timeout;

use super::StoredFile;
use super::storage::{Checksum, Rendition, checksum};
use crate::{Error, Result, Store};

/// Room for the form around a file.
const FORM_SLACK: u64 = 1 << 16;

/// A file as it arrives. It has no name on disk, so an upload that breaks off leaves nothing.
pub struct Upload {
    file: tokio::io::BufWriter<tokio::fs::File>,
    size: u64,
    limit: u64,
}

impl Upload {
    /// Refuses at once a request whose announced length is too large.
    pub fn expect(&self, announced: u64) -> Result<()> {
        if announced > self.limit + FORM_SLACK {
            return Err(too_large(self.limit));
        }
        Ok(())
    }

    /// Adds the next piece, unless that takes the file past its limit.
    pub async fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.size += bytes.len() as u64;
        if self.size > self.limit {
            return Err(too_large(self.limit));
        }
        self.file.write_all(bytes).await?;
        Ok(())
    }

    /// The whole file, for [`Store::store_file`]. Its position is at its end.
    pub async fn finish(mut self) -> Result<File> {
        self.file.flush().await?;
        Ok(self.file.into_inner().into_std().await)
    }
}

fn too_large(limit: u64) -> Error {
    let limit = if limit.is_multiple_of(1 << 30) {
        format!("{} GB", limit >> 30)
    } else if limit.is_multiple_of(1 << 20) {
        format!("{} MB", limit >> 20)
    } else {
        format!("{limit} bytes")
    };
    Error::TooLarge(format!(
        "The file is larger than the limit of {limit}, so it was not stored."
    ))
}

struct Examined {
    /// At its start.
    file: File,
    stored: StoredFile,
    inspection: Inspection,
}

fn examine(mut file: File) -> io::Result<Examined> {
    file.rewind()?;
    let Checksum { sha256, size } = checksum(&file)?;
    let inspection = catchword_media::inspect(&mut file)?;
    file.rewind()?;
    let stored = StoredFile {
        sha256,
        size,
        media_type: inspection.media_type.clone(),
    };
    Ok(Examined {
        file,
        stored,
        inspection,
    })
}

impl Store {
    pub(crate) fn spool_file(&self) -> Result<File> {
        Ok(tempfile::tempfile_in(&self.shared.storage.spool)?)
    }

    /// Starts receiving a file of at most `limit` bytes, or by default the site's limit.
    pub fn begin_upload(&self, limit: Option<u64>) -> Result<Upload> {
        let file = tokio::io::BufWriter::with_capacity(1 << 20, self.spool_file()?.into());
        let limit = limit.unwrap_or(self.shared.storage.max_file_bytes);
        Ok(Upload {
            file,
            size: 0,
            limit,
        })
    }

    pub(crate) async fn store_attachment(
        &self,
        path: &Path,
        is_dry_run: bool,
    ) -> Result<StoredFile> {
        let file = File::open(path)?;
        let limit = self.shared.storage.max_file_bytes;
        if file.metadata()?.len() > limit {
            return Err(too_large(limit));
        }
        self.store_file(file, is_dry_run).await
    }

    /// Identifies a file and, unless this is a dry run, stores it. Storing it again mends a damaged
    /// copy.
    pub async fn store_file(&self, file: File, is_dry_run: bool) -> Result<StoredFile> {
        let examining = tokio::task::spawn_blocking(move || examine(file));
        let Examined {
            file,
            stored,
            inspection,
        } = examining.await??;
        if is_dry_run {
            return Ok(stored);
        }
        // The row comes first, so that content whose storing is cut short expires with it.
        let fixity = self.register(&stored, inspection).await?;
        if fixity == "intact" && self.is_in_storage(&stored).await {
            return Ok(stored);
        }
        self.shared.storage.put(&stored.sha256, file).await?;
        sqlx::query!(
            "UPDATE contents SET fixity = 'intact', last_checked_at = now() WHERE sha256 = $1",
            stored.sha256
        )
        .execute(&self.pool)
        .await?;
        Ok(stored)
    }

    /// Returns what the content's last check found.
    async fn register(&self, stored: &StoredFile, inspection: Inspection) -> Result<String> {
        let problem = inspection
            .preview_problem
            .map(|problem| problem.to_string());
        let preview = if problem.is_some() { "none" } else { "waiting" };
        let fixity = sqlx::query_scalar!(
            "INSERT INTO contents (sha256, size, media_type, technical, preview, preview_problem)
             VALUES ($1, $2, $3, $4, $5, $6)
             ON CONFLICT (sha256) DO UPDATE SET stored_at = now() RETURNING fixity",
            stored.sha256,
            stored.size as i64,
            stored.media_type,
            Json(&inspection.technical) as _,
            preview,
            problem
        )
        .fetch_one(&self.pool)
        .await?;
        Ok(fixity)
    }

    async fn is_in_storage(&self, stored: &StoredFile) -> bool {
        let path = Rendition::Original.path(&stored.sha256);
        let found = timeout(
            self.budgets().storage,
            self.shared.storage.objects.head(&path),
        )
        .await;
        matches!(found, Ok(Ok(object)) if object.size == stored.size)
    }
}
