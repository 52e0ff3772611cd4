//! What is derived from a record for lists, search and counts. All of it is a pure function of
//! the record, so `verify` can work it out again and compare.

mod fingerprint;
mod listing;
mod shelf;
mod uses;
mod words;

use sha2::{Digest, Sha256};

pub(crate) use fingerprint::fingerprints;
pub(crate) use listing::{Listing, access_facets};
pub(crate) use shelf::{Entries, place_name, shelves};
pub(crate) use uses::{FILLED_POOL, Use, ValueKey, links, suggestion_words, term_pool, uses};
pub(crate) use words::{ARK_FIELD, search_words, words};

/// A hash that is the same in every release, and so can be stored.
pub(crate) fn stable_hash<'a>(texts: impl IntoIterator<Item = &'a str>) -> i64 {
    let add = |hash: Sha256, text| hash.chain_update(text).chain_update([0]);
    let digest = texts.into_iter().fold(Sha256::new(), add).finalize();
    digest.iter().take(8).fold(0, |id, &byte| (id << 8) | i64::from(byte))
}

/// A PostgreSQL array as text, since a parameter cannot be an array of arrays of unequal length.
pub(crate) fn array_literal(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = |item: &str| format!("\"{}\"", item.replace('\\', "\\\\").replace('"', "\\\""));
    format!(
        "{{{}}}",
        items.into_iter().map(|item| quoted(item.as_ref())).collect::<Vec<_>>().join(",")
    )
}
