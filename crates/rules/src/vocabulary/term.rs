//! One term of a vocabulary, and the names that it answers to.

use serde::{Deserialize, Serialize};

use crate::text::fold;

/// Records store its code and people read its label, so a new label changes no record.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Term {
    /// What records store.
    pub code: String,
    pub label: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub definition: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub uri: String,
    /// Earlier labels, other codes and variant forms, all of which find the term.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub former_labels: Vec<String>,
    /// The code of the term that this one stands under.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub broader: Option<String>,
    /// The term for the same relation seen from the other record.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reciprocal: Option<String>,
    /// Hidden from pick lists, but still valid in the records that have it.
    pub retired: bool,
    /// For a retired term, the code of the one to use now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replaced_by: Option<String>,
    /// The code is Catchword's own: the guidelines name the term but give no code.
    pub local: bool,
    /// For an authorized name, its agent type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// For an authorized name, its LCNAF, VIAF, ORCID or ULAN addresses.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub identifiers: Vec<String>,
}

impl Term {
    /// A live term with no definition, URI or links to others.
    pub fn new(code: impl Into<String>, label: impl Into<String>) -> Self {
        Self {
            code: code.into(),
            label: label.into(),
            ..Self::default()
        }
    }

    /// Everything that the term answers to, as [`lookup_key`] writes it.
    pub fn lookup_keys(&self) -> impl Iterator<Item = String> {
        self.names()
            .filter(|name| !name.is_empty())
            .map(|name| lookup_key(name))
    }

    /// The code, the label, the URI and the former labels, in that order. Some may be empty.
    pub(crate) fn names(&self) -> impl Iterator<Item = &String> {
        [&self.code, &self.label, &self.uri]
            .into_iter()
            .chain(&self.former_labels)
    }
}

/// The form in which a typed name is compared with a term's: blind to case and accents.
pub fn lookup_key(name: &str) -> String {
    fold(name.trim()).replace('’', "'")
}
