//! Turning dates as people type them into EDTF.

use super::doubt::DateDoubt;
use super::face_value::{LONG_DASHES, at_face_value, list_of_years, normalized, without_area_mark};
use super::typed::TypedDate;

/// How catalogers, in several languages, and databases say that there is no date. Only the letters
/// and digits count.
const UNDATED: &str = "undated unknown nodate notdated dateunknown unknowndate nd sd sa sf oj \
    sineanno sansdate sinfecha ohnejahr notidentified dateofpublicationnotidentified \
    dateofproductionnotidentified notknown notavailable none null na unk uuuu 00000000";

/// Reads a date that is not EDTF, such as `March 27, 1985`. `None` if no date can be made of it.
pub fn read_typed(typed: &str) -> Option<TypedDate> {
    if let Some(edtf) = list_of_years(typed) {
        return Some(TypedDate::Likely(edtf));
    }
    let text = normalized(typed)?;
    if says_undated(&text) {
        return Some(TypedDate::Undated);
    }
    if let Some(doubt) = DateDoubt::about(typed) {
        return doubt.into_first().map(TypedDate::Likely);
    }
    let date = at_face_value(&text)?;
    // In a set, `1909–10` with a long dash is more likely two years than a month.
    let is_dashed_set = text.starts_with(['[', '{']) && typed.contains(LONG_DASHES);
    if is_dashed_set || without_area_mark(typed).is_some() {
        Some(date.doubted())
    } else {
        Some(date)
    }
}

fn says_undated(text: &str) -> bool {
    let letters = text.replace(|letter: char| !letter.is_alphanumeric(), "");
    UNDATED.split(' ').any(|phrase| phrase == letters)
}
