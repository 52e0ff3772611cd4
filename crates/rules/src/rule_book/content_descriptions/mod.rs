//! Descriptions of what an item shows or is about.
//!
//! They can be long, so each rule starts with a look at the ends of the text or with a search for
//! a few fixed words, and reads sentences only if that finds something.

mod closing;
mod form;
mod opening;
mod prose;
mod purpose;
mod voice;

pub(super) use closing::{INDEX_STATEMENT, MAP_SCALE};
pub(super) use form::{DESCRIPTION_SENTENCE, UNCITED_QUOTATION, UNEXPLAINED_ABBREVIATION};
pub(super) use opening::DESCRIPTION_OPENING;
pub(super) use purpose::{DESCRIPTION_REPEATS_TITLE, DESCRIPTION_TYPE};
pub(super) use voice::{CONTENT_DESCRIPTION, DESCRIPTION_COMMENTARY};
