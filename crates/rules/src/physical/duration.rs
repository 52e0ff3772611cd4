//! Playing times.

use std::sync::LazyLock;

use regex::Regex;

use super::fault::{Faults, Topic};
use super::item::is_outermost;

/// `1 hr., 20 min.`, `80 minutes`, `1h 20m` or `1:20:00`.
static DURATION: LazyLock<Regex> = LazyLock::new(|| {
    let amount =
        r"[0-9]{1,5}(?:\.[0-9]{1,2})? ?(?:hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s)\b\.?";
    let clock = r"(?:[0-9]{1,3}:)?[0-9]{1,3}:[0-9]{2}\b(?: (?:min|hrs?)\.)?";
    let source = format!(r"(?i-u)\b(?:{clock}|{amount}(?:,? ?(?:and )?{amount})*)");
    Regex::new(&source).expect("a valid pattern")
});

pub(super) fn has_duration(text: &str) -> bool {
    DURATION.is_match(text)
}

/// Whether the text is a playing time and nothing else. `2 m.` is rather a length.
pub(super) fn is_duration(text: &str) -> bool {
    let text = text.strip_prefix("ca. ").unwrap_or(text);
    let is_whole = DURATION
        .find(text)
        .is_some_and(|found| found.len() == text.len());
    is_whole && !text.trim_end_matches('.').ends_with(['m', 'M'])
}

/// Puts each playing time in an extent into hours, minutes and seconds, and into parentheses.
pub(super) fn mend_durations(extent: &mut String, faults: &mut Faults) {
    let mut mended = String::new();
    let mut copied = 0;
    for found in DURATION.find_iter(extent) {
        let typed = found.as_str();
        // In “1 60 min. cassette” it is part of the name.
        let is_enclosed = !is_outermost(extent, found.start());
        if !is_enclosed && found.end() < extent.len() {
            continue;
        }
        let Some(standard) = standard_form(typed) else {
            faults.left(
                Topic::Form,
                "Give the real playing time, which is not zero.",
            );
            continue;
        };
        if standard != typed {
            let message = format!(
                "Write the playing time as “{standard}”: hours, minutes and seconds, without zeros."
            );
            faults.mended(Topic::Form, message);
        }
        let before = &extent[copied..found.start()];
        if is_enclosed {
            mended.extend([before, &standard]);
        } else {
            faults.mended(Topic::Form, "Put the playing time in parentheses.");
            let name = before.trim_end_matches("ca. ");
            let circa = &before[name.len()..];
            mended.extend([
                name.trim_end_matches([' ', ',']),
                " (",
                circa,
                &standard,
                ")",
            ]);
        }
        copied = found.end();
    }
    extent.replace_range(..copied, &mended);
}

/// `None` for no time at all.
fn standard_form(typed: &str) -> Option<String> {
    let seconds = seconds_in(typed);
    if seconds == 0 {
        return None;
    }
    // The guidelines write both.
    let hours = if typed.contains("hrs.") {
        "hrs."
    } else {
        "hr."
    };
    let units = [
        (seconds / 3600, hours),
        (seconds / 60 % 60, "min."),
        (seconds % 60, "sec."),
    ];
    let mut written = Vec::new();
    for (count, unit) in units {
        if count > 0 {
            written.push(format!("{count} {unit}"));
        }
    }
    Some(written.join(", "))
}

fn seconds_in(typed: &str) -> u64 {
    let mut seconds = 0.0;
    let numbers = pattern!(r"[0-9]+(?:\.[0-9]+)?").find_iter(typed);
    for number in numbers {
        let value: f64 = number.as_str().parse().unwrap_or(0.0);
        let unit = typed[number.end()..].trim_start();
        if typed.contains(':') {
            seconds = seconds * 60.0 + value;
        } else if unit.starts_with(['h', 'H']) {
            seconds += value * 3600.0;
        } else if unit.starts_with(['m', 'M']) {
            seconds += value * 60.0;
        } else {
            seconds += value;
        }
    }
    // “1:20 hr.” has no seconds.
    if typed.matches(':').count() == 1 && typed.contains('h') {
        seconds *= 60.0;
    }
    seconds.round() as u64
}
