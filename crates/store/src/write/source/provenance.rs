//! Where an imported record comes from.

use catchword_formats::Format;
use catchword_rules::Original;
use serde::{Deserialize, Serialize};

use super::record::ImportedRecord;

/// What becomes of the edits that were made here to a record that is imported again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EditPolicy {
    /// They stay. A record is rejected if the file has changed an edited field too.
    #[default]
    Merge,
    /// They stay, also in a field that the file has changed too.
    Keep,
    /// The file's values take their place.
    Overwrite,
}

impl EditPolicy {
    /// In the order to offer them, the default first.
    pub const ALL: [Self; 3] = [Self::Merge, Self::Keep, Self::Overwrite];

    /// As `--edits` and the import page spell it.
    pub fn code(self) -> &'static str {
        match self {
            Self::Merge => "merge",
            Self::Keep => "keep",
            Self::Overwrite => "overwrite",
        }
    }
}

impl std::str::FromStr for EditPolicy {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        let policy = Self::ALL.into_iter().find(|policy| policy.code() == code);
        policy.ok_or_else(|| format!("“{code}” will not do. Use merge, keep or overwrite."))
    }
}

/// What a job knows about an [`ImportedRecord`] besides what the record says.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Provenance {
    /// The code of its file's format.
    pub(crate) format: Option<String>,
    /// The OAI-PMH repository that gave it.
    pub(crate) provider: Option<String>,
    /// The revision that its preview found.
    pub(crate) previewed: Option<i32>,
    /// Whether it was previewed, and the preview showed no change to a record that exists.
    #[serde(skip)]
    pub(crate) is_unforeseen: bool,
    pub(crate) edits: EditPolicy,
    /// Whether it comes from a saved source, whose harvests nobody previews.
    #[serde(default)]
    pub(crate) is_unwatched: bool,
    /// What its fields were read from, which they lose when a job stores them.
    pub(crate) original: Option<Original>,
}

impl Provenance {
    pub(crate) const UNKNOWN: &Self = &Self {
        format: None,
        provider: None,
        previewed: None,
        is_unforeseen: false,
        edits: EditPolicy::Merge,
        is_unwatched: false,
        original: None,
    };

    /// One format stands for all that give a record in the same way.
    pub(crate) fn format(&self, import: &ImportedRecord) -> Format {
        match self.format.as_deref().and_then(|code| code.parse().ok()) {
            Some(Format::Tsv | Format::Xlsx) => Format::Csv,
            Some(Format::UntlJson) => Format::Untl,
            Some(Format::Marcxml) => Format::Marc,
            Some(format) => format,
            None if import.coverage.is_some() => Format::Csv,
            None => Format::Untl,
        }
    }

    /// The name under which what it gives is remembered.
    pub(crate) fn source(&self, import: &ImportedRecord) -> String {
        match &self.provider {
            Some(provider) => format!("oai {provider}"),
            None => self.format(import).code().to_owned(),
        }
    }
}

/// The exports that come back as this format without naming their revision.
pub(crate) fn exports_read_as(format: Format) -> &'static [Format] {
    match format {
        Format::Untl => &[Format::Untl, Format::UntlJson, Format::Bagit],
        Format::Dc => &[Format::Dc, Format::Saf],
        Format::Mods => &[Format::Mods],
        Format::Marc => &[Format::Marcxml, Format::Marc],
        Format::Dspace => &[Format::Dspace, Format::Contentdm, Format::ContentdmZip],
        Format::Csv | Format::Contentdm => &[Format::Contentdm, Format::ContentdmZip],
        _ => &[],
    }
}

/// Whether a record that is exported in this format comes back whole.
pub(crate) fn is_lossless(format: Format) -> bool {
    matches!(
        format,
        Format::Untl | Format::UntlJson | Format::Bagit | Format::Csv
    )
}
