//! XML of any scheme: a small tree for one record at a time, a stream to cut such trees from, and
//! a writer for files of them.

mod declarations;
mod element;
mod prefixes;
mod stream;
mod tree;
mod writer;

pub use element::{DECLARATION, Element, SCHEMA_INSTANCE};
pub(crate) use stream::ElementStream;
pub(crate) use writer::{XmlLayout, XmlWriter, write_child, write_opening};
