//! Going through a sheet's rows: finding its headings, and sending on what is below them.

use catchword_rules::withheld;
use catchword_rules::{Meaning, pattern};

use super::attachments::FileColumns;
use super::column_notices::describe_columns;
use super::compound::CompoundFinder;
use super::notices::{Oddities, Oddity};
use super::plan::ColumnPlan;
use super::preamble::{MOST_PREAMBLE_ROWS, find_heading_row, is_fence};
use super::record::RowReader;
use super::sheet::{Origin, Sheet, SheetFile};
use crate::dspace::without_authority;
use crate::incoming::{ReadEvent, SourceFile};
use crate::layout::SheetLayout;
use crate::read_error::ReadError;
use crate::sheet::cell;
use crate::sheet::guess::{Topic, topic_of};
use crate::sheet::heading::{Heading, HeadingSyntax};
use crate::sheet::row::{SheetRow, cell_at};
use crate::sink::Sink;

/// Guesses go by this many rows, or by fewer if they are large.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_BYTES: usize = 4 << 20;
/// What spreadsheet programs show for a formula that failed.
const FORMULA_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
];

/// An error among the rows ends the sheet. The rows before it are still read.
pub(super) fn read(
    rows: &mut dyn Iterator<Item = Result<SheetRow, ReadError>>,
    file: SheetFile,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let mut rows = rows
        .filter(|row| row.as_ref().map_or(true, |row| row.filled_cells() > 0))
        .peekable();
    let mut oddities = Oddities::default();
    let mut top = Vec::new();
    while let Some(Ok(row)) = rows.next_if(|row| row.is_ok() && top.len() < MOST_PREAMBLE_ROWS) {
        if is_fence(&row) {
            oddities.add(Oddity::Fence, row.number, None);
        } else {
            top.push(row);
        }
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

    let mut sheet = Sheet::new(file, &top[heading_index].cells, sink.options);
    let mut first_rows = top.split_off(heading_index + 1);
    let mut bytes = 0;
    while let Some(Ok(row)) =
        rows.next_if(|row| row.is_ok() && first_rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES)
    {
        bytes += row
            .cells
            .iter()
            .map(|cell| cell.len() + size_of::<String>())
            .sum::<usize>();
        first_rows.push(row);
    }
    for row in &mut first_rows {
        clean(row, &sheet, &mut oddities);
        if !sheet.repeats_headings(&row.cells) && !is_fence(row) {
            sheet.sample.push(row.cells.clone());
        }
    }
    let mut reader = SheetReader::new(&sheet, oddities);
    announce(&sheet, reader.records.usual_plan(), sink)?;
    let mut below_headings = first_rows.into_iter().map(Ok).chain(rows);
    let outcome = below_headings.try_for_each(|row| reader.read_row(row?, sink));
    if !matches!(outcome, Err(ReadError::Stopped)) {
        reader.finish(sink)?;
    }
    outcome
}

/// Blanks the formulas that failed, and puts addresses in place of links' texts in columns of
/// addresses. A second call changes nothing.
fn clean(row: &mut SheetRow, sheet: &Sheet, oddities: &mut Oddities) {
    let is_exact = sheet.origin == Origin::Catchword || sheet.origin == Origin::Template;
    for (index, cell) in row.cells.iter_mut().enumerate() {
        if !is_exact
            && cell.starts_with('#')
            && FORMULA_ERRORS.contains(&cell.as_str())
            && !row.unread.contains(&index)
        {
            row.unread.push(index);
        }
    }
    for &index in &row.unread {
        if let Some(cell) = row.cells.get_mut(index) {
            cell.clear();
        }
    }
    for (index, address) in std::mem::take(&mut row.links) {
        let heading = cell_at(&sheet.headings, index);
        if cell_at(&row.cells, index)
            .contains(address.trim_start_matches("mailto:").trim_end_matches('/'))
        {
            continue;
        }
        if is_for_addresses(heading, sheet) {
            oddities.add(Oddity::Link, row.number, Some(heading));
            row.set_cell(index, address);
        } else {
            row.links.push((index, address));
        }
    }
}

fn is_for_addresses(heading: &str, sheet: &Sheet) -> bool {
    let options = sheet.options;
    let syntax = HeadingSyntax {
        profile: &options.profile,
        vocabularies: &options.vocabularies,
    };
    if let Heading::Known(target) = syntax.parse(options.mapped_target(heading).unwrap_or(heading))
        && target
            .spec(&options.profile)
            .is_some_and(|spec| spec.means(Meaning::Url))
    {
        return true;
    }
    matches!(
        topic_of(heading),
        Some(Topic::Url | Topic::ItemUrl | Topic::Thumbnail)
    )
}

/// Tells the caller what the sheet is, and where each of its columns will go.
fn announce(sheet: &Sheet, plan: &ColumnPlan, sink: &mut Sink) -> Result<(), ReadError> {
    let columns = plan.as_map(sheet);
    if !sink.is_survey {
        for notice in describe_columns(sheet, plan, &columns) {
            sink.notice(sheet.file.name, &notice)?;
        }
    }
    sink.first_layout.get_or_insert_with(|| SheetLayout {
        columns: plan.layouts(sheet),
        ..sheet.file.layout.clone()
    });
    sink.send(ReadEvent::Opened(SourceFile {
        name: sheet.file.name.to_owned(),
        format: sheet.dialect,
        encoding: sheet.file.encoding,
        columns,
    }))
}

/// The steps that each row below the headings goes through.
struct SheetReader<'a> {
    sheet: &'a Sheet<'a>,
    records: RowReader<'a>,
    files: FileColumns<'a>,
    compounds: CompoundFinder,
    oddities: Oddities,
}

