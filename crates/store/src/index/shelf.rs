//! A record's values as `record_values` holds them, and finding entries there.
//!
//! Each entry is a line: its qualifier, place and text, between tabs. A place is a field, or
//! `field/part`. Tabs and line breaks in the texts are escaped, so every question about entries is
//! a search for a substring. A place's lines all go on one shelf, which its name decides.

use std::borrow::Cow;
use std::collections::BTreeMap;

use catchword_rules::{Entry, Profile, meta};
use sqlx::{Postgres, QueryBuilder};

use super::stable_hash;
use crate::Record;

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
    if text.bytes().any(|byte| matches!(byte, b'\\' | b'\t' | b'\n')) {
        text.replace('\\', r"\\").replace('\t', r"\t").replace('\n', r"\n").into()
    } else {
        text.into()
    }
}

fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let pieces = text.split(r"\\").map(|piece| piece.replace(r"\t", "\t").replace(r"\n", "\n"));
    pieces.collect::<Vec<_>>().join("\\").into()
}

/// Each shelf's lines. They begin with a line break, as well as ending with one.
pub(crate) fn shelves(profile: &Profile, record: &Record) -> BTreeMap<i16, String> {
    let mut shelves = BTreeMap::<i16, String>::new();
    let mut add = |place: &str, entries: &mut dyn Iterator<Item = (&Entry, &str)>| {
        let (mut lines, name) = (String::with_capacity(256), escaped(place));
        for (entry, text) in entries {
            let qualifier = escaped(entry.qualifier().unwrap_or_default());
            lines.extend([&qualifier, "\t", &name, "\t", &escaped(text), "\n"]);
        }
        if !lines.is_empty() {
            let shelf = shelves_for(place)[usize::from(lines.len() > LONG_BYTES)];
            shelves.entry(shelf).or_insert_with(|| "\n".to_owned()).push_str(&lines);
        }
    };
    let mut described: Vec<_> =
        record.fields.iter().filter(|(name, _)| *name != meta::FIELD && !record.removed).collect();
    described.sort_unstable_by_key(|(name, _)| *name);
    for (name, entries) in described {
        let parts = profile.field(name).map_or(&[][..], |field| &field.parts);
        // The field's own place has every entry, so that entries can be counted from it.
        let main = entries.iter().map(|entry| match parts.first() {
            Some(first) => (entry, entry.content.get(Some(&first.name)).unwrap_or_default()),
            None => (entry, entry.text()),
        });
        add(name, &mut { main });
        for part in parts.iter().skip(1) {
            let place = format!("{name}/{}", part.name);
            let mut filled = entries
                .iter()
                .filter_map(|entry| Some((entry, entry.content.get(Some(&part.name))?)));
            if record.fields.get(&place).is_empty() {
                add(&place, &mut filled);
            }
        }
    }
    shelves
}

/// Entries at a place, perhaps only those with a qualifier or a text.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Entries {
    pub place: String,
    pub qualifier: Option<String>,
    pub text: Option<String>,
}

impl Entries {
    /// What their lines, and no others, have in them.
    fn substring(&self) -> String {
        let qualifier = self.qualifier.as_deref().map(|code| format!("\n{}", escaped(code)));
        let text = self.text.as_deref().map(|text| format!("{}\n", escaped(text)));
        let place = escaped(&self.place);
        format!("{}\t{place}\t{}", qualifier.unwrap_or_default(), text.unwrap_or_default())
    }

    /// The condition that a row of `record_values` has any of them.
    pub fn push_any(&self, sql: &mut QueryBuilder<Postgres>) {
        sql.push("shelf = ANY (").push_bind(shelves_for(&self.place));
        sql.push(") AND strpos(lines, ").push_bind(self.substring()).push(") > 0");
    }

    /// How many of them a row has, whatever their text.
    pub fn push_count(&self, sql: &mut QueryBuilder<Postgres>) {
        sql.push("cardinality(string_to_array(lines, ").push_bind(self.substring());
        sql.push("))::bigint - 1");
    }

    /// The texts of those at the place, and with the qualifier, among a row's lines.
    pub fn texts_in<'a>(&self, lines: &'a str) -> impl Iterator<Item = Cow<'a, str>> {
        let (place, qualifier) = (escaped(&self.place), self.qualifier.as_deref().map(escaped));
        lines.split('\n').filter_map(move |line| {
            let (own, rest) = line.split_once('\t')?;
            let text = rest.strip_prefix(&*place)?.strip_prefix('\t')?;
            qualifier.as_ref().is_none_or(|wanted| wanted == own).then(|| unescaped(text))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaping_leaves_no_separator_and_can_be_undone() {
        let signs = ["", "\\", "\t", "\n", "t", "n"];
        let pairs = || signs.iter().flat_map(|a| signs.map(|b| format!("{a}{b}")));
        for text in pairs().flat_map(|a| pairs().map(move |b| format!("{a}{b}"))) {
            assert!(!escaped(&text).contains(['\t', '\n']));
            assert_eq!(unescaped(&escaped(&text)), text);
        }
    }
}
