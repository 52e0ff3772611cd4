//! Numbers, times and addresses as pages write them.

use std::borrow::Borrow;

use catchword_rules::text;
use chrono::{DateTime, Utc};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// A template hands over a number by value or by reference, as it sees fit.
pub trait Number {
    fn get(&self) -> i64;
}

macro_rules! numbers {
    ($($kind:ty),*) => {$(
        impl Number for $kind {
            fn get(&self) -> i64 {
                i64::try_from(*self).unwrap_or(i64::MAX)
            }
        }
    )*};
}
numbers!(i32, i64, u64, usize);

impl<T: Number> Number for &T {
    fn get(&self) -> i64 {
        T::get(self)
    }
}

pub fn number(number: impl Number) -> String {
    text::grouped(number.get())
}

pub fn counted(number: impl Number, noun: &str) -> String {
    text::counted(number.get(), noun)
}

/// Rounded down, so that only what is whole reads as 100%.
pub fn percent(share: impl Borrow<f64>) -> String {
    format!("{}%", (share.borrow() * 100.0 + 1e-9).floor())
}

pub fn size(bytes: impl Number) -> String {
    let bytes = bytes.get();
    let units = [("GB", 1_i64 << 30), ("MB", 1 << 20), ("KB", 1 << 10)];
    match units.into_iter().find(|(_, unit)| bytes >= *unit) {
        Some((name, unit)) => format!("{:.1} {name}", bytes as f64 / unit as f64),
        None => text::counted(bytes, "byte"),
    }
}

pub fn time(at: &DateTime<Utc>) -> String {
    at.format("%Y-%m-%d %H:%M UTC").to_string()
}

pub fn ago(at: &DateTime<Utc>) -> String {
    match (Utc::now() - *at).num_minutes() {
        ..1 => "just now".to_owned(),
        minutes @ 1..60 => format!("{} ago", text::counted(minutes, "minute")),
        minutes @ 60..1440 => format!("{} ago", text::counted(minutes / 60, "hour")),
        minutes @ 1440..20160 => format!("{} ago", text::counted(minutes / 1440, "day")),
        _ => at.format("%Y-%m-%d").to_string(),
    }
}

/// Text made safe as one segment of a path, one parameter, or one part of a control's name.
pub fn escaped(text: impl AsRef<str>) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');
    utf8_percent_encode(text.as_ref(), RESERVED).to_string()
}

pub fn unescaped(text: &str) -> String {
    percent_encoding::percent_decode_str(text)
        .decode_utf8_lossy()
        .into_owned()
}

/// Whether text can be the target of a link without being able to run anything.
pub fn is_web_address(text: &str) -> bool {
    (text.starts_with("https://") || text.starts_with("http://"))
        && !text.contains(char::is_whitespace)
}

/// A text that is too long to show at once, as its first sentence and the rest.
pub fn folded(text: &str) -> Option<(&str, &str)> {
    let end = text.find(". ").filter(|_| text.len() > 320)?;
    Some(text.split_at(end + 1))
}
