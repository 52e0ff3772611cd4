//! Faults that show only beside other records. In an example, `---` begins another record.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Context, Reporter, Rule};
use crate::neighbours::{Gap, Membership, Neighbours, item_identifiers, series_far_from};
use crate::text::excerpt;
use crate::{Meaning, Severity, Value};

/// The rules whose findings come and go with other records. They are in no stored count, and never
/// errors, whatever a profile says.
pub const ACROSS_RECORDS: [&str; 4] = [
    "shared-identifier",
    "issue-repeated",
    "issue-missing",
    "series-date",
];

pub(super) static SHARED_IDENTIFIER: Rule = Rule {
    name: "shared-identifier",
    title: "Another record has this identifier",
    reason: "Either one item was described twice, or a number was copied along with a record. \
        The issues of a serial may share its catalog numbers, and related records any number.",
    bad: "identifier.DOI = 10.1000/182\n---\nidentifier.DOI = https://doi.org/10.1000/182",
    good: "identifier.DOI = 10.1000/182\n---\nidentifier.DOI = 10.1000/183",
    by_default: Some(Severity::Warning),
    check: shared_identifier,
};

fn shared_identifier(context: &Context, report: &mut Reporter) {
    let Some(neighbours) = context.neighbours else {
        return;
    };
    for identifier in item_identifiers(&context.values) {
        let mut sharers = neighbours.sharers.iter();
        let Some(other) =
            sharers.find(|other| other.key == identifier.key && !is_related(context, &other.ark))
        else {
            continue;
        };
        let message = format!(
            "{} has this identifier too. Correct one of them, or relate the two records.",
            named(&other.title, &other.ark)
        );
        report.value(&identifier.value, message).only_warn();
    }
}

fn is_related(context: &Context, ark: &str) -> bool {
    let mut relations = context.all(Meaning::Relation);
    relations.any(|relation| crate::ark::find(relation.text).any(|(_, other)| other == ark))
}

fn named(title: &str, ark: &str) -> String {
    match (title, ark) {
        ("", "") => "Another record".to_owned(),
        ("", _) => format!("The record {ark}"),
        _ => format!("“{}” ({ark})", excerpt(title, 80)),
    }
}

pub(super) static ISSUE_REPEATED: Rule = Rule {
    name: "issue-repeated",
    title: "Another record has this volume and issue",
    reason: "Two issues of a serial seldom have one number, unless they are different editions. \
        The numbers are read from the citation, or else from the main title.",
    bad: "title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 4\n---\n\
        title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 3-4",
    good: "title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 4\n---\n\
        title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 3",
    by_default: Some(Severity::Warning),
    check: issue_repeated,
};

fn issue_repeated(context: &Context, report: &mut Reporter) {
    if let Some((membership, neighbours)) = membership(context)
        && let Some(numbering) = membership.numbering
        && let Some(other) = numbering.double_among(&neighbours.issues)
        && !is_related(context, &other.ark)
        && let Some(number) = number_value(context)
    {
        let message = format!(
            "{} has the same numbers. Check both against the items, and explain a misprint in a \
             display note.",
            named(&other.title, &other.ark)
        );
        report.value(number, message).only_warn();
    }
}

fn membership<'a>(context: &Context<'a>) -> Option<(Membership, &'a Neighbours)> {
    let neighbours = context.neighbours?;
    Some((Membership::of(&context.values)?, neighbours))
}

/// Where the record gives its numbers.
fn number_value<'c, 'a>(context: &'c Context<'a>) -> Option<&'c Value<'a>> {
    let meanings = [Meaning::Issue, Meaning::Volume, Meaning::MainTitle];
    meanings
        .into_iter()
        .find_map(|meaning| context.first(meaning))
}

pub(super) static ISSUE_MISSING: Rule = Rule {
    name: "issue-missing",
    title: "Volume or issue before this one is missing",
    reason: "A gap in a serial means that an issue was passed over, or that a number was mistyped. \
        It is reported on the issue that follows it.",
    bad: "title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 4\n---\n\
        title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 1",
    good: "title.serialtitle = Stirpes\ncitation.volume = 21\ncitation.issue = 1\n---\n\
        title.serialtitle = Stirpes\ncitation.volume = 20\ncitation.issue = 4",
    by_default: Some(Severity::Warning),
    check: issue_missing,
};

fn issue_missing(context: &Context, report: &mut Reporter) {
    if let Some((membership, neighbours)) = membership(context)
        && let Some(numbering) = membership.numbering
        && let Some(gap) = numbering.gap_among(&neighbours.issues)
        && let Some(number) = number_value(context)
    {
        let (missing, number) = match gap {
            Gap::Volumes(volumes) => {
                let volume = context.first(Meaning::Volume).unwrap_or(number);
                (numbered("volume", &volumes), volume)
            }
            Gap::Issues(issues) => (numbered("issue", &issues), number),
        };
        let message = format!(
            "No record that you can see has {missing}, just before this one. Check this number, \
             or describe what is missing."
        );
        report.value(number, message).only_warn();
    }
}

fn numbered(noun: &str, numbers: &RangeInclusive<u32>) -> String {
    let plural = if numbers.start() == numbers.end() {
        ""
    } else {
        "s"
    };
    format!("{noun}{plural} {}", from_to(numbers))
}

fn from_to<T: Display + PartialEq>(range: &RangeInclusive<T>) -> String {
    if range.start() == range.end() {
        range.start().to_string()
    } else {
        format!("{} to {}", range.start(), range.end())
    }
}

pub(super) static SERIES_DATE: Rule = Rule {
    name: "series-date",
    title: "Date is far from the rest of its series",
    reason: "A mistyped year is a valid date, and shows only beside its neighbours: three years \
        from the other issues of its volume, or fifteen from a series whose dates lie close together.",
    bad: "title.seriestitle = Farm Bulletins\ndate.creation = 1591\n---\n\
        title.seriestitle = Farm Bulletins\ndate.creation = 1950\n---\n\
        title.seriestitle = Farm Bulletins\ndate.creation = 1952\n---\n\
        title.seriestitle = Farm Bulletins\ndate.creation = 1953",
    good: "title.seriestitle = Farm Bulletins\ndate.creation = 1591\n---\n\
        title.seriestitle = Farm Bulletins\ndate.creation = 1950",
    by_default: Some(Severity::Warning),
    check: series_date,
};

fn series_date(context: &Context, report: &mut Reporter) {
    let Some((membership, neighbours)) = membership(context) else {
        return;
    };
    let Some((year, date)) = membership.year.zip(context.first(Meaning::MainDate)) else {
        return;
    };
    let volume = membership
        .numbering
        .and_then(|numbering| numbering.volume_far_from(year, &neighbours.issues));
    let others = if let Some(years) = volume {
        format!("The volume's other issues are from {}", from_to(&years))
    } else if let Some(years) = series_far_from(year, &neighbours.years) {
        format!(
            "The nearest others in its series are from {}",
            from_to(&years)
        )
    } else {
        return;
    };
    let message = format!("{others}. Check the year against the item.");
    report.value(date, message).only_warn();
}
