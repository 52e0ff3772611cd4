//! Spreadsheets: Catchword's own, DSpace's batch CSV and CONTENTdm's tab-delimited export.

mod blank;
pub mod cell;
mod entry_order;
mod guess;
mod heading;
mod mapping;
mod read;
mod roles;
mod row;
mod write;

pub use crate::column_target::ColumnTarget;
pub use crate::coverage::Coverage;
pub use blank::blank_workbook;
pub use mapping::{parse_constant, targets, write_constants};
pub(crate) use read::{
    DelimitedRows, first_worksheet_rows, is_ods, read_delimited, read_ods, read_xls, read_xlsx,
};
pub(crate) use row::SheetRow;
pub(crate) use write::{ContentdmZipWriter, SheetWriter};

// The name under which it was released.
pub use crate::column_target::ColumnTarget as Column;
