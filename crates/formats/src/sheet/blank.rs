//! An empty workbook for a profile, with drop-downs for its controlled values.

use catchword_rules::text::excerpt;
use catchword_rules::{Field, Profile, Term, Vocabularies, Vocabulary};
use rust_xlsxwriter::utility::cell_range_absolute;
use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, Formula, Workbook, Worksheet, XlsxError,
};

use super::heading::{HeadingSyntax, target_in};
use super::write::{set_up_column, set_up_records_sheet};
use crate::column_target::ColumnTarget;

/// How many rows get the drop-downs and the help.
const ROWS: u32 = 5_000;
/// Excel refuses a message of more than 255 characters.
const MOST_HELP_CHARACTERS: usize = 250;

/// The bytes of an XLSX file for people to fill in and import.
///
/// It has the columns that most records need, each with its field's help. A hidden sheet holds
/// the terms of the drop-downs.
pub fn blank_workbook(
    profile: &Profile,
    vocabularies: &Vocabularies,
) -> Result<Vec<u8>, XlsxError> {
    let syntax = HeadingSyntax {
        profile,
        vocabularies,
    };
    let mut records = Worksheet::new();
    set_up_records_sheet(&mut records)?;
    let mut lists = Worksheet::new();
    lists.set_name("Lists")?.set_hidden(true);

    let mut column = 0;
    for field in &profile.fields {
        if field.is_automatic() || field.section.is_some() {
            continue;
        }
        for target in usual_targets(field, vocabularies) {
            set_up_column(&mut records, column, &syntax.write(&target))?;
            let validation =
                add_list(&mut lists, column, target.vocabulary(profile, vocabularies))?
                    .set_input_message(excerpt(&field.help, MOST_HELP_CHARACTERS))?;
            records.add_data_validation(1, column, ROWS, column, &validation)?;
            column += 1;
        }
    }

    let mut workbook = Workbook::new();
    workbook.push_worksheet(records);
    workbook.push_worksheet(lists);
    workbook.save_to_buffer()
}

/// Writes any terms down a column of the hidden sheet, and returns the rule that offers them.
fn add_list(
    lists: &mut Worksheet,
    column: u16,
    vocabulary: Option<&Vocabulary>,
) -> Result<DataValidation, XlsxError> {
    let mut count = 0;
    for term in vocabulary.into_iter().flat_map(Vocabulary::offered) {
        lists.write_string(count, column, choice_for(term))?;
        count += 1;
    }
    if count == 0 {
        return Ok(DataValidation::new().allow_any_value());
    }
    let list = Formula::new(format!(
        "Lists!{}",
        cell_range_absolute(0, column, count - 1, column)
    ));
    // Only a warning, because a cell may hold several values with || between them.
    let style = DataValidationErrorStyle::Warning;
    Ok(DataValidation::new()
        .allow_list_formula(list)
        .set_error_style(style))
}

/// Such as `English [eng]`, which an import reads as its code.
fn choice_for(term: &Term) -> String {
    if term.label == term.code {
        return term.code.clone();
    }
    format!("{} [{}]", term.label, term.code)
}

fn usual_targets(field: &Field, vocabularies: &Vocabularies) -> Vec<ColumnTarget> {
    let mut targets = Vec::new();
    for qualifier in usual_qualifiers(field, vocabularies) {
        targets.push(target_in(field, qualifier, None));
        for part in field.parts.iter().skip(1) {
            targets.push(target_in(field, qualifier, Some(part)));
        }
    }
    targets
}

/// Each qualifier that the profile says something about, or else one to start from. None among
/// them stands for the field without a qualifier.
fn usual_qualifiers<'a>(field: &'a Field, vocabularies: &'a Vocabularies) -> Vec<Option<&'a str>> {
    let mut qualifiers = Vec::new();
    if field.qualifiers.is_none() || field.qualifier_optional {
        qualifiers.push(None);
    }
    if let Some(default) = &field.default_qualifier
        && !field.by_qualifier.contains_key(default)
    {
        qualifiers.push(Some(default.as_str()));
    }
    for code in field.by_qualifier.keys() {
        let term = vocabularies.term(field.qualifiers.as_deref(), code);
        if term.is_some_and(|term| !term.retired) {
            qualifiers.push(Some(code));
        }
    }
    if qualifiers.is_empty() {
        qualifiers.push(author_or_first_qualifier(field, vocabularies));
    }
    qualifiers
}

fn author_or_first_qualifier<'a>(field: &Field, vocabularies: &'a Vocabularies) -> Option<&'a str> {
    let vocabulary = vocabularies.get(field.qualifiers.as_deref()?)?;
    let term = vocabulary.get("aut").or(vocabulary.offered().next())?;
    Some(&term.code)
}
