//! A person's name, taken apart and written back in a guideline's form.

mod affixes;
mod asides;
mod initials;
mod name;
mod parse;
mod plain;
mod punctuation;
mod terms;

pub(super) use initials::is_initials;
pub(super) use name::{Fault, PersonalName, Style};
pub(super) use parse::parse;
pub(super) use plain::is_plainly_right;
pub(super) use terms::{is_job_word, is_title, opens_a_name};
