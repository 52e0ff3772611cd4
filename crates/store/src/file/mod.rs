//! A record's files. Content is stored once, by its checksum; a revision lists names and order.

mod change;
mod fixity;
mod preview;
mod read;
mod storage;
mod upload;

use catchword_formats::FileFacts;
use chrono::{DateTime, SecondsFormat, Utc};
use sqlx::types::Json;

pub use change::FileChange;
pub use fixity::DamagedFile;
pub(crate) use fixity::Fixity;
pub use read::LocalCopy;
pub use storage::Rendition;
pub(crate) use storage::{Storage, checksum};
pub use upload::Upload;
// Release 1's names.
pub use {
    DamagedFile as Damage, FileDetails as Content, Rendition as Variant, StoredFile as Stored,
};

pub use crate::model::{RecordFile, StoredFile};
use crate::{Result, Store};

/// What is known about stored content.
#[derive(Clone, Debug)]
pub struct FileDetails {
    pub sha256: String,
    pub size: i64,
    pub technical: Json<Vec<(String, String)>>,
    /// `waiting`, `ready` or `none`.
    pub preview: String,
    pub preview_problem: Option<String>,
    pub first_checked_at: DateTime<Utc>,
    pub last_checked_at: DateTime<Utc>,
    /// `intact`, `changed`, `missing` or `unreadable`.
    pub fixity: String,
}

impl Store {
    /// What is known about each file, in order.
    pub async fn contents(&self, files: &[RecordFile]) -> Result<Vec<FileDetails>> {
        let checksums: Vec<&str> = files.iter().map(|file| file.sha256.as_str()).collect();
        self.contents_of(&checksums).await
    }

    /// As [`Self::contents`], by SHA-256. One that is not stored is left out.
    pub async fn contents_of(&self, checksums: &[&str]) -> Result<Vec<FileDetails>> {
        if checksums.is_empty() {
            return Ok(Vec::new());
        }
        let contents = sqlx::query_as!(
            FileDetails,
            r#"SELECT sha256, size, technical AS "technical: _", preview, preview_problem,
                   first_checked_at, last_checked_at, fixity
               FROM unnest($1::text[]) WITH ORDINALITY AS wanted (checksum, place)
               JOIN contents ON sha256 = checksum
               ORDER BY place"#,
            checksums as _
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(contents)
    }

    /// Each file as an export describes it.
    pub async fn file_facts(&self, files: &[RecordFile]) -> Result<Vec<FileFacts>> {
        let details = self.contents(files).await?;
        Ok(files
            .iter()
            .cloned()
            .zip(details)
            .map(|(file, own)| facts_of(file, own))
            .collect())
    }
}

fn facts_of(file: RecordFile, details: FileDetails) -> FileFacts {
    FileFacts {
        id: file.id.to_string(),
        name: file.name,
        label: file.label,
        size: file.size,
        media_type: file.media_type,
        sha256: file.sha256,
        technical: details.technical.0,
        first_checked: details
            .first_checked_at
            .to_rfc3339_opts(SecondsFormat::Secs, true),
        last_checked: details
            .last_checked_at
            .to_rfc3339_opts(SecondsFormat::Secs, true),
        fixity: details.fixity,
    }
}
