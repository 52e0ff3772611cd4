//! Folding, splitting and recasing text.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Lower case without accents, for comparing and searching.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in text.nfkd().filter(|&letter| !is_combining_mark(letter)) {
        for letter in letter.to_lowercase() {
            // These letters have no decomposition, but people search for them without the stroke.
            match letter {
                'ß' => folded.push_str("ss"),
                'æ' => folded.push_str("ae"),
                'œ' => folded.push_str("oe"),
                'þ' => folded.push_str("th"),
                'ø' => folded.push('o'),
                'ł' => folded.push('l'),
                'đ' | 'ð' => folded.push('d'),
                'ı' => folded.push('i'),
                'ς' => folded.push('σ'),
                other => folded.push(other),
            }
        }
    }
    folded
}

/// The runs of letters and digits. Chinese and Japanese have no spaces, so each sign is a word.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let stands_alone =
        |letter: char| matches!(letter, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}');
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|letter: char| !letter.is_alphanumeric());
        let first = rest.chars().next()?;
        let end = if stands_alone(first) {
            first.len_utf8()
        } else {
            let is_break = |letter: char| !letter.is_alphanumeric() || stands_alone(letter);
            rest.find(is_break).unwrap_or(rest.len())
        };
        let (word, after) = rest.split_at(end);
        rest = after;
        Some(word)
    })
}

/// Folded words with single spaces between them.
pub fn plain_words(text: &str) -> String {
    words(&fold(text)).collect::<Vec<_>>().join(" ")
}

/// At most `length` characters, ending in an ellipsis when cut.
pub fn excerpt(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

/// A value as messages show it: in quotes, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text, 60))
}

/// `1,234,567`.
pub fn grouped(number: i64) -> String {
    let digits = number.unsigned_abs().to_string();
    let mut text = String::from(if number < 0 { "-" } else { "" });
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 record`, `1,200 records`, `2 entries`.
pub fn counted(number: impl TryInto<i64>, noun: &str) -> String {
    match (number.try_into().unwrap_or(i64::MAX), noun.strip_suffix("ry")) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{} {stem}ries", grouped(number)),
        (number, None) if noun.ends_with('x') => format!("{} {noun}es", grouped(number)),
        (number, None) => format!("{} {noun}s", grouped(number)),
    }
}

/// `a, b or c`, given the last joining word.
pub fn listed(items: &[impl AsRef<str>], last_joiner: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {last_joiner} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

/// The value of a Roman numeral written in its standard form, in either case.
pub(crate) fn roman_value(text: &str) -> Option<u32> {
    let standard = pattern!("^M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})$");
    let upper = text.to_ascii_uppercase();
    if upper.is_empty() || !standard.is_match(&upper) {
        return None;
    }
    let (mut total, mut largest) = (0, 0);
    for letter in upper.chars().rev() {
        let value = [1, 5, 10, 50, 100, 500, 1000]["IVXLCDM".find(letter)?];
        total = if value < largest { total - value } else { total + value };
        largest = largest.max(value);
    }
    Some(total)
}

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
    let word = pattern!(r"[\p{L}\p{N}\p{M}]+(?:['’.&][\p{L}\p{N}\p{M}]+)*");
    let mut cased = String::with_capacity(text.len());
    let mut copied = 0;
    for found in word.find_iter(text) {
        let gap = &text[copied..found.start()];
        let after = &text[found.end()..];
        let opens = copied == 0 || gap.contains([':', '.', '?', '!', '[', '(', '“', '"']);
        let is_initial = found.len() == 1 && (after.starts_with('.') || after.starts_with(" &"));
        let may_be_minor = !opens && !is_initial && after.contains(char::is_alphanumeric);
        cased.push_str(gap);
        cased.push_str(&word_in_title(found.as_str(), may_be_minor, is_shouted));
        copied = found.end();
    }
    cased + &text[copied..]
}

fn word_in_title(word: &str, may_be_minor: bool, is_shouted: bool) -> String {
    let lower = word.to_lowercase();
    if may_be_minor && MINOR_WORDS.contains(&lower.as_str()) {
        return lower;
    }
    let is_upper = !word.contains(char::is_lowercase);
    let is_mixed = !is_upper && word.chars().skip(1).any(char::is_uppercase);
    let is_shouted_surname = word.starts_with("Mc") && !word[2..].contains(char::is_lowercase);
    let is_acronym = !is_shouted
        || word.contains(['.', '&'])
        || ACRONYMS.contains(&word)
        || (lower.chars().all(|letter| "ivx".contains(letter)) && roman_value(word).is_some())
        || (lower.chars().all(|letter| letter.is_ascii_lowercase() && !"aeiouy".contains(letter))
            && !VOWELLESS_WORDS.contains(&lower.as_str()));
    if (is_mixed && !is_shouted_surname) || (is_upper && is_acronym) {
        return word.to_owned();
    }
    for prefix in ["mc", "o'", "o’", "d'", "d’"] {
        if let Some(rest) = lower.strip_prefix(prefix).filter(|rest| rest.len() > 2) {
            return capitalized(prefix) + &capitalized(rest);
        }
    }
    capitalized(&lower)
}

pub fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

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
            ("O'BRIEN'S 3RD MAP: A GUIDE, PART II", "O'Brien's 3rd Map: A Guide, Part II"),
            ("the FCC record of an iPhone", "The FCC Record of an iPhone"),
            ("MRS. PEÑA AT TEXAS A&M", "Mrs. Peña at Texas A&M"),
        ] {
            assert_eq!(title_case(typed), cased);
        }
    }

    #[test]
    fn words_are_blind_to_case_accents_and_punctuation() {
        assert_eq!(plain_words("[Café, Łódź: STRAßE-東京]"), "cafe lodz strasse 東 京");
    }
}
