//! Extent, physical details and dimensions, punctuated as in a catalog record.

use regex::Captures;

use super::{Context, Reporter, Rule};
use crate::Meaning;

pub(super) static PHYSICAL_DESCRIPTION: Rule = Rule {
    name: "physical-description",
    title: "Physical description is not in standard form",
    reason: "It goes to MARC 300, so it follows the pattern “extent : details ; dimensions + \
        accompanying”, with a unit on every size and no zeros in a duration.",
    bad: "description.physical = 1 photograph: b&w; 8 x 13",
    good: "description.physical = 1 photograph : b&w ; 8 x 13 cm.",
    by_default: None,
    check: physical_description,
};

fn physical_description(context: &Context, report: &mut Reporter) {
    for description in context.written(Meaning::PhysicalDescription) {
        let text = description.text;
        let spaced = with_spaced_marks(text);
        if spaced != text {
            let message = "Put a space on both sides of each : ; and +.";
            report.value(description, message).suggest(spaced);
        } else if is_out_of_order(text) {
            let message = "Follow the order “extent : details ; dimensions”, as in 1 map : col. ; \
                26 x 36 cm.";
            report.value(description, message);
        }
        if lacks_unit(text) {
            report.value(
                description,
                "Give the unit of the size: cm., in., mm. or px.",
            );
        }
        let timed = with_standard_durations(text);
        if timed != text {
            let message = "Write a duration like “1 hr., 5 min.”, without zeros.";
            report.value(description, message).suggest(timed);
        }
    }
}

fn with_spaced_marks(text: &str) -> String {
    // The semicolon of “b&amp;w” is no separator, and another rule offers to mend it.
    if pattern!(r"&#?[A-Za-z0-9]+;\S").is_match(text) {
        return text.to_owned();
    }
    let mut spaced = String::with_capacity(text.len() + 4);
    let mut copied = 0;
    for mark in pattern!(r" *[:;+] *").find_iter(text) {
        let before = &text[..mark.start()];
        let after = &text[mark.end()..];
        // 1:24,000 and 12:30 are numbers.
        let is_number =
            mark.as_str() == ":" && before.ends_with(is_digit) && after.starts_with(is_digit);
        if !is_number && !before.is_empty() && !after.is_empty() {
            spaced.extend([&text[copied..mark.start()], " ", mark.as_str().trim(), " "]);
            copied = mark.end();
        }
    }
    spaced + &text[copied..]
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}

fn is_out_of_order(text: &str) -> bool {
    let main = text.split(" + ").next().unwrap_or(text);
    let (before_size, size) = main.split_once(" ; ").unwrap_or((main, ""));
    let extent = before_size.split(" : ").next().unwrap_or(before_size);
    let has_extent = extent.contains(is_digit) || extent.ends_with(" p.");
    let has_size = pattern!(r"[0-9] (?:cm|px)(?-u:\b)|[0-9] x [0-9]").is_match(before_size);
    !has_extent
        || extent.starts_with([':', ';'])
        || size.contains(" : ")
        || (size.is_empty() && has_size)
}

fn lacks_unit(text: &str) -> bool {
    let bare_size = pattern!(r"(?:[0-9] ?x ?| ; )[0-9]+(?:\.[0-9]+)?(?:\.?$|\)|, | \+)");
    bare_size.is_match(text)
}

/// The text with each duration in hours, minutes and seconds, none of them zero or padded.
fn with_standard_durations(text: &str) -> String {
    if !text.contains('(') {
        return text.to_owned();
    }
    let in_words = pattern!(
        r"(?x)\(
          (?<circa> ca\.\ )?
          (?: (?<hours> [0-9]{1,4} ) \ hrs?\. ,? \ ? )?
          (?: (?<minutes> [0-9]{1,5} ) \ min\. ,? \ ? )?
          (?: (?<seconds> [0-9]{1,5} ) \ sec\. )?
        \)"
    );
    let as_on_clock =
        pattern!(r"\((?:(?<hours>[0-9]{1,3}):)?(?<minutes>[0-9]{1,3}):(?<seconds>[0-9]{2})\)");
    let text = in_words.replace_all(text, standard_duration);
    as_on_clock
        .replace_all(&text, standard_duration)
        .into_owned()
}

/// A duration of no time at all stays as it is.
fn standard_duration(found: &Captures) -> String {
    let typed = &found[0];
    let seconds =
        number(found, "hours") * 3600 + number(found, "minutes") * 60 + number(found, "seconds");
    if seconds == 0 {
        return typed.to_owned();
    }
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
    let circa = found.name("circa").map_or("", |circa| circa.as_str());
    format!("({circa}{})", written.join(", "))
}

/// Zero for a unit that is left out.
fn number(found: &Captures, unit: &str) -> u32 {
    let Some(digits) = found.name(unit) else {
        return 0;
    };
    digits.as_str().parse().unwrap_or(0)
}
