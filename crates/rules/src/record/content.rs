//! What an entry says: plain text, or named parts.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, Deserializer, MapAccess, Visitor};
use serde::{Deserialize, Serialize};

use super::tidy::{tidy, without_nul};

/// The named parts of an entry, such as a creator's name and type.
pub type Parts = BTreeMap<String, String>;

/// In JSON, a string or an object of strings.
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
        let (plain, parts) = match self {
            Self::Text(text) => (Some(text), None),
            Self::Parts(parts) => (None, Some(parts)),
        };
        let plain = plain.into_iter().map(|text| (None, text.as_str()));
        let parts = parts.into_iter().flatten();
        plain.chain(parts.map(|(name, text)| (Some(name.as_str()), text.as_str())))
    }

    pub(crate) fn texts_mut(&mut self) -> impl Iterator<Item = (Option<&str>, &mut String)> {
        let (plain, parts) = match self {
            Self::Text(text) => (Some(text), None),
            Self::Parts(parts) => (None, Some(parts)),
        };
        let plain = plain.into_iter().map(|text| (None, text));
        let parts = parts.into_iter().flatten();
        plain.chain(parts.map(|(name, text)| (Some(name.as_str()), text)))
    }

    pub(crate) fn has_parts(&self) -> bool {
        matches!(self, Self::Parts(_))
    }

    /// The names of parts are not counted.
    pub(crate) fn text_bytes(&self) -> usize {
        self.texts().map(|(_, text)| text.len()).sum()
    }

    /// The named part, or the plain text when no part is named.
    pub fn get(&self, part: Option<&str>) -> Option<&str> {
        match (self, part) {
            (Self::Text(text), None) => Some(text),
            (Self::Parts(parts), Some(part)) => parts.get(part).map(String::as_str),
            _ => None,
        }
    }

    /// Sets the named part, or the plain text when no part is named. Content of the other shape is
    /// lost: setting a part drops the plain text, and the other way round.
    pub fn set(&mut self, part: Option<&str>, text: impl Into<String>) {
        match (self, part) {
            (Self::Parts(parts), Some(part)) => {
                parts.insert(part.to_owned(), text.into());
            }
            (content, Some(part)) => *content = Self::Parts([(part.into(), text.into())].into()),
            (content, None) => *content = Self::Text(text.into()),
        }
    }

    /// True also for parts that are all empty. A space counts as text until it is tidied away.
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
                    for (name, text) in std::mem::take(parts) {
                        parts.insert(without_nul(&name), text);
                    }
                }
            }
        }
    }
}

/// Written by hand so that a wrong shape gets a useful message, and numbers read as their text.
impl<'de> Deserialize<'de> for Content {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ContentVisitor)
    }
}

struct ContentVisitor;

impl<'de> Visitor<'de> for ContentVisitor {
    type Value = Content;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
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
