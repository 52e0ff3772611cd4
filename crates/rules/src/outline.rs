//! A plain notation for records, in which rule examples, the demo and tests are written.

use crate::{Content, Entry, Fields, Selector};

impl Fields {
    /// Reads one entry a line. Lines without ` = ` are skipped.
    ///
    /// ```text
    /// title.officialtitle = [Wooden Cross]
    /// creator.aut = | name: Farrar, R. M. | type: per
    /// ```
    pub fn from_outline(outline: &str) -> Self {
        let mut fields = Self::default();
        for (place, text) in outline.lines().filter_map(|line| line.split_once(" = ")) {
            let selector = Selector::parse(place.trim());
            let content = match text.strip_prefix("| ") {
                Some(parts) => Content::Parts(
                    parts
                        .split(" | ")
                        .filter_map(|part| part.split_once(": "))
                        .map(|(name, text)| (name.to_owned(), text.to_owned()))
                        .collect(),
                ),
                None => Content::Text(text.to_owned()),
            };
            fields.push(&selector.field, Entry::with_content(selector.qualifier(), content));
        }
        fields
    }
}
