//! Facets: the `kind:value` tags, such as `collection:MAPS`, by which records are filtered and
//! counted. The constants are the kinds.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::stable_hash;

/// A status's code, such as `review`.
pub const STATUS: &str = "status";
/// A collection's code. It decides who may see the record.
pub const COLLECTION: &str = "collection";
/// An institution's code. It decides who may see the record.
pub const INSTITUTION: &str = "institution";
/// A resource type's code.
pub const TYPE: &str = "type";
/// A code from the Systems vocabulary, such as `PTH`.
pub const SYSTEM: &str = "system";
/// A profile's name, whatever its version.
pub const PROFILE: &str = "profile";
/// The highest of its profile's levels of description that a record reaches.
pub const LEVEL: &str = "level";
/// `yes` or `no`.
pub const COMPLETE: &str = "complete";
/// `errors`, `warnings` or `none`: the worst that a record has.
pub const FINDINGS: &str = "findings";
/// The name of a rule that finds an error in the record.
pub const ERROR: &str = "error";
/// The name of a rule that warns about the record.
pub const WARNING: &str = "warning";
/// `place`, `coordinates` or `files`.
pub const HAS: &str = "has";
/// `edited`, on a published record that has changed since it was approved.
pub const APPROVAL: &str = "approval";
/// The id of an account that has changed the record's description or files.
pub const EDITOR: &str = "editor";
/// The id of the account that the record is assigned to.
pub const ASSIGNEE: &str = "assignee";
/// On a published record, what an aggregator would say: [`TURNED_AWAY`] with the code of each
/// [`catchword_rules::hub::Shortfall`], and [`NO_RIGHTS_ADDRESS`].
pub const HUB: &str = "hub";
/// A value of [`HUB`], for a record with any shortfall.
pub const TURNED_AWAY: &str = "turned-away";
/// A value of [`HUB`]. DPLA takes rights in words too, but many of its hubs ask for an address.
pub const NO_RIGHTS_ADDRESS: &str = "no-rights-address";
/// The creator of a record that is in no collection or institution yet.
pub(crate) const UNFILED: &str = "unfiled";

/// The kinds that a list of records offers as filters.
pub const KINDS: [&str; 15] = [
    STATUS,
    FINDINGS,
    APPROVAL,
    COLLECTION,
    INSTITUTION,
    TYPE,
    ERROR,
    WARNING,
    COMPLETE,
    LEVEL,
    HAS,
    SYSTEM,
    PROFILE,
    ASSIGNEE,
    EDITOR,
];

/// The kinds that a query can filter by.
pub fn searchable() -> impl Iterator<Item = &'static str> {
    KINDS.into_iter().chain([HUB])
}

/// For each kind, its values with their numbers of records, most first.
pub type Counts = BTreeMap<String, Vec<(String, i64)>>;

/// The facet `kind:value`, cut short at 600 bytes.
pub fn of(kind: &str, value: impl Display) -> String {
    let mut facet = format!("{kind}:{value}");
    // An index cannot hold long text. Only a faulty record has such a code.
    facet.truncate(facet.floor_char_boundary(600));
    facet
}

/// The id shared by all records that have just these facets.
pub(crate) fn set_id<'a>(facets: impl IntoIterator<Item = &'a String>) -> i64 {
    stable_hash(facets.into_iter().map(String::as_str))
}

pub(crate) fn decides_access(facet: &str) -> bool {
    matches!(
        facet.split_once(':'),
        Some((COLLECTION | INSTITUTION | UNFILED, _))
    )
}

/// The id shared by all records that the same accounts can see.
pub(crate) fn scope_id(facets: &[String]) -> i64 {
    set_id(facets.iter().filter(|facet| decides_access(facet)))
}
