//! Turning dates as people type them into EDTF.

use super::words::MONTHS;
use super::{Date, Doubt};

/// What a date that is not EDTF seems to mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    /// The same date, respelled.
    Certain(String),
    /// An interpretation, for a person to accept.
    Likely(String),
    /// Month first, or day first.
    Ambiguous(String, String),
    /// The text says that there is no date.
    Undated,
}

impl Reading {
    pub fn edtf(&self) -> Option<&str> {
        match self {
            Self::Certain(edtf) | Self::Likely(edtf) => Some(edtf),
            _ => None,
        }
    }

    fn is_certain(&self) -> bool {
        matches!(self, Self::Certain(_))
    }

    fn doubted(self) -> Self {
        match self {
            Self::Certain(edtf) => Self::Likely(edtf),
            other => other,
        }
    }

    /// The month-first and the day-first reading, which for most dates are the same.
    fn in_both_orders(&self) -> Option<(&str, &str)> {
        match self {
            Self::Certain(edtf) | Self::Likely(edtf) => Some((edtf, edtf)),
            Self::Ambiguous(month_first, day_first) => Some((month_first, day_first)),
            Self::Undated => None,
        }
    }

    fn new(edtf: String, is_certain: bool) -> Self {
        if is_certain { Self::Certain(edtf) } else { Self::Likely(edtf) }
    }
}

/// No date is this long, and the search for a range's middle grows with the square of it.
const LONGEST: usize = 200;

/// Reads a date that is not EDTF. Whatever it offers is valid EDTF.
pub fn read_typed(typed: &str) -> Option<Reading> {
    let text = normalized(typed)?;
    let undated = pattern!(r"^\[?(undated|unknown|no date|date unknown|n\.? ?d\.?|s\.d\.)\]?\.?$");
    if undated.is_match(&text) {
        return Some(Reading::Undated);
    }
    if let Some(likeliest) = Doubt::about(typed).and_then(|doubt| doubt.readings.into_iter().next())
    {
        return Some(Reading::Likely(likeliest));
    }
    let reading = at_face_value(&text)?;
    // In a set, `1909–10` with a long dash is more likely two years than a month.
    let is_dashed_set = text.starts_with(['[', '{']) && typed.contains(LONG_DASHES);
    Some(if is_dashed_set { reading.doubted() } else { reading })
}

const LONG_DASHES: [char; 4] = ['–', '—', '−', '‐'];

/// Lower case, with plain hyphens, single spaces and no closing punctuation.
pub(super) fn normalized(typed: &str) -> Option<String> {
    if typed.len() > LONGEST {
        return None;
    }
    let text = typed.replace(LONG_DASHES, "-").to_lowercase();
    // U+0085 counts as white space, but here it is Windows-1252's ellipsis.
    let text = text.replace('\u{85}', "…").split_whitespace().collect::<Vec<_>>().join(" ");
    Some(pattern!(r"([0-9s\])])[.,;]$").replace(&text, "$1").into_owned())
}

/// The plainest reading of normalized text, whether or not there are others.
pub(super) fn at_face_value(text: &str) -> Option<Reading> {
    if let Some(reading) = respaced(text).or_else(|| phrase(text)) {
        return Some(reading);
    }
    // Brackets once meant "not from the item". EDTF uses them for sets, so they have to go.
    phrase(text.replace(['[', ']'], "").trim()).map(Reading::doubted)
}

pub(super) fn valid(edtf: String) -> Option<String> {
    Date::parse(&edtf).is_ok().then_some(edtf)
}

/// EDTF but for spaces around its punctuation, or letter case.
fn respaced(text: &str) -> Option<Reading> {
    let tight = pattern!(r" ?([,/\[\]{}~?%]|\.\.) ?").replace_all(text, "$1");
    valid(tight.to_uppercase()).map(Reading::Certain)
}

fn phrase(text: &str) -> Option<Reading> {
    single(text).or_else(|| one_of(text)).or_else(|| approximate(text)).or_else(|| range(text))
}

