//! Titles, and capitals in titles and names.

mod capitals;
mod form;
mod numbers;
mod patterns;
mod punctuation;
mod serials;
mod shape;
mod supplied;
mod wording;

pub(super) use capitals::{ALL_CAPS, TITLE_CAPITALS};
pub(super) use form::{TITLE_FORM, TITLE_IDENTIFIER};
pub(super) use numbers::{TITLE_DATE, TITLE_NUMBER};
pub(super) use patterns::TITLE_PATTERN;
pub(super) use punctuation::TITLE_PUNCTUATION;
pub(super) use serials::SERIAL_TITLE;
pub(super) use supplied::SUPPLIED_TITLE;
pub(super) use wording::{TITLE_ABBREVIATION, TITLE_REPEATED};
