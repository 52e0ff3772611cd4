//! Dates of one item that cannot all be right.

use super::written::{possible_days, written_dates};
use crate::date::bounds_of;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::{Meaning, Value};

pub(in crate::rule_book) static DATE_ORDER: Rule = Rule {
    name: "date-order",
    title: "Dates are in an impossible order",
    reason: "An item is submitted before it is accepted, and made before it is published, \
        harvested or released from an embargo. A photograph shows no time later than its own. \
        Approximate and uncertain dates get five years of leeway.",
    bad: "date.submitted = 1891-03-02\ndate.accepted = 1890-11-18",
    good: "date.submitted = 1890-03-02\ndate.accepted = 1890-11-18",
    by_default: None,
    check: date_order,
};

/// Two events, of which one cannot come after the other.
struct Sequence {
    earlier: Meaning,
    later: Meaning,
    /// What it would mean if it did.
    otherwise: &'static str,
}

const SEQUENCES: [Sequence; 4] = [
    Sequence {
        earlier: Meaning::SubmittedDate,
        later: Meaning::AcceptedDate,
        otherwise: "The item is accepted before it was submitted",
    },
    Sequence {
        earlier: Meaning::CreationDate,
        later: Meaning::HarvestedDate,
        otherwise: "The item is harvested before it was created",
    },
    Sequence {
        earlier: Meaning::CreationDate,
        later: Meaning::PublicationDate,
        otherwise: "The item is published before it was created",
    },
    Sequence {
        earlier: Meaning::CreationDate,
        later: Meaning::EmbargoDate,
        otherwise: "The embargo ends before the item was created",
    },
];

const PHOTOGRAPHED: Sequence = Sequence {
    earlier: Meaning::CoverageDate,
    later: Meaning::CreationDate,
    otherwise: "The photograph is made before the time that it shows",
};

fn date_order(context: &Context, report: &mut Reporter) {
    // Only the first of each kind is compared: a second one is another rule's finding.
    let mut compared = Vec::new();
    for date in written_dates(context) {
        if let Some(sequence) = SEQUENCES.iter().find(|sequence| date.is(sequence.later))
            && !compared.contains(&sequence.later)
        {
            compared.push(sequence.later);
            check_sequence(context, sequence, report);
        }
    }
    if is_of_type(context, "image_photo") {
        check_sequence(context, &PHOTOGRAPHED, report);
    }
}

fn check_sequence(context: &Context, sequence: &Sequence, report: &mut Reporter) {
    if let Some(earlier) = context.first(sequence.earlier)
        && let Some(later) = context.first(sequence.later)
        && earlier.text != later.text
        && let Some(earlier_days) = possible_days(earlier.text)
        && let Some(later_days) = possible_days(later.text)
        && later_days.is_before(earlier_days)
    {
        let message = format!(
            "{} ({}). Check both dates.",
            sequence.otherwise, earlier.text
        );
        report.value(later, message);
    }
}

fn is_of_type(context: &Context, code: &str) -> bool {
    let resource_type = context.first(Meaning::ResourceType);
    resource_type.is_some_and(|resource_type| resource_type.text == code)
}

pub(in crate::rule_book) static PATENT_DATE: Rule = Rule {
    name: "patent-date",
    title: "Patent is not dated by its acceptance",
    reason: "A patent comes into being when it is granted, so its creation date is its acceptance \
        date. The day on which it was filed is its submission date.",
    bad: "resourceType = text_patent\ndate.creation = 1884-02-11\ndate.accepted = 1884-09-30",
    good: "resourceType = text_patent\ndate.creation = 1884-09-30\ndate.accepted = 1884-09-30",
    by_default: None,
    check: patent_date,
};

fn patent_date(context: &Context, report: &mut Reporter) {
    let Some(accepted) = context.first(Meaning::AcceptedDate) else {
        return;
    };
    if !is_of_type(context, "text_patent") || bounds_of(accepted.text).is_none() {
        return;
    }
    let message = format!(
        "A patent's creation date is the day on which it was accepted, which is given as {}.",
        accepted.text
    );
    match context.first(Meaning::CreationDate) {
        Some(created) if is_another_date(created, accepted) => {
            report.value(created, message).suggest(accepted.text);
        }
        Some(_) => {}
        None => {
            if let Some(code) = context.qualifier_for(Meaning::CreationDate, accepted) {
                report
                    .field(&accepted.field.name, format!("{message} Add it."))
                    .fix(Safety::Suggestion, accepted.text)
                    .requalify(Safety::Suggestion, &code);
            }
        }
    }
}

/// A text that is not EDTF is another rule's finding.
fn is_another_date(date: &Value, other: &Value) -> bool {
    bounds_of(date.text).is_some_and(|days| Some(days) != bounds_of(other.text))
}
