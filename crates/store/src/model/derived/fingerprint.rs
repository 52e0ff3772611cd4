//! What two records share when they describe the same item.

use catchword_rules::text::plain_words;
use catchword_rules::{Fields, Meaning, Profile};

use crate::model::stable_hash;

/// A record with more identifiers than this is compared by its first ones.
const MOST_IDENTIFIERS: usize = 10;

pub(crate) struct Fingerprint<'a> {
    pub hash: i64,
    /// The identifier that it is of. Without one, it is of the title and date.
    pub identifier: Option<&'a str>,
}

pub(crate) fn fingerprints<'a>(profile: &'a Profile, fields: &'a Fields) -> Vec<Fingerprint<'a>> {
    let mut fingerprints = Vec::new();
    let identifiers = profile.meaning(Meaning::UniqueIdentifier, fields);
    for value in identifiers
        .filter(|value| is_written(value.text))
        .take(MOST_IDENTIFIERS)
    {
        let qualifier = value.entry.qualifier().unwrap_or_default();
        let hash = stable_hash([&value.field.name, qualifier, value.text]);
        fingerprints.push(Fingerprint {
            hash,
            identifier: Some(value.text),
        });
    }
    if let Some(title) = profile.title(fields)
        && let Some(date) = profile.first(Meaning::MainDate, fields)
        && is_written(title)
        && is_written(date)
    {
        let hash = stable_hash([&plain_words(title), date]);
        fingerprints.push(Fingerprint {
            hash,
            identifier: None,
        });
    }
    fingerprints
}

/// Whether it has none of a template's placeholders left.
fn is_written(text: &str) -> bool {
    !text.contains("{{{")
}
