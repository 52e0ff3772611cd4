//! An empty workbook for a profile, with drop-downs for its controlled values.

use catchword_rules::{Field, Profile, Vocabularies};
use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, Formula, Workbook, Worksheet, XlsxError, utility,
};

use super::Column;
use super::heading::Headings;
use super::xlsx::text_style;

const ROWS: u32 = 5_000;

pub fn blank_workbook(
    profile: &Profile,
    vocabularies: &Vocabularies,
) -> Result<Vec<u8>, XlsxError> {
    let headings = Headings { profile, vocabularies };
    let (mut records, mut lists) = (Worksheet::new(), Worksheet::new());
    records.set_name("Records")?.set_freeze_panes(1, 0)?;
    lists.set_name("Lists")?.set_hidden(true);
    let fields =
        profile.fields.iter().filter(|field| !field.is_automatic() && field.section.is_none());
    let columns = fields.flat_map(|field| {
        columns(field, vocabularies).into_iter().map(move |column| (field, column))
    });
    for ((field, column), at) in columns.zip(0..) {
        records.set_column_width(at, 28)?.set_column_format(at, &text_style())?;
        records.write_string_with_format(
            0,
            at,
            headings.write(&column),
            &text_style().set_bold(),
        )?;
        let spec = field.spec(column.qualifier.as_deref(), column.part.as_deref());
        let terms = spec.and_then(|spec| vocabularies.get(spec.vocabulary.as_deref()?));
        let mut count = 0;
        for term in terms.iter().flat_map(|terms| terms.offered()) {
            let choice = if term.label == term.code {
                term.code.clone()
            } else {
                format!("{} [{}]", term.label, term.code)
            };
            lists.write_string(count, at, choice)?;
            count += 1;
        }
        let mut validation = DataValidation::new()
            .set_input_message(catchword_rules::text::excerpt(&field.help, 250))?;
        if count > 0 {
            let list = Formula::new(format!(
                "Lists!{}",
                utility::cell_range_absolute(0, at, count - 1, at)
            ));
            // Only a warning, because a cell may hold several values with || between them.
            validation = validation
                .allow_list_formula(list)
                .set_error_style(DataValidationErrorStyle::Warning);
        } else {
            validation = validation.allow_any_value();
        }
        records.add_data_validation(1, at, ROWS, at, &validation)?;
    }
    let mut workbook = Workbook::new();
    workbook.push_worksheet(records);
    workbook.push_worksheet(lists);
    workbook.save_to_buffer()
}

/// The columns that most records need: each qualifier that the profile says something about.
fn columns(field: &Field, vocabularies: &Vocabularies) -> Vec<Column> {
    let is_live = |code: &&String| {
        vocabularies.term(field.qualifiers.as_deref(), code).is_some_and(|term| !term.retired)
    };
    let mut qualifiers: Vec<_> =
        field.by_qualifier.keys().filter(is_live).cloned().map(Some).collect();
    if let Some(usual) =
        field.default_qualifier.clone().filter(|code| !field.by_qualifier.contains_key(code))
    {
        qualifiers.insert(0, Some(usual));
    }
    if field.qualifiers.is_none() || field.qualifier_optional {
        qualifiers.insert(0, None);
    } else if qualifiers.is_empty() {
        let terms = field.qualifiers.as_deref().and_then(|name| vocabularies.get(name));
        qualifiers.push(
            terms
                .and_then(|terms| terms.get("aut").or(terms.offered().next()))
                .map(|term| term.code.clone()),
        );
    }
    let parts: Vec<_> = field
        .parts
        .iter()
        .map(|part| Some(part.name.clone()))
        .chain(field.parts.is_empty().then_some(None))
        .collect();
    let column = |qualifier: &Option<String>, part: &Option<String>| Column {
        field: field.name.clone(),
        qualifier: qualifier.clone(),
        lang: None,
        part: part.clone(),
    };
    qualifiers
        .iter()
        .flat_map(|qualifier| parts.iter().map(|part| column(qualifier, part)))
        .collect()
}
