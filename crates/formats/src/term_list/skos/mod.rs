//! SKOS concepts, and the RDF Schema properties that UNT publishes its vocabularies as.

mod read;
mod scheme;
mod write;

pub(super) use read::{read_rdfxml, read_turtle};
pub use write::{write_ntriples, write_rdfxml};
