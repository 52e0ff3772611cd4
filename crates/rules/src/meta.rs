//! The `meta` field, which the system writes in every profile.

use chrono::{DateTime, NaiveDateTime, Utc};

use crate::{Entry, Fields};

/// Batches and merges leave this field alone. The constants below are its qualifiers.
pub const FIELD: &str = "meta";

/// The record's own identifier, such as `ark:/67531/metapth38109`.
pub const ARK: &str = "ark";
/// The account that made the record, not the creator of the item.
pub const CREATOR: &str = "metadataCreator";
/// When the record was made, as a [`timestamp`].
pub const CREATED: &str = "metadataCreationDate";
/// The account that last changed the record.
pub const MODIFIER: &str = "metadataModifier";
/// When it was last changed, as a [`timestamp`].
pub const MODIFIED: &str = "metadataModificationDate";
/// `False` while the record is published, and otherwise `True`.
pub const HIDDEN: &str = "hidden";
/// Where the record is shown: `PTH` for the Portal, `DC` for the Digital Library. It may repeat.
pub const SYSTEM: &str = "system";

/// The qualifiers that Catchword writes. Any other came with an import and is left alone.
const STAMPS: [&str; 7] = [ARK, CREATOR, CREATED, MODIFIER, MODIFIED, HIDDEN, SYSTEM];

/// An ARK, a time or an account's name is never longer. What is longer only poses as a stamp.
const MOST_STAMP_BYTES: usize = 255;

const TIME_FORMAT: &str = "%Y-%m-%d, %H:%M:%S";

/// In UTC and in UNT's form: `2024-02-11, 10:39:02`.
pub fn timestamp(time: DateTime<Utc>) -> String {
    time.format(TIME_FORMAT).to_string()
}

/// Reads only the form that [`timestamp`] writes, and takes it for UTC.
pub fn parse_timestamp(text: &str) -> Option<DateTime<Utc>> {
    NaiveDateTime::parse_from_str(text, TIME_FORMAT)
        .ok()
        .map(|time| time.and_utc())
}

/// Whether this is an entry that Catchword writes itself.
pub(crate) fn is_stamp(field: &str, entry: &Entry) -> bool {
    let is_short = entry.text().len() <= MOST_STAMP_BYTES;
    field == FIELD && is_short && entry.qualifier().is_some_and(|name| STAMPS.contains(&name))
}

/// In order. Of the stamps, only [`SYSTEM`] is meant to have several.
pub fn all<'a>(fields: &'a Fields, qualifier: &'a str) -> impl Iterator<Item = &'a str> {
    let entries = fields.get(FIELD).iter();
    entries
        .filter(move |entry| entry.qualifier() == Some(qualifier))
        .map(Entry::text)
}

/// The first, if there are several.
pub fn get<'a>(fields: &'a Fields, qualifier: &'a str) -> Option<&'a str> {
    all(fields, qualifier).next()
}

/// Makes `values` the entries with this qualifier, where the first such entry stood.
pub fn set_all(fields: &mut Fields, qualifier: &str, values: &[impl AsRef<str>]) {
    let mut entries = fields.get(FIELD).to_vec();
    let first = entries
        .iter()
        .position(|entry| entry.qualifier() == Some(qualifier));
    let place = first.unwrap_or(entries.len());
    entries.retain(|entry| entry.qualifier() != Some(qualifier));
    let added = values
        .iter()
        .map(|value| Entry::new(Some(qualifier), value.as_ref()));
    entries.splice(place..place, added);
    fields.set(FIELD, entries);
}

/// Leaves one entry with this qualifier, where the first stood or else at the end.
pub fn set(fields: &mut Fields, qualifier: &str, value: &str) {
    if get(fields, qualifier).is_none() {
        fields.push(FIELD, Entry::new(Some(qualifier), value));
    } else if !all(fields, qualifier).eq([value]) {
        set_all(fields, qualifier, &[value]);
    }
}

/// For what is written once, and what an import may have brought along.
pub fn set_if_absent(fields: &mut Fields, qualifier: &str, value: &str) {
    if get(fields, qualifier).is_none() {
        fields.push(FIELD, Entry::new(Some(qualifier), value));
    }
}

/// Anything but `False`, in any letter case, counts as hidden. `None` if the record does not say.
pub fn hidden(fields: &Fields) -> Option<bool> {
    get(fields, HIDDEN).map(|value| !value.eq_ignore_ascii_case("false"))
}

/// Whether two records say the same, meta aside.
pub fn same_description(a: &Fields, b: &Fields) -> bool {
    a.names_with(b)
        .all(|name| name == FIELD || a.get(name) == b.get(name))
}
