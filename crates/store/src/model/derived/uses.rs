//! What a record uses and refers to: its terms, its values worth suggesting, and its links.

use std::collections::BTreeSet;

use catchword_rules::neighbours::Membership;
use catchword_rules::text::fold;
use catchword_rules::{Fields, Meaning, Profile, Value, ark, meta};
use foldhash::{HashSet, HashSetExt};

use super::series::series_keys;
use super::words::search_words;
use crate::model::Record;

/// Counts the records that fill each `profile/field`, or `/field` if their profile lacks it.
pub(crate) const FILLED_POOL: &str = "#filled";
const TERM_POOL: &str = "term:";
/// The scope that takes in every record.
const WHOLE_SITE: i64 = 0;
/// An index cannot hold more, and nobody wants it suggested.
const LONGEST_VALUE: usize = 1_000;

pub(crate) fn term_pool(vocabulary: &str) -> String {
    format!("{TERM_POOL}{vocabulary}")
}

/// The pool, value and kind of a row of `value_counts`.
pub(crate) type ValueKey = (String, String, String);

/// Something that a record is counted under in `value_counts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Usage<'a> {
    Filled {
        profile: &'a str,
        field: &'a str,
    },
    Term {
        vocabulary: &'a str,
        code: &'a str,
    },
    Suggestion {
        pool: &'a str,
        value: &'a str,
        kind: &'a str,
    },
}

impl Usage<'_> {
    /// Terms are counted for the whole site, fullness by scope, and suggestions both ways.
    pub(crate) fn scopes(self, own: i64) -> impl Iterator<Item = i64> + use<> {
        let scopes = match self {
            Self::Filled { .. } => [Some(own), None],
            Self::Term { .. } => [Some(WHOLE_SITE), None],
            Self::Suggestion { .. } => [Some(WHOLE_SITE), Some(own)],
        };
        scopes.into_iter().flatten()
    }

    pub(crate) fn key(self) -> ValueKey {
        match self {
            Self::Filled { profile, field } => (
                FILLED_POOL.to_owned(),
                format!("{profile}/{field}"),
                String::new(),
            ),
            Self::Term { vocabulary, code } => {
                (term_pool(vocabulary), code.to_owned(), String::new())
            }
            Self::Suggestion { pool, value, kind } => {
                (pool.to_owned(), value.to_owned(), kind.to_owned())
            }
        }
    }
}

pub(crate) fn uses<'a>(profile: &'a Profile, fields: &'a Fields) -> HashSet<Usage<'a>> {
    let mut uses = HashSet::with_capacity(64);
    for field in fields.names().filter(|&name| name != meta::FIELD) {
        let profile = if profile.field(field).is_some() {
            &profile.name
        } else {
            ""
        };
        uses.insert(Usage::Filled { profile, field });
    }
    for (vocabulary, code) in profile.term_uses(fields) {
        if vocabulary != "meta-qualifiers" && code.len() <= LONGEST_VALUE {
            uses.insert(Usage::Term { vocabulary, code });
        }
    }
    uses.extend(profile.values(fields).filter_map(suggestion));
    uses
}

fn suggestion(value: Value<'_>) -> Option<Usage<'_>> {
    let pool = value.spec.suggest.as_deref()?;
    if value.text.len() > LONGEST_VALUE || value.text.contains("{{{") {
        return None;
    }
    let agent_type = value.sibling(Meaning::AgentType).and_then(|(_, kind)| kind);
    let kind = match agent_type {
        Some(kind) if kind.len() < 100 => kind,
        _ if value.is(Meaning::NamedPerson) => "per",
        _ => "",
    };
    Some(Usage::Suggestion {
        pool,
        value: value.text,
        kind,
    })
}

/// The words by which a suggestion is found, unless the pool is not one of suggestions.
pub(crate) fn suggestion_words(pool: &str, value: &str) -> Option<String> {
    if pool == FILLED_POOL || pool.starts_with(TERM_POOL) {
        return None;
    }
    let words: String = search_words(&fold(value))
        .flat_map(|word| [" ", pool, ":", word])
        .collect();
    Some(words).filter(|words| !words.is_empty())
}

/// The ARKs in a record's relations, the checksums of its files, and its place in a series.
pub(crate) fn links(profile: &Profile, record: &Record) -> BTreeSet<String> {
    let mut links = BTreeSet::new();
    if !record.removed {
        links.extend(related_arks(profile, &record.fields));
        links.extend(record.files.iter().map(|file| file.sha256.clone()));
        let values: Vec<Value> = profile.values(&record.fields).collect();
        if let Some(membership) = Membership::of(&values) {
            links.extend(series_keys(&membership).into_iter().map(|key| key.target));
        }
    }
    links
}

/// The ARKs that a record's relations name.
pub(crate) fn related_arks<'a>(
    profile: &'a Profile,
    fields: &'a Fields,
) -> impl Iterator<Item = String> + 'a {
    let relations = profile.meaning(Meaning::Relation, fields);
    relations.flat_map(|relation| arks_in(relation.text))
}

/// An ARK with qualifiers may be a record's own, or name a part of the record that has it bare.
pub(crate) fn arks_in(text: &str) -> impl Iterator<Item = String> {
    let spellings = ark::find(text).zip(ark::find_qualified(text));
    spellings.flat_map(|((_, bare), (_, qualified))| {
        let longer = (qualified != bare).then_some(qualified);
        [bare].into_iter().chain(longer)
    })
}
