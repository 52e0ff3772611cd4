//! Turning dates as people type them into EDTF.

use super::Date;
use super::words::MONTHS;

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

    fn new(edtf: String, is_certain: bool) -> Self {
        if is_certain { Self::Certain(edtf) } else { Self::Likely(edtf) }
    }
}

/// No date is this long, and the search for a range's middle grows with the square of it.
const LONGEST: usize = 200;

/// Reads a date that is not EDTF. Whatever it offers is valid EDTF.
pub fn read_typed(text: &str) -> Option<Reading> {
    (text.len() <= LONGEST).then_some(())?;
    let text = text.replace(['–', '—', '−', '‐'], "-").to_lowercase();
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let undated = pattern!(r"^\[?(undated|unknown|no date|date unknown|n\.? ?d\.?|s\.d\.)\]?\.?$");
    if undated.is_match(&text) {
        return Some(Reading::Undated);
    }
    let text = pattern!(r"\s*\(bulk [^)]*\)$|([0-9s\]])[.,;]$").replace(&text, "$1");
    if let Some(reading) = respaced(&text).or_else(|| phrase(&text)) {
        return Some(reading);
    }
    // Brackets once meant "not from the item". EDTF uses them for sets, so they have to go.
    let supplied = phrase(text.replace(['[', ']'], "").trim())?;
    Some(supplied.edtf().map_or(supplied.clone(), |edtf| Reading::Likely(edtf.to_owned())))
}

fn valid(edtf: String) -> Option<String> {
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

fn without_circa(text: &str) -> Option<&str> {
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

fn marked(edtf: &str, mark: char) -> String {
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
    let whole = splits.iter().find_map(|&(first, last)| {
        let is_open = |end| matches!(end, "" | ".." | "present" | "open");
        let end = |end| if is_open(end) { Some(Reading::Likely("..".into())) } else { single(end) };
        // In `1985-03-45` the last number is a bad day, not a year to run to.
        (is_open(last) || pattern!("[0-9x]{4}|bc").is_match(last)).then_some(())?;
        let (first, last) = (end(first)?, end(last)?);
        let edtf = valid(format!("{}/{}", first.edtf()?, last.edtf()?))?;
        Some(Reading::new(edtf, first.is_certain() && last.is_certain()))
    });
    whole.or_else(|| splits.iter().find_map(|&(first, last)| abridged_range(first, last)))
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
fn single(text: &str) -> Option<Reading> {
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

fn calendar(year: &str, month: &str, day: Option<&str>) -> String {
    match day {
        Some(day) => format!("{year}-{month:0>2}-{day:0>2}"),
        None => format!("{year}-{month:0>2}"),
    }
}

fn in_figures(text: &str) -> Option<Reading> {
    let year_first = pattern!(r"^([0-9]{4})([-/.])([0-9]{1,2})(?:[-/.]([0-9]{1,2}))?$");
    let year_last = pattern!(r"^([0-9]{1,2})[-/.](?:([0-9]{1,2})[-/.])?([0-9]{4})$");
    let with_time = pattern!(r"^([0-9-]{10})(?:,? |t)([0-9]{2}:[0-9]{2})(:[0-9]{2})?(z?)$");
    if let Some(found) = year_first.captures(text) {
        let day = found.get(4).map(|day| day.as_str());
        // `1905/06` is as often two years as a month, and `1921/22` is never a season.
        let may_be_years = day.is_none() && &found[2] == "/" && found[3].len() == 2;
        (found[3].parse::<u8>().ok()? <= 12).then_some(())?;
        Some(Reading::new(calendar(&found[1], &found[3], day), !may_be_years))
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
            (a, b) => a.or(b).map(Reading::Certain),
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

fn with_month_name(text: &str) -> Option<Reading> {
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
    Some(Reading::new(calendar(&year?, &month, day.as_deref()), is_month))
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
