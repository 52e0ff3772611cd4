//! Finding fields for columns whose headings are not the profile's own.
//!
//! `wording` takes a heading to a `topic`, which lists `route`s into any profile. `columns` takes
//! the first that the column's `values` suit and that has room.

mod columns;
mod route;
mod topic;
mod values;
mod wording;

pub(super) use columns::{Column, place_columns};
pub(super) use topic::Topic;
pub(super) use values::{Values, json_list, point_at, point_in};
pub(super) use wording::{name_part, shared_prefix, topic_of};
