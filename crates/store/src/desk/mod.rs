//! What each person keeps at hand: drafts, templates, saved searches and column mappings.

mod draft;
mod likeness;
mod saved;
mod template;
mod template_versions;

pub use draft::{Draft, FormId};
pub use likeness::Duplicate;
pub(crate) use likeness::count_alike;
pub use saved::SavedSearch;
pub use template::Template;
pub(crate) use template::add_template_version;
pub use template_versions::{Keeping, Kept, TemplateVersion};
