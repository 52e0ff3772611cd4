//! Reading spreadsheets.
//!
//! `delimited` and `workbook` turn a file into rows of text. From there on all are read alike:
//! `rows` finds the headings, `plan` says what each column means, and `record` reads each row.

mod attachments;
mod bookkeeping;
mod column_notices;
mod compound;
mod delimited;
mod delimiter;
mod fields;
mod joined;
mod marks;
mod notices;
mod original;
mod parents;
mod plan;
mod preamble;
mod quotes;
mod record;
mod rows;
mod sheet;
mod splitting;
mod visibility;
mod whole_workbook;
mod workbook;
mod xlsx;
mod xlsx_cell;
mod xlsx_marks;

pub(crate) use delimited::{DelimitedRows, read as read_delimited};
pub(crate) use whole_workbook::{is_ods, read_ods, read_xls};
pub(crate) use xlsx::{first_worksheet_rows, read as read_xlsx};
