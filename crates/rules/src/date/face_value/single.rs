//! One date, in figures or in words.

use regex::Captures;

use crate::date::Date;
use crate::date::typed::{TypedDate, marked, valid_edtf};
use crate::date::words::MONTHS;

/// One date, perhaps approximate or uncertain, and never a range or a set.
pub(in crate::date) fn single(text: &str) -> Option<TypedDate> {
    let upper = text.to_uppercase();
    if !text.contains(['/', '[', '{']) && Date::parse(&upper).is_ok() {
        return Some(TypedDate::Certain(upper));
    }
    if let Some(rest) = without_circa(text) {
        return approximate(rest);
    }
    if text.contains('?') {
        return uncertain(text);
    }
    let date = in_figures(text)
        .or_else(|| with_month_name(text))
        .or_else(|| period(text))?;
    if date.edtf().is_some_and(|edtf| Date::parse(edtf).is_err()) {
        return None;
    }
    Some(date)
}

/// As [`single`], where it does not matter how certain the date is.
pub(in crate::date) fn single_edtf(text: &str) -> Option<String> {
    single(text)?.into_edtf()
}

/// What follows "circa" or one of its short forms. `None` if the text starts with none of them.
pub(in crate::date) fn without_circa(text: &str) -> Option<&str> {
    let circa = pattern!(
        r"^(?:(?:circa|about|around|approximately|approx\.?) ?|ca?\. ?|ca? |~ ?)(.+)$|^ca?([0-9].*)$"
    );
    let found = circa.captures(text)?;
    found
        .get(1)
        .or_else(|| found.get(2))
        .map(|rest| rest.as_str())
}

/// A decade or a century is left out: its approximate form is a range.
fn approximate(text: &str) -> Option<TypedDate> {
    let edtf = marked(&single_edtf(text)?, '~');
    if edtf.contains('X') {
        return None;
    }
    valid_edtf(edtf).map(TypedDate::Likely)
}

fn uncertain(text: &str) -> Option<TypedDate> {
    let bare = text.replace("(?)", "").replace('?', "");
    let mut edtf = single_edtf(bare.trim())?;
    // UNT does not mark a date with unknown digits as uncertain too.
    if !edtf.contains('X') {
        edtf = marked(&edtf, '?');
    }
    valid_edtf(edtf).map(TypedDate::Likely)
}

/// Pads the month, but does not check it.
pub(in crate::date) fn year_month(year: &str, month: &str) -> String {
    format!("{year}-{month:0>2}")
}

fn year_month_day(year: &str, month: &str, day: &str) -> String {
    format!("{year}-{month:0>2}-{day:0>2}")
}

/// EDTF numbers the seasons after the months, but `1921/22` is never a season.
fn is_month(number: &str) -> bool {
    number.parse::<u8>().is_ok_and(|number| number <= 12)
}

fn in_figures(text: &str) -> Option<TypedDate> {
    let year_first = pattern!(r"^([0-9]{4})[-/.]([0-9]{1,2})(?:[-/.]([0-9]{1,2}))?$");
    let year_last = pattern!(r"^([0-9]{1,2})[-/.](?:([0-9]{1,2})[-/.])?([0-9]{4})$");
    let with_time = pattern!(r"^([0-9-]{10})(?:,? |t)([0-9]{2}:[0-9]{2})(:[0-9]{2})?(z?)$");
    if let Some(found) = year_first.captures(text) {
        read_year_first(&found)
    } else if let Some(found) = year_last.captures(text) {
        read_year_last(&found)
    } else if let Some(found) = with_time.captures(text) {
        Some(read_with_time(&found))
    } else if pattern!("^-[1-9][0-9]{4,}$").is_match(text) {
        Some(TypedDate::Certain(format!("Y{text}")))
    } else if pattern!("^[12][0-9]{7}$").is_match(text) {
        Some(TypedDate::Likely(year_month_day(
            &text[..4],
            &text[4..6],
            &text[6..],
        )))
    } else {
        None
    }
}

/// `1985-3-27` and `1985/3`.
fn read_year_first(found: &Captures) -> Option<TypedDate> {
    let year = &found[1];
    let month = &found[2];
    if !is_month(month) {
        return None;
    }
    let Some(day) = found.get(3) else {
        // `1905/6` is as often two years as a month.
        return Some(TypedDate::Likely(year_month(year, month)));
    };
    let date = TypedDate::Certain(year_month_day(year, month, day.as_str()));
    Some(date.doubted_unless(has_one_separator(&found[0])))
}