impl<'a> SheetReader<'a> {
    fn new(sheet: &'a Sheet<'a>, oddities: Oddities) -> Self {
        let records = RowReader::new(sheet);
        Self {
            sheet,
            files: FileColumns::new(sheet),
            compounds: CompoundFinder::new(sheet, records.usual_plan()),
            records,
            oddities,
        }
    }

    fn note_oddities(&mut self, row: &SheetRow) {
        let headings = &self.sheet.headings;
        if row.is_hidden {
            self.oddities.add(Oddity::HiddenRow, row.number, None);
        }
        for &index in &row.unread {
            self.oddities
                .add(Oddity::NoValue, row.number, Some(cell_at(headings, index)));
        }
        for (index, text) in row.cells.iter().enumerate() {
            let heading = headings.get(index).map_or("", String::as_str);
            match self.records.usual_plan().meanings.get(index) {
                Some(Heading::Dspace { .. }) if has_authority(text) => {
                    self.oddities
                        .add(Oddity::Authority, row.number, Some(heading));
                }
                None | Some(Heading::Unknown(_))
                    if heading.is_empty() && !text.trim().is_empty() =>
                {
                    self.oddities.add(
                        Oddity::Unheaded,
                        row.number,
                        Some(&format!("column {}", index + 1)),
                    );
                }
                _ => {}
            }
        }
    }

    fn read_row(&mut self, mut row: SheetRow, sink: &mut Sink) -> Result<(), ReadError> {
        if self.sheet.repeats_headings(&row.cells) {
            self.oddities
                .add(Oddity::RepeatedHeadings, row.number, None);
            return Ok(());
        }
        if is_fence(&row) {
            self.oddities.add(Oddity::Fence, row.number, None);
            return Ok(());
        }
        clean(&mut row, self.sheet, &mut self.oddities);
        self.note_oddities(&row);
        if row.filled_cells() == 0 {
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
                if self.sheet.origin != Origin::Catchword && withheld::is_marked(&record.fields) {
                    sink.remarks.count_withheld();
                }
                self.files.attach_to(&mut record);
                self.compounds.push(record, sink)
            }
            Err(problem) => sink.send(ReadEvent::Rejected(problem)),
        }
    }

    fn finish(self, sink: &mut Sink) -> Result<(), ReadError> {
        self.compounds.finish(self.sheet.file.name, sink)?;
        self.oddities.report(self.sheet.file.name, sink)?;
        self.files.report(self.sheet.file.name, sink)
    }
}

fn has_authority(text: &str) -> bool {
    text.contains("::")
        && cell::split(text)
            .iter()
            .any(|value| without_authority(value) != value)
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
