//! A place of publication, which is one place written out as in `Austin, Texas`.

mod abbreviated;
mod location;
mod surplus;

pub(crate) use abbreviated::abbreviation;
pub(crate) use surplus::surplus;