fn one_of(text: &str) -> Option<Reading> {
    let edtf = |text: &str| Some(single(text)?.edtf()?.to_owned());
    let set = if let Some(found) = pattern!("^between (.+) and (.+)$").captures(text) {
        let (first, last) = (edtf(&found[1])?, edtf(&found[2])?);
        // The ends of a set's range must be exact and alike; those of an interval need not be.
        valid(format!("[{first}..{last}]")).unwrap_or_else(|| format!("{first}/{last}"))
    } else if let Some(found) =
        pattern!("^(?:not after|no later than|before|pre)[ -](.+)$").captures(text)
    {
        format!("[..{}]", edtf(&found[1])?)
    } else if let Some(found) =
        pattern!("^(?:not before|no earlier than|after|post)[ -](.+)$").captures(text)
    {
        format!("[{}..]", edtf(&found[1])?)
    } else {
        let joiner = pattern!(r",? (?:or|and|&) |; ?|, ");
        let members: Vec<String> = joiner.split(text).map(edtf).collect::<Option<_>>()?;
        match members.join(",") {
            _ if members.len() < 2 => return None,
            members if text.contains(" or ") => format!("[{members}]"),
            members => format!("{{{members}}}"),
        }
    };
    valid(set).map(Reading::Likely)
}

pub(super) fn without_circa(text: &str) -> Option<&str> {
    let circa = pattern!(
        r"^(?:(?:circa|about|around|approximately|approx\.?) ?|ca?\. ?|ca? |~ ?)(.+)$|^ca?([0-9].*)$"
    );
    let found = circa.captures(text)?;
    found.get(1).or_else(|| found.get(2)).map(|rest| rest.as_str())
}

/// `c.1895 - 1900` and `circa 1940s`: both ends of the range are approximate.
fn approximate(text: &str) -> Option<Reading> {
    let rest = without_circa(text)?;
    let reading = single(rest).or_else(|| range(rest))?;
    let edtf = reading.edtf()?;
    let (first, last) = edtf.split_once('/').unwrap_or((edtf, edtf));
    let mark = |end: &str| if end == ".." { end.to_owned() } else { marked(end, '~') };
    let (first, last) = (mark(&first.replace('X', "0")), mark(&last.replace('X', "9")));
    valid(format!("{first}/{last}")).map(Reading::Likely)
}

pub(super) fn marked(edtf: &str, mark: char) -> String {
    match edtf.strip_suffix(['~', '?', '%']) {
        Some(_) if edtf.ends_with(mark) => edtf.to_owned(),
        Some(bare) => format!("{bare}%"),
        None => format!("{edtf}{mark}"),
    }
}

fn range(text: &str) -> Option<Reading> {
    let text = text.strip_prefix("from ").unwrap_or(text);
    let middles = pattern!(r" ?(?:--|-|/) ?| (?:to|through|until) ").find_iter(text);
    let splits: Vec<_> = middles.map(|at| (&text[..at.start()], &text[at.end()..])).collect();
    let whole = splits.iter().find_map(|&(first, last)| whole_range(first, last));
    whole.or_else(|| splits.iter().find_map(|&(first, last)| abridged_range(first, last)))
}

fn is_open(end: &str) -> bool {
    matches!(end, "" | ".." | "present" | "open")
}

fn range_end(text: &str) -> Option<Reading> {
    if is_open(text) { Some(Reading::Likely("..".into())) } else { single(text) }
}

fn whole_range(first: &str, last: &str) -> Option<Reading> {
    // In `1985-03-45` the last number is a bad day, not a year to run to.
    if !is_open(last) && !pattern!("[0-9x]{4}|bc").is_match(last) {
        return None;
    }
    let first = range_end(first)?;
    let last = range_end(last)?;
    let (start, start_day_first) = first.in_both_orders()?;
    let (end, end_day_first) = last.in_both_orders()?;
    let month_first = valid(format!("{start}/{end}"));
    let day_first = valid(format!("{start_day_first}/{end_day_first}"));
    // In `March 1985-1990` the month may belong to both years, and a dash may be a minus sign.
    let is_certain = first.is_certain()
        && last.is_certain()
        && start.contains('-') == end.contains('-')
        && !start.starts_with('-')
        && !end.starts_with('-');
    match (month_first, day_first) {
        (Some(one), Some(other)) if one != other => Some(Reading::Ambiguous(one, other)),
        (one, other) => Some(Reading::new(one.or(other)?, is_certain)),
    }
}

