//! The only changes ever made to text as it was typed.

/// Trims, makes line ends LF, and marks NUL, which neither HTML nor PostgreSQL can carry.
pub(super) fn tidy(text: &mut String) {
    if text.bytes().any(|byte| byte == b'\r' || byte == 0) {
        *text = without_nul(&text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    if text.trim().len() != text.len() {
        *text = text.trim().to_owned();
    }
}

pub(super) fn without_nul(text: &str) -> String {
    text.replace('\0', "\u{FFFD}")
}
