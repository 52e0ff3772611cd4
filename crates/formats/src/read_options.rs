//! The user's choices about how files are read.

use std::sync::Arc;

use catchword_rules::crosswalk::Crosswalk;
use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Profile, Vocabularies};

use crate::format::Format;

/// The same for every file of an import. Start from [`ReadOptions::new`].
#[derive(Clone, Debug)]
pub struct ReadOptions {
    /// For each record that does not name its own.
    pub profile: Arc<Profile>,
    /// The profiles that a file may name for a record of its own accord.
    pub profiles: Vec<Arc<Profile>>,
    /// For turning labels into codes, in headings and in values.
    pub vocabularies: Vocabularies,
    /// Overrides detection, for text that does not say what it is. A label such as `latin1`.
    pub encoding: Option<String>,
    /// Overrides detection among the kinds of spreadsheet.
    pub dialect: Option<Format>,
    /// Headings with where they go. An empty target drops the column.
    pub map: Vec<(String, String)>,
    /// Separates values in a spreadsheet's cells as `||` does, but only in fields that repeat.
    pub separator: Option<String>,
    /// Entries that every record gets.
    pub constants: Fields,
    /// Makes each scan in a folder a record that starts from these fields.
    pub template: Option<Fields>,
    /// Whether a spreadsheet may attach the files that lie beside it.
    pub attaches_neighbours: bool,
    /// The most bytes that a zip may unpack to.
    pub unpacked_limit: u64,
}

impl ReadOptions {
    /// Detects everything, knows the shipped profiles and vocabularies, and limits no zip.
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self {
            profile: Arc::clone(profile),
            profiles: Profile::shipped().to_vec(),
            vocabularies: Vocabularies::shipped().clone(),
            encoding: None,
            dialect: None,
            map: Vec::new(),
            separator: None,
            constants: Fields::default(),
            template: None,
            attaches_neighbours: false,
            unpacked_limit: u64::MAX,
        }
    }

    pub(crate) fn crosswalk(&self, scheme: Scheme) -> Crosswalk<'_> {
        Crosswalk {
            profile: &self.profile,
            vocabularies: &self.vocabularies,
            scheme,
        }
    }

    /// The profile that a record names, or the usual one if it names none.
    pub(crate) fn profile_named(&self, name: Option<&str>) -> Result<&Arc<Profile>, String> {
        let Some(name) = name else {
            return Ok(&self.profile);
        };
        let mut known = std::iter::once(&self.profile).chain(&self.profiles);
        known
            .find(|profile| profile.name == name)
            .ok_or_else(|| format!("There is no profile named “{name}”."))
    }

    /// Where the user sent the column with this heading, in any case. The last mapping wins.
    pub(crate) fn mapped_target(&self, heading: &str) -> Option<&str> {
        for (from, to) in self.map.iter().rev() {
            if heading_key(from) == heading_key(heading) {
                return Some(to);
            }
        }
        None
    }
}

/// A form sends a heading's line breaks as CRLF, and a command line may leave them out.
fn heading_key(heading: &str) -> String {
    let words: Vec<&str> = heading.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// Choices beyond [`ReadOptions`], which is a released shape. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadChoices {
    /// The name of the sheet to read in a workbook that has several.
    pub sheet: Option<String>,
}
