//! Naming a field, or its entries with one qualifier.

use std::fmt;

use serde::Deserialize;

use crate::{Entry, Fields};

/// Written `field` or `field.qualifier`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(from = "String")]
pub struct Selector {
    pub field: String,
    pub qualifier: Option<String>,
}

impl Selector {
    /// Splits at the first dot. Whether a profile has such a field is not checked.
    pub fn parse(text: &str) -> Self {
        match text.split_once('.') {
            Some((field, code)) => Self {
                field: field.into(),
                qualifier: Some(code.into()),
            },
            None => Self {
                field: text.into(),
                qualifier: None,
            },
        }
    }

    /// `None` stands for entries with any qualifier, or with none.
    pub fn qualifier(&self) -> Option<&str> {
        self.qualifier.as_deref()
    }

    /// Looks at the qualifier alone: an entry does not know its field.
    pub fn admits(&self, entry: &Entry) -> bool {
        self.qualifier.is_none() || self.qualifier == entry.qualifier
    }

    /// In the record's order, "not applicable" marks included.
    pub fn entries<'a>(&self, fields: &'a Fields) -> impl Iterator<Item = &'a Entry> {
        fields
            .get(&self.field)
            .iter()
            .filter(|entry| self.admits(entry))
    }
}

impl From<String> for Selector {
    fn from(text: String) -> Self {
        Self::parse(&text)
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.qualifier {
            Some(code) => write!(formatter, "{}.{code}", self.field),
            None => formatter.write_str(&self.field),
        }
    }
}
