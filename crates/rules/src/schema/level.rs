//! Named degrees of fullness, such as Texas A&M's minimal, standard and fuller records.

use serde::Deserialize;

use super::selector::Selector;

/// Reached when all of its needs are met, and those of the levels below it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Level {
    pub name: String,
    pub label: String,
    pub needs: Vec<Need>,
}

/// Met when any one of the fields has a value.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Need {
    pub any: Vec<Selector>,
    /// What people call the need. Without it, the label of the first field.
    pub label: Option<String>,
}
