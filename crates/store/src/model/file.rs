//! A file as a record lists it.

use catchword_rules::text::excerpt;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

/// A name for stored content. Several records, or names, may share one content.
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
    /// The name loses any folders and control characters, and all past 200 letters.
    pub fn new(name: &str, content: &StoredFile) -> Self {
        // Some browsers send the whole path.
        let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
        let name = excerpt(name.replace(char::is_control, "").trim(), 200);
        Self {
            id: Uuid::now_v7(),
            name: if name.is_empty() {
                "file".to_owned()
            } else {
                name
            },
            label: String::new(),
            size: content.size,
            media_type: content.media_type.clone(),
            sha256: content.sha256.clone(),
        }
    }

    /// Whether a file of this name and content is in the list.
    pub(crate) fn is_among(&self, files: &[Self]) -> bool {
        files
            .iter()
            .any(|other| other.name == self.name && other.sha256 == self.sha256)
    }
}

/// Content that has just been stored.
#[derive(Clone, Debug)]
pub struct StoredFile {
    pub sha256: String,
    pub size: u64,
    pub media_type: String,
}
