//! What a record uses and refers to: its terms, its values worth suggesting, and its links.

use std::collections::BTreeSet;

use catchword_rules::text::fold;
use catchword_rules::{Fields, Meaning, Profile, Value, ark, meta};
use foldhash::{HashSet, HashSetExt};

use crate::Record;

/// Counts the records that fill each `profile/field`, or `/field` if their profile lacks it.
pub(crate) const FILLED_POOL: &str = "#filled";
const TERM_POOL: &str = "term:";
/// An index cannot hold more, and nobody wants it suggested.
const LONGEST_VALUE: usize = 1_000;

pub(crate) fn term_pool(vocabulary: &str) -> String {
    format!("{TERM_POOL}{vocabulary}")
}

/// The pool, value and kind of a row of `value_counts`.
pub(crate) type ValueKey = (String, String, String);

/// Something that a record is counted under in `value_counts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Use<'a> {
    Filled { profile: &'a str, field: &'a str },
    Term { vocabulary: &'a str, code: &'a str },
    Suggestion { pool: &'a str, value: &'a str, kind: &'a str },
}

impl Use<'_> {
    /// Terms are counted for the whole site, fullness by scope, and suggestions both ways.
    pub fn scopes(self, own: i64) -> impl Iterator<Item = i64> + use<> {
        let whole_site = (!matches!(self, Self::Filled { .. })).then_some(0);
        whole_site.into_iter().chain((!matches!(self, Self::Term { .. })).then_some(own))
    }

    pub fn key(self) -> ValueKey {
        match self {
            Self::Filled { profile, field } => {
                (FILLED_POOL.to_owned(), format!("{profile}/{field}"), String::new())
            }
            Self::Term { vocabulary, code } => {
                (term_pool(vocabulary), code.to_owned(), String::new())
            }
            Self::Suggestion { pool, value, kind } => {
                (pool.to_owned(), value.to_owned(), kind.to_owned())
            }
        }
    }
}

pub(crate) fn uses<'a>(profile: &'a Profile, fields: &'a Fields) -> HashSet<Use<'a>> {
    let filled = fields.names().filter(|&name| name != meta::FIELD).map(|field| Use::Filled {
        profile: if profile.field(field).is_some() { &profile.name } else { "" },
        field,
    });
    let terms = profile
        .term_uses(fields)
        .filter(|(vocabulary, code)| {
            *vocabulary != "meta-qualifiers" && code.len() <= LONGEST_VALUE
        })
        .map(|(vocabulary, code)| Use::Term { vocabulary, code });
    let mut uses = HashSet::with_capacity(64);
    uses.extend(filled.chain(terms).chain(profile.values(fields).filter_map(suggestion)));
    uses
}

fn suggestion(value: Value<'_>) -> Option<Use<'_>> {
    let pool = value.spec.suggest.as_deref()?;
    if value.text.len() > LONGEST_VALUE || value.text.contains("{{{") {
        return None;
    }
    let agent_type = value.sibling(Meaning::AgentType).and_then(|(_, kind)| kind);
    let kind = agent_type
        .filter(|kind| kind.len() < 100)
        .or(value.is(Meaning::NamedPerson).then_some("per"));
    Some(Use::Suggestion { pool, value: value.text, kind: kind.unwrap_or_default() })
}

/// The words by which a suggestion is found, unless the pool is not one of suggestions.
pub(crate) fn suggestion_words(pool: &str, value: &str) -> Option<String> {
    (pool != FILLED_POOL && !pool.starts_with(TERM_POOL)).then_some(())?;
    let words: String =
        super::search_words(&fold(value)).flat_map(|word| [" ", pool, ":", word]).collect();
    Some(words).filter(|words| !words.is_empty())
}

/// The ARKs in a record's relations, and the checksums of its files.
pub(crate) fn links(profile: &Profile, record: &Record) -> BTreeSet<String> {
    let arks = profile
        .meaning(Meaning::Relation, &record.fields)
        .flat_map(|value| ark::find(value.text))
        .map(|(_, ark)| ark);
    arks.chain(record.files.iter().map(|file| file.sha256.clone()))
        .filter(|_| !record.removed)
        .collect()
}
