//! Telling which of a sheet's columns were guessed, left out or found no field.

use catchword_rules::text::counted;

use super::notices::{bounded_list, quoted};
use super::plan::ColumnPlan;
use super::sheet::Sheet;
use crate::sheet::heading::{CONTINUED, Heading};
use crate::sheet::mapping::targets;

/// `columns` are the headings with their targets.
pub(super) fn describe_columns(
    sheet: &Sheet,
    plan: &ColumnPlan,
    columns: &[(String, Option<String>)],
) -> Vec<String> {
    let mut unknown = Vec::new();
    let mut hidden = Vec::new();
    let mut guessed = Vec::new();
    for ((heading, target), column) in columns.iter().zip(&plan.columns) {
        match target.as_deref() {
            None if heading.is_empty() || heading.ends_with(CONTINUED) => {}
            None => unknown.push(quoted(heading)),
            Some("") if column.guess.is_some() => hidden.push(quoted(heading)),
            Some(target) if column.guess.is_some() || column.separator.is_some() => {
                guessed.push((heading.as_str(), target, column.separator));
            }
            Some(_) => {}
        }
    }
    let mut notices = Vec::new();
    // Where rows name their own profiles, a column may be known to one of those.
    if !unknown.is_empty() && !plan.meanings.contains(&Heading::Profile) {
        notices.push(format!(
            "{} has no field for {}. The values are kept as unknown fields, unless you map or \
             drop their columns.",
            sheet.options.profile.label,
            bounded_list(&unknown)
        ));
    }
    if !hidden.is_empty() {
        notices.push(format!(
            "Hidden columns are left out, unless you map them: {}.",
            bounded_list(&hidden)
        ));
    }
    if !guessed.is_empty() {
        notices.push(describe_guesses(sheet, &guessed));
    }
    notices
}

/// Each guess is a heading, its target and the separator that its cells show.
fn describe_guesses(sheet: &Sheet, guessed: &[(&str, &str, Option<&str>)]) -> String {
    let by_field = targets(&sheet.options.profile, &sheet.options.vocabularies);
    let mut guesses = Vec::new();
    for &(heading, target, separator) in guessed {
        let mut offered = by_field.iter().flat_map(|(_, offered)| offered);
        let label = offered
            .find(|(own, _)| own == target)
            .map_or(target, |(_, label)| label);
        let mut guess = format!("{} as {label}", quoted(heading));
        if let Some(separator) = separator {
            guess.push_str(&format!(" (split at “{}”)", separator.trim()));
        }
        guesses.push(guess);
    }
    format!(
        "Guessed how to read {}. Unless you map them or give a separator, it takes {}.",
        counted(guesses.len(), "column"),
        bounded_list(&guesses)
    )
}
