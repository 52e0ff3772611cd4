//! Dates that can be read in more than one way, or that say more than EDTF can.

mod shortened;

use chrono::{Days, NaiveDate};

use self::shortened::shortened;
use super::typed::{at_face_value, marked, normalized, single, valid, without_circa};
use super::{Date, Day, Reading};

/// Why only a person can settle a date, and the dates to choose from.
pub(crate) struct Doubt {
    /// A sentence for the cataloger.
    pub cause: &'static str,
    /// Valid EDTF, at least one, and the likeliest first.
    pub readings: Vec<String>,
    /// Nothing favors the first reading over the others.
    is_even: bool,
}

impl Doubt {
    pub fn about(typed: &str) -> Option<Self> {
        if Date::parse(typed).is_ok() {
            return None;
        }
        in_normalized(&normalized(typed)?)
    }

    pub fn between(month_first: String, day_first: String) -> Self {
        let cause = "Either the month or the day could come first.";
        Self { cause, readings: vec![month_first, day_first], is_even: true }
    }

    /// The reading to suggest.
    pub fn likeliest(&self) -> Option<&str> {
        self.readings.first().map(String::as_str).filter(|_| !self.is_even)
    }

    /// Keeps each candidate that is a real date, once. Without any there is nothing to choose.
    fn among(
        cause: &'static str,
        candidates: impl IntoIterator<Item = Option<String>>,
    ) -> Option<Self> {
        let mut readings = Vec::new();
        for edtf in candidates.into_iter().flatten().filter_map(valid) {
            if !readings.contains(&edtf) {
                readings.push(edtf);
            }
        }
        (!readings.is_empty()).then_some(Self { cause, readings, is_even: false })
    }

    /// The same doubt about an approximate or uncertain date.
    fn with_mark(self, mark: char) -> Option<Self> {
        let readings = self.readings.iter().map(|edtf| Some(marked_throughout(edtf, mark)));
        Self::among(self.cause, readings)
    }
}

fn in_normalized(text: &str) -> Option<Doubt> {
    if let Some(doubt) = bulk_dates(text) {
        return Some(doubt);
    }
    if let Some(supplied) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        return in_normalized(supplied.trim());
    }
    if let Some(rest) = without_circa(text) {
        return circa_or_copyright(text).or_else(|| shortened(rest)?.with_mark('~'));
    }
    if let Some(doubt) = text.strip_suffix('?').and_then(shortened) {
        return doubt.with_mark('?');
    }
    shortened(text)
        .or_else(|| named_calendar(text))
        .or_else(|| leading_dash(text))
        .or_else(|| mark_after_range(text))
        .or_else(|| hundreds(text))
}

fn face_value(text: &str) -> Option<String> {
    Some(at_face_value(text)?.edtf()?.to_owned())
}

fn likeliest(text: &str) -> Option<String> {
    match in_normalized(text) {
        Some(doubt) => doubt.readings.into_iter().next(),
        None => face_value(text),
    }
}

fn marked_throughout(edtf: &str, mark: char) -> String {
    edtf.split('/').map(|end| marked(end, mark)).collect::<Vec<_>>().join("/")
}

/// `1920-1956 (bulk 1920-1923)`.
fn bulk_dates(text: &str) -> Option<Doubt> {
    let bulk = pattern!(r"^(.+?)[ ,;]*[(\[]?\bbulk(?: dates?)?[:,]? ?([^)\]]*)[)\]]?$");
    let found = bulk.captures(text)?;
    let cause = "A date cannot hold both the whole span and its bulk, so give the other in a note.";
    Doubt::among(cause, [Some(likeliest(&found[1])?), likeliest(&found[2])])
}

/// `April 2, 1743 O.S.`
fn named_calendar(text: &str) -> Option<Doubt> {
    let style = pattern!(r"^(.+?),? [(\[]?([on])(?:\.? ?s\.?|(?:ld|ew) style)[)\]]?$");
    let found = style.captures(text)?;
    let as_written = likeliest(&found[1])?;
    let moved = in_gregorian_calendar(&as_written).filter(|_| &found[2] == "o");
    let cause = "A date cannot say which calendar it is in, so say that in a note. An Old Style \
        day may be kept, or moved to the Gregorian calendar.";
    Doubt::among(cause, [Some(as_written), moved])
}

