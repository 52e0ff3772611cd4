//! The other records that bear on one.

use super::series_fault::Issue;

/// Start from the default, which has none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Neighbours {
    pub sharers: Vec<Sharer>,
    /// Issues of the same serial. The [`super::NEAREST`] on each side are enough.
    pub issues: Vec<Issue>,
    /// The years of other members of the same series. Again the nearest are enough.
    pub years: Vec<i64>,
}

/// Another record that has one of this one's identifiers.
#[derive(Clone, Debug)]
pub struct Sharer {
    /// An [`super::ItemIdentifier::key`].
    pub key: String,
    pub title: String,
    pub ark: String,
}
