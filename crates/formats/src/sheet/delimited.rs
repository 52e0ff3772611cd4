//! Comma-, semicolon- and tab-delimited text.

use std::io::{self, BufRead, Read};

use catchword_rules::limits;

use super::heading::Headings;
use super::{Row, cell, rows};
use crate::Format;
use crate::encoding::Text;
use crate::folder::Beside;
use crate::reader::{Halt, Sink};

/// Follows the file's last line. If it is not read as a row, a quote swallowed it.
const END: &str = "\u{1}end";
const MOST_ROW_BYTES: usize = 3 * limits::RECORD_BYTES;
/// Enough for the largest record to have a column for each part of each entry.
const MOST_COLUMNS: usize = 5 * limits::RECORD_ENTRIES;

pub(crate) fn read(text: &Text, name: &str, beside: &Beside, sink: &mut Sink) -> Result<(), Halt> {
    let headings =
        Headings { profile: &sink.options.profile, vocabularies: &sink.options.vocabularies };
    let (delimiter, rows) = rows(text, |heading| headings.parse(heading).1)?;
    let format = if delimiter == b'\t' { Format::Tsv } else { Format::Csv };
    rows::read(rows, rows::Sheet { name, format, encoding: text.encoding(), beside }, sink)
}

/// The delimiter and the rows. `is_heading` helps to tell the delimiter from punctuation.
pub(crate) fn rows(
    text: &Text,
    is_heading: impl Fn(&str) -> bool,
) -> Result<(u8, impl Iterator<Item = Result<Row, Halt>>), Halt> {
    let start = text.start()?;
    let declared =
        start.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let delimiter = declared.unwrap_or_else(|| likeliest_delimiter(&start, is_heading));
    let is_quoted =
        delimiter != b'\t' || tabs_are_quoted(text.reader()?, start.contains("CONTENTdm"))?;
    // The reader passes over empty lines, which still count as rows in a spreadsheet.
    let source = Bounded { inner: text.reader()?, since_break: 0 }
        .chain(io::Cursor::new(format!("\n{END}")));
    let mut reader = builder(delimiter).quoting(is_quoted).from_reader(source);
    let (mut record, mut number, mut line) = (csv::StringRecord::new(), 0, 1);
    let rows = std::iter::from_fn(move || {
        reader.get_mut().get_mut().0.since_break = 0;
        let outcome = reader.read_record(&mut record);
        let inner_breaks = record.as_slice().matches('\n').count() as u64;
        let lines =
            reader.position().line() - std::mem::replace(&mut line, reader.position().line());
        number += lines.saturating_sub(inner_breaks).max(1);
        match outcome {
            Ok(true) if record.as_slice() == END => None,
            Ok(true) if record.as_slice().ends_with(END) => Some(Err(Halt::broken(format!(
                "A quotation mark in row {number} is never closed, so the rest of the file reads \
                 as one cell. Close or remove it."
            )))),
            Ok(true) if record.len() > MOST_COLUMNS => Some(Err(Halt::broken(format!(
                "Row {number} has more columns than the limit of 50,000. Its line breaks may be \
                 missing."
            )))),
            Ok(true) if declared.is_some() && number == 1 => Some(Ok((number, Vec::new()))),
            Ok(true) => Some(Ok((
                number,
                record.iter().map(|text| cell::unguard(text).to_owned()).collect(),
            ))),
            Ok(false) => None,
            Err(error) => Some(Err(Halt::broken(format!("Row {number} cannot be read: {error}")))),
        }
    });
    Ok((delimiter, rows))
}

fn builder(delimiter: u8) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    builder
}

/// The delimiter that yields the most known headings, and then the most even rows.
fn likeliest_delimiter(start: &str, is_heading: impl Fn(&str) -> bool) -> u8 {
    let score = |delimiter: &u8| {
        let rows: Vec<_> = builder(*delimiter)
            .from_reader(start.as_bytes())
            .into_records()
            .map_while(Result::ok)
            .take(20)
            .collect();
        let is_whole = |text: &str| !text.contains([',', ';', '\t', '|']) && is_heading(text);
        let known = rows
            .iter()
            .take(8)
            .map(|row| row.iter().take(200).filter(|text| is_whole(text)).count())
            .max()
            .unwrap_or(0);
        let evenness = rows
            .windows(2)
            .filter(|pair| pair[0].len() == pair[1].len())
            .map(|pair| pair[0].len().saturating_sub(1));
        (known, evenness.sum::<usize>(), *delimiter == b',')
    };
    // A bar separates values inside a cell, so it is a delimiter only where the headings have one.
    let has_bars =
        start.lines().next().is_some_and(|line| line.contains('|') && !line.contains("||"));
    [b',', b';', b'\t']
        .into_iter()
        .chain(has_bars.then_some(b'|'))
        .max_by_key(score)
        .unwrap_or(b',')
}

/// Whether quotation marks in a tab-delimited file wrap cells, as spreadsheets write them, or are
/// plain text, as CONTENTdm writes them. One mark that a spreadsheet could not have written
/// decides.
fn tabs_are_quoted(reader: impl BufRead, is_contentdm: bool) -> io::Result<bool> {
    enum State {
        Start,
        Bare,
        Quoted,
        AfterQuote,
    }
    let (mut state, mut has_evidence, mut has_bare_comma, mut has_bare_quote) =
        (State::Start, false, false, false);
    for byte in reader.bytes() {
        let byte = byte?;
        let ends_cell = matches!(byte, b'\t' | b'\r' | b'\n');
        state = match (state, byte) {
            (State::Start, b'"') => State::Quoted,
            (State::Start | State::Bare | State::AfterQuote, _) if ends_cell => State::Start,
            (State::Start | State::Bare, _) => {
                has_bare_comma |= byte == b',';
                has_bare_quote |= byte == b'"';
                State::Bare
            }
            (State::Quoted, b'"') => State::AfterQuote,
            (State::Quoted, _) => {
                has_evidence |= ends_cell;
                State::Quoted
            }
            (State::AfterQuote, b'"') => {
                has_evidence = true;
                State::Quoted
            }
            (State::AfterQuote, _) => return Ok(false),
        };
    }
    let is_closed = !matches!(state, State::Quoted);
    Ok(is_closed
        && (!has_bare_quote || (has_evidence && !is_contentdm))
        && (has_evidence || !is_contentdm || !has_bare_comma))
}

/// Refuses a row that is too long to be a record, before it is all in memory.
struct Bounded<R> {
    inner: R,
    since_break: usize,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.since_break > MOST_ROW_BYTES {
            return Err(io::Error::other(
                "it is larger than a record's limit of 8 MB. A quotation mark in it may never be \
                 closed.",
            ));
        }
        let count = self.inner.read(buffer)?;
        self.since_break += count;
        Ok(count)
    }
}
