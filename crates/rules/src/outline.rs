//! A plain notation for records, in which rule examples, the demo and tests are written.

use crate::{Content, Entry, Fields, Parts, Selector};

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
            let entry = Entry::with_content(selector.qualifier(), parse_content(text));
            fields.push(&selector.field, entry);
        }
        fields
    }
}

fn parse_content(text: &str) -> Content {
    let Some(written_parts) = text.strip_prefix("| ") else {
        return Content::Text(text.to_owned());
    };
    let mut parts = Parts::new();
    for part in written_parts.split(" | ") {
        if let Some((name, text)) = part.split_once(": ") {
            parts.insert(name.to_owned(), text.to_owned());
        }
    }
    Content::Parts(parts)
}
