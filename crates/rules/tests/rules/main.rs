//! The rule book, against the guidelines and against any text at all.

#![allow(clippy::unwrap_used, reason = "tests")]

mod agents;
mod carry;
mod cases;
mod dates;
mod guidelines;
mod instructions;
mod merges;
mod outcomes;
mod places;
mod profiles;
mod properties;
mod reference;
mod remedies;
mod safe_fixes;
mod setup;
mod strategies;
