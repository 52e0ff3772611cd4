//! Text in the form in which it is compared and searched.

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

/// As [`fold`], but keeps the marks that make another letter: किला is not काला, nor ガ カ.
pub(crate) fn fold_accents(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in text.nfkc() {
        if has_no_mere_accents(letter) {
            folded.extend(letter.to_lowercase());
        } else {
            folded += &fold(letter.encode_utf8(&mut [0; 4]));
        }
    }
    folded
}

/// The scripts of South and Southeast Asia, kana, and the Cyrillic letters with marks of their own.
fn has_no_mere_accents(letter: char) -> bool {
    matches!(letter, '\u{0900}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{3040}'..='\u{30FF}')
        || "йЙїЇўЎ".contains(letter)
}

/// The runs of letters and digits. Chinese and Japanese have no spaces, so each sign is a word.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|letter: char| !letter.is_alphanumeric());
        let (word, after) = rest.split_at(first_word_bytes(rest)?);
        rest = after;
        Some(word)
    })
}

/// The length of the word that a text starts with. `None` for no text.
fn first_word_bytes(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    if stands_alone(first) {
        return Some(first.len_utf8());
    }
    Some(text.find(ends_word).unwrap_or(text.len()))
}

fn ends_word(letter: char) -> bool {
    if letter.is_ascii() {
        return !letter.is_ascii_alphanumeric();
    }
    stands_alone(letter) || !(letter.is_alphanumeric() || is_combining_mark(letter))
}

/// Kana and ideographs.
fn stands_alone(letter: char) -> bool {
    matches!(letter, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}')
}

/// Folded words with single spaces between them.
pub fn plain_words(text: &str) -> String {
    words(&fold(text)).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_blind_to_case_accents_and_punctuation() {
        assert_eq!(
            plain_words("[Café, Łódź: STRAßE-東京]"),
            "cafe lodz strasse 東 京"
        );
    }
}
