//! XML: a small tree for one record at a time, and the stream from which records are cut.

mod element;
mod records;
mod stream;

pub use element::Element;
pub(crate) use records::read_records;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
pub const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";
