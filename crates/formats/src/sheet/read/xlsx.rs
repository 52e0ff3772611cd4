//! The rows of Excel workbooks.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::sync::LazyLock;

use calamine::{Reader, Xlsx, XlsxCellReader};
use catchword_rules::limits;
use regex::bytes::Regex;
use zip::ZipArchive;

use super::marks::Marks;
use super::workbook::{self, Rows, Workbook, damaged};
use super::xlsx_cell::text_of;
use super::xlsx_marks::marks_of;
use crate::attachment::AttachmentFolder;
use crate::read_error::ReadError;
use crate::sheet::row::SheetRow;
use crate::sink::Sink;

/// A workbook's distinct texts are all held in memory while it is read.
const MOST_TEXT_BYTES: usize = 250 << 20;
/// A record within its limits takes less than this, even with markup and escapes.
const MOST_ROW_BYTES: usize = 7 * limits::RECORD_BYTES;
/// Excel has no more. A damaged file may claim a column far beyond, which would fill memory.
const MOST_COLUMNS: usize = 16_384;

/// What merged cells, links, hidden rows or columns, and formulas leave in a worksheet's XML.
static SIGN_OF_MARKS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"mergeCell|hyperlink|hidden=["'][1t]|[<:]f[ >/]"#).expect("a valid pattern")
});
/// No sign is longer.
const SIGN_BYTES: usize = 10;

/// Both readers share one file, so only one is used at a time.
struct XlsxWorkbook {
    cells: Xlsx<BufReader<File>>,
    zip: ZipArchive<File>,
    file: File,
    /// Without any, a worksheet need not be parsed twice.
    may_have_marks: bool,
}

impl Workbook for XlsxWorkbook {
    fn sheets(&self) -> Vec<calamine::Sheet> {
        self.cells.sheets_metadata().to_vec()
    }

    fn rows(&mut self, sheet: &str) -> Result<Rows<'_>, ReadError> {
        Ok(Box::new(WorksheetRows::new(&mut self.cells, sheet)?))
    }

    fn marks(&mut self, sheet: &str) -> Result<Marks, ReadError> {
        if !self.may_have_marks {
            return Ok(Marks::default());
        }
        // The reader of cells has a buffer, which is right only where it left the file.
        let position = self.file.stream_position()?;
        let marks = marks_of(sheet, &mut self.zip);
        self.file.seek(SeekFrom::Start(position))?;
        marks
    }
}

pub(crate) fn read(
    zip: ZipArchive<File>,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    workbook::read(&mut open(zip)?, name, attachments, sink)
}

pub(crate) fn first_worksheet_rows(file: File) -> Result<Vec<SheetRow>, ReadError> {
    let mut workbook = open(ZipArchive::new(file).map_err(damaged)?)?.cells;
    let first = workbook
        .sheet_names()
        .into_iter()
        .next()
        .unwrap_or_default();
    WorksheetRows::new(&mut workbook, &first)?.collect()
}

fn open(mut zip: ZipArchive<File>) -> Result<XlsxWorkbook, ReadError> {
    let mut may_have_marks = false;
    for index in 0..zip.len() {
        let mut part = zip.by_index(index).map_err(damaged)?;
        let path = part.enclosed_name().unwrap_or_default();
        if !path
            .extension()
            .is_some_and(|extension| extension == "xml" || extension == "rels")
        {
            continue;
        }
        let held = if path.starts_with("xl/worksheets") {
            Held::ByRow
        } else {
            Held::Whole
        };
        may_have_marks |= check_size(&mut part, held)?;
    }
    let file = zip.into_inner();
    Ok(XlsxWorkbook {
        zip: ZipArchive::new(file.try_clone()?).map_err(damaged)?,
        file: file.try_clone()?,
        cells: Xlsx::new(BufReader::new(file)).map_err(damaged)?,
        may_have_marks,
    })
}

/// How much of a part of a workbook is in memory at once while it is read.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    ByRow,
    Whole,
}

/// Refuses a part that would not fit in memory. The sizes that a zip gives are only claims, hence
/// the reading. Returns whether it is a worksheet that may have marks.
fn check_size(part: &mut dyn Read, held: Held) -> Result<bool, ReadError> {
    let mut part = BufReader::with_capacity(1 << 16, part);
    let mut held_bytes = 0;
    let mut has_marks = false;
    // The end of one block and the start of the next, since a sign may straddle them.
    let mut seam = Vec::new();
    loop {
        let block = part.fill_buf().map_err(damaged)?;
        let length = block.len();
        if length == 0 {
            return Ok(has_marks);
        }
        if held == Held::ByRow && !has_marks {
            seam.extend(block.iter().take(SIGN_BYTES));
            has_marks = SIGN_OF_MARKS.is_match(&seam) || SIGN_OF_MARKS.is_match(block);
            seam = block[length.saturating_sub(SIGN_BYTES)..].to_vec();
        }
        let ends_row = held == Held::ByRow && memchr::memmem::find(block, b"row>").is_some();
        held_bytes = if ends_row { 0 } else { held_bytes + length };
        if held == Held::ByRow && held_bytes > MOST_ROW_BYTES {
            return Err(ReadError::unreadable(limits::LimitExceeded::Bytes));
        }
        if held_bytes > MOST_TEXT_BYTES {
            return Err(ReadError::unreadable(
                "The workbook holds more than the limit of 250 MB of text. Save it as CSV.",
            ));
        }
        part.consume(length);
    }
}

/// Gathers a stream of cells into rows. Rows with no text are passed over.
struct WorksheetRows<'a> {
    cells: XlsxCellReader<'a, BufReader<File>>,
    unfinished: Option<SheetRow>,
    is_over: bool,
}

impl<'a> WorksheetRows<'a> {
    fn new(workbook: &'a mut Xlsx<BufReader<File>>, worksheet: &str) -> Result<Self, ReadError> {
        let cells = workbook
            .worksheet_cells_reader(worksheet)
            .map_err(damaged)?;
        Ok(Self {
            cells,
            unfinished: None,
            is_over: false,
        })
    }

    /// Reads on until a cell of another row shows that one is finished. None when cells run out.
    fn next_finished_row(&mut self) -> Result<Option<SheetRow>, ReadError> {
        while let Some((cell, style_id)) = self.cells.next_cell_with_style_id().map_err(damaged)? {
            let text = text_of(cell.get_value(), self.number_format(style_id));
            let (row_index, column) = cell.get_position();
            let column = column as usize;
            if text.is_empty() || column > MOST_COLUMNS {
                continue;
            }
            let number = u64::from(row_index) + 1;
            let finished = self.unfinished.take_if(|row| row.number != number);
            let row = self
                .unfinished
                .get_or_insert_with(|| SheetRow::new(number, Vec::new()));
            if matches!(cell.get_value(), calamine::DataRef::Error(_)) {
                row.unread.push(column);
            }
            row.set_cell(column, text);
            if finished.is_some() {
                return Ok(finished);
            }
        }
        Ok(None)
    }

    /// Such as `m/d/yy`. Empty for a style that has none.
    fn number_format(&self, style_id: usize) -> &str {
        let style = self.cells.styles().get(style_id);
        match style.and_then(|style| style.number_format.as_ref()) {
            Some(format) => &format.format_code,
            None => "",
        }
    }
}

impl Iterator for WorksheetRows<'_> {
    type Item = Result<SheetRow, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if !self.is_over {
            let next = self.next_finished_row().transpose();
            self.is_over = !matches!(next, Some(Ok(_)));
            if next.is_some() {
                return next;
            }
        }
        self.unfinished.take().map(Ok)
    }
}
