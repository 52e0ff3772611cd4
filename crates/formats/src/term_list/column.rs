//! The details of a term, as the columns of a table or the members of a JSON object.

use catchword_rules::Term;
use catchword_rules::text::fold;

use crate::sheet::cell;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TermColumn {
    Code,
    Label,
    Definition,
    Uri,
    FormerLabels,
    Broader,
    Reciprocal,
    Retired,
    ReplacedBy,
    AgentType,
    Identifiers,
}

impl TermColumn {
    /// In the order in which they are written.
    pub(super) const ALL: [Self; 11] = [
        Self::Code,
        Self::Label,
        Self::Definition,
        Self::Uri,
        Self::FormerLabels,
        Self::Broader,
        Self::Reciprocal,
        Self::Retired,
        Self::ReplacedBy,
        Self::AgentType,
        Self::Identifiers,
    ];

    /// The heading that is written, and then those that other systems use.
    fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Code => &[
                "code",
                "name",
                "id",
                "notation",
                "alpha3_b",
                "authorized_name",
            ],
            Self::Label => &["label", "term", "preflabel", "english"],
            Self::Definition => &["definition", "description", "note"],
            Self::Uri => &["uri", "url"],
            Self::FormerLabels => &["former_labels", "variants", "altlabel"],
            Self::Broader => &["broader", "parent"],
            Self::Reciprocal => &["reciprocal"],
            Self::Retired => &["retired"],
            Self::ReplacedBy => &["replaced_by"],
            Self::AgentType => &["type", "kind"],
            Self::Identifiers => &["identifiers", "lcnaf", "viaf", "orcid", "ulan"],
        }
    }

    pub(super) fn heading(self) -> &'static str {
        self.headings()[0]
    }

    /// Takes a heading in any case, with spaces or hyphens for underscores.
    pub(super) fn named(heading: &str) -> Option<Self> {
        let key = fold(heading.trim().trim_matches('"')).replace([' ', '-'], "_");
        Self::ALL
            .into_iter()
            .find(|column| column.headings().contains(&key.as_str()))
    }

    pub(super) fn get(self, term: &Term) -> String {
        match self {
            Self::Code => term.code.clone(),
            Self::Label => term.label.clone(),
            Self::Definition => term.definition.clone(),
            Self::Uri => term.uri.clone(),
            Self::FormerLabels => joined(&term.former_labels),
            Self::Broader => term.broader.clone().unwrap_or_default(),
            Self::Reciprocal => term.reciprocal.clone().unwrap_or_default(),
            Self::Retired if term.retired => "yes".to_owned(),
            Self::Retired => String::new(),
            Self::ReplacedBy => term.replaced_by.clone().unwrap_or_default(),
            Self::AgentType => term.kind.clone().unwrap_or_default(),
            Self::Identifiers => joined(&term.identifiers),
        }
    }

    /// Of two columns for the code, such as `id` and `name`, the second gives the label.
    pub(super) fn set(self, term: &mut Term, cell: &str) {
        let text = cell.trim();
        match self {
            Self::Code if term.code.is_empty() => term.code = text.to_owned(),
            Self::Code | Self::Label if term.label.is_empty() => term.label = text.to_owned(),
            Self::Code | Self::Label => {}
            Self::Definition => term.definition = text.to_owned(),
            Self::Uri => term.uri = text.to_owned(),
            Self::FormerLabels => term.former_labels.extend(values_in(cell)),
            Self::Broader => term.broader = unless_empty(text),
            Self::Reciprocal => term.reciprocal = unless_empty(text),
            Self::Retired => term.retired = matches!(fold(text).as_str(), "true" | "yes" | "1"),
            Self::ReplacedBy => term.replaced_by = unless_empty(text),
            Self::AgentType => term.kind = unless_empty(text),
            Self::Identifiers => term.identifiers.extend(values_in(cell)),
        }
    }
}

fn joined(values: &[String]) -> String {
    let values: Vec<&str> = values.iter().map(String::as_str).collect();
    cell::join(&values)
}

fn values_in(text: &str) -> impl Iterator<Item = String> {
    cell::split(text)
        .into_iter()
        .filter(|value| !value.is_empty())
}

fn unless_empty(text: &str) -> Option<String> {
    if text.is_empty() {
        None
    } else {
        Some(text.to_owned())
    }
}
