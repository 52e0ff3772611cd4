//! Opening a file, and what its first bytes tell.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use infer::MatcherType;

use crate::encoding::{has_byte_order_mark, unmarked_utf16};

/// Opens a file so that it can be read more than once, which a pipe cannot.
pub(crate) fn open_seekable(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut file, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

/// The first bytes of a file, which is left at its start.
pub(crate) fn read_head(mut file: &File) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    file.take(4096).read_to_end(&mut head)?;
    file.rewind()?;
    Ok(head)
}

/// A sentence that tells the user what the file is, unless it may be text.
pub(crate) fn describe_binary(head: &[u8]) -> Option<String> {
    if head.starts_with(b"\xD0\xCF\x11\xE0") {
        let advice = "This is an old or password-protected Office file. Save it as .xlsx or .csv.";
        return Some(advice.to_owned());
    }
    let control_bytes = head
        .iter()
        .filter(|byte| matches!(byte, 0..9 | 14..27))
        .count();
    let has_control_bytes = control_bytes > 0 && !has_byte_order_mark(head);
    // Some signatures are two letters, such as "BM", which a heading could also start with.
    if let Some(kind) = infer::get(head)
        && kind.matcher_type() != MatcherType::Text
        && (has_control_bytes || kind.extension() == "pdf")
    {
        let extension = kind.extension().to_uppercase();
        return Some(format!(
            "This is a {extension} file ({}), not metadata.",
            kind.mime_type()
        ));
    }
    let has_many = control_bytes > 2 && control_bytes * 200 > head.len();
    if has_control_bytes && has_many && unmarked_utf16(head).is_none() {
        return Some("This is a binary file of no known kind.".to_owned());
    }
    None
}
