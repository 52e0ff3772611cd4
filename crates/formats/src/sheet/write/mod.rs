//! Writing spreadsheets.
//!
//! `native`, `dspace` and `contentdm` each lay a record out as cells of a `SpooledTable`. Once the
//! last record is in, `delimited` or `xlsx` writes that table to the file.

mod contentdm;
mod contentdm_zip;
mod delimited;
mod dspace;
mod native;
mod table;
mod xlsx;

use std::io::{self, Write};

use catchword_rules::Vocabularies;

use crate::format::Format;
use crate::outgoing::Outgoing;
use crate::summary::ExportSummary;
use crate::writer::{ExportOptions, Output, RecordWriter};
use contentdm::FileNames;
pub(crate) use contentdm_zip::ContentdmZipWriter;
use delimited::DelimitedStyle;
use dspace::DspaceColumns;
use native::NativeColumns;
use table::SpooledTable;
pub(super) use xlsx::{set_up_column, set_up_records_sheet};

pub(crate) struct SheetWriter<'a> {
    out: Output<'a>,
    format: Format,
    is_raw: bool,
    table: SpooledTable,
    native_columns: NativeColumns,
    dspace_columns: DspaceColumns,
    file_names: FileNames,
}

impl<'a> SheetWriter<'a> {
    pub(crate) fn new(
        out: Output<'a>,
        format: Format,
        options: &ExportOptions,
    ) -> io::Result<Self> {
        Ok(Self {
            out,
            format,
            is_raw: options.raw,
            table: SpooledTable::new()?,
            native_columns: NativeColumns::default(),
            dspace_columns: DspaceColumns::default(),
            file_names: FileNames::default(),
        })
    }
}

impl RecordWriter for SheetWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let table = &mut self.table;
        let left_out = &mut summary.left_out;
        match self.format {
            Format::Dspace => self
                .dspace_columns
                .add_cells(table, record, vocabularies, left_out),
            Format::Contentdm => {
                contentdm::add_cells(table, record, vocabularies, left_out);
                self.file_names.name_row(table, record, left_out);
            }
            _ => self.native_columns.add_cells(table, record, vocabularies),
        }
        table.end_row()
    }

    fn finish(mut self: Box<Self>, summary: &mut ExportSummary) -> io::Result<()> {
        self.dspace_columns.report(summary);
        if self.format == Format::Xlsx {
            xlsx::write(&mut self.out, self.table)?;
        } else {
            let style = DelimitedStyle {
                format: self.format,
                is_raw: self.is_raw,
            };
            summary.guarded = delimited::write(&mut self.out, self.table, style)?;
        }
        self.out.flush()
    }
}
