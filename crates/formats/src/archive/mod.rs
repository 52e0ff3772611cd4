//! Zips of records with their files: a BagIt bag, or DSpace's Simple Archive Format.
//!
//! They are read like any other zip of item folders.

mod bagit;
mod item_folder;
mod simple_archive;
mod zip_stream;

pub(crate) use bagit::BagWriter;
pub(crate) use item_folder::safe_name;
pub(crate) use simple_archive::SimpleArchiveWriter;
pub(crate) use zip_stream::ZipStream;
