//! What each person keeps at hand: drafts, templates, saved searches and column mappings.

mod draft;
mod recipe;
mod saved;
mod template;
mod template_versions;

pub use draft::{Draft, FormId};
pub use recipe::SavedRecipe;
pub use saved::SavedSearch;
pub use template::Template;
pub(crate) use template::add_template_version;
pub use template_versions::{TemplateForm, TemplateSave, TemplateVersion};

// Release 1 had it here.
pub use crate::search::Duplicate;
