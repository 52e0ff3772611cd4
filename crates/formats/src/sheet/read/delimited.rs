//! The rows of comma-, semicolon- and tab-delimited text.

use std::io::{self, Cursor, Read};

use catchword_rules::limits;

use super::delimiter::{self, csv_reader};
use super::quotes::QuoteMender;
use super::rows;
use super::sheet::SheetFile;
use crate::attachment::AttachmentFolder;
use crate::encoding::TextFile;
use crate::format::Format;
use crate::layout::SheetLayout;
use crate::read_error::ReadError;
use crate::sheet::cell;
use crate::sheet::heading::HeadingSyntax;
use crate::sheet::row::SheetRow;
use crate::sink::Sink;

/// Follows the file's last line. If it is not read as a row, a quote swallowed it.
const END_MARK: &str = "\u{1}end";
const MOST_ROW_BYTES: usize = 3 * limits::RECORD_BYTES;
/// Enough for the largest record to have a column for each part of each entry.
const MOST_COLUMNS: usize = 5 * limits::RECORD_ENTRIES;

pub(crate) fn read(
    text: &TextFile,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let options = sink.options;
    let syntax = HeadingSyntax {
        profile: &options.profile,
        vocabularies: &options.vocabularies,
    };
    let mut rows = DelimitedRows::new(text, &|heading| syntax.parse(heading).is_known())?;
    let format = if rows.delimiter == b'\t' {
        Format::Tsv
    } else {
        Format::Csv
    };
    rows::read(
        &mut rows,
        SheetFile {
            name,
            format,
            encoding: text.encoding(),
            attachments,
            layout: SheetLayout::default(),
            hidden_columns: Vec::new(),
        },
        sink,
    )
}

/// Yields each row with any guards against formulas taken off. An error is for the whole file.
pub(crate) struct DelimitedRows<'a> {
    reader: csv::Reader<io::Chain<RowLimit<'a>, Cursor<String>>>,
    delimiter: u8,
    /// Whether the first line is Excel's `sep=;`, which is no row of cells.
    declares_delimiter: bool,
    /// The row that was read last, and its number.
    record: csv::StringRecord,
    number: u64,
}

impl<'a> DelimitedRows<'a> {
    /// `is_heading` helps to tell the delimiter from punctuation.
    pub(crate) fn new(text: &'a TextFile, is_heading: &dyn Fn(&str) -> bool) -> io::Result<Self> {
        let start = text.start()?;
        let declared = delimiter::declared(&start);
        let delimiter = declared.unwrap_or_else(|| delimiter::likeliest(&start, is_heading));
        let is_quoted = delimiter != b'\t' || delimiter::tabs_are_quoted(text, &start)?;

        let content = RowLimit {
            inner: Box::new(QuoteMender::new(text.reader()?, delimiter)),
            row_bytes: 0,
        };
        let source = content.chain(Cursor::new(format!("\n{END_MARK}")));
        Ok(Self {
            reader: csv_reader(delimiter).quoting(is_quoted).from_reader(source),
            delimiter,
            declares_delimiter: declared.is_some(),
            record: csv::StringRecord::new(),
            number: 0,
        })
    }

    fn next_row(&mut self) -> Result<Option<SheetRow>, ReadError> {
        let outcome = self.read_record();
        let number = self.number;
        let has_row = outcome.map_err(|error| {
            ReadError::unreadable(format!("Row {number} cannot be read: {error}"))
        })?;
        if !has_row || self.record.as_slice() == END_MARK {
            return Ok(None);
        }
        if self.record.as_slice().ends_with(END_MARK) {
            return Err(ReadError::unreadable(format!(
                "A quotation mark in row {number} is never closed, so the rest of the file reads \
                 as one cell. Close or remove it."
            )));
        }
        if self.record.len() > MOST_COLUMNS {
            return Err(ReadError::unreadable(format!(
                "Row {number} has more columns than the limit of 50,000. Its line breaks may be \
                 missing."
            )));
        }
        if self.declares_delimiter && number == 1 {
            return Ok(Some(SheetRow::new(number, Vec::new())));
        }
        let cells = self
            .record
            .iter()
            .map(|text| cell::unguard(text).to_owned())
            .collect();
        Ok(Some(SheetRow::new(number, cells)))
    }

    /// Reads into `record`, and moves `number` on even if that fails.
    fn read_record(&mut self) -> csv::Result<bool> {
        let (content, _) = self.reader.get_mut().get_mut();
        content.row_bytes = 0;
        let line_before = self.reader.position().line();
        let outcome = self.reader.read_record(&mut self.record);
        // The reader passes over empty lines, which still count as rows in a spreadsheet.
        let lines = self.reader.position().line() - line_before;
        let breaks_in_cells = self.record.as_slice().matches('\n').count() as u64;
        self.number += lines.saturating_sub(breaks_in_cells).max(1);
        outcome
    }
}

impl Iterator for DelimitedRows<'_> {
    type Item = Result<SheetRow, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().transpose()
    }
}

/// Refuses a row that is too long to be a record, before it is all in memory.
struct RowLimit<'a> {
    inner: Box<dyn Read + 'a>,
    row_bytes: usize,
}

impl Read for RowLimit<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.row_bytes > MOST_ROW_BYTES {
            return Err(io::Error::other(
                "it is larger than a record's limit of 8 MB. A quotation mark in it may never be \
                 closed.",
            ));
        }
        let count = self.inner.read(buffer)?;
        self.row_bytes += count;
        Ok(count)
    }
}
