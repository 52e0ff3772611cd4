//! Findings grouped by their cause, and what mends a whole group at once.
//!
//! A [`Problem`] is what findings in many records have in common. [`Problems`] counts them, and a
//! [`Remedy`] says what is to be done about one, in a form that a recipe or a batch can keep.

mod apply;
mod choice;
mod mending;
mod problem;
mod tally;

pub use choice::{Remedy, Treatment};
pub use mending::Mending;
pub use problem::{Problem, Subject};
pub use tally::{FaultyValue, ProblemGroup, Problems};
