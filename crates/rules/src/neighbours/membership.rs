//! A record's place in its serial or series.

use crate::date::Date;
use crate::placeholder::has_placeholder;
use crate::text::{plain_words, roman_value};
use crate::{Meaning, Value};

/// A date that is vaguer than this says too little to be compared.
const WIDEST_DATE_IN_YEARS: i64 = 10;
/// Years and numbers beyond this are not compared, so that they can be stored at a fixed width.
const LARGEST: u32 = 99_999;

/// Where an issue stands in its serial. A number that it lacks is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Numbering {
    pub volume: u32,
    pub first_issue: u32,
    /// Larger than the first for a combined issue, such as 3-4.
    pub last_issue: u32,
    pub edition: u32,
}

/// A record as a member of its serial, or failing that of its first series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Membership {
    /// The same for every way of capitalizing and punctuating its title.
    pub series: String,
    /// Only a whole issue of a serial has one.
    pub numbering: Option<Numbering>,
    pub year: Option<i64>,
}

impl Membership {
    /// Takes all of a record's values.
    pub fn of(values: &[Value]) -> Option<Self> {
        let serial = serial_title(values);
        let title = serial.or_else(|| text_of(values, Meaning::SeriesTitle))?;
        let words = plain_words(title);
        let series = words.strip_prefix("the ").unwrap_or(&words);
        if series.is_empty() {
            return None;
        }
        let is_whole_issue = serial.is_some() && !is_excerpt(values);
        Some(Self {
            series: series.to_owned(),
            numbering: is_whole_issue.then(|| numbering(values)).flatten(),
            year: text_of(values, Meaning::MainDate).and_then(year_of),
        })
    }
}

fn text_of<'a>(values: &[Value<'a>], meaning: Meaning) -> Option<&'a str> {
    let value = values.iter().find(|value| value.is(meaning))?;
    Some(value.text).filter(|text| !has_placeholder(text))
}

fn serial_title<'a>(values: &[Value<'a>]) -> Option<&'a str> {
    if let Some(title) = text_of(values, Meaning::SerialTitle) {
        return Some(title);
    }
    match text_of(values, Meaning::ResourceType)? {
        "text_journal" | "text_newspaper" | "text_yearbook" => {
            text_of(values, Meaning::PublicationTitle)
        }
        _ => None,
    }
}

/// Many articles come from one issue.
fn is_excerpt(values: &[Value]) -> bool {
    matches!(
        text_of(values, Meaning::ResourceType),
        Some("text_article" | "text_chapter" | "text_clipping" | "text_review" | "text_poem")
    )
}

fn year_of(text: &str) -> Option<i64> {
    let date = Date::parse(text).ok()?;
    let first = date.earliest()?.year;
    let last = date.latest()?.year;
    let is_comparable = first.abs() <= i64::from(LARGEST) && last - first <= WIDEST_DATE_IN_YEARS;
    is_comparable.then_some(first)
}

/// From the citation, or failing that from the title. A number such as `2A` gives none, nor does a
/// supplement, which has its issue's number.
fn numbering(values: &[Value]) -> Option<Numbering> {
    let title = text_of(values, Meaning::MainTitle).unwrap_or_default();
    if pattern!(r"(?i-u)\b(supplement|index|section|part|extra|special|copy)\b|\[#[0-9]+\]")
        .is_match(title)
    {
        return None;
    }
    let volume = text_of(values, Meaning::Volume)
        .or_else(|| labelled(title, pattern!(r"(?-u:\b)(?:Volume|Vol\.) \[?([^ ,:\]]+)")));
    let issues = text_of(values, Meaning::Issue).or_else(|| {
        labelled(
            title,
            pattern!(r"(?-u:\b)(?:Numbers?|Nos?\.|Issues?) \[?([^ ,:\]]+(?: (?:and|&) [0-9]+)?)"),
        )
    });
    let edition = text_of(values, Meaning::Edition)
        .or_else(|| labelled(title, pattern!(r"(?-u:\b)(?:Edition|Ed\.) ([0-9]+)")));
    if volume.is_none() && issues.is_none() {
        return None;
    }
    let mut numbering = Numbering {
        edition: edition.and_then(number).unwrap_or(1),
        ..Numbering::default()
    };
    if let Some(volume) = volume {
        numbering.volume = number(volume)?;
    }
    if let Some(issues) = issues {
        let mut ends = pattern!(r" ?(?:[-–/&]|and) ?").splitn(issues, 2);
        numbering.first_issue = number(ends.next()?)?;
        numbering.last_issue = ends.next().map_or(Some(numbering.first_issue), number)?;
    }
    (numbering.first_issue <= numbering.last_issue).then_some(numbering)
}

fn labelled<'a>(title: &'a str, pattern: &regex::Regex) -> Option<&'a str> {
    Some(pattern.captures(title)?.get(1)?.as_str())
}

fn number(text: &str) -> Option<u32> {
    let text = text.trim().trim_end_matches('.');
    let number = text.parse().ok().or_else(|| roman_value(text))?;
    (1..=LARGEST).contains(&number).then_some(number)
}
