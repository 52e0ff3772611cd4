//! Turning dates as people type them into EDTF.

use super::doubt::DateDoubt;
use super::face_value::{LONG_DASHES, at_face_value, normalized};
use super::typed::TypedDate;

/// Reads a date that is not EDTF, such as `March 27, 1985`. `None` if no date can be made of it.
pub fn read_typed(typed: &str) -> Option<TypedDate> {
    let text = normalized(typed)?;
    let undated = pattern!(r"^\[?(undated|unknown|no date|date unknown|n\.? ?d\.?|s\.d\.)\]?\.?$");
    if undated.is_match(&text) {
        return Some(TypedDate::Undated);
    }
    if let Some(doubt) = DateDoubt::about(typed) {
        return doubt.into_first().map(TypedDate::Likely);
    }
    let date = at_face_value(&text)?;
    // In a set, `1909–10` with a long dash is more likely two years than a month.
    let is_dashed_set = text.starts_with(['[', '{']) && typed.contains(LONG_DASHES);
    if is_dashed_set {
        Some(date.doubted())
    } else {
        Some(date)
    }
}
