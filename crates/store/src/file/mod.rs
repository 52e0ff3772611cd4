//! A record's files. Content is stored once, by its checksum; a revision lists names and order.

mod fixity;
mod inspect;
mod preview;
mod shrink;
mod storage;

use catchword_formats::FileFacts;
use catchword_rules::date::{Date, Day};
use catchword_rules::{Meaning, Profile};
use chrono::{DateTime, SecondsFormat, Utc};
use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use uuid::Uuid;

pub use fixity::Damage;
pub(crate) use fixity::Fixity;
pub(crate) use storage::{Storage, checksum};
pub use storage::{Upload, Variant};

use crate::{Error, Record, Result, Store};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordFile {
    pub id: Uuid,
    pub name: String,
    /// Such as "Front".
    pub label: String,
    pub size: u64,
    pub media_type: String,
    pub sha256: String,
}

impl RecordFile {
    /// Whether a file of this name and content is in the list.
    pub(crate) fn is_among(&self, files: &[Self]) -> bool {
        files.iter().any(|other| other.name == self.name && other.sha256 == self.sha256)
    }

    pub fn new(name: &str, content: &Stored) -> Self {
        // Some browsers send the whole path.
        let name =
            name.rsplit(['/', '\\']).next().unwrap_or_default().replace(char::is_control, "");
        let name =
            Some(catchword_rules::text::excerpt(name.trim(), 200)).filter(|name| !name.is_empty());
        let Stored { sha256, size, media_type } = content.clone();
        Self {
            id: Uuid::now_v7(),
            name: name.unwrap_or_else(|| "file".to_owned()),
            label: String::new(),
            size,
            media_type,
            sha256,
        }
    }
}

/// Content that has just been stored.
#[derive(Clone, Debug)]
pub struct Stored {
    pub sha256: String,
    pub size: u64,
    pub media_type: String,
}

/// What is known about stored content.
#[derive(Clone, Debug)]
pub struct Content {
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

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FileChange {
    Add(Vec<RecordFile>),
    /// An import's file: it takes the place of one with its name, or else is added.
    Supply(RecordFile),
    Replace(Uuid, RecordFile),
    Label(Uuid, String),
    /// Moves a file one place toward the start, or with `false` toward the end.
    Move(Uuid, bool),
    Remove(Uuid),
}

impl FileChange {
    pub(crate) fn apply(&self, files: &mut Vec<RecordFile>) -> Result<()> {
        let find = |files: &[RecordFile], id: &Uuid| {
            files.iter().position(|file| file.id == *id).ok_or(Error::NotFound("file"))
        };
        let replace = |old: &mut RecordFile, new: &RecordFile| {
            *old = RecordFile { id: old.id, label: old.label.clone(), ..new.clone() }
        };
        match self {
            Self::Add(added) => {
                for file in added {
                    // Sending the same file again, as a retry does, adds nothing.
                    if !file.is_among(files) {
                        files.push(file.clone());
                    }
                }
            }
            Self::Supply(file) => match files.iter_mut().find(|own| own.name == file.name) {
                Some(own) => replace(own, file),
                None => files.push(file.clone()),
            },
            Self::Replace(id, file) => find(files, id).map(|at| replace(&mut files[at], file))?,
            Self::Label(id, label) => find(files, id)
                .map(|at| files[at].label = catchword_rules::text::excerpt(label.trim(), 200))?,
            Self::Move(id, is_earlier) => {
                let (at, last) = (find(files, id)?, files.len() - 1);
                files.swap(at, if *is_earlier { at.saturating_sub(1) } else { last.min(at + 1) });
            }
            Self::Remove(id) => find(files, id).map(|at| drop(files.remove(at)))?,
        }
        Ok(())
    }
}

impl Record {
    /// Whether the public may have its files: it is published, unrestricted and past any embargo.
    pub fn has_public_files(&self, profile: &Profile) -> bool {
        let is_restricted = profile.meaning(Meaning::Access, &self.fields).any(|access| {
            match access.entry.qualifier {
                Some(_) => access.text != "public",
                // Where access is one rights statement among others, only a restriction says so.
                None => access.text.to_lowercase().contains("restricted to"),
            }
        });
        let today = Day::from(Utc::now().date_naive());
        // An embargo date that cannot be read keeps the files closed.
        let has_passed = |text: &str| {
            Date::parse(text).ok().and_then(|date| date.latest()).is_some_and(|end| end <= today)
        };
        self.is_public()
            && !is_restricted
            && profile
                .meaning(Meaning::EmbargoDate, &self.fields)
                .all(|embargo| has_passed(embargo.text))
    }
}

impl Store {
    /// What is known about each file, in order.
    pub async fn contents(&self, files: &[RecordFile]) -> Result<Vec<Content>> {
        self.contents_of(&files.iter().map(|file| file.sha256.as_str()).collect::<Vec<_>>()).await
    }

    pub async fn contents_of(&self, checksums: &[&str]) -> Result<Vec<Content>> {
        if checksums.is_empty() {
            return Ok(Vec::new());
        }
        let contents = sqlx::query_as!(
            Content,
            r#"SELECT sha256, size, technical AS "technical: _", preview, preview_problem,
                   first_checked_at, last_checked_at, fixity
               FROM unnest($1::text[]) WITH ORDINALITY AS wanted (checksum, place)
               JOIN contents ON sha256 = checksum
               ORDER BY place"#,
            checksums as _
        );
        Ok(contents.fetch_all(&self.pool).await?)
    }

    pub async fn file_facts(&self, files: &[RecordFile]) -> Result<Vec<FileFacts>> {
        let time = |time: DateTime<Utc>| time.to_rfc3339_opts(SecondsFormat::Secs, true);
        let facts =
            files.iter().cloned().zip(self.contents(files).await?).map(|(file, content)| {
                FileFacts {
                    id: file.id.to_string(),
                    name: file.name,
                    label: file.label,
                    size: file.size,
                    media_type: file.media_type,
                    sha256: file.sha256,
                    technical: content.technical.0,
                    first_checked: time(content.first_checked_at),
                    last_checked: time(content.last_checked_at),
                    fixity: content.fixity,
                }
            });
        Ok(facts.collect())
    }
}
