//! The quality tools, each over any search.

pub mod across;
pub mod values;
pub mod warnings;
