//! Lists of values in one element, with semicolons between them, as CONTENTdm writes them.

use super::terms::DcTerm;
use crate::xml::Element;

/// What a record shows of how its system gives several values.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ListHabit {
    Semicolons,
    /// An element for each value, so a semicolon is part of its text.
    Elements,
    Unknown,
}

impl ListHabit {
    pub(super) fn of(record: &Element) -> Self {
        let mut habit = Self::Unknown;
        for element in &record.children {
            let text = element.text.trim();
            match element.local_name() {
                // UNT and Catchword's first release write a record's ARK in this way.
                "identifier" if text.starts_with("ark: ") => return Self::Elements,
                "identifier" if text.contains("/cdm/") || text.contains("contentdm") => {
                    habit = Self::Semicolons
                }
                "identifier" if text.starts_with("ark:") && matches!(habit, Self::Unknown) => {
                    habit = Self::Elements
                }
                "subject" | "creator" | "type" if text.ends_with(';') => habit = Self::Semicolons,
                _ => {}
            }
        }
        habit
    }

    /// The values in a text. None if it is just one. `is_repeated` tells whether the record has
    /// another element of the same name.
    pub(super) fn split(
        self,
        term: DcTerm,
        text: &str,
        is_repeated: impl Fn() -> bool,
    ) -> Option<Vec<&str>> {
        // DCMI's points, boxes and periods have semicolons between their `name=value` parts.
        if self == Self::Elements || !text.contains(';') || text.contains('=') {
            return None;
        }
        let is_list = match term.target {
            "language" | "type" => true,
            "creator" | "contributor" | "subject" | "coverage" | "coverage.spatial"
            | "coverage.temporal" | "format.medium" => self == Self::Semicolons || !is_repeated(),
            // A physical description has one before its dimensions.
            "format" => {
                self == Self::Semicolons
                    && !text.contains(" ;")
                    && !text.starts_with(char::is_numeric)
            }
            "date" | "date.created" | "date.issued" => self == Self::Semicolons,
            _ => false,
        };
        is_list.then(|| pieces(text))
    }
}

/// A semicolon within brackets, or at the end of `&amp;`, separates nothing.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    let mut is_in_entity = false;
    for (at, letter) in text.char_indices() {
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ';' if depth == 0 && !is_in_entity => {
                pieces.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
        let goes_on = letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '#';
        is_in_entity = letter == '&' || (is_in_entity && goes_on);
    }
    pieces.push(text[start..].trim());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}
