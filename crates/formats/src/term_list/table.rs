//! Terms as the rows of a spreadsheet.

use std::fs::File;
use std::io::{self, Write};

use catchword_rules::Term;

use super::column::TermColumn;
use crate::encoding::TextFile;
use crate::read_error::ReadError;
use crate::sheet::{DelimitedRows, SheetRow, cell, first_worksheet_rows};

/// How far down the headings may be.
const TOP_ROWS: usize = 5;

/// A title may stand above the headings. Then it takes two of them to tell a table from a list.
pub(super) fn looks_like_table(start: &str) -> bool {
    let mut lines = start
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty())
        .take(TOP_ROWS);
    let first = lines.next().unwrap_or_default();
    known_headings(first) > 0 || first.contains('\t') || lines.any(|line| known_headings(line) > 1)
}

fn known_headings(line: &str) -> usize {
    line.split([',', ';', '\t'])
        .filter_map(TermColumn::named)
        .count()
}

pub(super) fn read_workbook(file: File) -> Result<Vec<Term>, ReadError> {
    Ok(terms_of(first_worksheet_rows(file)?))
}

pub(super) fn read_delimited(text: &TextFile) -> Result<Vec<Term>, ReadError> {
    let rows = DelimitedRows::new(text, &|heading| TermColumn::named(heading).is_some())?;
    Ok(terms_of(rows.collect::<Result<_, _>>()?))
}

fn terms_of(mut rows: Vec<SheetRow>) -> Vec<Term> {
    rows.retain(|row| row.filled_cells() > 0);
    let Some(index) = rows.iter().take(TOP_ROWS).position(is_heading_row) else {
        let columns = guess_columns(&rows);
        if has_heading_over_counts(&rows) {
            rows.remove(0);
        }
        return rows.iter().map(|row| term_of(row, &columns)).collect();
    };
    let columns: Vec<_> = rows[index]
        .cells
        .iter()
        .map(|cell| TermColumn::named(cell))
        .collect();
    rows[index + 1..]
        .iter()
        .map(|row| term_of(row, &columns))
        .collect()
}

fn is_heading_row(row: &SheetRow) -> bool {
    let mut columns = row.cells.iter().filter_map(|cell| TermColumn::named(cell));
    columns.any(|column| column == TermColumn::Code || column == TermColumn::Label)
}

/// A report of values and their counts has headings of its own, told by a word above the numbers.
fn has_heading_over_counts(rows: &[SheetRow]) -> bool {
    let mut second_cells = rows.iter().filter_map(|row| row.cells.get(1));
    let is_word = second_cells
        .next()
        .is_some_and(|cell| cell.contains(char::is_alphabetic));
    is_word && rows.len() > 1 && rows[1..].iter().all(has_count)
}

fn has_count(row: &SheetRow) -> bool {
    let second = row.cells.get(1);
    second.is_some_and(|cell| cell.trim().parse::<u64>().is_ok())
}

/// Without known headings, the first column is the code and the second, if it is words, the label.
fn guess_columns(rows: &[SheetRow]) -> [Option<TermColumn>; 2] {
    let mut second_cells = rows.iter().skip(1).filter_map(|row| row.cells.get(1));
    let has_labels = second_cells.any(|cell| cell.contains(char::is_alphabetic));
    [
        Some(TermColumn::Code),
        has_labels.then_some(TermColumn::Label),
    ]
}

fn term_of(row: &SheetRow, columns: &[Option<TermColumn>]) -> Term {
    let mut term = Term::default();
    for (column, cell) in columns.iter().zip(&row.cells) {
        if let Some(column) = column {
            column.set(&mut term, cell);
        }
    }
    term
}

/// Writes terms as CSV rows, below the headings if they are the first.
///
/// A long vocabulary can so be written a page of terms at a time.
pub fn write_csv(out: &mut dyn Write, terms: &[Term], are_first: bool) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    if are_first {
        writer.write_record(TermColumn::ALL.map(TermColumn::heading))?;
    }
    for term in terms {
        let cells = TermColumn::ALL.map(|column| cell::guard(&column.get(term)).into_owned());
        writer.write_record(cells)?;
    }
    writer.flush()
}
