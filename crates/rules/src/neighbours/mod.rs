//! What one record has in common with others: an identifier, or a place in a series.
//!
//! The caller finds the other records. [`crate::Checker::check_among`] then compares them.

mod identifier;
mod membership;
mod others;
mod series_fault;

pub use identifier::{ItemIdentifier, item_identifiers};
pub use membership::{Membership, Numbering};
pub use others::{Neighbours, Sharer};
pub use series_fault::{Gap, Issue, NEAREST, series_far_from};
