//! The rule book, against the guidelines and against any text at all.

#![allow(clippy::unwrap_used, reason = "tests")]

mod agents;
mod carry;
mod cases;
mod date_forms;
mod dates;
mod descriptions;
mod guidelines;
mod help;
mod house_profiles;
mod house_rules;
mod instructions;
mod merges;
mod names;
mod near_misses;
mod neighbours;
mod outcomes;
mod places;
mod profiles;
mod properties;
mod reference;
mod remedies;
mod safe_fixes;
mod setup;
mod spelling;
mod strategies;
mod titles_and_subjects;
