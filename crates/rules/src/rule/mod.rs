//! Checking a record against its profile's rules, and applying their fixes.
//!
//! # Adding a rule
//!
//! 1. **Write it** in the file of `src/rule_book/` that has its subject: a [`Rule`] with its
//!    texts, and below it the function that checks. `embargo` in `dates.rs` is a short one to copy.
//!    A rule looks for a [`Meaning`](crate::Meaning), never for a field's name.
//! 2. **List it** in [`ALL`], in `src/rule_book/mod.rs`, and turn it on in the profiles that
//!    want it.
//! 3. **Test it** in `tests/rules/cases.rs`, with values that it flags and near misses that it must
//!    pass. The tests fail until a rule has both.
//!
//! Then run `cargo run -- rules > docs/rules.md`. A fix may be safe only if no reading of the value
//! changes, which `tests/rules/safe_fixes/` tries to disprove.

mod checker;
mod fixing;
mod reference;

pub use checker::{AcceptedWarning, Checker};
pub use reference::reference;

pub use crate::rule_book::{
    ALL, ONE_WAY, RESTRICTED, Rule, SiteFacts, named, reads_as_organization,
};

/// The name under which [`AcceptedWarning`] was released.
pub use AcceptedWarning as Accepted;
