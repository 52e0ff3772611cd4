//! Reading spreadsheets.
//!
//! `delimited` and `xlsx` turn a file into rows of text. From there on all kinds are read alike:
//! `rows` finds the headings, `plan` says what each column means, and `record` reads each row.

mod attachments;
mod compound;
mod delimited;
mod delimiter;
mod fields;
mod plan;
mod preamble;
mod record;
mod rows;
mod sheet;
mod xlsx;
mod xlsx_cell;

pub(crate) use delimited::{DelimitedRows, read as read_delimited};
pub(crate) use xlsx::{first_worksheet_rows, read as read_xlsx};
