//! The columns of CONTENTdm's tab-delimited files, which have labels where others have codes.
//!
//! CONTENTdm has no quoting and no escapes, so what it would misread is reported.

use std::collections::BTreeMap;

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::{Entry, Field, Profile, Vocabularies};

use super::table::{ColumnId, ColumnRank, SpooledTable};
use crate::outgoing::Outgoing;
use crate::sheet::roles::role_follows_name;

pub(super) fn add_cells(
    table: &mut SpooledTable,
    record: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) {
    let profile = record.profile;
    add_standard_columns(table, profile);
    let mut by_column: BTreeMap<ColumnId, Vec<String>> = BTreeMap::new();
    for (name, entry) in record.fields.entries() {
        let position = profile.fields.iter().position(|field| field.name == name);
        let rank = ColumnRank {
            field: position.unwrap_or(usize::MAX),
            kind: 1,
            part: 0,
        };
        let field = profile.field(name);
        let role = field.and_then(|field| role_in_text(entry, field, profile, vocabularies));
        let qualifier = if role.is_some() {
            None
        } else {
            entry.qualifier()
        };

        for (part, text) in entry.content.texts() {
            let spec = field.and_then(|field| field.spec(entry.qualifier(), part));
            let label = vocabularies.label(spec.and_then(|spec| spec.vocabulary.as_deref()), text);
            if would_be_misread(label, field) {
                left_out.insert(format!(
                    "the line breaks, tabs or semicolons inside values of {name}"
                ));
            }
            let column = table.column(&heading(profile, name, qualifier, part), rank);
            by_column
                .entry(column)
                .or_default()
                .push(value_text(label, role));
        }
    }
    for (column, texts) in by_column {
        table.set_cell(column, texts.join("; "));
    }
}

/// A field whose heading is always the same has its column even if no record fills it.
fn add_standard_columns(table: &mut SpooledTable, profile: &Profile) {
    for (index, field) in profile.fields.iter().enumerate() {
        let has_one_heading = field.qualifiers.is_none() || role_follows_name(profile, &field.name);
        if has_one_heading && field.section.is_none() {
            table.column(
                &field.label,
                ColumnRank {
                    field: index,
                    ..ColumnRank::FIRST
                },
            );
        }
    }
}

/// The label of the entry's role, if that is to follow the name and not be in the heading.
fn role_in_text<'a>(
    entry: &'a Entry,
    field: &Field,
    profile: &Profile,
    vocabularies: &'a Vocabularies,
) -> Option<&'a str> {
    let code = entry.qualifier()?;
    if !role_follows_name(profile, &field.name) {
        return None;
    }
    Some(vocabularies.label(field.qualifiers.as_deref(), code))
}

/// Such as `Creator.aut.type`. A field's first part goes unsaid.
fn heading(profile: &Profile, field: &str, qualifier: Option<&str>, part: Option<&str>) -> String {
    let first_part = profile.field(field).and_then(|field| field.parts.first());
    let mut steps = vec![profile.label(field)];
    steps.extend(qualifier);
    if part != first_part.map(|first| first.name.as_str()) {
        steps.extend(part);
    }
    steps.join(".").replace(char::is_control, " ")
}

fn would_be_misread(text: &str, field: Option<&Field>) -> bool {
    let is_repeatable = field.is_some_and(|field| field.repeatable);
    text.contains(['\t', '\n']) || (is_repeatable && text.contains(';'))
}

fn value_text(label: &str, role: Option<&str>) -> String {
    let text = match role {
        Some(role) => &format!("{label}, {}", role.to_lowercase()),
        None => label,
    };
    text.replace(['\t', '\n'], " ")
}
