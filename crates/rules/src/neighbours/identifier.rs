//! The identifiers that should belong to one item alone.

use crate::placeholder::has_placeholder;
use crate::vocabulary::is_no_answer;
use crate::{Meaning, Value};

/// A record with more identifiers than this is compared by its first ones.
const MOST_IDENTIFIERS: usize = 10;

/// An identifier that no other item should have.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ItemIdentifier<'a> {
    pub value: Value<'a>,
    /// The same for every way of typing it, and different for another kind of identifier.
    pub key: String,
}

/// Takes all of a record's values. The number of a catalog record is left out where the item is
/// an issue, volume or chapter, since the others have it too.
pub fn item_identifiers<'a>(values: &[Value<'a>]) -> Vec<ItemIdentifier<'a>> {
    let is_part = values.iter().any(is_sign_of_a_part);
    let mut identifiers = Vec::new();
    for value in values {
        let is_the_items_own =
            value.is(Meaning::UniqueIdentifier) && !(is_part && is_of_the_publication(value));
        if is_the_items_own && !has_placeholder(value.text) && !is_no_answer(value.text) {
            identifiers.push(ItemIdentifier {
                value: *value,
                key: key_of(value),
            });
        }
    }
    identifiers.truncate(MOST_IDENTIFIERS);
    identifiers
}

fn is_sign_of_a_part(value: &Value) -> bool {
    let is_a_parts_type = value.is(Meaning::ResourceType)
        && matches!(
            value.text,
            "text_journal" | "text_newspaper" | "text_yearbook" | "text_chapter" | "text_article"
        );
    is_a_parts_type
        || value.is(Meaning::SerialTitle)
        || value.is(Meaning::Volume)
        || value.is(Meaning::Issue)
        || (value.is(Meaning::MainTitle) && value.text.contains("Volume "))
}

fn is_of_the_publication(value: &Value) -> bool {
    value.is(Meaning::Oclc) || value.is(Meaning::Lccn) || value.is(Meaning::Isbn)
}

fn key_of(value: &Value) -> String {
    let mut number = value.text.trim().to_lowercase();
    if value.is(Meaning::Isbn) {
        number.truncate(number.find('(').unwrap_or(number.len()));
        number.retain(|sign| !matches!(sign, '-' | ' '));
        // The long form adds a prefix to the short one, and has another check digit.
        if number.len() == 13 && number.starts_with("978") {
            number.drain(..3);
        }
        if number.len() == 10 {
            number.pop();
        }
    } else if value.is(Meaning::Oclc) {
        let start = number.find(|sign| matches!(sign, '1'..='9'));
        number.drain(..start.unwrap_or(0));
    } else if value.is(Meaning::Doi) {
        number.drain(..number.find("10.").unwrap_or(0));
    }
    let qualifier = value.entry.qualifier().unwrap_or_default();
    format!("{}.{qualifier} {number}", value.field.name)
}
