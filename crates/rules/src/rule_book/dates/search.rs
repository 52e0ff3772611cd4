//! The Harry Ransom Center's DateSearch, where it cannot be worked out or was typed by hand.

use super::search_conflict::days_searched;
use crate::date::{SearchSpan, TypedDate, read_typed, search_span};
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;
use crate::{Field, Meaning};

pub(in crate::rule_book) static SEARCH_DATE: Rule = Rule {
    name: "search-date",
    title: "DateSearch needs a person",
    reason: "DateSearch is worked out from Date. An open-ended date needs its other bound from \
        someone who knows the creator's life, and an override must be YYYY, YYYY-MM, YYYY-MM-DD or \
        YYYY-YYYY.",
    bad: "date = not before 1875",
    good: "date = not before 1875\ndateSearch = 1875-1902",
    by_default: None,
    check: search_date,
};

fn search_date(context: &Context, report: &mut Reporter) {
    for date in context.written(Meaning::SearchDate) {
        if days_searched(date.text).is_none() {
            let span = search_span(date.text).and_then(SearchSpan::into_known);
            report
                .value(date, "Use YYYY, YYYY-MM, YYYY-MM-DD or YYYY-YYYY.")
                .suggest_if_any(span);
        }
    }
    for field in context.editable_fields() {
        check_nothing_is_missing(context, field, report);
    }
}

/// A derived field should have an entry for each date in its source.
fn check_nothing_is_missing(context: &Context, field: &Field, report: &mut Reporter) {
    let Some(source) = &field.derived_from else {
        return;
    };
    let written_dates = context.fields.get(source);
    if context.fields.get(&field.name).len() >= written_dates.len() {
        return;
    }
    for date in written_dates {
        let written = date.text();
        if let Some(advice) = why_not_derived(written) {
            let message = format!("The date {} {advice}.", quoted(written));
            report.field(&field.name, message).because(written);
        }
    }
}

/// `None` for a date that can be derived, or that says there is no date.
fn why_not_derived(written: &str) -> Option<String> {
    match search_span(written) {
        Some(SearchSpan::Known(_)) => None,
        Some(SearchSpan::NeedsEnd(year)) => Some(format!(
            "has no end. Enter {year}-YYYY, ending at the creator's death or another sure bound"
        )),
        Some(SearchSpan::NeedsStart(year)) => Some(format!(
            "has no start. Enter YYYY-{year}, starting at the creator's birth or another sure bound"
        )),
        None if read_typed(written) == Some(TypedDate::Undated) => None,
        None => Some("could not be converted. Enter its years here".to_owned()),
    }
}
