//! Dublin Core: simple and qualified on the way in, `oai_dc` on the way out.

mod lists;
mod read;
mod terms;
mod value;
mod write;

pub(crate) use lists::ListHabit;
pub(crate) use read::{has_dc_elements, has_dc_title, read, read_element};
pub(crate) use terms::DcTerm;
pub(crate) use value::{DcValue, closes_access};
pub(crate) use write::LAYOUT;
