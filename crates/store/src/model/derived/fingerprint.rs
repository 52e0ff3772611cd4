//! What two records share when they describe the same item.

use catchword_rules::neighbours::item_identifiers;
use catchword_rules::text::plain_words;
use catchword_rules::{Fields, Meaning, Profile, Value};

use crate::model::stable_hash;

pub(crate) struct Fingerprint<'a> {
    /// Negative only for a title and date, so that SQL can tell the two kinds apart.
    pub hash: i64,
    /// The identifier that it is of. Without one, it is of the title and date.
    pub identifier: Option<&'a str>,
}

/// Takes an identifier's key.
pub(crate) fn identifier_hash(key: &str) -> i64 {
    stable_hash([key]) & i64::MAX
}

pub(crate) fn fingerprints<'a>(profile: &'a Profile, fields: &'a Fields) -> Vec<Fingerprint<'a>> {
    let values: Vec<Value> = profile.values(fields).collect();
    let mut fingerprints = Vec::new();
    for identifier in item_identifiers(&values) {
        fingerprints.push(Fingerprint {
            hash: identifier_hash(&identifier.key),
            identifier: Some(identifier.value.text),
        });
    }
    if let Some(title) = profile.title(fields)
        && let Some(date) = profile.first(Meaning::MainDate, fields)
        && is_written(title)
        && is_written(date)
    {
        fingerprints.push(Fingerprint {
            hash: stable_hash([&plain_words(title), date]) | i64::MIN,
            identifier: None,
        });
    }
    fingerprints
}

/// Whether it has none of a template's placeholders left.
fn is_written(text: &str) -> bool {
    !text.contains("{{{")
}
