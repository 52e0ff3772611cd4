//! Capitals and title case.

use regex::Match;

use super::acronyms::is_unpronounceable;
use super::roman::roman_value;
use super::usage::Usage;
use crate::word_list;

const MINOR_WORDS: [&str; 22] = [
    "a", "an", "and", "as", "at", "but", "by", "de", "del", "for", "from", "in", "into", "nor",
    "of", "on", "or", "the", "to", "vs", "with", "y",
];

/// Short foreign words, surnames and abbreviations that the word list has only as acronyms, or
/// that could be read as numerals.
#[rustfmt::skip]
const NOT_ACRONYMS: &[&str] = &[
    "al", "au", "aux", "co", "da", "das", "dem", "der", "des", "di", "dos", "du", "ed", "el", "en",
    "es", "est", "et", "il", "im", "inc", "la", "las", "le", "les", "li", "lo", "los", "mi", "no",
    "os", "por", "se", "si", "su", "un", "una", "und", "vol", "von", "zu",
];

/// Of one text.
const MOST_LOOKED_UP: usize = 40;

/// After these words, `US` and `WHO` are not pronouns.
const ARTICLES: [&str; 2] = ["the", "a"];

/// The words of a text as title case takes them: `U.S`, `O'Brien's` and `A&M` are one each.
pub fn written_words(text: &str) -> impl Iterator<Item = &str> {
    word_matches(text).map(|found| found.as_str())
}

fn word_matches(text: &str) -> impl Iterator<Item = Match<'_>> {
    pattern!(r"[\p{L}\p{N}\p{M}]+(?:['’.&][\p{L}\p{N}\p{M}]+)*").find_iter(text)
}

/// Title case that keeps `U.S.`, `McLean`, `C. J.`, Roman numerals and acronyms.
pub fn title_case(text: &str) -> String {
    title_case_as_used(text, &Usage::default())
}

/// As [`title_case`], but a word in capitals is written as the site's own records write it.
pub fn title_case_as_used(text: &str, usage: &Usage) -> String {
    let is_shouted = is_mostly_capitals(text);
    let mut cased = String::with_capacity(text.len());
    let mut copied = 0;
    let mut previous = String::new();
    for found in word_matches(text) {
        let word = found.as_str();
        let lower = word.to_lowercase();
        let gap = &text[copied..found.start()];
        let after = &text[found.end()..];
        cased.push_str(gap);
        if !opens_phrase(&previous, gap) && is_minor(&previous, &lower, after) {
            cased.push_str(&lower);
        } else if has_own_capitals(word) {
            cased.push_str(word);
        } else if !is_in_capitals(word) {
            cased.push_str(&raised(&lower));
        } else if !is_shouted || is_pronoun_as_acronym(&previous, &lower) {
            // Among lower-case words, a word in capitals was typed so on purpose.
            cased.push_str(word);
        } else if copied == 0 && is_surname(&lower, after) {
            cased.push_str(&capitalized(&lower));
        } else {
            cased.push_str(&recased(word, usage));
        }
        copied = found.end();
        previous = lower;
    }
    cased + &text[copied..]
}

/// The words, in lower case, for which [`title_case_as_used`] would gain by the site's usage. A
/// frequent word is not among them, or one "AID" would spoil every "First Aid".
pub fn words_to_look_up(text: &str) -> impl Iterator<Item = String> {
    let in_capitals = written_words(text).filter(|word| is_in_capitals(word));
    let bare = in_capitals.map(|word| word.trim_end_matches("'S").trim_end_matches("’S"));
    bare.filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic))
        .map(str::to_lowercase)
        .filter(|lower| !word_list::common(lower).is_some_and(|known| known.is_frequent()))
        .take(MOST_LOOKED_UP)
}

/// The period of "U.S." or "Co." ends no sentence.
fn opens_phrase(previous: &str, gap: &str) -> bool {
    let is_abbreviation = previous.contains('.') || matches!(previous, "co" | "dept" | "jr" | "vs");
    previous.is_empty()
        || gap.contains([':', '?', '!', '[', '(', '“'])
        || gap.ends_with('"')
        || (gap.contains('.') && !gap.contains(',') && !is_abbreviation)
}

/// The last word is never minor, nor is an initial or a letter: "John A. Smith", "Vitamin A in Milk".
fn is_minor(previous: &str, lower: &str, after: &str) -> bool {
    let next = written_words(after).next().map(str::to_lowercase);
    let Some(next) = next else { return false };
    match lower {
        "a" | "y" if after.starts_with('.') || after.starts_with(" &") => false,
        "a" => !MINOR_WORDS.contains(&next.as_str()),
        "la" => previous == "de",
        // After an English preposition they begin a name: "Map of Del Rio".
        "de" | "del" => !MINOR_WORDS.contains(&previous),
        _ => MINOR_WORDS.contains(&lower),
    }
}

