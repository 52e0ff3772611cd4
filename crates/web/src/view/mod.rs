//! What several pages show: a record's fields and findings, its files, and the list that it is in.

mod compound;
pub mod description;
mod difference;
pub mod labels;
mod list_position;
pub mod notes;
mod place;
pub mod problems;
mod remedy_form;
mod selection;
mod targets;
mod viewer;

use catchword_rules::Status;
use catchword_store::search::Query;

pub use compound::CompoundLinks;
pub use difference::{Difference, differences};
pub use labels::Labels;
pub use list_position::ListPosition;
pub use place::{PlaceChoices, PlaceForm, field_choices};
pub use remedy_form::{NewTerms, read_remedy};
pub use selection::Selection;
pub use targets::Targets;
pub use viewer::{ShownFile, Viewer};

use crate::http::{Problem, Result};
use crate::show::escaped;

/// The quality tools that look at one field, as codes and labels.
pub const FIELD_TOOLS: [(&str, &str); 4] = [
    ("values", "Values"),
    ("clusters", "Clusters"),
    ("spelling", "Spelling"),
    ("count", "Count"),
];

/// The address of a search's list of records.
pub fn records_link(query: &Query) -> String {
    format!("/records?{query}")
}

/// The id of a field's element, in the form and in the summary alike.
pub fn field_id(name: &str) -> String {
    format!("field-{}", escaped(name))
}

pub fn chosen_status(code: &str) -> Result<Status> {
    Status::parse(code).ok_or_else(|| Problem::invalid("Choose a status."))
}