fn in_gregorian_calendar(julian: &str) -> Option<String> {
    let day = Day::from(NaiveDate::parse_from_str(julian, "%Y-%m-%d").ok()?);
    // The calendars drift apart at the end of February in three century years out of four.
    let century = (day.year - i64::from(day.month < 3)) / 100;
    let drift = u64::try_from(century - century / 4 - 2).ok()?;
    let date =
        NaiveDate::from_ymd_opt(day.year.try_into().ok()?, day.month.into(), day.day.into())?;
    Some(date.checked_add_days(Days::new(drift))?.to_string())
}

/// `–1950`: up to that year, or a year before the common era.
fn leading_dash(text: &str) -> Option<Doubt> {
    let end = face_value(text.strip_prefix('-')?)?;
    let Reading::Certain(negative) = at_face_value(text)? else { return None };
    let cause = "The dash may mean “until”, or be a minus sign.";
    let until = valid(format!("../{end}"));
    // No other reading is left for `-50000`.
    if until.is_none() && negative.starts_with('Y') {
        return None;
    }
    Doubt::among(cause, [until, Some(negative)])
}

/// `1861-1865?`: the doubt may be about the end, or about both dates.
fn mark_after_range(text: &str) -> Option<Doubt> {
    let mark = text.chars().next_back().filter(|mark| ['?', '~'].contains(mark))?;
    let edtf = face_value(&text[..text.len() - 1]).filter(|_| !text.contains('/'))?;
    let (first, last) = edtf.split_once('/')?;
    if first.contains(['?', '~', '%', 'X', '.']) || last.contains(['X', '.']) {
        return None;
    }
    let end_only = format!("{first}/{}", marked(last, mark));
    let cause = "The last mark may be about the end, or about both dates.";
    Doubt::among(cause, [Some(end_only), Some(marked_throughout(&edtf, mark))])
}

/// `c1974`, which is how catalog records long gave a year of copyright.
fn circa_or_copyright(text: &str) -> Option<Doubt> {
    let found = pattern!("^c([0-9]{4})$").captures(text)?;
    let readings = [format!("{}~", &found[1]), found[1].to_owned()];
    Doubt::among("The “c” may mean circa, or copyright.", readings.map(Some))
}

/// `1800s`.
fn hundreds(text: &str) -> Option<Doubt> {
    let found = pattern!("^(?:the )?([0-9]{2})00['’]?s$").captures(text)?;
    let readings = [format!("{}XX", &found[1]), format!("{}0X", &found[1])];
    Doubt::among("It may be a century, or its first decade.", readings.map(Some))
}

/// `6/19/65`: the date in each recent century, up to today. This is too much of a guess to sort
/// or search by, so [`read_typed`](super::read_typed) leaves it out.
pub(crate) fn in_each_century(typed: &str, today: Option<Day>) -> Option<Doubt> {
    let text = normalized(typed)?;
    let found = pattern!("^(.+[-/. ])['’]?([0-9]{2})$").captures(&text)?;
    if pattern!("[0-9]{3}").is_match(&text) || at_face_value(&text).is_some() {
        return None;
    }
    let mut candidates = Vec::new();
    // `Mar-27` may as well be a day without a year.
    let mut is_even = found[1].matches(char::is_numeric).count() == 0;
    for century in [20, 19, 18] {
        match single(&format!("{}{century}{}", &found[1], &found[2])) {
            Some(Reading::Certain(edtf) | Reading::Likely(edtf)) => candidates.push(edtf),
            Some(Reading::Ambiguous(month_first, day_first)) => {
                candidates.extend([month_first, day_first]);
                is_even = true;
            }
            _ => {}
        }
    }
    candidates.retain(|edtf| !is_after(edtf, today));
    // Without a clock, the present century is the one that may be still to come.
    if today.is_none() {
        candidates.sort_by_key(|edtf| edtf.starts_with("20"));
    }
    let doubt = Doubt::among("The year has no century.", candidates.into_iter().map(Some))?;
    Some(Doubt { is_even, ..doubt })
}

fn is_after(edtf: &str, today: Option<Day>) -> bool {
    let first_day = Date::parse(edtf).ok().and_then(|date| date.earliest());
    today.is_some() && first_day > today
}
