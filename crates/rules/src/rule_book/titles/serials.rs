//! The titles of serials, series and their issues.

use super::shape::{has_digit, resource_type};
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;
use crate::{Meaning, Value};

pub(in crate::rule_book) static SERIAL_TITLE: Rule = Rule {
    name: "serial-title",
    title: "Serial title does not gather the issues",
    reason: "Issues are found together by a serial or series title that is the same in each. The \
        volume, number and date go in the main title.",
    bad: "title.serialtitle = Prickly Pear, Volume 29",
    good: "title.serialtitle = Prickly Pear",
    by_default: None,
    check: serial_title,
};

fn serial_title(context: &Context, report: &mut Reporter) {
    let main = context.first(Meaning::MainTitle);
    for title in &context.values {
        let is_serial = title.is(Meaning::SerialTitle);
        if !is_serial && !title.is(Meaning::SeriesTitle) {
            continue;
        }
        if let Some(whole) = without_issue(title.text, is_serial) {
            let message =
                "This title stands for every issue. Leave out the volume, number and date.";
            report.value(title, message).suggest(whole);
        } else if let Some(main) = main.filter(|_| is_serial) {
            compare_with_main(title, main, report);
        }
    }
    if let Some(main) = main
        && lacks_serial_title(context, main.text)
    {
        let message = "An issue of a serial needs a serial title too. Add one, without the volume, \
            number and date.";
        report.value(main, message);
    }
}

/// A series may be named for its year, as "Census, 1980" is.
fn without_issue(title: &str, is_serial: bool) -> Option<&str> {
    if !has_digit(title) {
        return None;
    }
    let numbering = pattern!(r"(?i-u)[ ,;:.(]+(?:volume|vol\.?|v\.|number|no\.|issue) ?#?[0-9]");
    let date = pattern!(
        r"(?:[,:;] | - )(?:[A-Z][a-z]+day, )?(?:[A-Z][a-z]+\.? (?:[0-9]{1,2}, )?)?(?:1[6-9]|20)[0-9]{2}\.?$| (?:January|February|March|April|May|June|July|August|September|October|November|December|Spring|Summer|Fall|Winter) (?:[0-9]{1,2}, )?[12][0-9]{3}$"
    );
    // In a series, "Post No. 5 Records" has a number that is part of a name.
    let numbered = numbering
        .find(title)
        .filter(|found| is_serial || found.as_str().contains([',', ';']));
    let dated = date.find(title).filter(|_| is_serial);
    let start = numbered
        .into_iter()
        .chain(dated)
        .map(|found| found.start())
        .min()?;
    (start > 0).then(|| &title[..start])
}

fn compare_with_main(serial: &Value, main: &Value, report: &mut Reporter) {
    if main.text == serial.text {
        let message = "Add this issue's volume, number or date, to tell it from the others.";
        report.value(main, message);
    } else if let Some(opening) = main.text.get(..serial.text.len())
        && opening != serial.text
        && opening.eq_ignore_ascii_case(serial.text)
        && opening.contains(char::is_lowercase)
        && serial.text.contains(char::is_lowercase)
    {
        let message = format!(
            "Capitalize this as the main title does: {}.",
            quoted(opening)
        );
        report.value(serial, message).suggest(opening);
    }
}

fn lacks_serial_title(context: &Context, main: &str) -> bool {
    let is_issue = matches!(
        resource_type(context),
        Some("text_newspaper" | "text_journal" | "text_yearbook")
    );
    is_issue
        && !context.has(Meaning::SerialTitle)
        && context.schema.place_for(Meaning::SerialTitle).is_some()
        && !has_untyped_serial_title(context, main)
}

/// Dublin Core has no types of title, so an import leaves the serial's as some other title.
fn has_untyped_serial_title(context: &Context, main: &str) -> bool {
    let mut others = context.all(Meaning::VariantTitle);
    others.any(|other| !has_digit(other.text) && main.starts_with(other.text))
}
