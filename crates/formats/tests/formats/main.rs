//! Reading and writing, on the project's own inputs. Each format has a file.

#![allow(clippy::unwrap_used, reason = "tests")]

mod archives;
mod contentdm;
mod coverage;
mod detection;
mod dspace;
mod dublin_core;
mod encodings;
mod folders;
mod headings;
mod json;
mod limits;
mod marc;
mod mods;
mod oai;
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
