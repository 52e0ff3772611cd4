//! CONTENTdm's tab-delimited files with the stored files beside them, as its Project Client wants.
//!
//! A row names one file, and a folder may hold nothing that its sheet does not name. So records
//! with one file, with none and with several go in different sheets.

use std::io;

use catchword_rules::{Meaning, Vocabularies};

use super::contentdm::{self, FileNames};
use super::delimited::{self, DelimitedStyle};
use super::table::{ColumnRank, SpooledTable};
use crate::archive::ZipStream;
use crate::format::Format;
use crate::outgoing::{FileFacts, Outgoing};
use crate::summary::ExportSummary;
use crate::writer::{FileOpener, Output, RecordWriter, Spool};

pub(crate) struct ContentdmZipWriter<'a> {
    zip: ZipStream<'a>,
    open_file: Option<Box<FileOpener<'a>>>,
    names: FileNames,
    items: Option<SpooledTable>,
    without_files: Option<SpooledTable>,
}

impl<'a> ContentdmZipWriter<'a> {
    pub(crate) fn new(out: Output<'a>, open_file: Option<Box<FileOpener<'a>>>) -> Self {
        Self {
            zip: ZipStream::new(out),
            open_file,
            names: FileNames::default(),
            items: None,
            without_files: None,
        }
    }

    /// Returns the name that it was given.
    fn add_file(&mut self, folder: &str, file: &FileFacts) -> io::Result<String> {
        let name = self.names.claim(&file.name);
        if let Some(open_file) = &self.open_file {
            let path = format!("{folder}/{name}");
            self.zip.add_stored_file(path, file, open_file)?;
        }
        Ok(name)
    }

    /// A folder with a sheet of the same name: a row for the object, and then one for each page.
    fn add_compound_object(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let name = format!("object_{:06}", summary.records);
        let mut table = SpooledTable::new()?;
        contentdm::add_cells(&mut table, record, vocabularies, &mut summary.left_out);
        table.end_row()?;
        let title = record.profile.place_for(Meaning::MainTitle);
        let heading = title.map_or("Title".to_owned(), |place| {
            contentdm::heading(record.profile, &place.field, place.qualifier(), None)
        });
        for (file, number) in record.files.iter().zip(1..) {
            let label = match file.label.as_str() {
                "" => format!("Page {number}"),
                label => label.replace(char::is_control, " "),
            };
            let column = table.column(&heading, ColumnRank::FIRST);
            table.set_cell(column, label);
            let file_name = self.add_file(&format!("compound/{name}/scans"), file)?;
            contentdm::set_file_name(&mut table, file_name);
            table.end_row()?;
        }
        add_sheet(&mut self.zip, format!("compound/{name}/{name}.txt"), table)
    }
}

impl RecordWriter for ContentdmZipWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let table = match record.files {
            [file] if self.open_file.is_some() => {
                let name = self.add_file("files", file)?;
                let table = started(&mut self.items)?;
                contentdm::set_file_name(table, name);
                table
            }
            [_, _, ..] if self.open_file.is_some() => {
                return self.add_compound_object(record, vocabularies, summary);
            }
            _ => started(&mut self.without_files)?,
        };
        contentdm::add_cells(table, record, vocabularies, &mut summary.left_out);
        table.end_row()
    }

    fn finish(mut self: Box<Self>, _: &mut ExportSummary) -> io::Result<()> {
        if let Some(table) = self.items {
            add_sheet(&mut self.zip, "items.txt".to_owned(), table)?;
        }
        if let Some(table) = self.without_files {
            add_sheet(&mut self.zip, "metadata-only.txt".to_owned(), table)?;
        }
        self.zip.finish()
    }
}

fn started(table: &mut Option<SpooledTable>) -> io::Result<&mut SpooledTable> {
    match table {
        Some(table) => Ok(table),
        none => Ok(none.insert(SpooledTable::new()?)),
    }
}

fn add_sheet(zip: &mut ZipStream, path: String, table: SpooledTable) -> io::Result<()> {
    let mut sheet = Spool::new()?;
    let style = DelimitedStyle {
        format: Format::ContentdmZip,
        is_raw: true,
    };
    delimited::write(&mut sheet.file, table, style)?;
    let mut sheet = sheet.read_back()?;
    let bytes = sheet.metadata()?.len();
    zip.add_file(path, &mut sheet, bytes)?;
    Ok(())
}
