//! Subjects and keywords.

mod browse;
mod headings;
mod keyword_case;
mod keyword_form;
mod keyword_wording;
mod repeats;
mod types;

pub(super) use browse::{BROWSE_SUBJECT, PORTAL_SUBJECT};
pub(super) use headings::{FORM_SUBDIVISION, SUBJECT_FORM};
pub(super) use keyword_case::KEYWORD_CASE;
pub(super) use keyword_form::KEYWORD_FORM;
pub(super) use keyword_wording::{KEYWORD_ABBREVIATION, KEYWORD_PHRASE, KEYWORD_PLURAL};
pub(super) use repeats::SUBJECT_PLACE;
pub(super) use types::SUBJECT_TYPE;
