//! A version of a record that an import merges from.

use catchword_rules::{Fields, meta};
use serde::{Deserialize, Serialize};

use crate::model::RecordFile;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ImportBase {
    /// The record as a file has it.
    pub said: Fields,
    /// The record that this stands for, where the format carries less than the whole.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    meant: Option<Fields>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<RecordFile>,
}

impl ImportBase {
    pub(crate) fn new(said: Fields, meant: Fields, files: Vec<RecordFile>) -> Self {
        let meant = Some(meant).filter(|meant| !meta::same_description(meant, &said));
        Self { said, meant, files }
    }

    pub(crate) fn whole(fields: Fields, files: &[RecordFile]) -> Self {
        Self {
            said: fields,
            meant: None,
            files: files.to_vec(),
        }
    }

    pub(crate) fn without_files(self) -> Self {
        Self {
            files: Vec::new(),
            ..self
        }
    }

    /// Whether it is worth remembering in place of the other.
    pub(crate) fn differs_from(&self, other: &Self) -> bool {
        let known_meta = other.said.get(meta::FIELD);
        !meta::same_description(&self.said, &other.said)
            || !self
                .said
                .get(meta::FIELD)
                .iter()
                .all(|entry| known_meta.contains(entry))
            || !self.files.iter().all(|file| file.is_among(&other.files))
    }

    pub(crate) fn meant(&self) -> &Fields {
        self.meant.as_ref().unwrap_or(&self.said)
    }
}