/// `3/27/1985`, `27.3.1985` and `3/1985`.
fn read_year_last(found: &Captures) -> Option<TypedDate> {
    let first = &found[1];
    let year = &found[3];
    match found.get(2) {
        Some(second) => {
            let month_first = year_month_day(year, first, second.as_str());
            let day_first = year_month_day(year, second.as_str(), first);
            let date = TypedDate::in_either_order(month_first, day_first)?;
            Some(date.doubted_unless(has_one_separator(&found[0])))
        }
        None if is_month(first) => Some(TypedDate::Certain(year_month(year, first))),
        None => None,
    }
}

/// `1985-03-27 10:20`. EDTF wants seconds, and to add them is a guess.
fn read_with_time(found: &Captures) -> TypedDate {
    let day = &found[1];
    let time = &found[2];
    let zone = found[4].to_uppercase();
    match found.get(3) {
        Some(seconds) => TypedDate::Certain(format!("{day}T{time}{}{zone}", seconds.as_str())),
        None => TypedDate::Likely(format!("{day}T{time}:00{zone}")),
    }
}

/// Two kinds of separator, as in `12-15/1985`, suggest that one of them marks a range.
fn has_one_separator(text: &str) -> bool {
    ['-', '/', '.']
        .into_iter()
        .filter(|&separator| text.contains(separator))
        .count()
        == 1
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

/// `March 27, 1985`, with the year, the month and the day in any order.
fn with_month_name(text: &str) -> Option<TypedDate> {
    // A dash at either end leaves a range open.
    if text.starts_with('-') || text.ends_with('-') {
        return None;
    }
    let weekday = pattern!(r"^(?:mon|tues|wednes|thurs|fri|satur|sun)day,? ");
    let rest = weekday.replace(text, "");
    let mut year = None;
    let mut month = None;
    let mut day = None;
    for word in rest.split([' ', ',', '.', '-']) {
        if matches!(word, "" | "of") {
            continue;
        }
        let is_repeated = if pattern!("^[0-9]{4}$").is_match(word) {
            year.replace(word).is_some()
        } else if let Some(digits) = day_number(word) {
            day.replace(digits).is_some()
        } else {
            month.replace(month_or_season(word)?).is_some()
        };
        if is_repeated {
            return None;
        }
    }
    let month = month?.to_string();
    let edtf = match day {
        Some(day) => year_month_day(year?, &month, day),
        None => year_month(year?, &month),
    };
    Some(TypedDate::Certain(edtf).doubted_unless(is_month(&month) && is_usual_layout(text)))
}

/// The digits of `27` or `27th`.
fn day_number(word: &str) -> Option<&str> {
    let found = pattern!("^([0-9]{1,2})(?:st|nd|rd|th)?$").captures(word)?;
    Some(found.get(1)?.as_str())
}

/// EDTF's number for it. A month may be cut to three letters.
fn month_or_season(word: &str) -> Option<usize> {
    match word {
        "spring" => Some(21),
        "summer" => Some(22),
        "autumn" | "fall" => Some(23),
        "winter" => Some(24),
        _ if word.len() < 3 => None,
        _ => {
            let index = MONTHS
                .iter()
                .position(|month| month.to_lowercase().starts_with(word))?;
            Some(index + 1)
        }
    }
}

/// Decades, centuries and years BC.
fn period(text: &str) -> Option<TypedDate> {
    let hundreds = pattern!("^(?:the )?([0-9]{2})(?:00['’]?s|--|uu)$");
    let decade = pattern!("^(?:the )?([0-9]{3})(?:0['’]?s|-|u)$");
    let century = pattern!(r"^([0-9]{1,2})(?:st|nd|rd|th) cent(?:ury|\.)?$");
    let before_christ = pattern!(r"^([0-9]+) ?b\.? ?c\.?(?:e\.?)?$");
    let edtf = if let Some(found) = hundreds.captures(text) {
        format!("{}XX", &found[1])
    } else if let Some(found) = decade.captures(text) {
        format!("{}X", &found[1])
    } else if let Some(found) = century.captures(text) {
        let ordinal: u8 = found[1].parse().ok()?;
        format!("{:02}XX", ordinal.checked_sub(1)?)
    } else {
        let year = &before_christ.captures(text)?[1];
        let long_year_mark = if year.len() > 4 { "Y" } else { "" };
        format!("{long_year_mark}-{year:0>4}")
    };
    Some(TypedDate::Likely(edtf))
}
