//! What an export is given.

use catchword_rules::crosswalk::{Crosswalk, LeftOut, OutgoingValue};
use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Profile, Vocabularies, meta};

/// A record to be written. Each format takes from it what it has a place for.
#[derive(Clone, Copy)]
pub struct Outgoing<'a> {
    /// Its mappings decide where values go in other schemes.
    pub profile: &'a Profile,
    /// Private fields are not removed here. For the public, pass [`Profile::public`] of them.
    pub fields: &'a Fields,
    /// Catchword's id. None for a record that was never stored.
    pub id: Option<&'a str>,
    /// Written to a spreadsheet as the base from which its import will merge.
    pub revision: Option<i32>,
    /// The record's id in the system that it was imported from.
    pub source_id: Option<&'a str>,
    /// In page order. Needed only by a format that [`names_files`](crate::Format::names_files).
    pub files: &'a [FileFacts],
}

/// A record's values, each with its place in another scheme.
pub(crate) struct MappedRecord<'a> {
    pub statements: Vec<OutgoingValue<'a>>,
    /// The record's ARK, unless one of the statements already says it.
    pub ark: Option<&'a str>,
}

impl<'a> Outgoing<'a> {
    /// A record with no id and no files, as one that is only being converted.
    pub fn new(profile: &'a Profile, fields: &'a Fields) -> Self {
        Self {
            profile,
            fields,
            id: None,
            revision: None,
            source_id: None,
            files: &[],
        }
    }

    pub(crate) fn ark(&self) -> Option<&'a str> {
        meta::get(self.fields, meta::ARK)
    }

    /// What the scheme has a place for. The rest is added to `left_out`.
    pub(crate) fn mapped_to(
        &self,
        scheme: Scheme,
        vocabularies: &'a Vocabularies,
        left_out: &mut LeftOut,
    ) -> MappedRecord<'a> {
        let crosswalk = Crosswalk {
            profile: self.profile,
            vocabularies,
            scheme,
        };
        let statements = crosswalk.outgoing(self.fields, left_out);
        let ark = self
            .ark()
            .filter(|&ark| statements.iter().all(|other| other.value.text != ark));
        MappedRecord { statements, ark }
    }
}

/// What is known of a stored file, short of its content.
#[derive(Clone, Debug, Default)]
pub struct FileFacts {
    /// A UUID.
    pub id: String,
    /// As it was uploaded. An archive changes it where it is unsafe or taken.
    pub name: String,
    /// Such as "Front cover", or empty.
    pub label: String,
    /// In bytes.
    pub size: u64,
    /// Such as `image/tiff`.
    pub media_type: String,
    /// In lower-case hexadecimal. An archive refuses content that does not match it.
    pub sha256: String,
    /// Labels and values, such as "Resolution" and "400 ppi".
    pub technical: Vec<(String, String)>,
    /// When the checksum was first taken, as PREMIS is to show it.
    pub first_checked: String,
    /// When the content was last compared with the checksum, in the same form.
    pub last_checked: String,
    /// The outcome of the last check.
    pub fixity: String,
}
