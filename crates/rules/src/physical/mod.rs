//! Physical descriptions, “extent : details ; dimensions + accompanying”, read and mended as
//! UNT's input guidelines ask for each kind of item.

mod designation;
mod details;
mod duration;
mod extent;
mod fault;
mod item;
mod kind;
mod layout;
mod measurement;
mod photograph;
mod recording;
mod review;
mod size;
mod wording;

pub(crate) use fault::{Fault, Topic};
pub(crate) use review::{Review, reads_as_physical, reads_as_prose, review};
