//! Readers and writers for the formats that libraries exchange, one module a format.
//!
//! Reading is a stream of [`ReadEvent`]s from [`read`], which detects the format from the content.
//! Writing goes through an [`Exporter`]. Neither holds more than a few records at a time.
//!
//! The modules are in three layers, as listed below. What all formats share is at the bottom, and
//! knows no format. Each format's module uses that. Only `reader` and `export`, on top, choose
//! among the formats.
//!
//! # Adding a format
//!
//! 1. Give it a module. To read, it hands records to a `Sink`. To write, it implements
//!    `RecordWriter`, or has an `XmlLayout` if it is XML with an element for each record.
//! 2. Name it in `format.rs`: a variant of [`Format`], its place in [`Format::ALL`], and its facts.
//! 3. Choose its writer in `writer_for`, in `export.rs`. To serve it by OAI-PMH, add it to
//!    [`to_xml`] there too.
//! 4. Recognize it in `reader/file.rs`, or in `reader/xml_record.rs` if it is XML.
//! 5. Give it a file in `tests/formats`. The snapshots of its exports follow from [`Format::ALL`].

#![warn(unreachable_pub)]

// What the formats share.
mod attachment;
mod column_target;
mod coverage;
mod encoding;
mod file_head;
mod format;
mod incoming;
mod names;
pub mod oai;
mod outgoing;
mod read_error;
mod read_options;
mod sink;
mod summary;
mod writer;
pub mod xml;

// The formats.
mod archive;
mod dc;
mod dspace;
mod json;
mod marc;
mod mods;
mod premis;
pub mod sheet;
pub mod term_list;
mod untl;

// Choosing among them.
mod export;
mod reader;
mod round_trip;

pub use attachment::Attachment;
pub use export::{Exporter, to_xml};
pub use format::Format;
pub use incoming::{Incoming, ReadEvent, ReadProblem, SourceFile};
pub use json::check_json_size;
pub use outgoing::{FileFacts, Outgoing};
pub use read_options::ReadOptions;
pub use reader::{Input, read, read_batches};
pub use round_trip::round_trip;
pub use summary::ExportSummary;
pub use writer::{ExportOptions, FileOpener};

// The names under which these were released.
pub use incoming::{ReadEvent as Item, ReadProblem as Problem, SourceFile as Source};
pub use summary::ExportSummary as Summary;
pub use writer::FileOpener as OpenFile;
