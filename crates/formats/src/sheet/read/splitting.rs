//! Telling what separates the values in a column's cells.

use catchword_rules::profile::{Kind, Spec};
use catchword_rules::{Meaning, pattern};

use crate::sheet::guess::{Topic, Values, json_list};

/// Besides terms, what people list in one cell.
const LISTED: [Meaning; 7] = [
    Meaning::Subject,
    Meaning::Agent,
    Meaning::PlaceName,
    Meaning::Genre,
    Meaning::Identifier,
    Meaning::Url,
    Meaning::FileName,
];

/// None for prose, and for values that show no separator.
pub(super) fn separator_of(
    values: &Values,
    spec: &Spec,
    topic: Option<Topic>,
) -> Option<&'static str> {
    let is_listed = spec.kind == Kind::Term
        || (spec.kind == Kind::Text
            && (topic == Some(Topic::Place) || LISTED.iter().any(|&meaning| spec.means(meaning))));
    // An imprint has semicolons of its own, but never a bar.
    if spec.means(Meaning::Publisher) && !is_listed {
        let has_bars = values
            .0
            .iter()
            .any(|text| text.contains('|') && !text.contains("||"));
        return has_bars.then_some("|");
    }
    if !is_listed
        || values
            .0
            .iter()
            .any(|text| text.contains("||") || json_list(text).is_some())
    {
        return None;
    }
    let with = |sign| {
        Values(
            values
                .0
                .iter()
                .copied()
                .filter(|text| text.contains(sign))
                .collect(),
        )
    };
    let is_brief = |piece: &str| piece.split_whitespace().count() <= 12;
    let is_one_name =
        |text: &str| spec.is_name() && pattern!(r"^[^ ;,]+; ?[^ ;,]+$").is_match(text);
    let is_one_address = |text: &str| text.contains("://") && !text.contains("; ");
    let semicolons = with(";");
    if !with("|~|").0.is_empty() {
        Some("|~|")
    } else if !with("|").0.is_empty() {
        Some("|")
    } else if !semicolons.0.is_empty() {
        let is_list = |text: &str| {
            text.split(';').all(is_brief) && !is_one_name(text) && !is_one_address(text)
        };
        semicolons.mostly(is_list).then_some(";")
    } else if spec.means(Meaning::Url) && !with(", http").0.is_empty() {
        Some(", ")
    } else {
        // One comma is as likely to be within a place or a name.
        let has_commas =
            !values.0.is_empty() && values.mostly(|text| text.matches(", ").count() > 1);
        let has_life_dates = values
            .0
            .iter()
            .any(|text| pattern!(", [0-9]{4}-").is_match(text));
        (topic == Some(Topic::Keywords) && has_commas && !has_life_dates).then_some(", ")
    }
}

/// Splits at a separator that was guessed, but not within brackets or an entity such as `&amp;`,
/// nor before the end of a name.
pub(super) fn split_with_care(text: &str, separator: &str) -> Vec<String> {
    let mut values = Vec::new();
    let mut start = 0;
    let mut scanned = 0;
    let mut open_brackets = 0;
    for (position, _) in text.match_indices(separator) {
        let piece = &text[scanned..position];
        scanned = position + separator.len();
        open_brackets += piece.matches(['(', '[']).count();
        open_brackets = open_brackets.saturating_sub(piece.matches([')', ']']).count());
        let is_entity = piece.contains('&') && pattern!("&#?[0-9A-Za-z]{2,6}$").is_match(piece);
        let ends_name = pattern!(r"^ ?(Jr|Sr|Inc|Ltd)\b").is_match(&text[scanned..]);
        if separator.contains('|') || (open_brackets == 0 && !is_entity && !ends_name) {
            values.push(text[start..position].trim().to_owned());
            start = scanned;
        }
    }
    values.push(text[start..].trim().to_owned());
    values
}
