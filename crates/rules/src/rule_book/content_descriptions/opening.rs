//! The first words of a content description say what kind of item it is.

use std::sync::LazyLock;

use foldhash::HashSet;

use super::prose::{is_prose, resource_type};
use crate::Meaning;
use crate::rule_book::{Context, Reporter, Rule};

pub(in crate::rule_book) static DESCRIPTION_OPENING: Rule = Rule {
    name: "description-opening",
    title: "Content description does not start with the kind of item",
    reason: "Search results show its first words, which should tell a photograph of a barn from a \
        letter about one. Pictures, maps, letters and recordings are checked.",
    bad: "resourceType = image_photo\ndescription.content = Two men stand in front of a barn.",
    good: "resourceType = image_photo\ndescription.content = Photograph of two men in front of a barn.",
    by_default: None,
    check: description_opening,
};

/// “Black and white, hand-tinted 1920s studio portrait” still starts with the kind of item.
const OPENING_WORDS: usize = 10;

static ITEM_WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let lines = include_str!("item_words.txt").lines();
    let lists = lines.filter(|line| !line.starts_with('#'));
    lists.flat_map(str::split_whitespace).collect()
});

fn description_opening(context: &Context, report: &mut Reporter) {
    // Other types cover too many kinds of item to list.
    let example = match resource_type(context) {
        "image_photo" => "Photograph of",
        "image_postcard" => "Postcard of",
        "image_poster" => "Poster for",
        "image_map" => "Map of",
        "text_letter" => "Letter from",
        "sound" => "Recording of",
        "video" => "Video of",
        _ => return,
    };
    for description in context.all(Meaning::Summary) {
        let text = description.text;
        if !text.starts_with(example) && lacks_item_type(text) && is_prose(text) {
            let message = format!("Start with the kind of item, as in “{example} …”.");
            report.value(description, message);
        }
    }
}

/// A quotation starts as it must, and only English can be judged.
fn lacks_item_type(text: &str) -> bool {
    let words = text.split(|letter: char| !letter.is_alphabetic());
    let mut opening = words.filter(|word| !word.is_empty()).take(OPENING_WORDS);
    let english = pattern!(
        r"(?-u)^An? |\b(?:[Tt]he|an|and|of|with|at|by|near|on|for|from|his|her|in a|was|[a-z]{3,}ing)\b"
    );
    !text.starts_with(['"', '“']) && !opening.any(is_item_word) && english.is_match(text)
}

fn is_item_word(word: &str) -> bool {
    let word = word.to_lowercase();
    let singular = word.strip_suffix('s').unwrap_or(&word);
    // The endings cover processes, from the tintype to the lithograph.
    ITEM_WORDS.contains(singular)
        || ITEM_WORDS.contains(word.as_str())
        || singular.ends_with("type")
        || singular.ends_with("graph")
        || singular.ends_with("gram")
}
