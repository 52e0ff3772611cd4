//! What is derived from a record for lists, search and counts. All of it is a pure function of
//! the record, so `verify` can work it out again and compare.

mod listing;
mod values;
mod words;

pub(crate) use listing::{Listing, access_facets, title_key};
pub(crate) use values::{
    FILLED_POOL, Use, ValueRow, links, place_name, suggestion_words, term_pool, uses, value_rows,
};
pub(crate) use words::{ARK_FIELD, search_words, words};

/// A PostgreSQL array as text, since a parameter cannot be an array of arrays of unequal length.
pub(crate) fn array_literal(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut literal = String::from("{");
    for item in items {
        literal.push_str(if literal.len() > 1 { ",\"" } else { "\"" });
        match item.as_ref() {
            item if item.contains(['"', '\\']) => {
                literal.push_str(&item.replace('\\', "\\\\").replace('"', "\\\""))
            }
            item => literal.push_str(item),
        }
        literal.push('"');
    }
    literal + "}"
}
