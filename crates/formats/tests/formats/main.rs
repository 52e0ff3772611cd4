//! Reading and writing, on the project's own inputs. Each format has a file.

#![allow(clippy::unwrap_used, reason = "tests")]

mod accounting;
mod archives;
mod contentdm;
mod contentdm_xml;
mod coverage;
mod detection;
mod dspace;
mod dspace_xml;
mod dublin_core;
mod encodings;
mod file_names;
mod folders;
mod foreign_terms;
mod headings;
mod json;
mod limits;
mod marc;
mod marc_mapped;
mod marc_returned;
mod marc_text;
mod mets;
mod mods;
mod oai;
mod omeka;
mod premis;
mod properties;
mod released;
mod samples;
mod sheet_guesses;
mod sheet_samples;
mod sheets;
mod snapshots;
mod standards;
mod support;
mod term_lists;
mod untl;
mod workbooks;
mod xlsx;
mod xml;
