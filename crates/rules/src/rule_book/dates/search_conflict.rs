//! A DateSearch, typed by hand, that says something else than its Date.

use crate::date::{Bounds, DateDoubt, SearchSpan, StatedDate, TypedDate, bounds_of};
use crate::date::{read_typed, search_span};
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::quoted;
use crate::{Entry, Meaning, Value};

/// Each DateSearch is held against each Date, and no item has this many.
const MOST_DATES: usize = 20;

pub(in crate::rule_book) static SEARCH_DATE_CONFLICT: Rule = Rule {
    name: "search-date-conflict",
    title: "DateSearch does not agree with Date",
    reason: "DateSearch repeats an exact Date, and is blank for an undated item. The years of a \
        decade, a span or an uncertain date may be narrowed by what else is known, such as the \
        creator's death, but they stay a span, and an uncertain one is not widened at both ends.",
    bad: "date = 1931 May 4\ndateSearch = 1913-05-04",
    good: "date = circa 1923\ndateSearch = 1918-1924",
    by_default: None,
    check: search_date_conflict,
};

fn search_date_conflict(context: &Context, report: &mut Reporter) {
    for search in context.written(Meaning::SearchDate).take(MOST_DATES) {
        let Some(source) = &search.field.derived_from else {
            continue;
        };
        let dates = context.fields.get(source);
        // Text that is no search date at all is another rule's finding.
        let Some(days) = days_searched(search.text) else {
            continue;
        };
        if (1..=MOST_DATES).contains(&dates.len())
            && !dates
                .iter()
                .any(|date| agrees(search.text, days, date.text()))
        {
            report_conflict(search, dates, report);
        }
    }
}

/// `None` unless the text is `YYYY`, `YYYY-MM`, `YYYY-MM-DD` or `YYYY-YYYY`.
pub(super) fn days_searched(text: &str) -> Option<Bounds> {
    if let Some(days) = Bounds::of_plain(text) {
        return Some(days);
    }
    let (first, last) = text.split_once('-')?;
    if last.len() != 4 || first > last {
        return None;
    }
    Some(Bounds {
        earliest: Bounds::of_plain(first)?.earliest,
        latest: Bounds::of_plain(last)?.latest,
    })
}

/// A Date that cannot be read contradicts nothing.
fn agrees(search: &str, days: Bounds, written: &str) -> bool {
    if search == written {
        return true;
    }
    let Some(stated) = StatedDate::read(written) else {
        return read_typed(written) != Some(TypedDate::Undated);
    };
    let stated_days = stated.date.bounds();
    let derived = search_span(written).and_then(SearchSpan::into_known);
    let Some(derived_days) = derived.as_deref().and_then(days_searched) else {
        let leeway = if stated.is_uncertain { 5 } else { 0 };
        return is_within(days, stated_days.widened(leeway));
    };
    if days == derived_days || is_another_reading(days, written) {
        return true;
    }
    let is_span = Bounds::of_plain(search).is_none();
    if stated.is_uncertain {
        let is_wider = days.earliest < derived_days.earliest && days.latest > derived_days.latest;
        is_span && days.overlaps(stated_days) && !is_wider
    } else {
        is_span && stated.date.is_one_of_many() && is_within(days, derived_days)
    }
}

/// Only a person knows whether `1905-6` is a month or two years. Bulk dates are no such case.
fn is_another_reading(days: Bounds, written: &str) -> bool {
    let Some(doubt) = DateDoubt::about(written).filter(|_| !written.contains("bulk")) else {
        return false;
    };
    let mut readings = doubt.readings.iter().filter_map(|edtf| bounds_of(edtf));
    readings.any(|reading| reading == days)
}

fn is_within(days: Bounds, limits: Bounds) -> bool {
    let is_start_within = limits.earliest.is_none() || days.earliest >= limits.earliest;
    let is_end_within = limits.latest.is_none() || days.latest <= limits.latest;
    is_start_within && is_end_within
}

fn report_conflict(search: &Value, dates: &[Entry], report: &mut Reporter) {
    let [date] = dates else {
        report.value(
            search,
            "This agrees with none of the dates. Clear it to have it worked out.",
        );
        return;
    };
    let start = format!("This does not agree with the date {}.", quoted(date.text()));
    match search_span(date.text()) {
        Some(SearchSpan::Known(span)) => {
            report
                .value(search, format!("{start} Type {span}."))
                .suggest(span);
        }
        Some(SearchSpan::NeedsEnd(year)) => {
            report.value(search, format!("{start} Start it in {year}."));
        }
        Some(SearchSpan::NeedsStart(year)) => {
            report.value(search, format!("{start} End it in {year}."));
        }
        None => {
            report
                .value(search, format!("{start} Leave it blank."))
                .remove(Safety::Suggestion);
        }
    }
}
