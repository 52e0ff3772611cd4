//! What an agent most likely is and did, for suggesting a missing type or role.

use super::body_words::{before_parenthesis, hints_at_body, reads_as_organization};
use super::given_names::is_given_name;
use crate::text::{fold, words};

#[rustfmt::skip]
const EVENT_WORDS: &[&str] = &[
    "colloquium", "conference", "congreso", "exhibition", "exposition", "festival", "meeting",
    "symposium", "workshop",
];

/// Patronymics and honorifics, in names that are not inverted.
const NAME_WORDS: &[&str] = &["bin", "bint", "ibn", "khan", "pasha"];

/// `per`, `org` or `event`. The guidelines say to choose Personal when unsure.
pub fn likely_agent_type(name: &str) -> &'static str {
    let bare = before_parenthesis(name);
    let words = folded_words(bare);
    if is_inverted(bare) {
        return "per";
    }
    if is_event(name, &words) {
        return "event";
    }
    if has_any(&words, NAME_WORDS) && !reads_as_organization(bare) {
        return "per";
    }
    if reads_as_organization(bare) || has_body_word(&words) && !is_titled(bare) {
        return "org";
    }
    if is_acronym(bare) || has_place_qualifier(name) {
        return "org";
    }
    if bare.contains(',') || words.len() < 2 || is_in_direct_order(bare, &words) {
        "per"
    } else {
        "org"
    }
}

pub(super) fn folded_words(text: &str) -> Vec<String> {
    words(&fold(text)).map(str::to_owned).collect()
}

pub(super) fn has_body_word(words: &[String]) -> bool {
    words.iter().any(|word| hints_at_body(word))
}

fn has_any(words: &[String], listed: &[&str]) -> bool {
    words.iter().any(|word| listed.contains(&word.as_str()))
}

/// "Church, Frank": a short surname, and after it nothing that only a body would have.
fn is_inverted(name: &str) -> bool {
    let Some((surname, rest)) = name.split_once(", ") else {
        return false;
    };
    let given = rest.split(',').next().unwrap_or(rest);
    let surnames = folded_words(surname);
    let given_words = folded_words(given);
    let is_surname = surnames.len() == 1 || (surnames.len() <= 3 && !has_body_word(&surnames));
    is_surname
        && !reads_as_organization(name)
        && !has_body_word(&given_words)
        && !has_any(&surnames, EVENT_WORDS)
}

/// A meeting that is not part of a body, or that has its number or its year.
fn is_event(name: &str, words: &[String]) -> bool {
    let is_dated = pattern!(r"\((?:[0-9]+(?:st|nd|rd|th) ?:|[0-9]{4} ?:)").is_match(name);
    let is_subordinate = pattern!(r"[a-z)]{3}\. \p{Lu}").is_match(name);
    !is_subordinate && (is_dated || has_any(words, EVENT_WORDS))
}

/// "Catherine, of Siena" or "Peter the Great".
fn is_titled(name: &str) -> bool {
    pattern!(r"^\p{Lu}\p{Ll}+(?: [IVX]+)?, (?:of|the|Saint|King|Queen|Pope|Emperor)(?-u:\b)")
        .is_match(name)
}

fn is_acronym(name: &str) -> bool {
    pattern!(r"^[A-Z][A-Z0-9&-]{1,7}$").is_match(name)
}

/// "Harris County (Tex.)" or "Studio 8 (Firm)".
fn has_place_qualifier(name: &str) -> bool {
    let is_inverted = name
        .split('(')
        .next()
        .is_some_and(|bare| bare.contains(','));
    !is_inverted
        && pattern!(
            r"\((?:[^()]*\.|\p{Lu}[^()0-9]*, \p{Lu}[^()0-9]*|Firm|Musical group|Organization)\)"
        )
        .is_match(name)
}

/// "Anna Reed", "J. K. Reed" or "Dr. Reed". A script without capitals gives no clue.
fn is_in_direct_order(name: &str, words: &[String]) -> bool {
    let initial_or_title = pattern!(r"(?:^| )(?:\p{Lu}|Mrs?|Ms|Dr|Rev|Col|Gen|Capt|Prof|Jr|Sr)\.");
    if !name.contains(char::is_uppercase) {
        return true;
    }
    let has_given_name = words[..2].iter().any(|word| is_given_name(word));
    words.len() <= 5 && (has_given_name || initial_or_title.is_match(name))
}

/// The relator code for whoever made an item of one of UNT's resource types.
pub(crate) fn likely_creator_role(resource_type: Option<&str>) -> &'static str {
    match resource_type.unwrap_or_default() {
        "image_photo" => "pht",
        "image_map" => "ctg",
        "image_artwork" => "art",
        "image_score" => "cmp",
        // Whoever makes a periodical may be its editor, and a form has no author.
        "text" | "text_journal" | "text_newspaper" | "text_yearbook" | "text_legal" => "cre",
        text if text.starts_with("text_") => "aut",
        _ => "cre",
    }
}
