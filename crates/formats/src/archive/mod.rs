//! Zips of records with their files: a BagIt bag, or DSpace's Simple Archive Format.
//!
//! They are read like any other zip of item folders.

mod bagit;
mod item_folder;
mod simple_archive;
mod zip_stream;

pub(crate) use bagit::BagWriter;
pub(crate) use simple_archive::SimpleArchiveWriter;
