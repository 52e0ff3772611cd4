//! Capitals and title case.

use super::roman::roman_value;

const MINOR_WORDS: [&str; 22] = [
    "a", "an", "and", "as", "at", "but", "by", "de", "del", "for", "from", "in", "into", "nor",
    "of", "on", "or", "the", "to", "vs", "with", "y",
];
const ACRONYMS: [&str; 14] = [
    "USA", "USDA", "USGS", "USS", "USSR", "NASA", "NATO", "NAACP", "UNT", "FBI", "ROTC", "YMCA",
    "WWI", "WWII",
];
const VOWELLESS_WORDS: [&str; 10] = ["mr", "mrs", "ms", "dr", "jr", "sr", "st", "ft", "mt", "ltd"];

/// Title case that keeps `U.S.`, `McLean`, `C. J.`, Roman numerals and evident acronyms.
pub fn title_case(text: &str) -> String {
    let is_shouted = is_mostly_capitals(text);
    let words = pattern!(r"[\p{L}\p{N}\p{M}]+(?:['’.&][\p{L}\p{N}\p{M}]+)*");
    let mut cased = String::with_capacity(text.len());
    let mut copied = 0;
    for found in words.find_iter(text) {
        let word = found.as_str();
        let lower = word.to_lowercase();
        let gap = &text[copied..found.start()];
        let opens = copied == 0 || gap.contains([':', '.', '?', '!', '[', '(', '“', '"']);
        // Among lower-case words, a word in capitals was typed so on purpose.
        let is_acronym = is_in_capitals(word) && (!is_shouted || looks_like_acronym(word, &lower));
        cased.push_str(gap);
        if !opens && is_minor(&lower, &text[found.end()..]) {
            cased.push_str(&lower);
        } else if is_acronym || has_own_capitals(word) {
            cased.push_str(word);
        } else {
            cased.push_str(&capitalized_as_name(&lower));
        }
        copied = found.end();
    }
    cased + &text[copied..]
}

/// The last word is never minor, nor is an initial: "John A. Smith", "A & M".
fn is_minor(lower: &str, after: &str) -> bool {
    let is_initial = lower.len() == 1 && (after.starts_with('.') || after.starts_with(" &"));
    MINOR_WORDS.contains(&lower) && !is_initial && after.contains(char::is_alphanumeric)
}

fn is_in_capitals(word: &str) -> bool {
    !word.contains(char::is_lowercase)
}

/// As in "iPhone" and "McLean", but not "McLEAN".
fn has_own_capitals(word: &str) -> bool {
    let is_mixed = !is_in_capitals(word) && word.chars().skip(1).any(char::is_uppercase);
    is_mixed && !word.strip_prefix("Mc").is_some_and(is_in_capitals)
}

fn looks_like_acronym(word: &str, lower: &str) -> bool {
    word.contains(['.', '&'])
        || ACRONYMS.contains(&word)
        || is_small_numeral(lower)
        || is_unpronounceable(lower)
}

/// With larger letters, too many words would be numerals: "MIX", "DI".
fn is_small_numeral(lower: &str) -> bool {
    lower.chars().all(|letter| "ivx".contains(letter)) && roman_value(lower).is_some()
}

fn is_unpronounceable(lower: &str) -> bool {
    lower.chars().all(is_consonant) && !VOWELLESS_WORDS.contains(&lower)
}

fn is_consonant(letter: char) -> bool {
    letter.is_ascii_lowercase() && !"aeiouy".contains(letter)
}

/// Gives "McLean" and "O'Brien" their second capital.
fn capitalized_as_name(lower: &str) -> String {
    for prefix in ["mc", "o'", "o’", "d'", "d’"] {
        if let Some(rest) = lower.strip_prefix(prefix)
            && rest.len() > 2
        {
            return capitalized(prefix) + &capitalized(rest);
        }
    }
    capitalized(lower)
}

/// Changes only the first letter, so `dateSearch` becomes `DateSearch`.
pub fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// More than three letters in four.
pub(crate) fn is_mostly_capitals(text: &str) -> bool {
    let upper = text.chars().filter(|letter| letter.is_uppercase()).count();
    let lower = text.chars().filter(|letter| letter.is_lowercase()).count();
    upper > 3 * lower
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn title_case_keeps_what_is_meant_to_be_in_capitals() {
        for (typed, cased) in [
            ("HISTORY OF THE U.S. NAVY", "History of the U.S. Navy"),
            ("MCLEAN, C. J.", "McLean, C. J."),
            ("McLEAN, JOHN A.", "McLean, John A."),
            (
                "O'BRIEN'S 3RD MAP: A GUIDE, PART II",
                "O'Brien's 3rd Map: A Guide, Part II",
            ),
            ("the FCC record of an iPhone", "The FCC Record of an iPhone"),
            ("MRS. PEÑA AT TEXAS A&M", "Mrs. Peña at Texas A&M"),
        ] {
            assert_eq!(title_case(typed), cased);
        }
    }
}
