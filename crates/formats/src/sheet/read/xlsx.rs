//! The rows of Excel workbooks.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};

use calamine::{Reader, SheetVisible, Xlsx, XlsxCellReader};
use catchword_rules::limits;
use zip::ZipArchive;

use super::preamble::{MOST_PREAMBLE_ROWS, known_headings};
use super::rows;
use super::sheet::SheetFile;
use super::xlsx_cell::text_of;
use crate::attachment::AttachmentFolder;
use crate::format::Format;
use crate::read_error::ReadError;
use crate::read_options::ReadOptions;
use crate::sheet::row::SheetRow;
use crate::sink::Sink;

/// A workbook's distinct texts are all held in memory while it is read.
const MOST_TEXT_BYTES: usize = 250 << 20;
/// A record within its limits takes less than this, even with markup and escapes.
const MOST_ROW_BYTES: usize = 7 * limits::RECORD_BYTES;
/// Excel has no more. A damaged file may claim a column far beyond, which would fill memory.
const MOST_COLUMNS: usize = 16_384;

type Workbook = Xlsx<BufReader<File>>;

pub(crate) fn read(
    zip: ZipArchive<File>,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let mut workbook = open(zip)?;
    let candidates = filled_worksheets(&mut workbook, sink.options)?;
    // A workbook often starts with a sheet of instructions, so take the first that looks like
    // records. Two known headings are as good as any more.
    let best = candidates
        .iter()
        .rev()
        .max_by_key(|worksheet| worksheet.known_headings.min(2));
    let Some(chosen) = best else {
        return Err(ReadError::not_records("The workbook is empty."));
    };
    if candidates.len() > 1 {
        let notice = format!(
            "Only the sheet “{}” was read. Save each other sheet as a file of its own to \
             import it.",
            chosen.name
        );
        sink.notice(name, &notice)?;
    }
    let file = SheetFile {
        name,
        format: Format::Xlsx,
        encoding: "UTF-8",
        attachments,
    };
    rows::read(
        &mut WorksheetRows::new(&mut workbook, &chosen.name)?,
        file,
        sink,
    )
}

pub(crate) fn first_worksheet_rows(file: File) -> Result<Vec<SheetRow>, ReadError> {
    let mut workbook = open(ZipArchive::new(file).map_err(damaged)?)?;
    let first = workbook
        .sheet_names()
        .into_iter()
        .next()
        .unwrap_or_default();
    WorksheetRows::new(&mut workbook, &first)?.collect()
}

fn damaged(error: impl Display) -> ReadError {
    ReadError::unreadable(format!("The workbook is damaged: {error}."))
}

fn open(mut zip: ZipArchive<File>) -> Result<Workbook, ReadError> {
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
        check_size(&mut part, held)?;
    }
    Xlsx::new(BufReader::new(zip.into_inner())).map_err(damaged)
}

/// How much of a part of a workbook is in memory at once while it is read.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    ByRow,
    Whole,
}

/// Refuses a part that would not fit in memory. The sizes that a zip gives are only claims, hence
/// the reading.
fn check_size(part: &mut dyn Read, held: Held) -> Result<(), ReadError> {
    let mut part = BufReader::with_capacity(1 << 16, part);
    let mut held_bytes = 0;
    loop {
        let block = part.fill_buf().map_err(damaged)?;
        let length = block.len();
        if length == 0 {
            return Ok(());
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

struct FilledWorksheet {
    name: String,
    /// The most that any of its top rows has.
    known_headings: usize,
}

/// The visible worksheets that have anything in them.
fn filled_worksheets(
    workbook: &mut Workbook,
    options: &ReadOptions,
) -> Result<Vec<FilledWorksheet>, ReadError> {
    let mut worksheets = workbook.sheets_metadata().to_vec();
    worksheets.retain(|worksheet| worksheet.visible == SheetVisible::Visible);
    let mut filled = Vec::new();
    for worksheet in worksheets {
        let top = WorksheetRows::new(workbook, &worksheet.name)?.take(MOST_PREAMBLE_ROWS);
        let top: Vec<SheetRow> = top.collect::<Result<_, _>>()?;
        if let Some(known_headings) = top.iter().map(|row| known_headings(row, options)).max() {
            filled.push(FilledWorksheet {
                name: worksheet.name,
                known_headings,
            });
        }
    }
    Ok(filled)
}

/// Gathers a stream of cells into rows. Rows with no text are passed over.
struct WorksheetRows<'a> {
    cells: XlsxCellReader<'a, BufReader<File>>,
    unfinished: Option<SheetRow>,
    is_over: bool,
}

impl<'a> WorksheetRows<'a> {
    fn new(workbook: &'a mut Workbook, worksheet: &str) -> Result<Self, ReadError> {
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
            let row = self.unfinished.get_or_insert(SheetRow {
                number,
                cells: Vec::new(),
            });
            if row.cells.len() <= column {
                row.cells.resize(column + 1, String::new());
            }
            row.cells[column] = text;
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
