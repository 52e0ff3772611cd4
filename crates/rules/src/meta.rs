//! The `meta` field, which the system writes in every profile.

use chrono::{DateTime, NaiveDateTime, Utc};

use crate::{Entry, Fields};

pub const FIELD: &str = "meta";

pub const ARK: &str = "ark";
pub const CREATOR: &str = "metadataCreator";
pub const CREATED: &str = "metadataCreationDate";
pub const MODIFIER: &str = "metadataModifier";
pub const MODIFIED: &str = "metadataModificationDate";
pub const HIDDEN: &str = "hidden";
pub const SYSTEM: &str = "system";

/// The qualifiers that Catchword writes. Any other came with an import and is left alone.
pub(crate) const STAMPS: [&str; 7] = [ARK, CREATOR, CREATED, MODIFIER, MODIFIED, HIDDEN, SYSTEM];

/// An ARK, a time or an account's name is never longer. What is longer only poses as a stamp.
const MOST_STAMP_BYTES: usize = 255;

const TIME_FORMAT: &str = "%Y-%m-%d, %H:%M:%S";

pub fn timestamp(time: DateTime<Utc>) -> String {
    time.format(TIME_FORMAT).to_string()
}

pub fn parse_timestamp(text: &str) -> Option<DateTime<Utc>> {
    NaiveDateTime::parse_from_str(text, TIME_FORMAT).ok().map(|time| time.and_utc())
}

pub(crate) fn is_stamp(field: &str, entry: &Entry) -> bool {
    let is_short = entry.text().len() <= MOST_STAMP_BYTES;
    field == FIELD && is_short && entry.qualifier().is_some_and(|name| STAMPS.contains(&name))
}

pub fn all<'a>(fields: &'a Fields, qualifier: &'a str) -> impl Iterator<Item = &'a str> {
    let entries = fields.get(FIELD).iter();
    entries.filter(move |entry| entry.qualifier() == Some(qualifier)).map(Entry::text)
}

pub fn get<'a>(fields: &'a Fields, qualifier: &'a str) -> Option<&'a str> {
    all(fields, qualifier).next()
}

/// Makes `values` the entries with this qualifier, where the first such entry stood.
pub fn set_all(fields: &mut Fields, qualifier: &str, values: &[impl AsRef<str>]) {
    let mut entries = fields.get(FIELD).to_vec();
    let is_replaced = |entry: &Entry| entry.qualifier() == Some(qualifier);
    let place = entries.iter().position(is_replaced).unwrap_or(entries.len());
    entries.retain(|entry| !is_replaced(entry));
    let added = values.iter().map(|value| Entry::new(Some(qualifier), value.as_ref()));
    entries.splice(place..place, added);
    fields.set(FIELD, entries);
}

pub fn set(fields: &mut Fields, qualifier: &str, value: &str) {
    if get(fields, qualifier).is_none() {
        fields.push(FIELD, Entry::new(Some(qualifier), value));
    } else if !all(fields, qualifier).eq([value]) {
        set_all(fields, qualifier, &[value]);
    }
}

pub fn set_if_absent(fields: &mut Fields, qualifier: &str, value: &str) {
    if get(fields, qualifier).is_none() {
        fields.push(FIELD, Entry::new(Some(qualifier), value));
    }
}

/// Whether the record says it is hidden from the public, if it says.
pub fn hidden(fields: &Fields) -> Option<bool> {
    get(fields, HIDDEN).map(|value| !value.eq_ignore_ascii_case("false"))
}

/// Whether two records say the same, meta aside.
pub fn same_description(a: &Fields, b: &Fields) -> bool {
    a.names_with(b).all(|name| name == FIELD || a.get(name) == b.get(name))
}