/// `1897-98`, `March-April 1950` and `September 12-15, 1974`: one end borrows from the other.
fn abridged_range(first: &str, last: &str) -> Option<Reading> {
    let (first, last) = if pattern!("^[0-9]{4}$").is_match(first) {
        pattern!("^[0-9]{2}$").is_match(last).then_some(())?;
        (first.to_owned(), format!("{}{last}", &first[..2]))
    } else {
        let month = pattern!("^[a-z]+").find(first)?.as_str();
        let year = pattern!("[0-9]{4}$").find(last)?.as_str();
        let has_month = last.starts_with(|letter: char| letter.is_alphabetic());
        (
            format!("{first} {year}"),
            if has_month { last.to_owned() } else { format!("{month} {last}") },
        )
    };
    let edtf = format!("{}/{}", single(&first)?.edtf()?, single(&last)?.edtf()?);
    valid(edtf).map(Reading::Likely)
}

/// One date, perhaps approximate or uncertain.
pub(super) fn single(text: &str) -> Option<Reading> {
    let upper = text.to_uppercase();
    if !text.contains(['/', '[', '{']) && Date::parse(&upper).is_ok() {
        return Some(Reading::Certain(upper));
    }
    if let Some(rest) = without_circa(text) {
        let edtf = marked(single(rest)?.edtf()?, '~');
        return valid(edtf).filter(|edtf| !edtf.contains('X')).map(Reading::Likely);
    }
    if text.contains('?') {
        let bare = single(text.replace("(?)", "").replace('?', "").trim())?;
        // UNT does not mark a date with unknown digits as uncertain too.
        let edtf = bare.edtf()?;
        let edtf = if edtf.contains('X') { edtf.to_owned() } else { marked(edtf, '?') };
        return valid(edtf).map(Reading::Likely);
    }
    let reading = in_figures(text).or_else(|| with_month_name(text)).or_else(|| period(text))?;
    let is_real = |edtf: &String| Date::parse(edtf).is_ok();
    match &reading {
        Reading::Certain(edtf) | Reading::Likely(edtf) if !is_real(edtf) => None,
        _ => Some(reading),
    }
}

pub(super) fn calendar(year: &str, month: &str, day: Option<&str>) -> String {
    match day {
        Some(day) => format!("{year}-{month:0>2}-{day:0>2}"),
        None => format!("{year}-{month:0>2}"),
    }
}

