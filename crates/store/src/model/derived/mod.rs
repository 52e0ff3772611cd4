//! What is derived from a record for lists, search and counts. All of it is a pure function of
//! the record, so `verify` can work it out again and compare.

mod fingerprint;
mod listing;
mod series;
mod shelf;
mod uses;
mod words;

pub(crate) use fingerprint::{fingerprints, identifier_hash};
pub(crate) use listing::access_facets;
pub(crate) use series::{BY_NUMBER, BY_YEAR, SeriesPlace, series_keys};
pub(crate) use shelf::{EntryPattern, place_name, shelves};
pub(crate) use uses::{
    FILLED_POOL, Usage, ValueKey, arks_in, links, related_arks, suggestion_words, term_pool, uses,
};
pub(crate) use words::{ARK_FIELD, search_words, words};
