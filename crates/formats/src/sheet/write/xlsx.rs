//! Writing a table as an Excel workbook, with every cell as text.

use std::io::{self, Seek, Write};

use rust_xlsxwriter::{Format as Style, Workbook, Worksheet, XlsxError};

use super::table::SpooledTable;

/// Excel's limit is 32,767 UTF-16 units, and an escaped control character takes seven.
const MOST_CELL_BYTES: usize = 32_000;
/// In characters.
const COLUMN_WIDTH: u8 = 28;

pub(super) fn write(out: &mut dyn Write, table: SpooledTable) -> io::Result<()> {
    let mut table = table.finish(MOST_CELL_BYTES)?;
    let mut workbook = Workbook::new();
    let sheet = workbook
        .add_worksheet_with_constant_memory()
        .map_err(describe_error)?;
    set_up_records_sheet(sheet).map_err(describe_error)?;
    for (heading, column) in table.headings.iter().zip(0..=u16::MAX) {
        set_up_column(sheet, column, heading).map_err(describe_error)?;
    }

    let style = text_style();
    for row in 1.. {
        let Some(cells) = table.next_row()? else {
            break;
        };
        for (cell, column) in cells.iter().zip(0..=u16::MAX) {
            if !cell.is_empty() {
                sheet
                    .write_string_with_format(row, column, cell, &style)
                    .map_err(describe_error)?;
            }
        }
    }

    // The library wants to send its writer to another thread, which `out` does not allow.
    let mut file = tempfile::tempfile()?;
    workbook.save_to_writer(&mut file).map_err(describe_error)?;
    file.rewind()?;
    io::copy(&mut file, out)?;
    Ok(())
}

/// Names the sheet, and keeps its headings in view.
pub(crate) fn set_up_records_sheet(sheet: &mut Worksheet) -> Result<(), XlsxError> {
    sheet.set_name("Records")?.set_freeze_panes(1, 0)?;
    Ok(())
}

/// Writes a heading, and makes the cells below it text.
pub(crate) fn set_up_column(
    sheet: &mut Worksheet,
    column: u16,
    heading: &str,
) -> Result<(), XlsxError> {
    sheet.set_column_width(column, COLUMN_WIDTH)?;
    sheet.set_column_format(column, &text_style())?;
    sheet.write_string_with_format(0, column, heading, &text_style().set_bold())?;
    Ok(())
}

/// Keeps Excel from making `00071` a number, or `1985-03` a date.
fn text_style() -> Style {
    Style::new().set_num_format("@")
}

fn describe_error(error: XlsxError) -> io::Error {
    match error {
        XlsxError::RowColumnLimitError => io::Error::other(
            "Excel holds 1,048,575 records and 16,384 columns at most. Export as CSV.",
        ),
        other => io::Error::other(other),
    }
}
