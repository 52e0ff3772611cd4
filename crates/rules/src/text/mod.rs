//! Folding, splitting, recasing and wording text.

mod acronyms;
mod case;
mod folding;
mod roman;
mod sentences;
mod usage;
mod wording;

pub use case::{
    capitalized, is_mostly_capitals, title_case, title_case_as_used, words_to_look_up,
    written_words,
};
pub(crate) use folding::fold_accents;
pub use folding::{fold, plain_words, words};
pub(crate) use roman::roman_value;
pub(crate) use sentences::sentence_count;
pub use usage::Usage;
pub(crate) use wording::quoted;
pub use wording::{counted, excerpt, grouped, listed};
