//! Checking a record against its profile's rules, and applying their fixes.
//!
//! The rules themselves are in `rule_book`. `docs/architecture.md` says how to add one.

mod checker;
mod fixing;
mod reference;

pub use checker::{AcceptedWarning, Checker};
pub use reference::reference;

pub use crate::rule_book::{
    ACROSS_RECORDS, ALL, ONE_WAY, RESTRICTED, Rule, SiteFacts, closing_address, likely_agent_type,
    named, reads_as_organization,
};
pub use crate::rule_book::{is_isbn, is_issn};

/// The name under which [`AcceptedWarning`] was released.
pub use AcceptedWarning as Accepted;
