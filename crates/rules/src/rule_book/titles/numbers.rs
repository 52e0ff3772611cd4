//! Numbers and dates in titles.

use chrono::NaiveDate;
use regex::Captures;

use super::shape::{MONTHS, has_digit, supplied};
use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{capitalized, quoted};

pub(in crate::rule_book) static TITLE_NUMBER: Rule = Rule {
    name: "title-number",
    title: "Title counts in figures",
    reason: "A count of up to a hundred is written out. Dates, addresses, measures and the numbers \
        of volumes or copies stay in figures.",
    bad: "title.officialtitle = [4 Girls on a Wagon]",
    good: "title.officialtitle = [Four Girls on a Wagon #2]",
    by_default: None,
    check: title_number,
};

#[rustfmt::skip]
const SMALL_NUMBERS: [&str; 20] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
];
const TENS: [&str; 8] = [
    "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety",
];

/// After any other word, a number may be its label: "Post 47", "Highway 6".
#[rustfmt::skip]
const LEADING_WORDS: &[&str] = &[
    "about", "among", "and", "at", "behind", "beside", "between", "by", "carrying", "for", "from",
    "her", "his", "holding", "in", "near", "of", "on", "pulling", "showing", "the", "their", "to",
    "with",
];

/// A number before one of these is an address or a measure.
#[rustfmt::skip]
const NOT_COUNTED: &[&str] = &[
    "ave", "avenue", "boulevard", "caliber", "cents", "cm", "degrees", "drive", "east", "gauge",
    "inch", "lane", "mm", "north", "percent", "place", "ranch", "road", "south", "square", "st",
    "street", "west", "x",
];

const IRREGULAR_PLURALS: &[&str] = &[
    "cattle", "children", "deer", "feet", "fish", "geese", "head", "oxen", "people", "sheep",
];

fn title_number(context: &Context, report: &mut Reporter) {
    for title in context.all(Meaning::MainTitle) {
        if !has_digit(title.text) {
            continue;
        }
        if let Some(mended) = with_counts_in_words(title.text)
            && !has_placeholder(title.text)
        {
            let message = "Write out numbers through 100. Figures can go in an alternate title.";
            report.value(title, message).suggest(mended);
        }
    }
}

/// `None` if there is no count in figures.
fn with_counts_in_words(title: &str) -> Option<String> {
    let own_words = supplied(title);
    let text = own_words.unwrap_or(title);
    let mut spaced = text.as_bytes().split(|&byte| byte == b' ');
    if !spaced.any(|word| (1..=3).contains(&word.len()) && word.iter().all(u8::is_ascii_digit)) {
        return None;
    }
    // What follows is an article's own headline.
    if text.starts_with("Clipping") {
        return None;
    }
    let words: Vec<&str> = text.split(' ').collect();
    let mut mended: Vec<String> = Vec::new();
    for (at, &word) in words.iter().enumerate() {
        let after = &words[at + 1..];
        match small_number(word) {
            Some(number) if may_count(&words[..at]) && are_counted(after, number) => {
                let has_capital = at == 0 || after[0].starts_with(char::is_uppercase);
                mended.push(in_words(number, has_capital));
            }
            _ => mended.push(word.to_owned()),
        }
    }
    let mended = mended.join(" ");
    if mended == text {
        None
    } else if own_words.is_some() {
        Some(format!("[{mended}]"))
    } else {
        Some(mended)
    }
}

fn small_number(word: &str) -> Option<usize> {
    let number = word.parse().ok()?;
    ((1..=100).contains(&number) && !word.starts_with(['0', '+'])).then_some(number)
}

/// Not the end of "Lots 4 and 5" or "Pages 1 to 9".
fn may_count(before: &[&str]) -> bool {
    match before {
        [] => true,
        [.., number, _] if has_digit(number) => false,
        [.., previous] => LEADING_WORDS.contains(&previous.to_lowercase().as_str()),
    }
}

/// Whether the words after a number start with things of which there may be so many.
fn are_counted(after: &[&str], number: usize) -> bool {
    let mut has_noun = false;
    for word in after.iter().take(3) {
        let bare = word.trim_end_matches([',', '.', ':', ';']);
        let lower = bare.to_lowercase();
        if NOT_COUNTED.contains(&lower.as_str()) || MONTHS.contains(&bare) {
            return false;
        }
        if LEADING_WORDS.contains(&lower.as_str()) || !bare.starts_with(char::is_alphabetic) {
            break;
        }
        has_noun |= if number == 1 {
            matches!(lower.as_str(), "man" | "woman" | "child" | "boy" | "girl")
        } else {
            is_plural(&lower)
        };
        if bare != *word {
            break;
        }
    }
    has_noun
}

