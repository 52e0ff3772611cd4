//! What differs between two versions of a record, word by word.

use catchword_rules::diff::{self, Run};
use catchword_rules::{Entry, Fields, meta};

use super::description::Describer;

pub struct Difference {
    /// Nothing for what is not a field, and so cannot be restored alone.
    pub field: Option<String>,
    pub label: String,
    pub lines: Vec<Vec<Run>>,
}

pub fn differences(describer: Describer, before: &Fields, after: &Fields) -> Vec<Difference> {
    let mut differences = Vec::new();
    for changed in diff::fields(before, after) {
        let mut lines = Vec::new();
        for (old, new) in changed.rows {
            let old = text_of(describer, changed.field, old);
            let new = text_of(describer, changed.field, new);
            lines.push(diff::words(&old, &new));
        }
        differences.push(Difference {
            field: Some(changed.field.to_owned()).filter(|name| name != meta::FIELD),
            label: describer.profile.label(changed.field).to_owned(),
            lines,
        });
    }
    differences
}

fn text_of(describer: Describer, field: &str, entry: Option<&Entry>) -> String {
    entry
        .map(|entry| describer.line(field, entry).text())
        .unwrap_or_default()
}
