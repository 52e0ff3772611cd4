//! A record's files, as its pages show them.

use askama::Template;
use catchword_store::file::{FileDetails, RecordFile};
use catchword_store::{Record, Store};
use uuid::Uuid;

use crate::http::Result;
use crate::show;

pub struct ShownFile {
    pub file: RecordFile,
    pub content: FileDetails,
    pub href: String,
}

impl ShownFile {
    pub fn title(&self) -> &str {
        if self.file.label.is_empty() {
            &self.file.name
        } else {
            &self.file.label
        }
    }

    /// How the viewer presents it.
    pub fn manner(&self) -> &'static str {
        match (
            self.content.preview.as_str(),
            self.file.media_type.split('/').next(),
        ) {
            ("ready", _) => "image",
            ("waiting", _) => "waiting",
            _ if self.file.media_type == "application/pdf" => "pdf",
            (_, Some("audio")) => "audio",
            (_, Some("video")) => "video",
            _ => "none",
        }
    }

    pub fn damage(&self) -> Option<&'static str> {
        match self.content.fixity.as_str() {
            "changed" => Some("has changed in storage: it no longer matches its checksum"),
            "missing" => Some("is missing from storage"),
            "unreadable" => Some("could not be read from storage, and is tried again every hour"),
            _ => None,
        }
    }
}

#[derive(Template)]
#[template(path = "record/viewer.html")]
pub struct Viewer {
    pub record: Uuid,
    pub files: Vec<ShownFile>,
}

impl Viewer {
    /// Nothing, for a record without files.
    pub async fn of(store: &Store, record: &Record) -> Result<Option<Self>> {
        if record.files.is_empty() {
            return Ok(None);
        }
        let contents = store.contents(&record.files).await?;
        let mut files = Vec::new();
        for (file, content) in record.files.iter().cloned().zip(contents) {
            let href = format!("/records/{}/files/{}", record.id, file.id);
            files.push(ShownFile {
                file,
                content,
                href,
            });
        }
        Ok(Some(Self {
            record: record.id,
            files,
        }))
    }

    fn is_waiting(&self) -> bool {
        self.files.iter().any(|file| file.manner() == "waiting")
    }
}
