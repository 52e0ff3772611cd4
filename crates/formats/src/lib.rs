//! Readers and writers for the formats that libraries exchange, one module a format.
//!
//! Reading is a stream of [`ReadEvent`]s from [`read`], which detects the format from the content.
//! Writing goes through an [`Exporter`]. Neither holds more than a few records at a time.
//!
//! The modules are in three layers, as listed below. What all formats share is at the bottom, and
//! knows no format. Each format's module uses that. Only `reader` and `export`, on top, choose
//! among the formats. `docs/architecture.md` says how to add one.

#![warn(unreachable_pub)]

// What the formats share.
mod agent;
mod attachment;
mod column_target;
mod coverage;
mod encoding;
mod file_head;
mod file_names;
mod format;
mod incoming;
mod layout;
mod listing;
mod names;
pub mod oai;
mod outgoing;
mod piece_entries;
mod piecewise;
mod read_error;
mod read_options;
mod recipe;
mod record_builder;
mod remarks;
mod sink;
mod summary;
mod surplus;
mod writer;
pub mod xml;

// The formats.
mod archive;
mod contentdm_xml;
mod dc;
mod dspace;
mod dspace_xml;
mod json;
mod marc;
mod mets;
mod mods;
mod omeka;
mod premis;
pub mod sheet;
pub mod term_list;
mod untl;

// Choosing among them.
mod export;
mod feed;
mod reader;
mod round_trip;

pub use attachment::Attachment;
pub use export::{Exporter, to_xml};
pub use feed::{ItemLinks, to_feed_xml};
pub use format::Format;
pub use incoming::{Incoming, ReadEvent, ReadProblem, SourceFile};
pub use json::check_json_size;
pub use layout::{ColumnLayout, SheetLayout};
pub use outgoing::{FileFacts, Outgoing};
pub use read_options::{ReadChoices, ReadOptions};
pub use reader::{Input, Survey, read, read_batches, read_batches_with, survey};
pub use recipe::Recipe;
pub use round_trip::round_trip;
pub use summary::ExportSummary;
pub use writer::{ExportOptions, FileOpener};

// The names under which these were released.
pub use incoming::{ReadEvent as Item, ReadProblem as Problem, SourceFile as Source};
pub use summary::ExportSummary as Summary;
pub use writer::FileOpener as OpenFile;
