//! The places that Catchword knows, and how a place is checked, mended and completed.
//!
//! A place is a hierarchy such as `United States - Texas - Wise County - Decatur`. Countries, and
//! the states and counties of the United States, are known in full, so others are faults. Only
//! the larger towns are known, so they serve to mend and complete. Each file of `data/` names its
//! source.

mod abroad;
mod complete;
mod countries;
mod county_level;
mod draft;
mod excluded;
mod homes;
mod levels;
mod names;
mod order;
pub(crate) mod publisher;
mod review;
mod states;
mod towns;
mod united_states;

pub use complete::{completions, publisher_completions};
pub(crate) use draft::{Fault, FaultKind, Mend};
pub use review::names_to_look_up;
pub(crate) use review::{review, review_historic};
pub(crate) use states::{is_state, state_bounds};
pub(crate) use towns::is_city;

/// The rules whose fixes are better for knowing the site's own places. See [`names_to_look_up`].
pub const RULES: &[&str] = &[
    "place-form",
    "place-levels",
    "unknown-place",
    "excluded-place",
    "former-place",
];
