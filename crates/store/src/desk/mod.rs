//! What each person keeps at hand: drafts, templates, saved searches and column mappings.

mod draft;
mod likeness;
mod saved;
mod template;

pub use draft::Draft;
pub use likeness::Duplicate;
pub(crate) use likeness::count_alike;
pub use saved::SavedSearch;
pub use template::Template;
