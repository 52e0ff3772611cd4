//! What a job is to do. It is stored as JSON, so its shape is a stored format.

use catchword_formats::ReadOptions;
use catchword_rules::operation::Operation;
use catchword_rules::{Fields, Status};
use serde::{Deserialize, Serialize};

use super::Replaced;
use crate::provider::ListPosition;
use crate::search::Query;
use crate::write::EditPolicy;
use crate::{Budgets, Catalog, Export, Result};

/// A new kind needs a right in `authorize.rs`, its records in `gather.rs` and its writes in
/// `work.rs`. A new way to change fields is no new kind, but an [`Operation`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Task {
    /// `replaced` is set when the batch brings records after a renamed or merged term.
    Batch {
        query: Query,
        operation: Operation,
        replaced: Option<Box<Replaced>>,
    },
    Status {
        query: Query,
        to: Status,
        comment: String,
    },
    Assign {
        query: Query,
        to: Option<i64>,
    },
    /// `upload` is the stored file's checksum. The command line reads its files itself.
    Import {
        upload: Option<String>,
        name: String,
        settings: ImportSettings,
    },
    /// A draft for each identifier, from a template's fields.
    CreateMany {
        profile: String,
        fields: Fields,
        identifiers: Vec<String>,
    },
    Export(Export),
    Harvest(HarvestRequest),
    Recheck {
        query: Query,
    },
}

impl Task {
    /// Whether it brings records in from outside.
    pub fn is_import(&self) -> bool {
        matches!(self, Self::Import { .. } | Self::Harvest(_))
    }
}

/// A saved source as it was when its harvest began.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HarvestRequest {
    pub(crate) url: String,
    pub(crate) profile: String,
    pub(crate) edits: EditPolicy,
    pub(crate) start: ListPosition,
}

/// How an upload is to be read. The fields are those of [`ReadOptions`], with the profile by name.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportSettings {
    pub profile: String,
    pub encoding: Option<String>,
    pub map: Vec<(String, String)>,
    pub separator: Option<String>,
    pub constants: Fields,
    pub template: Option<Fields>,
}

impl ImportSettings {
    /// The most that an upload may be, packed or unpacked.
    pub const UPLOAD_BYTES: u64 = Budgets::IMPORT_BYTES;

    /// With the limit on what an upload may unpack to.
    pub fn for_upload(&self, catalog: &Catalog) -> Result<ReadOptions> {
        Ok(ReadOptions {
            encoding: self.encoding.clone(),
            map: self.map.clone(),
            separator: self.separator.clone(),
            constants: self.constants.clone(),
            template: self.template.clone(),
            unpacked_limit: Self::UPLOAD_BYTES,
            ..catalog.read_options(catalog.profile(&self.profile)?)
        })
    }
}
