//! What two records share when they describe the same item.

use catchword_rules::text::plain_words;
use catchword_rules::{Fields, Meaning, Profile};

use super::stable_hash;

/// A record with more identifiers than this is compared by its first ones.
const MOST_IDENTIFIERS: usize = 10;

pub(crate) struct Fingerprint<'a> {
    pub hash: i64,
    /// The identifier that it is of. Without one, it is of the title and date.
    pub identifier: Option<&'a str>,
}

pub(crate) fn fingerprints<'a>(profile: &'a Profile, fields: &'a Fields) -> Vec<Fingerprint<'a>> {
    let identifiers = profile
        .meaning(Meaning::UniqueIdentifier, fields)
        .filter(|value| !value.text.contains("{{{"))
        .take(MOST_IDENTIFIERS)
        .map(|value| {
            let qualifier = value.entry.qualifier().unwrap_or_default();
            let hash = stable_hash([&value.field.name, qualifier, value.text]);
            Fingerprint { hash, identifier: Some(value.text) }
        });
    let dated_title = profile.title(fields).zip(profile.first(Meaning::MainDate, fields));
    let is_written = |(title, date): &(&str, &str)| !title.contains("{{{") && !date.contains("{{{");
    let namesake = dated_title.filter(is_written).map(|(title, date)| Fingerprint {
        hash: stable_hash([&plain_words(title), date]),
        identifier: None,
    });
    identifiers.chain(namesake).collect()
}
