//! Excel workbooks.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};

use calamine::{DataRef, ExcelDateTime, Reader, SheetVisible, Xlsx};
use catchword_rules::{limits, pattern};
use rust_xlsxwriter::{Format as Style, Workbook, XlsxError};

use super::{Row, preamble, rows};
use crate::Format;
use crate::folder::Beside;
use crate::reader::{Halt, Sink};

/// A workbook's distinct texts are all held in memory while it is read.
const MOST_TEXT_BYTES: usize = 250 << 20;
/// A record within its limits takes less than this, even with markup and escapes.
const MOST_ROW_BYTES: usize = 7 * limits::RECORD_BYTES;
/// Excel's limit is 32,767 UTF-16 units, and an escaped control character takes seven.
pub(super) const MOST_CELL_BYTES: usize = 32_000;
/// Excel's number formats have at most 255 characters, and Rust cannot pad to just any width.
const MOST_NUMBER_FORMAT_BYTES: usize = 4 * 255;

fn damaged(error: impl std::fmt::Display) -> Halt {
    Halt::broken(format!("The workbook is damaged: {error}."))
}

pub(crate) fn read(
    zip: zip::ZipArchive<File>,
    name: &str,
    beside: &Beside,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let mut workbook = open(zip)?;
    let visible =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let sheets: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    // A workbook often starts with a sheet of instructions, so take the one that looks like
    // records.
    let mut scores = Vec::new();
    for sheet in &sheets {
        let top: Vec<Row> = sheet_rows(&mut workbook, sheet)?
            .take(preamble::MOST_PREAMBLE)
            .collect::<Result<_, _>>()?;
        if !top.is_empty() {
            scores.push((
                sheet,
                top.iter().map(|(_, cells)| preamble::known_headings(cells, sink.options)).max(),
            ));
        }
    }
    let best = scores.iter().rev().max_by_key(|(_, known)| known.map(|known| known.min(2)));
    let Some(&(chosen, _)) = best else {
        return Err(Halt::Foreign("The workbook is empty.".to_owned()));
    };
    if scores.len() > 1 {
        sink.notice(
            name,
            format!(
                "Only the sheet “{chosen}” was read. Save each other sheet as a file of its own \
                 to import it."
            ),
        )?;
    }
    rows::read(
        sheet_rows(&mut workbook, chosen)?,
        rows::Sheet { name, format: Format::Xlsx, encoding: "UTF-8", beside },
        sink,
    )
}

/// Every row of the first sheet.
pub(crate) fn rows(file: File) -> Result<Vec<Row>, Halt> {
    let mut workbook = open(zip::ZipArchive::new(file).map_err(damaged)?)?;
    let first = workbook.sheet_names().into_iter().next().unwrap_or_default();
    sheet_rows(&mut workbook, &first)?.collect()
}

fn open(mut zip: zip::ZipArchive<File>) -> Result<Xlsx<BufReader<File>>, Halt> {
    for index in 0..zip.len() {
        let part = zip.by_index(index).map_err(damaged)?;
        let name = part.enclosed_name().unwrap_or_default();
        if name.extension().is_some_and(|ending| ending == "xml" || ending == "rels") {
            check_part(part, name.starts_with("xl/worksheets"))?;
        }
    }
    Xlsx::new(BufReader::new(zip.into_inner())).map_err(damaged)
}

/// Refuses a part that would not fit in memory: a sheet is held a row at a time, and any other
/// part whole. The sizes that a zip gives are only claims, hence the reading.
fn check_part(part: impl Read, is_sheet: bool) -> Result<(), Halt> {
    let (mut part, mut held) = (BufReader::with_capacity(1 << 16, part), 0);
    loop {
        let bytes = part.fill_buf().map_err(damaged)?;
        let length = bytes.len();
        if length == 0 {
            return Ok(());
        }
        let ends_row = is_sheet && memchr::memmem::find(bytes, b"row>").is_some();
        held = if ends_row { 0 } else { held + length };
        if is_sheet && held > MOST_ROW_BYTES {
            return Err(Halt::broken(limits::Exceeded::Bytes));
        } else if held > MOST_TEXT_BYTES {
            return Err(Halt::broken(
                "The workbook holds more than the limit of 250 MB of text. Save it as CSV.",
            ));
        }
        part.consume(length);
    }
}

