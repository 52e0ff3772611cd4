//! Readers and writers for the formats that libraries exchange, one module a format.
//!
//! Reading is a stream of [`Item`]s from [`read`], which detects the format from the content.
//! Writing goes through an [`Exporter`]. Neither holds more than a few records at a time.

mod archive;
mod batches;
mod dc;
mod encoding;
mod export;
mod folder;
mod format;
mod incoming;
mod json;
mod json_size;
mod marc;
mod mods;
mod names;
pub mod oai;
mod premis;
mod reader;
mod round_trip;
pub mod sheet;
pub mod term_list;
mod untl;
pub mod xml;

pub use batches::{Input, read_batches};
pub use export::{ExportOptions, Exporter, FileFacts, OpenFile, Outgoing, Summary, to_xml};
pub use format::Format;
pub use incoming::{Attachment, Incoming, Item, Problem, Source};
pub use json_size::check_json_size;
pub use reader::{ReadOptions, read};
pub use round_trip::round_trip;
