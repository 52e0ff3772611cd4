//! A search, as the parameters of its address.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::facet;

/// The parameters that are not facets. `docs/api.md` says what each does.
const KEYS: [&str; 19] = [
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
    "sort",
];

/// Parameters in the order given. A facet may repeat, and then any of its values will do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Query(Vec<(String, String)>);

impl Query {
    /// In `qualifier`, stands for entries that have none.
    pub const NO_QUALIFIER: &str = "(none)";

    /// Reads a query string, passing over what is empty or not a search's.
    pub fn parse(query_string: &str) -> Self {
        form_urlencoded::parse(query_string.as_bytes())
            .fold(Self::default(), |query, (key, value)| query.and(&key, value))
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }

    pub fn all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.pairs().filter(move |(own, _)| *own == key).map(|(_, value)| value)
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// Adds a value beside any that the key has.
    pub fn and(mut self, key: &str, value: impl fmt::Display) -> Self {
        let pair = (key.to_owned(), value.to_string().replace('\0', ""));
        if (KEYS.contains(&key) || facet::KINDS.contains(&key))
            && !pair.1.trim().is_empty()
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

    pub fn without(&self, keys: &[&str]) -> Self {
        Self(self.0.iter().filter(|(key, _)| !keys.contains(&key.as_str())).cloned().collect())
    }

    pub fn without_value(&self, key: &str, value: &str) -> Self {
        Self(
            self.0
                .iter()
                .filter(|pair| (pair.0.as_str(), pair.1.as_str()) != (key, value))
                .cloned()
                .collect(),
        )
    }

    /// Whether it narrows the records at all.
    pub fn is_everything(&self) -> bool {
        self.pairs().all(|(key, _)| matches!(key, "sort" | "in"))
    }

    pub fn sort(&self) -> Sort {
        let known = Sort::ALL.into_iter().find(|(code, _)| Some(*code) == self.get("sort"));
        Sort(known.unwrap_or(Sort::ALL[0]).0)
    }
}

impl fmt::Display for Query {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(
            &form_urlencoded::Serializer::new(String::new()).extend_pairs(self.pairs()).finish(),
        )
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
