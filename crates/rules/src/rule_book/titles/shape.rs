//! What several of the rules for titles need to know of one.

use crate::Meaning;
use crate::rule_book::Context;

#[rustfmt::skip]
pub(super) const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
];

/// The words of a title that the cataloger made up, which is one wholly in square brackets.
pub(super) fn supplied(title: &str) -> Option<&str> {
    let inside = title.strip_prefix('[')?.strip_suffix(']')?;
    // "[Map of] Denton [County]" is the item's own.
    let first_bracket = inside.bytes().find(|byte| matches!(byte, b'[' | b']'));
    (first_bracket != Some(b']')).then_some(inside)
}

pub(super) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// The code of the record's resource type.
pub(super) fn resource_type<'a>(context: &Context<'a>) -> Option<&'a str> {
    Some(context.first(Meaning::ResourceType)?.text)
}
