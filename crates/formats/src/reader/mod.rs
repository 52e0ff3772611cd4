//! Reading whatever is at a path: telling what it is, and handing it to that format's reader.

mod batches;
mod file;
mod folder;
mod foreign;
mod oai_header;
mod path;
mod simple_archive;
mod survey;
mod xml_file;
mod xml_record;
mod zip_file;

pub use batches::{Input, read_batches, read_batches_with};
pub use path::read;
pub use survey::{Survey, survey};