fn in_figures(text: &str) -> Option<Reading> {
    let year_first = pattern!(r"^([0-9]{4})[-/.]([0-9]{1,2})(?:[-/.]([0-9]{1,2}))?$");
    let year_last = pattern!(r"^([0-9]{1,2})[-/.](?:([0-9]{1,2})[-/.])?([0-9]{4})$");
    let with_time = pattern!(r"^([0-9-]{10})(?:,? |t)([0-9]{2}:[0-9]{2})(:[0-9]{2})?(z?)$");
    if let Some(found) = year_first.captures(text) {
        let day = found.get(3).map(|day| day.as_str());
        // `1921/22` is never a season.
        if found[2].parse::<u8>().ok()? > 12 {
            return None;
        }
        // `1905/6` is as often two years as a month.
        let is_certain = day.is_some() && has_one_separator(text);
        Some(Reading::new(calendar(&found[1], &found[2], day), is_certain))
    } else if let Some(found) = year_last.captures(text) {
        let (year, first) = (&found[3], &found[1]);
        let Some(second) = found.get(2).map(|second| second.as_str()) else {
            return (first.parse::<u8>().ok()? <= 12)
                .then(|| Reading::Certain(calendar(year, first, None)));
        };
        match (
            valid(calendar(year, first, Some(second))),
            valid(calendar(year, second, Some(first))),
        ) {
            (Some(a), Some(b)) if a != b => Some(Reading::Ambiguous(a, b)),
            (a, b) => Some(Reading::new(a.or(b)?, has_one_separator(text))),
        }
    } else if let Some(found) = with_time.captures(text) {
        let seconds = found.get(3).map_or(":00", |seconds| seconds.as_str());
        let edtf = format!("{}T{}{seconds}{}", &found[1], &found[2], found[4].to_uppercase());
        Some(Reading::new(edtf, found.get(3).is_some()))
    } else if pattern!("^-[1-9][0-9]{4,}$").is_match(text) {
        Some(Reading::Certain(format!("Y{text}")))
    } else if pattern!("^[12][0-9]{7}$").is_match(text) {
        Some(Reading::Likely(calendar(&text[..4], &text[4..6], Some(&text[6..]))))
    } else {
        None
    }
}

/// Two kinds of separator, as in `12-15/1985`, suggest that one of them marks a range.
fn has_one_separator(text: &str) -> bool {
    ['-', '/', '.'].into_iter().filter(|&separator| text.contains(separator)).count() == 1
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

fn with_month_name(text: &str) -> Option<Reading> {
    // A dash at either end leaves a range open.
    if text.starts_with('-') || text.ends_with('-') {
        return None;
    }
    let is_usual = is_usual_layout(text);
    let weekday = pattern!(r"^(?:mon|tues|wednes|thurs|fri|satur|sun)day,? ");
    let text = weekday.replace(text, "");
    let (mut year, mut month, mut day) = (None, None, None);
    for word in text.split([' ', ',', '.', '-']).filter(|word| !matches!(*word, "" | "of")) {
        let (slot, number) = if pattern!("^[0-9]{4}$").is_match(word) {
            (&mut year, word.to_owned())
        } else if let Some(found) = pattern!("^([0-9]{1,2})(?:st|nd|rd|th)?$").captures(word) {
            (&mut day, found[1].to_owned())
        } else {
            (&mut month, month_or_season(word)?.to_string())
        };
        if slot.replace(number).is_some() {
            return None;
        }
    }
    let month = month?;
    let is_month = month.parse::<u8>().ok()? <= 12;
    Some(Reading::new(calendar(&year?, &month, day.as_deref()), is_month && is_usual))
}

fn month_or_season(word: &str) -> Option<usize> {
    match word {
        "spring" => Some(21),
        "summer" => Some(22),
        "autumn" | "fall" => Some(23),
        "winter" => Some(24),
        _ if word.len() < 3 => None,
        _ => {
            MONTHS.iter().position(|month| month.to_lowercase().starts_with(word)).map(|at| at + 1)
        }
    }
}

/// Decades, centuries and years BC.
fn period(text: &str) -> Option<Reading> {
    let edtf = if let Some(found) =
        pattern!("^(?:the )?([0-9]{2})(?:00['’]?s|--|uu)$").captures(text)
    {
        format!("{}XX", &found[1])
    } else if let Some(found) = pattern!("^(?:the )?([0-9]{3})(?:0['’]?s|-|u)$").captures(text) {
        format!("{}X", &found[1])
    } else if let Some(found) =
        pattern!(r"^([0-9]{1,2})(?:st|nd|rd|th) cent(?:ury|\.)?$").captures(text)
    {
        format!("{:02}XX", found[1].parse::<u8>().ok()?.checked_sub(1)?)
    } else {
        let found = pattern!(r"^([0-9]+) ?b\.? ?c\.?(?:e\.?)?$").captures(text)?;
        format!("{}-{:0>4}", if found[1].len() > 4 { "Y" } else { "" }, &found[1])
    };
    Some(Reading::Likely(edtf))
}
