//! XLS and ODS workbooks, which are read whole and so have tighter limits.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::ops::Range;

use calamine::{Data, DataRef, Ods, Reader, Sheets, Xls, XlsError, XlsOptions};
use zip::ZipArchive;

use super::marks::Marks;
use super::workbook::{self, Rows, Workbook, damaged};
use super::xlsx_cell::text_of;
use super::xlsx_marks::attribute;
use crate::attachment::AttachmentFolder;
use crate::read_error::ReadError;
use crate::sheet::row::SheetRow;
use crate::sink::Sink;
use crate::xml::{Element, ElementStream};

const MOST_BYTES: usize = 50 << 20;
/// Counting the blank ones among those that are filled.
const MOST_CELLS: usize = 4_000_000;
const ODS_MEDIA_TYPE: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";

struct WholeWorkbook {
    sheets: Sheets<BufReader<File>>,
    hidden_columns: HashMap<String, Vec<Range<usize>>>,
}

fn too_large() -> ReadError {
    ReadError::unreadable(
        "The workbook is larger than the limit for XLS and ODS of 50 MB or 4,000,000 cells. Save it as .xlsx or .csv.",
    )
}

/// Word's and PowerPoint's old files start alike, and are no records.
pub(crate) fn read_xls(
    file: File,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    if file.metadata()?.len() > MOST_BYTES as u64 {
        return Err(too_large());
    }
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let xls =
        Xls::new_with_options(BufReader::new(file), options).map_err(|error| match error {
            XlsError::CellLimitExceeded { .. } => too_large(),
            XlsError::Password | XlsError::Cfb(_) => ReadError::not_records(
                "This is an old or password-protected Office file. Save it as .xlsx or .csv.",
            ),
            other => damaged(other),
        })?;
    let mut whole = WholeWorkbook {
        sheets: Sheets::Xls(xls),
        hidden_columns: HashMap::new(),
    };
    workbook::read(&mut whole, name, attachments, sink)
}

pub(crate) fn is_ods(zip: &mut ZipArchive<File>) -> bool {
    let mut start = [0; ODS_MEDIA_TYPE.len()];
    zip.by_name("mimetype")
        .is_ok_and(|mut entry| entry.read_exact(&mut start).is_ok())
        && start == ODS_MEDIA_TYPE
}

pub(crate) fn read_ods(
    mut zip: ZipArchive<File>,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let hidden_columns = inspect_ods(&mut zip)?;
    let mut file = zip.into_inner();
    file.rewind()?;
    let sheets = Sheets::Ods(Ods::new(BufReader::new(file)).map_err(damaged)?);
    workbook::read(
        &mut WholeWorkbook {
            sheets,
            hidden_columns,
        },
        name,
        attachments,
        sink,
    )
}

/// Refuses what would not fit in memory, since a few bytes can repeat a cell a billion times.
/// Returns each sheet's hidden columns.
fn inspect_ods(
    zip: &mut ZipArchive<File>,
) -> Result<HashMap<String, Vec<Range<usize>>>, ReadError> {
    let part = zip.by_name("content.xml").map_err(damaged)?;
    let mut xml = String::new();
    part.take(MOST_BYTES as u64 + 1)
        .read_to_string(&mut xml)
        .map_err(damaged)?;
    if xml.len() > MOST_BYTES {
        return Err(too_large());
    }
    let mut hidden = HashMap::new();
    let mut size = TableSize::default();
    for table in xml.split("<table:table ").skip(1) {
        let start_tag = format!(
            "<table {}/>",
            table
                .split('>')
                .next()
                .unwrap_or_default()
                .trim_end_matches('/')
        );
        let start = ElementStream::new(start_tag.as_bytes(), |_| true).next_element()?;
        let name = start
            .as_ref()
            .and_then(|start| attribute(start, "name"))
            .unwrap_or_default();
        let content = format!(
            "<table:table {}</table:table>",
            table.split("</table:table>").next().unwrap_or_default()
        );
        let mut elements = ElementStream::new(content.as_bytes(), |name| {
            matches!(name, "table-row" | "table-column")
        });
        let mut columns = 0..0;
        size.start_table();
        while let Some(element) = elements.next_element()? {
            if element.local_name() == "table-row" {
                size.add_row(&element)?;
                continue;
            }
            columns = columns.end..columns.end + repeats(&element, "number-columns-repeated");
            if attribute(&element, "visibility") == Some("collapse") {
                let own: &mut Vec<_> = hidden.entry(name.to_owned()).or_default();
                own.push(columns.clone());
            }
        }
    }
    Ok(hidden)
}

