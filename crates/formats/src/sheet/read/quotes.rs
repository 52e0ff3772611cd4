//! Mending the quotation marks of CSV that was typed by hand, before it is cut into cells.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

/// A longer line is passed on in pieces, unmended.
const MOST_LINE_BYTES: u64 = 1 << 20;

/// Takes away spaces before a quoted cell, and keeps marks that do not wrap a whole cell as text.
/// Well-formed CSV passes through as it is.
pub(super) struct QuoteMender<R> {
    source: R,
    delimiter: u8,
    is_in_quotes: bool,
    /// Set for good by a line that is too long, after which a cell's start is not known.
    is_off: bool,
    mended: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> QuoteMender<R> {
    pub(super) fn new(source: R, delimiter: u8) -> Self {
        Self {
            source,
            delimiter,
            is_in_quotes: false,
            is_off: delimiter == b'\t',
            mended: io::Cursor::default(),
        }
    }

    fn is_boundary(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\r' || byte == b'\n'
    }

    fn cell_end(&self, line: &[u8], from: usize) -> usize {
        memchr::memchr3(self.delimiter, b'\r', b'\n', &line[from..])
            .map_or(line.len(), |at| from + at)
    }

    fn mend(&mut self, line: &[u8]) -> Vec<u8> {
        let mut mended = Vec::with_capacity(line.len());
        let mut start = 0;
        while start < line.len() {
            let (cell, end) = self.cell_at(line, start);
            mended.extend_from_slice(&cell);
            mended.extend(line.get(end).filter(|&&byte| self.is_boundary(byte)));
            start = end + 1;
        }
        mended
    }

    /// The cell as it should be written, and the position of its end.
    fn cell_at<'a>(&mut self, line: &'a [u8], start: usize) -> (Cow<'a, [u8]>, usize) {
        let is_continued = self.is_in_quotes;
        let mut opening = start;
        if !is_continued {
            opening += line[start..]
                .iter()
                .take_while(|&&byte| byte == b' ')
                .count();
            if line.get(opening) != Some(&b'"') {
                let end = self.cell_end(line, start);
                return (line[start..end].into(), end);
            }
        }
        let closing = closing_mark(line, opening + usize::from(!is_continued));
        self.is_in_quotes = closing.is_none();
        let Some(closing) = closing else {
            return (line[opening..].into(), line.len());
        };
        let end = self.cell_end(line, closing + 1);
        if is_continued || line[closing + 1..end].trim_ascii().is_empty() {
            return (line[opening..end].into(), end);
        }
        let text = String::from_utf8_lossy(&line[opening..end]);
        (
            format!("\"{}\"", text.replace('"', "\"\""))
                .into_bytes()
                .into(),
            end,
        )
    }
}

/// The first mark that is not doubled.
fn closing_mark(line: &[u8], mut from: usize) -> Option<usize> {
    loop {
        let mark = from + memchr::memchr(b'"', &line[from..])?;
        if line.get(mark + 1) != Some(&b'"') {
            return Some(mark);
        }
        from = mark + 2;
    }
}

impl<R: BufRead> Read for QuoteMender<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.mended.read(buffer)?;
        if count > 0 {
            return Ok(count);
        }
        if self.is_off {
            return self.source.read(buffer);
        }
        let mut line = Vec::new();
        let length = (&mut self.source)
            .take(MOST_LINE_BYTES)
            .read_until(b'\n', &mut line)?;
        self.is_off = length as u64 == MOST_LINE_BYTES;
        if !self.is_off && line.contains(&b'"') {
            line = self.mend(&line);
        }
        self.mended = io::Cursor::new(line);
        self.mended.read(buffer)
    }
}
