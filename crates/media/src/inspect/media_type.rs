//! Telling a file's media type from its first bytes.

pub(super) const UNKNOWN: &str = "application/octet-stream";

pub(super) fn of(head: &[u8]) -> &'static str {
    let is_big_tiff = head.starts_with(b"II+\0") || head.starts_with(b"MM\0+");
    if is_big_tiff {
        return "image/tiff";
    }
    let text = as_text(head);
    if text.is_some_and(is_svg) {
        return "image/svg+xml";
    }
    match infer::get(head).map(|kind| kind.mime_type()) {
        Some("audio/x-wav") => "audio/wav",
        Some("audio/x-flac") => "audio/flac",
        Some("audio/m4a") => "audio/mp4",
        Some(known) => known,
        None if text.is_some() => "text/plain",
        None => UNKNOWN,
    }
}

/// The head may end in the middle of a letter, which is up to three bytes.
fn as_text(head: &[u8]) -> Option<&str> {
    let valid = head.utf8_chunks().next()?.valid();
    let is_text = valid.len() + 3 >= head.len() && !valid.contains('\0');
    is_text.then_some(valid)
}

fn is_svg(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.contains("<svg") && !text.contains("<html")
}
