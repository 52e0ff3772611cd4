//! What anyone may see of a published record, and how search engines find it.

mod address;
mod citation;
mod page;
pub mod sitemap;

pub use address::item_links;
pub use page::record;
