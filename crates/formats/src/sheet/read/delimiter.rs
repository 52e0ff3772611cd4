//! Telling how a text file marks off its cells.

use std::io::{self, Read};

use csv::{ReaderBuilder, StringRecord};

use crate::encoding::TextFile;

/// Takes every line as a row, whatever its length.
pub(super) fn csv_reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    builder
}

/// The delimiter in a first line such as `sep=;`, which Excel understands.
pub(super) fn declared(start: &str) -> Option<u8> {
    start
        .trim_start_matches('"')
        .strip_prefix("sep=")?
        .bytes()
        .next()
}

pub(super) fn likeliest(start: &str, is_heading: &dyn Fn(&str) -> bool) -> u8 {
    let mut candidates = vec![b',', b';', b'\t'];
    // A bar separates values inside a cell, so it is a delimiter only where the headings have one.
    let first_line = start.lines().next().unwrap_or_default();
    if first_line.contains('|') && !first_line.contains("||") {
        candidates.push(b'|');
    }
    let best = candidates
        .into_iter()
        .max_by_key(|&delimiter| DelimiterScore::of(delimiter, start, is_heading));
    best.unwrap_or(b',')
}

/// How well a delimiter cuts up the top of a file. Each member only breaks ties in the one above.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DelimiterScore {
    known_headings: usize,
    /// The delimiters in those rows that are as wide as the next.
    evenness: usize,
    is_comma: bool,
}

impl DelimiterScore {
    fn of(delimiter: u8, start: &str, is_heading: &dyn Fn(&str) -> bool) -> Self {
        let records = csv_reader(delimiter)
            .from_reader(start.as_bytes())
            .into_records();
        let rows: Vec<StringRecord> = records.map_while(Result::ok).take(20).collect();
        let headings_by_row = rows
            .iter()
            .take(8)
            .map(|row| count_headings(row, is_heading));
        let mut evenness = 0;
        for pair in rows.windows(2) {
            if pair[0].len() == pair[1].len() {
                evenness += pair[0].len().saturating_sub(1);
            }
        }
        Self {
            known_headings: headings_by_row.max().unwrap_or(0),
            evenness,
            is_comma: delimiter == b',',
        }
    }
}

/// A cell with another delimiter in it does not count, since headings are matched loosely.
fn count_headings(row: &StringRecord, is_heading: &dyn Fn(&str) -> bool) -> usize {
    let cells = row.iter().take(200);
    cells
        .filter(|cell| !cell.contains([',', ';', '\t', '|']) && is_heading(cell))
        .count()
}

/// Whether quotation marks in a tab-delimited file wrap cells, as spreadsheets write them, or are
/// plain text, as CONTENTdm writes them. One mark that a spreadsheet could not have written
/// decides.
pub(super) fn tabs_are_quoted(text: &TextFile, start: &str) -> io::Result<bool> {
    let mut clues = QuotingClues::default();
    let mut position = CellPosition::Start;
    for byte in text.reader()?.bytes() {
        match clues.advance(position, byte?) {
            Some(next) => position = next,
            None => return Ok(false),
        }
    }
    if matches!(position, CellPosition::Quoted) {
        return Ok(false);
    }
    if start.contains("CONTENTdm") {
        // Had a spreadsheet saved it again, it would have no bare quotation marks or commas.
        return Ok(!clues.has_bare_quote && (clues.has_needed_quotes || !clues.has_bare_comma));
    }
    Ok(clues.has_needed_quotes || !clues.has_bare_quote)
}

/// Where a byte is, supposing that the file does quote its cells.
#[derive(Clone, Copy)]
enum CellPosition {
    Start,
    Bare,
    Quoted,
    AfterQuote,
}

#[derive(Default)]
struct QuotingClues {
    /// Some quoted cell holds a tab, a line break or a doubled quotation mark.
    has_needed_quotes: bool,
    has_bare_comma: bool,
    has_bare_quote: bool,
}

impl QuotingClues {
    /// The position after this byte. None if a spreadsheet could not have written it here.
    fn advance(&mut self, position: CellPosition, byte: u8) -> Option<CellPosition> {
        use CellPosition::{AfterQuote, Bare, Quoted, Start};

        let ends_cell = matches!(byte, b'\t' | b'\r' | b'\n');
        match (position, byte) {
            (Start, b'"') => Some(Quoted),
            (Start | Bare | AfterQuote, _) if ends_cell => Some(Start),
            (Start | Bare, _) => {
                self.has_bare_comma |= byte == b',';
                self.has_bare_quote |= byte == b'"';
                Some(Bare)
            }
            (Quoted, b'"') => Some(AfterQuote),
            (Quoted, _) => {
                self.has_needed_quotes |= ends_cell;
                Some(Quoted)
            }
            (AfterQuote, b'"') => {
                self.has_needed_quotes = true;
                Some(Quoted)
            }
            (AfterQuote, _) => None,
        }
    }
}
