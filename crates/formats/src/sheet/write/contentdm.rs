//! The columns of CONTENTdm's tab-delimited files, which have labels where others have codes.
//!
//! CONTENTdm has no quoting and no escapes, so what it would misread is reported.

use std::collections::{BTreeMap, HashMap};

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::{Entry, Field, Meaning, Profile, Vocabularies};

use super::table::{ColumnId, ColumnRank, SpooledTable};
use crate::archive::safe_name;
use crate::outgoing::Outgoing;
use crate::sheet::heading::{HeadingSyntax, OBJECT_FILE_NAME};
use crate::sheet::roles::role_follows_name;

/// Where a record that came from CONTENTdm has its file, such as `/maps/image/7.jp2`.
const FORMER_PATH: &str = "CONTENTdm file path";
const LAST: ColumnRank = ColumnRank {
    field: usize::MAX,
    kind: usize::MAX,
    part: 0,
};

/// The file names of one export. CONTENTdm wants them unique, in any letter case.
#[derive(Default)]
pub(super) struct FileNames {
    /// By name in lower case, how many files have wanted it.
    wanted: HashMap<String, u64>,
}

impl FileNames {
    /// The name itself, or else the next of `2-name`, `3-name` and so on that is free.
    pub(super) fn claim(&mut self, name: &str) -> String {
        let mut name = safe_name(name);
        loop {
            let count = self.wanted.entry(name.to_lowercase()).or_default();
            *count += 1;
            if *count == 1 {
                return name;
            }
            name = format!("{count}-{name}");
        }
    }

    /// Names the record's first stored file, or failing any, the first that its fields name.
    pub(super) fn name_row(
        &mut self,
        table: &mut SpooledTable,
        record: &Outgoing,
        left_out: &mut LeftOut,
    ) {
        let mut names: Vec<&str> = record.files.iter().map(|file| file.name.as_str()).collect();
        if names.is_empty() {
            let declared = record.profile.meaning(Meaning::FileName, record.fields);
            names.extend(declared.map(|value| without_folders(value.text)));
        }
        if names.is_empty() {
            let paths = record.fields.get(FORMER_PATH).iter();
            names.extend(paths.map(|path| without_folders(path.text())));
        }
        let claimed: Vec<String> = names.iter().map(|name| self.claim(name)).collect();
        if claimed.len() > 1 {
            left_out.insert("the files after a record's first (contentdm-zip has them)".to_owned());
        }
        let Some(first) = claimed.into_iter().next() else {
            return;
        };
        if first != names[0] {
            left_out.insert(
                "file names that repeat or have special characters (they were changed, as \
                 contentdm-zip changes those of stored files)"
                    .to_owned(),
            );
        }
        set_file_name(table, first);
    }
}

fn without_folders(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

pub(super) fn set_file_name(table: &mut SpooledTable, name: String) {
    let column = table.column(OBJECT_FILE_NAME, LAST);
    table.set_cell(column, name);
}

pub(super) fn add_cells(
    table: &mut SpooledTable,
    record: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) {
    let profile = record.profile;
    let syntax = HeadingSyntax {
        profile,
        vocabularies,
    };
    add_standard_columns(table, profile);
    table.column(OBJECT_FILE_NAME, LAST);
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
        let own_label = field.and_then(|field| syntax.own_label(field, qualifier));

        for (part, text) in entry.content.texts() {
            let spec = field.and_then(|field| field.spec(entry.qualifier(), part));
            let label = vocabularies.label(spec.and_then(|spec| spec.vocabulary.as_deref()), text);
            if would_be_misread(label, field) {
                left_out.insert(format!(
                    "the line breaks, tabs or semicolons inside values of {name}"
                ));
            }
            let column = match own_label.filter(|_| part.is_none()) {
                Some(label) => table.column(label, rank),
                None => table.column(&heading(profile, name, qualifier, part), rank),
            };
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
        let has_one_heading = field.qualifiers.is_none()
            || field.has_labels()
            || role_follows_name(profile, &field.name);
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
pub(super) fn heading(
    profile: &Profile,
    field: &str,
    qualifier: Option<&str>,
    part: Option<&str>,
) -> String {
    let first_part = profile.field(field).and_then(|field| field.parts.first());
    let mut steps = vec![profile.label(field)];
    steps.extend(qualifier);
    if part != first_part.map(|first| first.name.as_str()) {
        steps.extend(part);
    }
    let heading = steps.join(".").replace(char::is_control, " ");
    // An unknown field may be called so, if the record came from such a file.
    if heading == OBJECT_FILE_NAME {
        return format!("Former {heading}");
    }
    heading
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
