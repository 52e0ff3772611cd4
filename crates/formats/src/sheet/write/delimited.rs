//! Writing a table as comma- or tab-delimited text.

use std::borrow::Cow;
use std::io::{self, Write};

use csv::{QuoteStyle, Terminator};

use super::table::SpooledTable;
use crate::archive::safe_name;
use crate::format::Format;
use crate::sheet::cell;

#[derive(Clone, Copy)]
pub(super) struct DelimitedStyle {
    pub format: Format,
    /// For another system to load, and so with none of what is only there for Excel's sake.
    pub is_raw: bool,
}

/// Returns how many cells were guarded against running as formulas.
pub(super) fn write(
    out: &mut dyn Write,
    table: SpooledTable,
    style: DelimitedStyle,
) -> io::Result<u64> {
    // Without a byte-order mark Excel takes UTF-8 for a code page, and saves it back garbled.
    let is_for_excel = !style.is_raw && matches!(style.format, Format::Csv | Format::Tsv);
    if is_for_excel && !table.is_ascii() {
        out.write_all("\u{FEFF}".as_bytes())?;
    }
    let mut builder = csv::WriterBuilder::new();
    match style.format {
        Format::Tsv => builder.delimiter(b'\t'),
        Format::Contentdm => builder.delimiter(b'\t').quote_style(QuoteStyle::Never),
        Format::ContentdmZip => builder
            .delimiter(b'\t')
            .quote_style(QuoteStyle::Never)
            .terminator(Terminator::CRLF),
        _ => builder.delimiter(b','),
    };
    let mut writer = builder.from_writer(out);

    let mut table = table.finish(usize::MAX)?;
    if style.format == Format::ContentdmZip {
        // CONTENTdm allows in a heading only what it allows in a file's name.
        table.headings = table
            .headings
            .iter()
            .map(|heading| safe_name(heading))
            .collect();
    }
    let mut guarded = write_row(&mut writer, &table.headings, style)?;
    while let Some(row) = table.next_row()? {
        guarded += write_row(&mut writer, &row, style)?;
    }
    writer.flush()?;
    Ok(guarded)
}

/// Returns how many of its cells were guarded.
fn write_row(
    writer: &mut csv::Writer<&mut dyn Write>,
    cells: &[String],
    style: DelimitedStyle,
) -> io::Result<u64> {
    let mut guarded = 0;
    for text in cells {
        let written = if style.is_raw {
            Cow::from(text)
        } else {
            cell::guard(text)
        };
        if written.len() != text.len() {
            guarded += 1;
        }
        writer.write_field(written.as_bytes())?;
    }
    // With no more fields, this only ends the line.
    writer.write_record(None::<&[u8]>)?;
    Ok(guarded)
}
