//! Decades, centuries, their parts, and years that name their era.

use super::names::ordinal;
use super::token::Token::{Mark, Number, Ordinal, Word};
use super::token::{Token, tokens};
use super::written::WrittenDate;
use crate::date::typed::valid_edtf;

/// A decade or a century.
#[derive(Clone, Copy)]
struct Period {
    first_year: i32,
    years: i32,
}

/// A part of a period, from and to so many hundredths of it.
#[derive(Clone, Copy)]
struct Portion {
    from: i32,
    to: i32,
}

const WHOLE: Portion = Portion { from: 0, to: 100 };
const EARLY: Portion = Portion { from: 0, to: 34 };
const MIDDLE: Portion = Portion { from: 34, to: 67 };
const LATE: Portion = Portion { from: 67, to: 100 };

#[derive(PartialEq, Eq)]
enum Era {
    BeforeCommon,
    Common,
}

/// `197-`, `19--`, `19uu` and `196?`: a mark for each digit that is not known.
pub(super) fn masked_year(text: &str) -> Option<String> {
    let mask = text
        .chars()
        .next_back()
        .filter(|last| "-u?_x".contains(*last))?;
    let digits = text.trim_end_matches(mask);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if text.len() == 4 && digits.starts_with(['1', '2']) {
        Some(format!("{digits:X<4}"))
    } else if text.len() == 3 && digits.len() == 1 {
        Some(format!("0{digits}XX"))
    } else {
        None
    }
}

/// `1920s` as `192X`, `late 19th century` as `[1867..1899]`, and `601 B.C.` as `-0601`.
pub(super) fn period(text: &str) -> Option<String> {
    let text = text.replace(",000", "000");
    let mut tokens = tokens(&text);
    tokens.retain(|token| {
        !matches!(
            token,
            Mark(' ' | '-' | '.' | '\'' | '’') | Word("the" | "of")
        )
    });
    let edtf = if let Some((portion, rest)) = split_portion(&tokens) {
        match decade_or_century(rest) {
            Some(period) => period.as_set(portion),
            None => within_month_or_year(rest)?,
        }
    } else if let Some(period) = decade_or_century(&tokens) {
        period.edtf()
    } else {
        year_with_era(&tokens)?
    };
    valid_edtf(edtf)
}

impl Period {
    fn edtf(self) -> String {
        match self.years {
            _ if self.first_year < 0 => self.as_set(WHOLE),
            10 => format!("{:03}X", self.first_year / 10),
            _ => format!("{:02}XX", self.first_year / 100),
        }
    }

    fn as_set(self, portion: Portion) -> String {
        let first = year_edtf(self.year_at(portion.from));
        let last = year_edtf(self.year_at(portion.to) - 1);
        format!("[{first}..{last}]")
    }

    /// Rounds up, so that a decade's thirds start in its years 0, 4 and 7.
    fn year_at(self, hundredths: i32) -> i32 {
        self.first_year + (self.years * hundredths + 99) / 100
    }
}

fn year_edtf(year: i32) -> String {
    match year {
        ..=-10_000 | 10_000.. => format!("Y{year}"),
        ..0 => format!("{year:05}"),
        _ => format!("{year:04}"),
    }
}

fn split_portion<'a>(tokens: &'a [Token<'a>]) -> Option<(Portion, &'a [Token<'a>])> {
    match tokens {
        [Word("early" | "beginning"), rest @ ..] => Some((EARLY, rest)),
        [Word("mid" | "middle"), rest @ ..] => Some((MIDDLE, rest)),
        [Word("late" | "end"), rest @ ..] => Some((LATE, rest)),
        [which, Word("half"), rest @ ..] => Some((fraction(*which, 2)?, rest)),
        [which, Word("quarter"), rest @ ..] => Some((fraction(*which, 4)?, rest)),
        _ => None,
    }
}

/// The `second` half, or the `last` quarter.
fn fraction(which: Token, parts: i32) -> Option<Portion> {
    let place = match which {
        Word("last" | "latter") => parts,
        _ => place(which).filter(|place| *place <= parts)?,
    };
    Some(Portion {
        from: (place - 1) * 100 / parts,
        to: place * 100 / parts,
    })
}

/// The number of `19th`, `19.` or `nineteenth`.
fn place(token: Token) -> Option<i32> {
    let place = match token {
        Ordinal(digits) | Number(digits) if digits.len() <= 2 => digits.parse().ok()?,
        Word(word) => ordinal(word)?,
        _ => return None,
    };
    (place > 0).then_some(i32::from(place))
}

fn decade_or_century(tokens: &[Token]) -> Option<Period> {
    match tokens {
        [Number(digits), Word("s" | "er")] if digits.len() == 4 && digits.ends_with('0') => {
            let first_year = digits.parse().ok()?;
            // The 2000s are a decade for as long as their century is young.
            let is_century = first_year % 100 == 0 && first_year < 2000;
            let years = if is_century { 100 } else { 10 };
            Some(Period { first_year, years })
        }
        [Word("twenty"), Word("first"), rest @ ..] => century(21, rest),
        [which, rest @ ..] => century(place(*which)?, rest),
        [] => None,
    }
}

/// `words` are those after the number, such as `century B.C.`
fn century(place: i32, words: &[Token]) -> Option<Period> {
    let [Word(name), era_words @ ..] = words else {
        return None;
    };
    let names = [
        "century",
        "centuries",
        "cent",
        "c",
        "siècle",
        "jahrhundert",
        "jh",
    ];
    if !names.contains(name) {
        return None;
    }
    let first_year = if era_words.is_empty() || era(era_words)? == Era::Common {
        (place - 1) * 100
    } else {
        -place * 100
    };
    Some(Period {
        first_year,
        years: 100,
    })
}

fn era(tokens: &[Token]) -> Option<Era> {
    let mut letters = String::new();
    for token in tokens {
        let Word(word) = token else { return None };
        letters.push_str(word);
    }
    match letters.as_str() {
        "bc" | "bce" => Some(Era::BeforeCommon),
        "ad" | "ce" => Some(Era::Common),
        _ => None,
    }
}

fn year_with_era(tokens: &[Token]) -> Option<String> {
    let ([Number(digits), words @ ..] | [words @ .., Number(digits)]) = tokens else {
        return None;
    };
    let year: i32 = digits.parse().ok()?;
    match era(words)? {
        Era::BeforeCommon => Some(year_edtf(-year)),
        Era::Common => Some(year_edtf(year)),
    }
}

/// UNT writes “mid-May 1862” as an approximate month. `early 1950` is in 1950 all the same.
fn within_month_or_year(tokens: &[Token]) -> Option<String> {
    let date = WrittenDate::parse(tokens)?;
    match (date.month, date.day) {
        (None, _) => date.edtf(),
        (Some(_), None) => Some(format!("{}~", date.edtf()?)),
        (Some(_), Some(_)) => None,
    }
}
