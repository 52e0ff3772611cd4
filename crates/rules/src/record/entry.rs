//! One line of a record.

use serde::{Deserialize, Serialize};

use super::content::Content;
use super::tidy::tidy;

/// A value with its qualifier. It knows neither its field nor its profile.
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
    /// An entry of plain text, untidied and in no language.
    pub fn new(qualifier: Option<&str>, text: impl Into<String>) -> Self {
        Self::with_content(qualifier, Content::Text(text.into()))
    }

    /// As [`Self::new`], for content that may have parts.
    pub fn with_content(qualifier: Option<&str>, content: Content) -> Self {
        Self {
            qualifier: qualifier.map(str::to_owned),
            content,
            lang: None,
        }
    }

    /// A code such as `officialtitle`, or an agent's role. It may be one that no vocabulary has.
    pub fn qualifier(&self) -> Option<&str> {
        self.qualifier.as_deref()
    }

    /// The plain text, or the name (else any part) of an entry that has parts.
    pub fn text(&self) -> &str {
        if let Some(name) = self.content.get(Some("name")) {
            return name;
        }
        self.content.texts().next().map_or("", |(_, text)| text)
    }

    /// Applies the only changes ever made to what was typed: trims, makes line ends LF, marks NUL,
    /// and drops empty parts and tags.
    pub fn tidy(&mut self) {
        tidy_tag(&mut self.qualifier);
        tidy_tag(&mut self.lang);
        self.content.tidy();
    }
}

fn tidy_tag(tag: &mut Option<String>) {
    let Some(text) = tag else { return };
    tidy(text);
    if text.is_empty() {
        *tag = None;
    }
}
