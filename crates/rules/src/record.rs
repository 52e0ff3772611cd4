//! A record's content: for each field, an ordered list of entries.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::de::{self, Deserializer, MapAccess, Visitor};
use serde::{Deserialize, Serialize};

/// The named parts of an entry, such as a creator's name and type.
pub type Parts = BTreeMap<String, String>;

/// What an entry says.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub enum Content {
    Text(String),
    Parts(Parts),
}

impl Default for Content {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl Content {
    /// Every piece of text, with the name of its part if it has one.
    pub fn texts(&self) -> impl Iterator<Item = (Option<&str>, &str)> {
        let (text, parts) = match self {
            Self::Text(text) => (Some((None, text.as_str())), None),
            Self::Parts(parts) => (None, Some(parts)),
        };
        let parts = parts.into_iter().flatten();
        text.into_iter().chain(parts.map(|(name, text)| (Some(name.as_str()), text.as_str())))
    }

    /// The named part, or the plain text when no part is named.
    pub fn get(&self, part: Option<&str>) -> Option<&str> {
        match (self, part) {
            (Self::Text(text), None) => Some(text),
            (Self::Parts(parts), Some(part)) => parts.get(part).map(String::as_str),
            _ => None,
        }
    }

    /// Sets the named part, or the plain text when no part is named.
    pub fn set(&mut self, part: Option<&str>, text: impl Into<String>) {
        match (self, part) {
            (Self::Parts(parts), Some(part)) => {
                parts.insert(part.to_owned(), text.into());
            }
            (content, Some(part)) => *content = Self::Parts([(part.into(), text.into())].into()),
            (content, None) => *content = Self::Text(text.into()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.texts().all(|(_, text)| text.is_empty())
    }

    pub(crate) fn tidy(&mut self) {
        match self {
            Self::Text(text) => tidy(text),
            Self::Parts(parts) => {
                parts.values_mut().for_each(tidy);
                parts.retain(|_, text| !text.is_empty());
                if parts.keys().any(|name| name.contains('\0')) {
                    let renamed = |(name, text): (String, String)| (without_nul(&name), text);
                    *parts = std::mem::take(parts).into_iter().map(renamed).collect();
                }
            }
        }
    }
}

/// Written by hand so that a wrong shape gets a useful message, and numbers read as their text.
impl<'de> Deserialize<'de> for Content {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shape;

        impl<'de> Visitor<'de> for Shape {
            type Value = Content;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("text in quotes, or an object of named parts")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Content, E> {
                Ok(Content::Text(text.to_owned()))
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Content, E> {
                Ok(Content::Text(number.to_string()))
            }

            fn visit_unit<E: de::Error>(self) -> Result<Content, E> {
                Ok(Content::default())
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Content, A::Error> {
                let mut parts = Parts::new();
                while let Some((name, text)) = map.next_entry::<String, Option<String>>()? {
                    parts.insert(name, text.unwrap_or_default());
                }
                Ok(Content::Parts(parts))
            }
        }

        deserializer.deserialize_any(Shape)
    }
}

/// One line of a record.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub qualifier: Option<String>,
    #[serde(default)]
    pub content: Content,
    /// The language tag that DSpace and XML attach to a value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lang: Option<String>,
}

impl Entry {
    pub fn new(qualifier: Option<&str>, text: impl Into<String>) -> Self {
        Self::with_content(qualifier, Content::Text(text.into()))
    }

    pub fn with_content(qualifier: Option<&str>, content: Content) -> Self {
        Self { qualifier: qualifier.map(str::to_owned), content, lang: None }
    }

    pub fn qualifier(&self) -> Option<&str> {
        self.qualifier.as_deref()
    }

    /// The plain text, or the name (else any part) of an entry that has parts.
    pub fn text(&self) -> &str {
        let first = || self.content.texts().next().map(|(_, text)| text);
        self.content.get(Some("name")).or_else(first).unwrap_or_default()
    }

    /// Applies the only changes ever made to what was typed. See [`tidy`].
    pub fn tidy(&mut self) {
        for tag in [&mut self.qualifier, &mut self.lang] {
            tag.iter_mut().for_each(tidy);
            tag.take_if(|tag| tag.is_empty());
        }
        self.content.tidy();
    }
}

/// Trims, makes line ends LF, and marks NUL, which neither HTML nor PostgreSQL can carry.
fn tidy(text: &mut String) {
    if text.bytes().any(|byte| byte == b'\r' || byte == 0) {
        *text = without_nul(&text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    if text.trim().len() != text.len() {
        *text = text.trim().to_owned();
    }
}

fn without_nul(text: &str) -> String {
    text.replace('\0', "\u{FFFD}")
}

/// The entries of a record by field. The order of entries matters; that of fields does not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Fields(IndexMap<String, Vec<Entry>, foldhash::fast::RandomState>);

impl Fields {
    pub fn get(&self, field: &str) -> &[Entry] {
        self.0.get(field).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn entry_mut(&mut self, field: &str, index: usize) -> Option<&mut Entry> {
        self.0.get_mut(field)?.get_mut(index)
    }

    /// Replaces a field's entries; no entries removes the field.
    pub fn set(&mut self, field: &str, entries: Vec<Entry>) {
        if entries.is_empty() {
            self.0.shift_remove(field);
        } else {
            self.0.insert(field.to_owned(), entries);
        }
    }

    pub fn take(&mut self, field: &str) -> Vec<Entry> {
        self.0.shift_remove(field).unwrap_or_default()
    }

    pub fn push(&mut self, field: &str, entry: Entry) {
        match self.0.get_mut(field) {
            Some(entries) => entries.push(entry),
            None => self.set(field, vec![entry]),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &[Entry])> {
        self.0.iter().map(|(name, entries)| (name.as_str(), entries.as_slice()))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut Vec<Entry>)> {
        self.0.iter_mut().map(|(name, entries)| (name.as_str(), entries))
    }

    /// Every entry with the name of its field.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.iter().flat_map(|(name, entries)| entries.iter().map(move |entry| (name, entry)))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The fields that either record has, each once.
    pub fn names_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        self.names().chain(other.names().filter(|name| !self.0.contains_key(*name)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Keeps the entries for which `keep` holds, and the fields that still have any.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &Entry) -> bool) {
        self.0.retain(|name, entries| {
            entries.retain(|entry| keep(name, entry));
            !entries.is_empty()
        });
    }

    /// Tidies every entry and drops those that say nothing.
    pub fn tidy(&mut self) {
        self.0.values_mut().flatten().for_each(Entry::tidy);
        self.retain(|_, entry| !entry.content.is_empty());
        let unstorable: Vec<String> =
            self.names().filter(|name| name.contains('\0')).map(str::to_owned).collect();
        for name in unstorable {
            for entry in self.take(&name) {
                self.push(&without_nul(&name), entry);
            }
        }
    }

    pub(crate) fn sort_by_rank(&mut self, rank: impl Fn(&str) -> usize) {
        self.0.sort_by_cached_key(|name, _| rank(name));
    }
}