fn is_plural(lower: &str) -> bool {
    let is_regular = lower.len() > 3 && lower.ends_with('s') && !lower.ends_with("ss");
    is_regular || lower.ends_with("men") || IRREGULAR_PLURALS.contains(&lower)
}

/// Takes 1 to 100.
fn in_words(number: usize, has_capital: bool) -> String {
    let words = match number {
        0..20 => SMALL_NUMBERS[number].to_owned(),
        100.. => "one hundred".to_owned(),
        _ if number.is_multiple_of(10) => TENS[number / 10 - 2].to_owned(),
        _ => format!("{}-{}", TENS[number / 10 - 2], SMALL_NUMBERS[number % 10]),
    };
    if has_capital {
        words.split_inclusive([' ', '-']).map(capitalized).collect()
    } else {
        words
    }
}

pub(in crate::rule_book) static TITLE_DATE: Rule = Rule {
    name: "title-date",
    title: "Title has a date in figures",
    reason: "A title is for people to read, so its date is written as they would say it. The date \
        field has the form for machines.",
    bad: "title.officialtitle = [Invoice for Lumber, 1894-05-18]",
    good: "title.officialtitle = [Invoice for Lumber, May 18, 1894]",
    by_default: None,
    check: title_date,
};

fn title_date(context: &Context, report: &mut Reporter) {
    let in_figures = pattern!(
        r"(?x-u)
          (^|[\ (\[]) (
              (?:1[5-9]|20)[0-9]{2}(?:[-/][0-9]{1,2}[-/][0-9]{1,2}|-[01][0-9]|~)
            | [0-9]{1,2}[-/.][0-9]{1,2}[-/.](?:1[5-9]|20)[0-9]{2}
            | [0-9]{1,2}/[0-9]{1,2}/[0-9]{2}
          ) ($|[\ ,:;)\]]|\.$)"
    );
    for title in context.all(Meaning::MainTitle) {
        if !has_digit(title.text) || !in_figures.is_match(title.text) {
            continue;
        }
        let is_supplied = supplied(title.text).is_some();
        let mut dates = in_figures.captures_iter(title.text);
        let Some(date) = dates.find(|found| !readings(&found[2], is_supplied).is_empty()) else {
            continue;
        };
        let choices = readings(&date[2], is_supplied);
        let choices: Vec<String> = choices.iter().map(|choice| quoted(choice)).collect();
        let message = format!("Write the date out, as {}.", choices.join(" or "));
        let mended = in_figures.replace_all(title.text, |found: &Captures| {
            match readings(&found[2], is_supplied).as_slice() {
                [only] if !only.contains('…') => format!("{}{only}{}", &found[1], &found[3]),
                _ => found[0].to_owned(),
            }
        });
        let mut left = in_figures.captures_iter(&mended);
        let is_mended = left.all(|found| readings(&found[2], is_supplied).is_empty());
        let finding = report.value(title, message);
        finding.suggest_if_any(is_mended.then_some(mended.as_ref()));
    }
}

/// The dates that some figures may stand for, in words. None if they are likely something else.
fn readings(figures: &str, is_supplied: bool) -> Vec<String> {
    if let Some(year) = figures.strip_suffix('~') {
        return vec![format!("circa {year}")];
    }
    let parts = figures.split(['-', '/', '.']);
    let numbers: Vec<u32> = parts.filter_map(|part| part.parse().ok()).collect();
    let mut dates = Vec::new();
    match numbers[..] {
        // "1905-06" is also two years, and on an item "2019-03" may number a report.
        [year, month] if is_supplied && month <= year % 100 => {
            dates.extend(month_name(month).map(|month| format!("{month} {year}")));
        }
        [year, month, day] if year > 1000 => dates.extend(day_in_words(year, month, day)),
        [first, second, year] if year > 1000 || is_supplied => {
            dates.extend(day_in_words(year, first, second));
            dates.extend(day_in_words(year, second, first));
        }
        _ => {}
    }
    dates.dedup();
    dates
}

fn month_name(month: u32) -> Option<&'static str> {
    MONTHS
        .get(usize::try_from(month).ok()?.checked_sub(1)?)
        .copied()
}

/// A year of two digits gets an ellipsis for its century.
fn day_in_words(year: u32, month: u32, day: u32) -> Option<String> {
    NaiveDate::from_ymd_opt(i32::try_from(year).ok()?, month, day)?;
    let century = if year < 100 { "…" } else { "" };
    Some(format!("{} {day}, {century}{year:02}", month_name(month)?))
}
