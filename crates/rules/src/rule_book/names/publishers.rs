//! What belongs in a publisher's name, and what does not.

use super::bearer::evident_person;
use super::nobody::names_nobody;
use super::person::Fault;
use crate::place::is_state;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{quoted, title_case};
use crate::vocabulary::NAMES;
use crate::{Meaning, Value};

pub(crate) static PUBLISHER_NAME: Rule = Rule {
    name: "publisher-name",
    title: "Publisher's name is not in standard form",
    reason: "The name holds the publisher alone, with capitals, so that its items are found \
        together. A person who publishes is not inverted. The place goes in the location, and \
        dates and the item's own wording in the info.",
    bad: "publisher = | name: Rylander, Roberta Wright",
    good: "publisher = | name: Roberta Wright Rylander",
    by_default: None,
    check: publisher_name,
};

fn publisher_name(context: &Context, report: &mut Reporter) {
    for name in context.all(Meaning::Publisher) {
        if !may_be_at_fault(name.text) || has_placeholder(name.text) || names_nobody(name.text) {
            continue;
        }
        if context.vocabularies.term(Some(NAMES), name.text).is_none() {
            check_name(name, report);
        }
    }
}

fn may_be_at_fault(name: &str) -> bool {
    let has_mark = name
        .bytes()
        .any(|byte| matches!(byte, b',' | b':' | b'[' | b']' | b'0'..=b'9'));
    has_mark
        || name.starts_with(char::is_lowercase)
        || name.starts_with('P') && name.contains(" by ")
}

fn check_name(name: &Value, report: &mut Reporter) {
    if let Some(direct) = in_direct_order(name.text) {
        report
            .value(name, "Do not invert the name of a person who publishes.")
            .suggest(direct);
        return;
    }
    let mut advice = Vec::new();
    let mut text = name.text;
    if let Some(bare) = without_date(text) {
        text = bare;
        advice.push("A date goes in the date or the info, not the name.".to_owned());
    }
    let imprint = Imprint::parse(text);
    if let Some(imprint) = &imprint {
        text = imprint.name;
        advice.push(format!(
            "The place {} goes in the location.",
            quoted(imprint.place)
        ));
    }
    if let Some(found) =
        pattern!(r"^(?:[Pp]ublished|[Pp]rinted)(?: and [a-z]+)? by (?:the )?").find(text)
    {
        text = &text[found.end()..];
        advice.push("Give only the name. The item's wording can go in the info.".to_owned());
    }
    let mut mended = text.to_owned();
    if text.contains(' ') && text.is_ascii() && !text.contains(char::is_uppercase) {
        mended = title_case(text);
        advice.push("Capitalize each important word.".to_owned());
    }
    if text.matches('[').count() != text.matches(']').count() {
        advice.push("Put both square brackets around what is not from the item.".to_owned());
        report.value(name, advice.join(" "));
    } else if !advice.is_empty() && mended != name.text {
        let place = imprint.map(|imprint| imprint.place);
        report_with_fix(name, advice.join(" "), mended, place, report);
    }
}

/// No fix is offered that would lose a place.
fn report_with_fix(
    name: &Value,
    message: String,
    mended: String,
    place: Option<&str>,
    report: &mut Reporter,
) {
    let finding = report.value(name, message);
    match (place, name.sibling(Meaning::PublisherPlace)) {
        (None, _) => finding.suggest(mended),
        (Some(place), Some((_, Some(location)))) if place == location => finding.suggest(mended),
        (Some(place), Some((location, None))) => {
            let mut content = name.entry.content.clone();
            content.set(name.part, mended);
            content.set(Some(&location.name), place);
            finding.suggest_content(content);
        }
        (Some(_), _) => {}
    }
}

/// With dates or a fuller form it is an authorized name, which the guidelines prefer.
fn in_direct_order(name: &str) -> Option<String> {
    let person = evident_person(name)?;
    let looks_authorized = person.dates.is_some() || person.qualifier.is_some();
    if person.faults.contains(&Fault::DirectOrder) || looks_authorized {
        return None;
    }
    let mut words = person.titles;
    words.extend(person.late_titles);
    words.extend(person.given);
    words.push(person.surname);
    let direct = words.join(" ");
    match person.suffix {
        Some(suffix) => Some(format!("{direct}, {suffix}")),
        None => Some(direct),
    }
}

/// "Prairie Press, 1923" and "Prairie Press (1901-1950)", but not "Studio 1900".
fn without_date(name: &str) -> Option<&str> {
    let date = pattern!(
        r"(?:, (?:c|©|ca\. )?|,? [(\[](?:c|©|ca\. |est\. )?)(?:1[4-9]|20)[0-9]{2}\??(?:-(?:[0-9]{4})?)?[)\]]?\.?$"
    );
    let found = date.find(name)?;
    let has_life_dates = found.as_str().contains('-') && evident_person(name).is_some();
    Some(&name[..found.start()]).filter(|bare| !bare.is_empty() && !has_life_dates)
}

/// A name and a place that were typed as one.
struct Imprint<'a> {
    name: &'a str,
    place: &'a str,
}

impl<'a> Imprint<'a> {
    /// "Austin : Prairie Press", "Prairie Press, Austin, Texas" or only "Austin, Texas".
    fn parse(text: &'a str) -> Option<Self> {
        if let Some((place, name)) = text.split_once(':')
            && (place.ends_with(' ') || ends_with_state(place) || is_publishing_city(place))
            && !place.contains('(')
            && !name.contains(':')
            && !name.trim().is_empty()
        {
            return Some(Self {
                name: name.trim(),
                place: place.trim(),
            });
        }
        let (before, last) = text.rsplit_once(", ")?;
        if is_publishing_city(last) && !before.contains(',') && !before.contains("University") {
            return Some(Self {
                name: before,
                place: last,
            });
        }
        if !ends_with_state(text) {
            return None;
        }
        match before.rsplit_once(", ") {
            Some((name, _)) => Some(Self {
                name,
                place: &text[name.len() + 2..],
            }),
            None if is_publishing_city(before) => Some(Self {
                name: "",
                place: text,
            }),
            None => None,
        }
    }
}

fn ends_with_state(text: &str) -> bool {
    text.rsplit_once(", ")
        .is_some_and(|(_, last)| is_state(last) || last == "England")
}

#[rustfmt::skip]
fn is_publishing_city(text: &str) -> bool {
    matches!(
        text,
        "Austin" | "Boston" | "Chicago" | "Dallas" | "Denton" | "Fort Worth" | "Galveston"
            | "Houston" | "London" | "New York" | "Paris" | "Philadelphia" | "San Antonio"
    )
}
