//! Going through a sheet's rows: finding its headings, and sending on what is below them.

use catchword_rules::pattern;
use catchword_rules::text::{excerpt, listed};

use super::attachments::FileColumns;
use super::compound::CompoundFinder;
use super::plan::ColumnPlan;
use super::preamble::{MOST_PREAMBLE_ROWS, find_heading_row, says_anything};
use super::record::RowReader;
use super::sheet::{Sheet, SheetFile};
use crate::incoming::{ReadEvent, SourceFile};
use crate::read_error::ReadError;
use crate::sheet::heading::{CONTINUED, Heading};
use crate::sheet::row::SheetRow;
use crate::sink::Sink;

/// An error among the rows ends the sheet. The rows before it are still read.
pub(super) fn read(
    rows: &mut dyn Iterator<Item = Result<SheetRow, ReadError>>,
    file: SheetFile,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let mut rows = rows
        .filter(|row| row.as_ref().map_or(true, says_anything))
        .peekable();
    let mut top = Vec::new();
    while let Some(Ok(row)) = rows.next_if(|row| row.is_ok() && top.len() < MOST_PREAMBLE_ROWS) {
        top.push(row);
    }
    let Some(heading_index) = find_heading_row(&top, sink.options) else {
        // If damage cut the top short, that is the likelier cause.
        if let Some(Err(damage)) = rows.next() {
            return Err(damage);
        }
        let example = sink
            .options
            .profile
            .fields
            .first()
            .map_or("title", |field| &field.name);
        return Err(ReadError::NotRecords(format!(
            "This is text, but it has no row of column headings such as “{example}”."
        )));
    };
    if heading_index > 0 {
        let number = top[heading_index].number;
        let notice =
            format!("The headings are in row {number}. What stands above them was not read.");
        sink.notice(file.name, &notice)?;
    }

    let sheet = Sheet::new(file, &top[heading_index].cells, sink.options);
    let mut reader = SheetReader::new(&sheet);
    announce(&sheet, reader.records.usual_plan(), sink)?;
    let mut below_headings = top.into_iter().skip(heading_index + 1).map(Ok).chain(rows);
    let outcome = below_headings.try_for_each(|row| reader.read_row(row?, sink));
    if !matches!(outcome, Err(ReadError::Stopped)) {
        reader.finish(sink)?;
    }
    outcome
}

/// Tells the caller what the sheet is, and where each of its columns will go.
fn announce(sheet: &Sheet, plan: &ColumnPlan, sink: &mut Sink) -> Result<(), ReadError> {
    let mut unknown = Vec::new();
    for (heading, meaning) in sheet.headings.iter().zip(&plan.meanings) {
        if !meaning.is_known() && !heading.is_empty() && !heading.ends_with(CONTINUED) {
            unknown.push(format!("“{}”", excerpt(heading, 40)));
        }
    }
    // Where rows name their own profiles, a column may be known to one of those.
    if !unknown.is_empty() && !plan.meanings.contains(&Heading::Profile) {
        let notice = format!(
            "{} has no field for {}. The values are kept as unknown fields, unless you map or \
             drop their columns.",
            sheet.options.profile.label,
            listed(&unknown, "and")
        );
        sink.notice(sheet.file.name, &notice)?;
    }
    sink.send(ReadEvent::Opened(SourceFile {
        name: sheet.file.name.to_owned(),
        format: sheet.dialect,
        encoding: sheet.file.encoding,
        columns: plan.as_map(sheet),
    }))
}

/// The steps that each row below the headings goes through.
struct SheetReader<'a> {
    sheet: &'a Sheet<'a>,
    records: RowReader<'a>,
    files: FileColumns<'a>,
    compounds: CompoundFinder,
}

impl<'a> SheetReader<'a> {
    fn new(sheet: &'a Sheet<'a>) -> Self {
        Self {
            sheet,
            records: RowReader::new(sheet),
            files: FileColumns::new(sheet),
            compounds: CompoundFinder::new(sheet),
        }
    }

    fn read_row(&mut self, row: SheetRow, sink: &mut Sink) -> Result<(), ReadError> {
        if self.sheet.repeats_headings(&row.cells) {
            return Ok(());
        }
        if let Some(what) = looks_like_no_record(&row) {
            let doubt = format!(
                "Row {} looks like {what}, but was read as a record.",
                row.number
            );
            sink.notice(self.sheet.file.name, &doubt)?;
        }
        match self.records.read(row) {
            Ok(mut record) => {
                self.files.attach_to(&mut record);
                self.compounds.push(record, sink)
            }
            Err(problem) => sink.send(ReadEvent::Rejected(problem)),
        }
    }

    fn finish(self, sink: &mut Sink) -> Result<(), ReadError> {
        self.compounds.finish(self.sheet.file.name, sink)?;
        self.files.report(self.sheet.file.name, sink)
    }
}

/// What a row below the headings seems to be, if that is not a record.
fn looks_like_no_record(row: &SheetRow) -> Option<&'static str> {
    if pattern!(r"^(?i-u:totals?):?$").is_match(row.cells.first()?.trim()) {
        return Some("a total");
    }
    let aside = pattern!(r"^\s*([-–—]+|\(.*\))\s*$");
    let asides = row.cells.iter().filter(|cell| aside.is_match(cell)).count();
    if asides * 4 > row.filled_cells() * 3 {
        return Some("units or notes");
    }
    None
}
