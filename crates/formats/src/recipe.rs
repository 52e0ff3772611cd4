//! The choices of an import, kept for the next one.

use catchword_rules::Fields;
use catchword_rules::remedy::Mending;
use serde::{Deserialize, Serialize};

use crate::read_options::{ReadChoices, ReadOptions};

/// How to read a file, and how to mend its records. Its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Recipe {
    /// The profile's name.
    pub profile: String,
    /// For this and the next four, see [`ReadOptions`] and [`ReadChoices`].
    pub encoding: Option<String>,
    pub sheet: Option<String>,
    pub separator: Option<String>,
    pub map: Vec<(String, String)>,
    pub constants: Fields,
    pub mending: Mending,
}

impl Recipe {
    /// One that leaves everything to be detected.
    pub fn for_profile(profile: &str) -> Self {
        Self {
            profile: profile.to_owned(),
            ..Self::default()
        }
    }

    /// The `usual` options, which are for its profile, with its own choices.
    pub fn options(&self, usual: ReadOptions) -> ReadOptions {
        ReadOptions {
            encoding: self.encoding.clone(),
            separator: self.separator.clone(),
            map: self.map.clone(),
            constants: self.constants.clone(),
            ..usual
        }
    }

    /// Those of its choices that [`Self::options`] has no room for.
    pub fn choices(&self) -> ReadChoices {
        ReadChoices {
            sheet: self.sheet.clone(),
        }
    }
}
