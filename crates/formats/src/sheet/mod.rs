//! Spreadsheets: Catchword's own, DSpace's batch CSV and CONTENTdm's tab-delimited export.

mod blank;
pub mod cell;
mod compound;
mod coverage;
mod delimited;
mod heading;
mod preamble;
mod rows;
mod table;
mod xlsx;

pub use blank::blank_workbook;
pub use coverage::Coverage;
pub(crate) use coverage::add_constants;
pub(crate) use delimited::{read as read_delimited, rows as delimited_rows};
pub use heading::{Column, parse_constant, targets, write_constants};
pub(crate) use table::{DSPACE_ARK, Table, kept_dspace_values};
pub(crate) use xlsx::{read as read_xlsx, rows as xlsx_rows};

/// A row's number in its sheet, and its cells.
pub(crate) type Row = (u64, Vec<String>);

/// Ends the heading of a column that carries on the one before, past Excel's limit on a cell.
const CONTINUED: &str = " (continued)";