fn sheet_rows<'a>(
    workbook: &'a mut Xlsx<BufReader<File>>,
    sheet: &str,
) -> Result<impl Iterator<Item = Result<Row, Halt>> + use<'a>, Halt> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut row, mut is_over): (Option<Row>, _) = (None, false);
    Ok(std::iter::from_fn(move || {
        while !is_over {
            let (cell, style) = match cells.next_cell_with_style_id() {
                Ok(Some(next)) => next,
                Ok(None) => break,
                Err(error) => {
                    is_over = true;
                    return Some(Err(damaged(error)));
                }
            };
            let shown_as = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let text = text_of(cell.get_value(), shown_as.map_or("", |format| &format.format_code));
            let (number, column) =
                (u64::from(cell.get_position().0) + 1, cell.get_position().1 as usize);
            if text.is_empty() || column > 16_384 {
                continue;
            }
            let finished = row.take_if(|(current, _)| *current != number);
            let (_, texts) = row.get_or_insert((number, Vec::new()));
            texts.resize(texts.len().max(column + 1), String::new());
            texts[column] = text;
            if let Some(finished) = finished {
                return Some(Ok(finished));
            }
        }
        is_over = true;
        row.take().map(Ok)
    }))
}

/// The cell as its owner sees it, except that dates are written year first.
fn text_of(value: &DataRef, shown_as: &str) -> String {
    let shown_as = if shown_as.len() > MOST_NUMBER_FORMAT_BYTES { "" } else { shown_as };
    let number = |number: f64| match pattern!(r"^(0+)(?:\.(0+))?$").captures(shown_as) {
        // A format of 00000 keeps the zeros of 00071.
        Some(zeros) if number.fract() == 0.0 || zeros.get(2).is_some() => {
            let places = zeros.get(2).map_or(0, |places| places.len());
            let exact = number.to_string();
            let padded = format!("{number:0width$.places$}", width = shown_as.len());
            if padded.parse() == Ok(number) { padded } else { exact }
        }
        // Excel shows 15 digits, so 0.1 + 0.2 is 0.3.
        _ => format!("{number:.14e}").parse().unwrap_or(number).to_string(),
    };
    match value {
        DataRef::Int(whole) => number(*whole as f64),
        DataRef::Float(real) => number(*real),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => if *truth { "True" } else { "False" }.to_owned(),
        DataRef::DateTime(moment) => date_text(moment, &shown_as.to_lowercase()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn date_text(moment: &ExcelDateTime, shown_as: &str) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as i64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    // Excel's calendar ends with the year 9999.
    if moment.as_f64() >= 2_958_466.0 {
        return moment.as_f64().to_string();
    }
    match moment.to_ymd_hms_milli() {
        // Excel makes "1985-03" the first of March, and shows it without the day.
        (year, month, 1, 0, 0, 0, _) if shown_as.contains('m') && !shown_as.contains('d') => {
            format!("{year:04}-{month:02}")
        }
        (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
    }
}

pub(super) fn text_style() -> Style {
    Style::new().set_num_format("@")
}

/// Writes rows, the first being the headings, with every cell as text.
pub(super) fn write(
    out: &mut dyn Write,
    rows: impl Iterator<Item = io::Result<Vec<String>>>,
) -> io::Result<()> {
    let too_large = |error| match error {
        XlsxError::RowColumnLimitError => io::Error::other(
            "Excel holds 1,048,575 records and 16,384 columns at most. Export as CSV.",
        ),
        other => io::Error::other(other),
    };
    let mut workbook = Workbook::new();
    let (text, heading) = (text_style(), text_style().set_bold());
    let sheet = workbook.add_worksheet_with_constant_memory().map_err(too_large)?;
    sheet.set_name("Records").and_then(|sheet| sheet.set_freeze_panes(1, 0)).map_err(too_large)?;
    for (cells, row) in rows.zip(0..) {
        for (cell, column) in cells?.iter().zip(0..=u16::MAX) {
            if row == 0 {
                sheet
                    .set_column_width(column, 28)
                    .and_then(|sheet| sheet.set_column_format(column, &text))
                    .map_err(too_large)?;
            }
            if !cell.is_empty() {
                sheet
                    .write_string_with_format(
                        row,
                        column,
                        cell,
                        if row == 0 { &heading } else { &text },
                    )
                    .map_err(too_large)?;
            }
        }
    }
    let mut file = tempfile::tempfile()?;
    workbook.save_to_writer(&mut file).map_err(too_large)?;
    io::Seek::rewind(&mut file)?;
    io::copy(&mut file, out).map(drop)
}
