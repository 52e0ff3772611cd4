//! Opening and unpacking a zip, within limits.

use std::fs::{self, File};
use std::io::{self, Read};

use tempfile::TempDir;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::read_error::ReadError;

const MOST_ENTRIES: usize = 1_000_000;

pub(super) fn looks_like_zip(head: &[u8]) -> bool {
    let is_empty_zip = head.starts_with(b"PK\x05\x06");
    head.starts_with(b"PK\x03\x04") || is_empty_zip
}

/// Refuses a zip that says that it unpacks to more than `most_bytes`.
pub(super) fn open(file: File, most_bytes: u64) -> Result<ZipArchive<File>, ReadError> {
    let mut zip = ZipArchive::new(file).map_err(damaged)?;
    let mut declared_bytes: u64 = 0;
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(damaged)?;
        declared_bytes = declared_bytes.saturating_add(entry.size());
    }
    if declared_bytes > most_bytes || zip.len() > MOST_ENTRIES {
        return Err(ReadError::unreadable(format!(
            "Unpacked, this is larger than the limit of {} GB. Split it, or import it from the \
             command line.",
            most_bytes >> 30
        )));
    }
    Ok(zip)
}

pub(super) fn is_workbook(zip: &ZipArchive<File>) -> bool {
    has_entry(zip, "xl/workbook.xml")
}

/// Microsoft's and OpenDocument's files are zips too.
pub(super) fn is_office_document(zip: &ZipArchive<File>) -> bool {
    is_workbook(zip) || has_entry(zip, "[Content_Types].xml") || has_entry(zip, "mimetype")
}

fn has_entry(zip: &ZipArchive<File>, name: &str) -> bool {
    zip.index_for_name(name).is_some()
}

/// Passes over links, and entries whose path would lead out of the folder.
pub(super) fn unpack(mut zip: ZipArchive<File>) -> Result<TempDir, ReadError> {
    let folder = tempfile::tempdir()?;
    for index in 0..zip.len() {
        let entry = zip.by_index(index).map_err(damaged)?;
        let Some(relative) = entry.enclosed_name() else {
            continue;
        };
        if !entry.is_file() {
            continue;
        }
        let path = folder.path().join(relative);
        fs::create_dir_all(path.parent().unwrap_or(folder.path()))?;
        // The sizes in a zip's directory are only claims.
        let declared_bytes = entry.size();
        let mut content = entry.take(declared_bytes.saturating_add(1));
        let written_bytes = io::copy(&mut content, &mut File::create(path)?)?;
        if written_bytes > declared_bytes {
            let cause = "The zip file is damaged: an entry is larger than it says.";
            return Err(ReadError::unreadable(cause));
        }
    }
    Ok(folder)
}

fn damaged(error: ZipError) -> ReadError {
    ReadError::unreadable(format!("The zip file is damaged or cut short: {error}."))
}
