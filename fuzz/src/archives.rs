//! Workbooks and other zips.

use std::io::{Cursor, Write};

use catchword_rules::Profile;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::{pick, records};

/// Starts the line that names an entry. The lines below it are the entry's content.
const ENTRY_MARK: &[u8] = b"--- ";

/// A zip is read as it is, which tries its directory. A change to its content would only fail a
/// checksum, so any other input is taken as a listing of entries, and zipped first.
pub fn archive(input: &[u8]) -> bool {
    if input.starts_with(b"PK") {
        return records::import(input);
    }
    let Some(zipped) = zip_listing(input) else {
        return false;
    };
    let profile = pick(Profile::shipped(), input);
    let outcome = records::read(&zipped, profile);
    !outcome.records.is_empty()
}

/// Nothing, if the listing repeats a name or does not start with one.
fn zip_listing(listing: &[u8]) -> Option<Vec<u8>> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for line in listing.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_prefix(ENTRY_MARK) {
            Some(name) => {
                let name = String::from_utf8_lossy(name);
                zip.start_file(name.trim_end(), options).ok()?;
            }
            None => zip.write_all(line).ok()?,
        }
    }
    let zipped = zip.finish().ok()?;
    Some(zipped.into_inner())
}
