//! A search, as the parameters of its address.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Error, Result, facet};

/// The parameters that are not facets. `docs/api.md` says what each does.
const KEYS: [&str; 20] = [
    "q",
    "in",
    "from",
    "to",
    "added",
    "changed",
    "field",
    "qualifier",
    "part",
    "value",
    "entries",
    "vocabulary",
    "term",
    "worked",
    "week",
    "waiting",
    "id",
    "job",
    "deleted_by",
    "sort",
];

/// Parameters that say nothing without another, each with that other.
const DEPENDENT_KEYS: [(&str, &str); 7] = [
    ("qualifier", "field"),
    ("part", "field"),
    ("value", "field"),
    ("entries", "field"),
    ("term", "vocabulary"),
    ("vocabulary", "term"),
    ("worked", "week"),
];

fn is_key(key: &str) -> bool {
    KEYS.contains(&key) || facet::searchable().any(|kind| kind == key)
}

/// The parameter as a search keeps it, unless it is blank or not a search's.
fn parameter(key: &str, value: impl fmt::Display) -> Option<(String, String)> {
    let value = value.to_string().replace('\0', "");
    if !is_key(key) || value.trim().is_empty() {
        return None;
    }
    Some((key.to_owned(), value))
}

/// Parameters in the order given. A facet may repeat, and then any of its values will do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Query(Vec<(String, String)>);

impl Query {
    /// In `qualifier`, stands for entries that have none.
    pub const NO_QUALIFIER: &str = "(none)";

    /// Reads a query string, passing over what is empty or not a search's.
    pub fn parse(query_string: &str) -> Self {
        form_urlencoded::parse(query_string.as_bytes()).collect()
    }

    /// Reads the search of a batch. Passing over a misspelled or blank filter would set the batch
    /// loose on every record, so that is refused.
    pub fn strictly(parameters: &[(String, String)]) -> Result<Self> {
        if let Some((key, _)) = parameters.iter().find(|(key, _)| !is_key(key)) {
            return Err(Error::Invalid(format!(
                "A search has no parameter “{key}”."
            )));
        }
        let query: Self = parameters.iter().cloned().collect();
        let filter = parameters.iter().find(|(key, _)| key != "sort");
        match filter {
            Some((key, _)) if query.is_everything() => Err(Error::Invalid(format!(
                "The filter “{key}” is blank or incomplete, so this would change every record. \
                 Complete it, or leave it out if you mean them all."
            ))),
            _ => Ok(query),
        }
    }

    /// Refuses a parameter that lacks the one that gives it its meaning.
    pub(crate) fn require_complete(&self) -> Result<()> {
        for (key, needed) in DEPENDENT_KEYS {
            if self.get(key).is_some() && self.get(needed).is_none() {
                return Err(Error::Invalid(format!(
                    "The filter “{key}” needs “{needed}” beside it."
                )));
            }
        }
        Ok(())
    }

    /// The first value, if the key repeats.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|(own, _)| own == key)
            .map(|(_, value)| value.as_str())
    }

    /// Every value of a key, in the order given.
    pub fn all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.pairs()
            .filter(move |(own, _)| *own == key)
            .map(|(_, value)| value)
    }

    /// Each key with one value, in the order given.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// Adds a value beside any that the key has.
    pub fn and(mut self, key: &str, value: impl fmt::Display) -> Self {
        if let Some(pair) = parameter(key, value)
            && !self.0.contains(&pair)
        {
            self.0.push(pair);
        }
        self
    }

    /// Replaces the key's values with one.
    pub fn with(&self, key: &str, value: impl fmt::Display) -> Self {
        self.without(&[key]).and(key, value)
    }

    /// A copy that has no value for any of these keys.
    pub fn without(&self, keys: &[&str]) -> Self {
        Self(
            self.0
                .iter()
                .filter(|(key, _)| !keys.contains(&key.as_str()))
                .cloned()
                .collect(),
        )
    }

    /// A copy that keeps the key's other values.
    pub fn without_value(&self, key: &str, value: &str) -> Self {
        let mut query = self.clone();
        query
            .0
            .retain(|(own_key, own_value)| own_key != key || own_value != value);
        query
    }

    /// Whether it narrows the records at all.
    pub fn is_everything(&self) -> bool {
        self.pairs().all(|(key, _)| matches!(key, "sort" | "in"))
    }

    /// The default order, if `sort` is absent or unknown.
    pub fn sort(&self) -> Sort {
        let known = Sort::ALL
            .into_iter()
            .find(|(code, _)| Some(*code) == self.get("sort"));
        let (code, _) = known.unwrap_or(Sort::ALL[0]);
        Sort(code)
    }
}

/// As [`Query::and`] for each, in time proportional to their number.
impl<K: AsRef<str>, V: fmt::Display> FromIterator<(K, V)> for Query {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let kept = pairs
            .into_iter()
            .filter_map(|(key, value)| parameter(key.as_ref(), value));
        let distinct: indexmap::IndexSet<_> = kept.collect();
        Self(distinct.into_iter().collect())
    }
}

impl fmt::Display for Query {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut encoder = form_urlencoded::Serializer::new(String::new());
        encoder.extend_pairs(self.pairs());
        formatter.write_str(&encoder.finish())
    }
}

/// An order of records. A leading minus reverses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort(pub &'static str);

impl Sort {
    /// Codes and labels. The first is the default.
    pub const ALL: [(&str, &str); 13] = [
        ("-changed", "Last changed, newest first"),
        ("changed", "Last changed, oldest first"),
        ("title", "Title, A to Z"),
        ("-title", "Title, Z to A"),
        ("date", "Date, earliest first"),
        ("-date", "Date, latest first"),
        ("-added", "Added, newest first"),
        ("added", "Added, oldest first"),
        ("ark", "ARK"),
        ("-ark", "ARK, reversed"),
        ("completeness", "Least complete first"),
        ("-completeness", "Most complete first"),
        ("waiting", "Longest in its status"),
    ];

    pub(super) fn is_descending(self) -> bool {
        self.0.starts_with('-')
    }

    /// Whether its index has every record. That of `waiting` has only those in review.
    pub(super) fn orders_every_record(self) -> bool {
        self.0 != "waiting"
    }

    /// The indexed expression, and its type.
    pub(super) fn column(self) -> (&'static str, &'static str) {
        match self.0 {
            "title" | "-title" => ("title_key", "text"),
            "date" => ("date_key", "bigint"),
            // Records without a date come last in both directions.
            "-date" => ("latest_key", "bigint"),
            "added" | "-added" => ("created_at", "timestamptz"),
            "ark" | "-ark" => ("ark", "text"),
            "completeness" | "-completeness" => ("completeness", "float8"),
            "waiting" => ("status_at", "timestamptz"),
            _ => ("changed_at", "timestamptz"),
        }
    }
}

/// The search for the records that use a term.
pub fn users_of(vocabulary: &str, code: &str) -> Query {
    Query::default()
        .and("vocabulary", vocabulary)
        .and("term", code)
}
