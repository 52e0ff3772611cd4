//! The text of an Excel cell that holds a number, a date or some other typed value.

use calamine::{DataRef, ExcelDateTime};
use catchword_rules::pattern;

/// Excel's number formats have at most 255 characters, and Rust cannot pad to just any width.
const MOST_NUMBER_FORMAT_BYTES: usize = 4 * 255;
/// Excel counts days, and its calendar ends with the year 9999.
const FIRST_DAY_PAST_CALENDAR: f64 = 2_958_466.0;
const SECONDS_A_DAY: f64 = 86_400.0;

/// The cell as its owner sees it, except that dates are written year first.
pub(super) fn text_of(value: &DataRef, number_format: &str) -> String {
    let format = if number_format.len() > MOST_NUMBER_FORMAT_BYTES {
        ""
    } else {
        number_format
    };
    match value {
        DataRef::Int(whole) => number_text(*whole as f64, format),
        DataRef::Float(real) => number_text(*real, format),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(true) => "True".to_owned(),
        DataRef::Bool(false) => "False".to_owned(),
        DataRef::DateTime(moment) => date_text(moment, &format.to_lowercase()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn number_text(number: f64, format: &str) -> String {
    let format = format.split(';').next().unwrap_or(format);
    if let Some(digits) = format.strip_suffix('%') {
        return format!("{}%", number_text(number * 100.0, digits));
    }
    // Text around the digits, as in "MS-"000.
    if let Some(found) =
        pattern!(r#"^((?:"[^"]*"|\\.|-)*)(0+(?:\.0+)?)((?:"[^"]*"|\\.)*)$"#).captures(format)
        && found[2].len() < format.len()
    {
        let literal = |text: &str| text.replace(['"', '\\'], "");
        return [
            literal(&found[1]),
            number_text(number, &found[2]),
            literal(&found[3]),
        ]
        .concat();
    }
    // A format of 00000 keeps the zeros of 00071.
    if let Some(zeros) = pattern!(r"^(0+)(?:\.(0+))?$").captures(format) {
        let places = zeros.get(2).map_or(0, |decimals| decimals.len());
        if number.fract() == 0.0 || places > 0 {
            let padded = format!("{number:0width$.places$}", width = format.len());
            let is_exact = padded.parse() == Ok(number);
            return if is_exact { padded } else { number.to_string() };
        }
    }
    // Excel shows 15 digits, so 0.1 + 0.2 is 0.3.
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    rounded.to_string()
}

fn date_text(moment: &ExcelDateTime, format: &str) -> String {
    let days = moment.as_f64();
    if moment.is_duration() || days < 1.0 {
        let seconds = (days * SECONDS_A_DAY).round() as i64;
        return format!(
            "{}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        );
    }
    if days >= FIRST_DAY_PAST_CALENDAR {
        return days.to_string();
    }
    let format = pattern!(r#""[^"]*"|\[[^\]]*\]"#).replace_all(format, "");
    let is_coarse = format.contains('y') && !format.contains(['d', 'h']);
    match moment.to_ymd_hms_milli() {
        (year, ..) if is_coarse && !format.contains('m') => format!("{year:04}"),
        // Excel makes "1985-03" the first of March, and shows it without the day.
        (year, month, ..) if is_coarse => {
            format!("{year:04}-{month:02}")
        }
        (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
    }
}