fn repeats(element: &Element, name: &str) -> usize {
    let count = attribute(element, name).map_or(1, |count| count.parse().unwrap_or(usize::MAX));
    count.min(1 << 20)
}

#[derive(Default)]
struct TableSize {
    earlier_cells: usize,
    cells: usize,
    rows: usize,
    width: usize,
    bytes: usize,
}

impl TableSize {
    fn start_table(&mut self) {
        *self = Self {
            earlier_cells: self.earlier_cells + self.cells,
            bytes: self.bytes,
            ..Self::default()
        };
    }

    fn add_row(&mut self, row: &Element) -> Result<(), ReadError> {
        let row_repeats = repeats(row, "number-rows-repeated");
        self.rows += row_repeats;
        let mut column = 0;
        for cell in &row.children {
            let cell_repeats = repeats(cell, "number-columns-repeated");
            column += cell_repeats;
            if attribute(cell, "value-type")
                .or(attribute(cell, "formula"))
                .is_some()
                || !cell.children.is_empty()
            {
                self.width = self.width.max(column);
                self.cells = self.width.saturating_mul(self.rows);
                self.bytes = self
                    .bytes
                    .saturating_add(text_bytes(cell).saturating_mul(cell_repeats * row_repeats));
            }
        }
        if self.earlier_cells.saturating_add(self.cells) > MOST_CELLS || self.bytes > 5 * MOST_BYTES
        {
            return Err(too_large());
        }
        Ok(())
    }
}

fn text_bytes(element: &Element) -> usize {
    let in_attributes: usize = element
        .attributes
        .iter()
        .map(|(_, value)| value.len())
        .sum();
    let in_children: usize = element.children.iter().map(text_bytes).sum();
    element.text.len() + in_attributes + in_children + repeats(element, "c")
}

impl Workbook for WholeWorkbook {
    fn sheets(&self) -> Vec<calamine::Sheet> {
        self.sheets.sheets_metadata().to_vec()
    }

    fn rows(&mut self, sheet: &str) -> Result<Rows<'_>, ReadError> {
        let range = self.sheets.worksheet_range(sheet).map_err(damaged)?;
        let (first_row, first_column) = range.start().unwrap_or_default();
        let rows = (0..range.height()).map(move |index| {
            let mut cells = vec![String::new(); first_column as usize];
            cells.extend(range[index].iter().map(cell_text));
            SheetRow::new(u64::from(first_row) + index as u64 + 1, cells)
        });
        Ok(Box::new(rows.filter(|row| row.filled_cells() > 0).map(Ok)))
    }

    fn marks(&mut self, sheet: &str) -> Result<Marks, ReadError> {
        let mut marks = Marks::default();
        marks.hidden_columns = self.hidden_columns.remove(sheet).unwrap_or_default();
        if let Sheets::Xls(xls) = &self.sheets {
            for area in xls.merge_cells_by_sheet_name(sheet).map_err(damaged)? {
                let place = (u64::from(area.start.0) + 1, area.start.1 as usize);
                marks.merged.insert(place, u64::from(area.end.0) + 1);
            }
        }
        Ok(marks)
    }
}

fn cell_text(value: &Data) -> String {
    let typed = match value {
        Data::Float(real) => DataRef::Float(*real),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        other => return other.to_string(),
    };
    text_of(&typed, "")
}
