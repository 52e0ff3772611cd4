//! A record's values as `record_values` holds them, and finding entries there.
//!
//! Each entry is a line: its qualifier, place and text, between tabs. A place is a field, or
//! `field/part`. Tabs and line breaks in the texts are escaped, so every question about entries is
//! a search for a substring. A place's lines all go on one shelf, which its name decides.

use std::borrow::Cow;
use std::collections::BTreeMap;

use catchword_rules::{Entry, Profile, meta};

use crate::model::{Record, stable_hash};

/// Each of these is a partition of the table.
const SHARED_SHELVES: u64 = 4;
/// A place with more text than this, such as a transcript, gets one of many further shelves, so
/// that a scan for another field does not have to read it.
const LONG_BYTES: usize = 1_200;
const LONG_SHELVES: u64 = 10_000;

/// A field's first part goes by the field's own name.
pub(crate) fn place_name(profile: &Profile, field: &str, part: Option<&str>) -> String {
    let first = profile.field(field).and_then(|field| field.parts.first());
    match part.filter(|&part| first.is_none_or(|first| first.name != part)) {
        Some(part) => format!("{field}/{part}"),
        None => field.to_owned(),
    }
}

/// Where a place's lines go when they are short, and when they are long.
fn shelves_for(place: &str) -> [i16; 2] {
    let hash = stable_hash([place]).cast_unsigned();
    [hash % SHARED_SHELVES, SHARED_SHELVES + hash % LONG_SHELVES].map(|shelf| shelf as i16)
}

fn escaped(text: &str) -> Cow<'_, str> {
    if text
        .bytes()
        .any(|byte| matches!(byte, b'\\' | b'\t' | b'\n'))
    {
        text.replace('\\', r"\\")
            .replace('\t', r"\t")
            .replace('\n', r"\n")
            .into()
    } else {
        text.into()
    }
}

fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let pieces = text
        .split(r"\\")
        .map(|piece| piece.replace(r"\t", "\t").replace(r"\n", "\n"));
    pieces.collect::<Vec<_>>().join("\\").into()
}

/// Each shelf's lines. They begin with a line break, as well as ending with one.
pub(crate) fn shelves(profile: &Profile, record: &Record) -> BTreeMap<i16, String> {
    let mut shelves = BTreeMap::<i16, String>::new();
    if record.removed {
        return shelves;
    }
    let mut described: Vec<_> = record
        .fields
        .iter()
        .filter(|(name, _)| *name != meta::FIELD)
        .collect();
    described.sort_unstable_by_key(|(name, _)| *name);

    for (name, entries) in described {
        let parts = profile.field(name).map_or(&[][..], |field| &field.parts);
        // The field's own place has every entry, so that entries can be counted from it.
        let main = entries.iter().map(|entry| match parts.first() {
            Some(first) => (
                entry,
                entry.content.get(Some(&first.name)).unwrap_or_default(),
            ),
            None => (entry, entry.text()),
        });
        shelve(&mut shelves, name, main);

        for part in parts.iter().skip(1) {
            let place = format!("{name}/{}", part.name);
            let filled = entries
                .iter()
                .filter_map(|entry| Some((entry, entry.content.get(Some(&part.name))?)));
            if record.fields.get(&place).is_empty() {
                shelve(&mut shelves, &place, filled);
            }
        }
    }
    shelves
}

fn shelve<'a>(
    shelves: &mut BTreeMap<i16, String>,
    place: &str,
    texts: impl Iterator<Item = (&'a Entry, &'a str)>,
) {
    let escaped_place = escaped(place);
    let mut lines = String::with_capacity(256);
    for (entry, text) in texts {
        let qualifier = escaped(entry.qualifier().unwrap_or_default());
        lines.extend([&qualifier, "\t", &escaped_place, "\t", &escaped(text), "\n"]);
    }
    if lines.is_empty() {
        return;
    }
    let [short, long] = shelves_for(place);
    let shelf = if lines.len() > LONG_BYTES {
        long
    } else {
        short
    };
    shelves
        .entry(shelf)
        .or_insert_with(|| "\n".to_owned())
        .push_str(&lines);
}

/// Entries at a place, perhaps only those with a qualifier or a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct EntryPattern {
    pub place: String,
    pub qualifier: Option<String>,
    pub text: Option<String>,
}

impl EntryPattern {
    /// What their lines, and no others, have in them.
    pub(crate) fn substring(&self) -> String {
        let qualifier = self
            .qualifier
            .as_deref()
            .map(|code| format!("\n{}", escaped(code)));
        let text = self
            .text
            .as_deref()
            .map(|text| format!("{}\n", escaped(text)));
        let place = escaped(&self.place);
        format!(
            "{}\t{place}\t{}",
            qualifier.unwrap_or_default(),
            text.unwrap_or_default()
        )
    }

    /// The shelves that they can be on.
    pub(crate) fn shelves(&self) -> [i16; 2] {
        shelves_for(&self.place)
    }

    /// The texts of those at the place, and with the qualifier, among a row's lines.
    pub(crate) fn texts_in<'a>(&self, lines: &'a str) -> impl Iterator<Item = Cow<'a, str>> {
        let place = escaped(&self.place);
        let qualifier = self.qualifier.as_deref().map(escaped);
        lines.split('\n').filter_map(move |line| {
            let (own, rest) = line.split_once('\t')?;
            let text = rest.strip_prefix(&*place)?.strip_prefix('\t')?;
            qualifier
                .as_ref()
                .is_none_or(|wanted| wanted == own)
                .then(|| unescaped(text))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaping_leaves_no_separator_and_can_be_undone() {
        let signs = ["", "\\", "\t", "\n", "t", "n"];
        let pairs: Vec<_> = signs
            .iter()
            .flat_map(|a| signs.map(|b| format!("{a}{b}")))
            .collect();
        for text in pairs
            .iter()
            .flat_map(|a| pairs.iter().map(move |b| format!("{a}{b}")))
        {
            assert!(!escaped(&text).contains(['\t', '\n']));
            assert_eq!(unescaped(&escaped(&text)), text);
        }
    }
}
