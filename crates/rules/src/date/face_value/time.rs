//! The time of day that follows a date.

use regex::Captures;

/// Zones whose letters have one offset in North America.
const ZONES: [(&str, &str); 12] = [
    ("", ""),
    ("z", "Z"),
    ("utc", "Z"),
    ("gmt", "Z"),
    ("est", "-05:00"),
    ("edt", "-04:00"),
    ("cst", "-06:00"),
    ("cdt", "-05:00"),
    ("mst", "-07:00"),
    ("mdt", "-06:00"),
    ("pst", "-08:00"),
    ("pdt", "-07:00"),
];

/// A typed date, taken apart from its time.
pub(super) struct Moment {
    /// The day, still as typed.
    pub day: String,
    /// As EDTF ends with it, such as `T15:07:00Z`, but unchecked.
    pub time: String,
    /// The text was EDTF but for a space in place of the `T`.
    pub is_respelled: bool,
}

/// `2008-05-02 15:07`, `May 2, 2008 at 3:07 p.m. CDT` and `20080502T150751Z`.
pub(super) fn split_time(text: &str) -> Option<Moment> {
    let compact = pattern!("^([0-9]{8})t?([0-9]{2})([0-9]{2})([0-9]{2})(z?)$");
    let text = compact.replace(text, "$1 $2:$3:$4$5");
    if !text.contains(':') {
        return None;
    }
    let moment = pattern!(
        r"(?x)^ (?<day>.+?) (?: ,?\ (?:at\ )? | t )
        (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (?: : (?<second>[0-9]{2}) (?:[.,][0-9]+)? )?
        (?: \ ? (?<half>[ap]) \.?\ ?m\.? )?
        \ ? (?<zone>[a-z]{1,3})?
        \ ? (?: (?<offset>[-+][0-9]{2}) :? (?<offset_minutes>[0-9]{2})? )?
        (?<year>\ [0-9]{4})? $"
    );
    let found = moment.captures(&text)?;
    let day = format!("{}{}", part(&found, "day"), part(&found, "year"));
    let clock = format!(
        "{:02}:{}:{:0>2}",
        hour(&found)?,
        part(&found, "minute"),
        part(&found, "second")
    );
    let zone = zone(&found)?;
    let respelled = pattern!(r"^[0-9]{4}-[0-9]{2}-[0-9]{2},? [0-9]{2}:[0-9]{2}:[0-9]{2}z?$");
    let is_respelled = respelled.is_match(&text);
    // A spreadsheet gives midnight to a date that had no time.
    let is_padding = clock == "00:00:00" && zone.is_empty() && !is_respelled;
    let time = if is_padding {
        String::new()
    } else {
        format!("T{clock}{zone}")
    };
    Some(Moment {
        day,
        time,
        is_respelled,
    })
}

fn part<'a>(found: &Captures<'a>, name: &str) -> &'a str {
    found.name(name).map_or("", |part| part.as_str())
}

fn hour(found: &Captures) -> Option<u8> {
    let hour: u8 = part(found, "hour").parse().ok()?;
    match part(found, "half") {
        "" => Some(hour),
        _ if hour > 12 => None,
        "a" => Some(hour % 12),
        _ => Some(hour % 12 + 12),
    }
}

fn zone(found: &Captures) -> Option<String> {
    let letters = part(found, "zone");
    let (_, named) = ZONES.iter().find(|(name, _)| *name == letters)?;
    let minutes = part(found, "offset_minutes");
    match part(found, "offset") {
        "" => Some((*named).to_owned()),
        "+00" | "-00" if matches!(minutes, "" | "00") => Some("Z".to_owned()),
        hours => Some(format!("{hours}:{minutes:0>2}")),
    }
}