/// A word that was typed in lower case, such as "ymca", "a&m" or "denton".
fn raised(lower: &str) -> String {
    if lower.contains('&') && lower.split('&').all(|part| part.len() <= 2) {
        return lower.to_uppercase();
    }
    match word_list::name(lower) {
        Some(name) if lower.len() > 3 && word_list::common(lower).is_none() => {
            with_opening_capital(name)
        }
        _ => capitalized_as_name(lower),
    }
}

fn is_pronoun_as_acronym(previous: &str, lower: &str) -> bool {
    matches!(lower, "us" | "un" | "who") && ARTICLES.contains(&previous)
}

/// "XI, WEI" starts with no numeral.
fn is_surname(lower: &str, after: &str) -> bool {
    matches!(lower, "xi" | "vi" | "ii") && after.starts_with(", ")
}

fn is_in_capitals(word: &str) -> bool {
    !word.contains(char::is_lowercase)
}

/// As in "iPhone" and "McLean", but not "McLEAN".
fn has_own_capitals(word: &str) -> bool {
    let is_mixed = !is_in_capitals(word) && word.chars().skip(1).any(char::is_uppercase);
    is_mixed && !word.strip_prefix("Mc").is_some_and(is_in_capitals)
}

/// A word whose capitals tell nothing, because all around it has them too.
fn recased(word: &str, usage: &Usage) -> String {
    for possessive in ["'S", "’S"] {
        if let Some(owner) = word.strip_suffix(possessive) {
            return recased_parts(owner, usage) + &possessive.to_lowercase();
        }
    }
    recased_parts(word, usage)
}

/// "U.S" and "AT&T" are initials, but "ST.LOUIS" lacks a space.
fn recased_parts(word: &str, usage: &Usage) -> String {
    const JOINERS: [char; 2] = ['.', '&'];
    if !word.contains(JOINERS) {
        return recased_word(word, usage);
    }
    if word == "PH.D" {
        return "Ph.D".to_owned();
    }
    if word.split(JOINERS).all(|part| part.len() <= 2) {
        return word.to_owned();
    }
    let mut cased = String::new();
    for part in word.split_inclusive(JOINERS) {
        let letters = part.trim_end_matches(JOINERS);
        cased += &recased_word(letters, usage);
        cased += &part[letters.len()..];
    }
    cased
}

fn recased_word(word: &str, usage: &Usage) -> String {
    let lower = word.to_lowercase();
    if word.contains(char::is_numeric) {
        // "3RD" and "1920S", but not "N2O".
        let ending = lower.trim_start_matches(char::is_numeric);
        let is_inflected = matches!(ending, "st" | "nd" | "rd" | "th" | "s");
        return if is_inflected { lower } else { word.to_owned() };
    }
    if is_small_numeral(&lower) {
        return word.to_owned();
    }
    if let Some(spelling) = usage.spelling(&lower) {
        return with_opening_capital(spelling);
    }
    if NOT_ACRONYMS.contains(&lower.as_str()) {
        return capitalized(&lower);
    }
    let is_common = word_list::common(&lower).is_some_and(|known| !known.is_rare());
    match word_list::name(&lower) {
        _ if is_common => capitalized(&lower),
        Some(name) if !is_symbol(name) => with_opening_capital(name),
        _ if roman_value(word).is_some() || is_unpronounceable(&lower) => word.to_owned(),
        _ => capitalized_as_name(&lower),
    }
}

/// The list's "Md" and "Nb" are less likely in a title than the initials.
fn is_symbol(name: &str) -> bool {
    name.len() == 2 && is_unpronounceable(&name.to_ascii_lowercase())
}

fn with_opening_capital(spelling: &str) -> String {
    if has_own_capitals(spelling) {
        spelling.to_owned()
    } else {
        capitalized(spelling)
    }
}

/// With larger letters, some numerals are words: "MIX", "DI".
fn is_small_numeral(lower: &str) -> bool {
    lower.chars().all(|letter| "ivx".contains(letter)) && roman_value(lower).is_some()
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
pub fn is_mostly_capitals(text: &str) -> bool {
    if text.is_ascii() {
        let upper = text.bytes().filter(u8::is_ascii_uppercase).count();
        let lower = text.bytes().filter(u8::is_ascii_lowercase).count();
        return upper > 3 * lower;
    }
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
