//! Telling one file's format from its content.

use std::fs::File;
use std::path::Path;

use zip::ZipArchive;

use super::{foreign, xml_file, zip_file};
use crate::attachment::AttachmentFolder;
use crate::encoding::TextFile;
use crate::file_head::{describe_binary, open_seekable, read_head};
use crate::read_error::ReadError;
use crate::sink::Sink;
use crate::{json, marc, sheet};

/// What became of a file that was not refused.
pub(super) enum FileOutcome {
    /// Its records have gone to the sink.
    Read,
    /// It holds other files, which are for the caller to read.
    Zip(ZipArchive<File>),
}

/// Hands a file to the reader of its format.
pub(super) fn read(
    path: &Path,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<FileOutcome, ReadError> {
    let file = open_seekable(path)?;
    let head = read_head(&file)?;
    if zip_file::looks_like_zip(&head) {
        let zip = zip_file::open(file, sink.options.unpacked_limit)?;
        if zip.index_for_name("word/document.xml").is_some() {
            return Err(ReadError::NotRecords(foreign::describe_word_document()));
        }
        if !zip_file::is_office_document(&zip) {
            return Ok(FileOutcome::Zip(zip));
        }
        read_office_document(zip, name, attachments, sink)?;
    } else if let Some(what) = foreign::describe_start(&head) {
        return Err(ReadError::NotRecords(what));
    } else if marc::looks_like_iso2709(&head) {
        marc::read_iso2709(file, name, sink)?;
    } else if head.starts_with(b"\xD0\xCF\x11\xE0") {
        sheet::read_xls(file, name, attachments, sink)?;
    } else if let Some(what) = describe_binary(&head) {
        return Err(ReadError::NotRecords(what));
    } else {
        read_text(file, name, attachments, sink)?;
    }
    Ok(FileOutcome::Read)
}

fn read_office_document(
    mut zip: ZipArchive<File>,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    if sheet::is_ods(&mut zip) {
        return sheet::read_ods(zip, name, attachments, sink);
    }
    if !zip_file::is_workbook(&zip) {
        return Err(ReadError::not_records(
            "This is an office document, but not an Excel workbook. Save a spreadsheet as .xlsx \
             or .csv.",
        ));
    }
    sheet::read_xlsx(zip, name, attachments, sink)
}

/// Text that is nothing else is tried as a spreadsheet.
fn read_text(
    file: File,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let text = TextFile::open(file, sink.options.encoding.as_deref())?;
    if let Some(notice) = &text.notice {
        sink.notice(name, notice)?;
    }
    let start = text.start()?;
    let content = start.trim_start();
    if content.is_empty() {
        Err(ReadError::not_records("The file is empty."))
    } else if content.starts_with('<') {
        xml_file::read(&text, name, sink)
    } else if marc::looks_like_mrk(content) {
        marc::read_mrk(&text, name, sink)
    } else if json::looks_like_json(&start) {
        json::read(&text, name, sink)
    } else if json::looks_like_json_below_a_comment(&start) {
        Err(ReadError::unreadable(
            "This is JSON with a comment or a code fence above it. Remove those lines.",
        ))
    } else {
        sheet::read_delimited(&text, name, attachments, sink)
    }
}
