//! A date with words in it, which may lack some of its parts.

use super::names::{
    english_month, foreign_month, is_weekday, ordinal, roman_month, roman_year, season,
};
use super::token::{Token, tokens};
use crate::date::typed::{TypedDate, valid_edtf};

/// Words that stand in or before a date and add nothing to it.
const FILLERS: &str = "of the day on in year a d ad anno domini de del di le el den am im \
    dated postmarked published issued printed taken written created copyright";

/// What `March 27, 1985` says, or just `March 27`, or `27`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct WrittenDate {
    pub year: Option<u32>,
    /// A month, or EDTF's number for a season.
    pub month: Option<u8>,
    pub day: Option<u8>,
}

impl WrittenDate {
    /// Takes the year, the month and the day in any order, but each only once.
    pub(super) fn parse(tokens: &[Token]) -> Option<Self> {
        let mut date = Self::default();
        for &token in tokens {
            match token {
                Token::Number(digits) if digits.len() == 4 => {
                    set_once(&mut date.year, digits.parse().ok()?)?;
                }
                Token::Number(digits) | Token::Ordinal(digits) if digits.len() <= 2 => {
                    set_once(&mut date.day, digits.parse().ok()?)?;
                }
                Token::Word(word) => date.take_word(word, tokens)?,
                Token::Mark(' ' | ',' | '.' | '-' | '/') => {}
                _ => return None,
            }
        }
        Some(date)
    }

    fn take_word(&mut self, word: &str, tokens: &[Token]) -> Option<()> {
        if FILLERS.split(' ').any(|filler| filler == word) {
            return Some(());
        }
        let month = english_month(word)
            .or_else(|| season(word))
            .or_else(|| foreign_month(word));
        if let Some(month) = month {
            set_once(&mut self.month, month)
        } else if is_weekday(word) {
            Some(())
        } else if let Some(day) = ordinal(word) {
            set_once(&mut self.day, day)
        } else if let Some(year) = roman_year(word) {
            set_once(&mut self.year, year)
        } else if has_day_and_year(tokens) {
            // Beside a year alone, `IV` is more likely a volume or a quarter.
            set_once(&mut self.month, roman_month(word)?)
        } else {
            None
        }
    }

    /// `None` without a year, for a day without a month, and for a day that does not exist.
    pub(super) fn edtf(self) -> Option<String> {
        let year = self.year?;
        valid_edtf(match (self.month, self.day) {
            (Some(month), Some(day)) => format!("{year:04}-{month:02}-{day:02}"),
            (Some(month), None) => format!("{year:04}-{month:02}"),
            (None, None) => format!("{year:04}"),
            (None, Some(_)) => return None,
        })
    }
}

fn set_once<T>(part: &mut Option<T>, value: T) -> Option<()> {
    match part.replace(value) {
        Some(_) => None,
        None => Some(()),
    }
}

fn has_day_and_year(tokens: &[Token]) -> bool {
    let numbers = tokens
        .iter()
        .filter(|token| matches!(token, Token::Number(_)));
    numbers.count() == 2
}

/// `March 27, 1985`, `le 1er mai 1950` and `anno MDCCXC`.
pub(super) fn in_words(text: &str) -> Option<TypedDate> {
    if let Some(year) = roman_year(text.trim_start_matches("anno ")) {
        return Some(TypedDate::Likely(year.to_string()));
    }
    let tokens = tokens(text);
    let edtf = WrittenDate::parse(&tokens)?.edtf()?;
    let has_english_month = tokens
        .iter()
        .any(|token| matches!(token, Token::Word(word) if english_month(word).is_some()));
    Some(TypedDate::Certain(edtf).doubted_unless(has_english_month && is_usual_layout(text)))
}

/// Whether a date with a month's name is laid out in a usual way, with nothing else beside it.
fn is_usual_layout(text: &str) -> bool {
    let layouts = pattern!(
        r"(?x)^(?:
          [a-z]+ (?:\.\ ?|\ ) [0-9]{1,2} (?:st|nd|rd|th)? (?:\ ?,\ ?|\.?\ ) [0-9]{4}
        | (?: [0-9]{1,2} (?:st|nd|rd|th|\.)? \ (?:of\ )? )? [a-z]+ (?:\.?,?\ |[.,]) (?:of\ )? [0-9]{4}
        | [0-9]{4} ,?\ [a-z]+ \.? (?: \ [0-9]{1,2} (?:st|nd|rd|th)? )?
        | (?:[0-9]{1,2}-)? [a-z]+ - [0-9]{4}
        | [a-z]+ - [0-9]{1,2} - [0-9]{4}
        | [0-9]{4} - [a-z]+ (?:-[0-9]{1,2})?
        )$"
    );
    layouts.is_match(text)
}
