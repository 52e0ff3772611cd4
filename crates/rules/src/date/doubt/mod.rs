//! Dates that can be read in more than one way, or that say more than EDTF can.

mod century;
mod imprint;
mod old_style;
mod shortened;

use imprint::imprint;
use old_style::in_gregorian_calendar;
use shortened::shortened;

use super::Date;
use super::face_value::{at_face_value, face_value_edtf, normalized, without_circa};
use super::typed::{TypedDate, marked, valid_edtf};

/// Why only a person can settle a date, and the dates to choose from.
pub(crate) struct DateDoubt {
    /// A sentence for the cataloger.
    pub cause: &'static str,
    /// Valid EDTF, at least one, and the likeliest first.
    pub readings: Vec<String>,
    /// Nothing favors the first reading over the others.
    is_even: bool,
}

impl DateDoubt {
    /// `None` for valid EDTF, for a date with one reading, and for text that is no date.
    pub(crate) fn about(typed: &str) -> Option<Self> {
        if Date::parse(typed).is_ok() {
            return None;
        }
        in_normalized(&normalized(typed)?)
    }

    /// The doubt about `3/4/1985`.
    pub(crate) fn between(month_first: String, day_first: String) -> Self {
        let cause = "Either the month or the day could come first.";
        Self {
            cause,
            readings: vec![month_first, day_first],
            is_even: true,
        }
    }

    /// The reading to suggest, unless nothing favors one.
    pub(crate) fn likeliest(&self) -> Option<&str> {
        if self.is_even {
            return None;
        }
        self.readings.first().map(String::as_str)
    }

    pub(super) fn into_first(self) -> Option<String> {
        self.readings.into_iter().next()
    }

    /// Keeps each candidate that is a real date, once. Without any there is nothing to choose.
    fn among(
        cause: &'static str,
        candidates: impl IntoIterator<Item = Option<String>>,
    ) -> Option<Self> {
        let mut readings = Vec::new();
        for edtf in candidates.into_iter().flatten().filter_map(valid_edtf) {
            if !readings.contains(&edtf) {
                readings.push(edtf);
            }
        }
        if readings.is_empty() {
            return None;
        }
        Some(Self {
            cause,
            readings,
            is_even: false,
        })
    }

    /// The same doubt about an approximate or uncertain date.
    fn with_mark(self, mark: char) -> Option<Self> {
        let readings = self
            .readings
            .iter()
            .map(|edtf| Some(marked_throughout(edtf, mark)));
        Self::among(self.cause, readings)
    }
}

fn in_normalized(text: &str) -> Option<DateDoubt> {
    if let Some(doubt) = bulk_dates(text).or_else(|| imprint(text, likeliest_edtf)) {
        return Some(doubt);
    }
    if let Some(supplied) = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    {
        return in_normalized(supplied.trim());
    }
    if let Some(rest) = without_circa(text) {
        return shortened(rest)?.with_mark('~');
    }
    if let Some(doubt) = text.strip_suffix('?').and_then(shortened) {
        return doubt.with_mark('?');
    }
    shortened(text)
        .or_else(|| partly_undated(text))
        .or_else(|| named_calendar(text))
        .or_else(|| leading_dash(text))
        .or_else(|| mark_after_range(text))
        .or_else(|| hundreds(text))
}

fn likeliest_edtf(text: &str) -> Option<String> {
    match in_normalized(text) {
        Some(doubt) => doubt.into_first(),
        None => face_value_edtf(text),
    }
}

/// Marks both ends of a range.
fn marked_throughout(edtf: &str, mark: char) -> String {
    edtf.split('/')
        .map(|end| marked(end, mark))
        .collect::<Vec<_>>()
        .join("/")
}

/// `1920-1956 (bulk 1920-1923)`.
fn bulk_dates(text: &str) -> Option<DateDoubt> {
    let bulk = pattern!(r"^(.+?)[ ,;]*[(\[]?\bbulk(?: dates?)?[:,]? ?([^)\]]*)[)\]]?$");
    let found = bulk.captures(text)?;
    let cause = "A date cannot hold both the whole span and its bulk, so give the other in a note.";
    DateDoubt::among(
        cause,
        [Some(likeliest_edtf(&found[1])?), likeliest_edtf(&found[2])],
    )
}

/// `1920-1956, undated`, as a finding aid dates a folder.
fn partly_undated(text: &str) -> Option<DateDoubt> {
    let found = pattern!(r"^(.+?)(?:[,;]|,? and) (?:undated|n\.d\.?)$").captures(text)?;
    let cause = "A date cannot say that some of the items have none, so say that in a note.";
    DateDoubt::among(cause, [likeliest_edtf(&found[1])])
}

/// `April 2, 1743 O.S.`
fn named_calendar(text: &str) -> Option<DateDoubt> {
    let style = pattern!(r"^(.+?),? [(\[]?([on])(?:\.? ?s\.?|(?:ld|ew) style)[)\]]?$");
    let found = style.captures(text)?;
    let as_written = likeliest_edtf(&found[1])?;
    let is_old_style = &found[2] == "o";
    let moved = if is_old_style {
        in_gregorian_calendar(&as_written)
    } else {
        None
    };
    let cause = "A date cannot say which calendar it is in, so say that in a note. An Old Style \
        day may be kept, or moved to the Gregorian calendar.";
    DateDoubt::among(cause, [Some(as_written), moved])
}

/// `–1950`: up to that year, or a year before the common era.
fn leading_dash(text: &str) -> Option<DateDoubt> {
    let end = face_value_edtf(text.strip_prefix('-')?)?;
    let TypedDate::Certain(negative) = at_face_value(text)? else {
        return None;
    };
    let cause = "The dash may mean “until”, or be a minus sign.";
    let until = valid_edtf(format!("../{end}"));
    // No other reading is left for `-50000`.
    if until.is_none() && negative.starts_with('Y') {
        return None;
    }
    DateDoubt::among(cause, [until, Some(negative)])
}

/// `1861-1865?`: the doubt may be about the end, or about both dates.
fn mark_after_range(text: &str) -> Option<DateDoubt> {
    let mark = text.chars().next_back()?;
    if !matches!(mark, '?' | '~') || text.contains('/') {
        return None;
    }
    let edtf = face_value_edtf(text.strip_suffix(mark)?)?;
    let (first, last) = edtf.split_once('/')?;
    if first.contains(['?', '~', '%', 'X', '.']) || last.contains(['X', '.']) {
        return None;
    }
    let end_only = format!("{first}/{}", marked(last, mark));
    let cause = "The last mark may be about the end, or about both dates.";
    DateDoubt::among(
        cause,
        [Some(end_only), Some(marked_throughout(&edtf, mark))],
    )
}

/// `1800s`.
fn hundreds(text: &str) -> Option<DateDoubt> {
    let found = pattern!("^(?:the )?([0-9]{2})00['’]?s$").captures(text)?;
    let mut readings = [format!("{}XX", &found[1]), format!("{}0X", &found[1])];
    if &found[1] == "20" {
        readings.reverse();
    }
    DateDoubt::among(
        "It may be a century, or its first decade.",
        readings.map(Some),
    )
}
