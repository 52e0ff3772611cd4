//! The numbers, words and marks of which a typed date is made.

/// What makes a number ordinal, in English, French and Spanish: `3rd`, `2d`, `1er`, `1º`.
const ORDINAL_ENDINGS: [&str; 11] = [
    "st", "nd", "rd", "th", "d", "e", "er", "ème", "eme", "o", "º",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Digits as typed, as `03` is not the year `0003`.
    Number(&'a str),
    /// The digits of `27th`.
    Ordinal(&'a str),
    Word(&'a str),
    /// Any other character, a space too.
    Mark(char),
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (token, after) = if first.is_ascii_digit() {
            number(rest)
        } else if first.is_alphabetic() {
            let (letters, after) = split_letters(rest);
            (Token::Word(letters), after)
        } else {
            (Token::Mark(first), &rest[first.len_utf8()..])
        };
        tokens.push(token);
        rest = after;
    }
    tokens
}

/// The number that a text starts with, and what follows it.
fn number(text: &str) -> (Token<'_>, &str) {
    let end = text.find(|letter: char| !letter.is_ascii_digit());
    let (digits, after) = text.split_at(end.unwrap_or(text.len()));
    let (ending, after_ending) = split_letters(after);
    if digits.len() <= 2 && ORDINAL_ENDINGS.contains(&ending) {
        (Token::Ordinal(digits), after_ending)
    } else {
        (Token::Number(digits), after)
    }
}

fn split_letters(text: &str) -> (&str, &str) {
    let end = text.find(|letter: char| !letter.is_alphabetic());
    text.split_at(end.unwrap_or(text.len()))
}
