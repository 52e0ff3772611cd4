//! What XLSX, XLS and ODS have in common: choosing the worksheet to read.

use std::fmt::Display;

use super::marks::Marks;
use super::notices::{bounded_list, quoted};
use super::preamble::{MOST_PREAMBLE_ROWS, known_headings};
use super::rows;
use super::sheet::SheetFile;
use crate::attachment::AttachmentFolder;
use crate::format::Format;
use crate::layout::SheetLayout;
use crate::read_error::ReadError;
use crate::sheet::row::SheetRow;
use crate::sink::Sink;

/// Rows with no text are passed over.
pub(super) type Rows<'a> = Box<dyn Iterator<Item = Result<SheetRow, ReadError>> + 'a>;

pub(super) trait Workbook {
    fn sheets(&self) -> Vec<calamine::Sheet>;
    fn rows(&mut self, sheet: &str) -> Result<Rows<'_>, ReadError>;
    fn marks(&mut self, sheet: &str) -> Result<Marks, ReadError>;
}

pub(super) fn damaged(error: impl Display) -> ReadError {
    ReadError::unreadable(format!("The workbook is damaged: {error}."))
}

pub(super) fn read(
    workbook: &mut dyn Workbook,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let mut sheets = Vec::new();
    let mut best = None;
    let mut best_likeness = None;
    for sheet in workbook.sheets() {
        if sheet.visible != calamine::SheetVisible::Visible
            || sheet.typ != calamine::SheetType::WorkSheet
        {
            continue;
        }
        let top: Vec<SheetRow> = workbook
            .rows(&sheet.name)?
            .take(MOST_PREAMBLE_ROWS)
            .collect::<Result<_, _>>()?;
        // A workbook often starts with instructions or an empty template. Two known headings are
        // as good as any more.
        let rows = top.iter().enumerate();
        let likeness = rows
            .map(|(index, row)| {
                (
                    known_headings(row, sink.options).min(2),
                    index + 1 < top.len(),
                )
            })
            .max();
        if likeness > best_likeness {
            best_likeness = likeness;
            best = Some(sheet.name.clone());
        }
        if !top.is_empty() {
            sheets.push(sheet.name);
        }
    }
    let chosen = match &sink.choices.sheet {
        Some(wanted) => sheet_named(wanted, workbook)?,
        None => best.ok_or_else(|| ReadError::not_records("The workbook is empty."))?,
    };
    let others: Vec<String> = sheets
        .iter()
        .filter(|sheet| **sheet != chosen)
        .map(|sheet| quoted(sheet))
        .collect();
    if sink.choices.sheet.is_none() && !others.is_empty() {
        let others = bounded_list(&others);
        sink.notice(name, &format!("Only the sheet “{chosen}” was read. The workbook also has {others}. To read another, choose it under Sheet, or with --sheet."))?;
    }
    let mut marks = workbook.marks(&chosen)?;
    let file = SheetFile {
        name,
        format: Format::Xlsx,
        encoding: "UTF-8",
        attachments,
        layout: SheetLayout {
            sheets,
            sheet: Some(chosen.clone()),
            columns: Vec::new(),
        },
        hidden_columns: std::mem::take(&mut marks.hidden_columns),
    };
    rows::read(
        &mut workbook.rows(&chosen)?.map(|row| marks.apply(row?)),
        file,
        sink,
    )
}

/// In any letter case, as spreadsheet programs take it.
fn sheet_named(wanted: &str, workbook: &dyn Workbook) -> Result<String, ReadError> {
    let mut names = Vec::new();
    for sheet in workbook.sheets() {
        if sheet.name.to_lowercase() == wanted.to_lowercase() {
            return Ok(sheet.name);
        }
        names.push(quoted(&sheet.name));
    }
    Err(ReadError::unreadable(format!(
        "The workbook has no sheet named {}. It has {}.",
        quoted(wanted),
        bounded_list(&names)
    )))
}
