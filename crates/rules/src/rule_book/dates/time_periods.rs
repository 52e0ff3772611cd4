//! The eras by which the Portal is browsed, against the dates that an item is about.

use super::written::possible_days;
use crate::date::Bounds;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::{listed, quoted};
use crate::{Meaning, Term, Vocabulary, meta};

/// Eras that have a theme and lie over others. Only a person knows whether the theme applies.
const THEMATIC: [&str; 5] = ["tex-rev", "annex", "sla-ant", "cat-boom", "oil-gas"];

pub(in crate::rule_book) static TIME_PERIOD: Rule = Rule {
    name: "time-period",
    title: "Time period does not fit the coverage date",
    reason: "The coverage date should fall in one of the record's time periods, whose years are \
        those that end their labels. A period without years, such as The Texas Landscape, is not \
        judged. Approximate and uncertain dates get five years of leeway.",
    bad: "coverage.timePeriod = civ-war\ncoverage.date = 1952",
    good: "coverage.timePeriod = mod-tim\ncoverage.date = 1952",
    by_default: None,
    check: time_period,
};

fn time_period(context: &Context, report: &mut Reporter) {
    let Some(first) = context.first(Meaning::TimePeriod) else {
        return;
    };
    let Some(covered) = covered_days(context) else {
        return;
    };
    let Some(eras) = context.vocabulary(first.spec.vocabulary.as_deref()) else {
        return;
    };
    let mut misfit = None;
    for period in context.all(Meaning::TimePeriod) {
        // An unknown term is another rule's finding, and may be the one that fits.
        let Some(era) = eras.get(period.text) else {
            return;
        };
        if overlaps(era, covered) {
            return;
        }
        if misfit.is_none() && years_in(&era.label).is_some() {
            misfit = Some(period);
        }
    }
    let Some(period) = misfit else { return };
    let fitting = general_eras(eras, covered);
    let advice = if fitting.is_empty() {
        "Check the date, or remove the period.".to_owned()
    } else {
        format!("Check the date, or choose {}.", labels(&fitting))
    };
    let label = quoted(period.label(context.vocabularies));
    let finding = report.value(
        period,
        format!("The coverage date is not within {label}. {advice}"),
    );
    if let [era] = fitting[..] {
        finding.suggest(&era.code);
    }
}

/// Those of the coverage date, or of an older record's start and end.
fn covered_days(context: &Context) -> Option<Bounds> {
    if let Some(date) = context.first(Meaning::CoverageDate) {
        return possible_days(date.text);
    }
    let start = context.first(Meaning::RangeStart)?;
    let end = context.first(Meaning::RangeEnd)?;
    Some(Bounds {
        earliest: possible_days(start.text)?.earliest,
        latest: possible_days(end.text)?.latest,
    })
}

/// An era's years may have been drawn otherwise when the record was made.
fn overlaps(era: &Term, days: Bounds) -> bool {
    let labels = [&era.label].into_iter().chain(&era.former_labels);
    labels
        .filter_map(|label| years_in(label))
        .any(|years| years.overlaps(days))
}

/// The `1861-1876` or `1939-Present` with which a label ends.
fn years_in(label: &str) -> Option<Bounds> {
    let (_, years) = label.rsplit_once(' ')?;
    let (first, last) = years.split_once('-')?;
    let last = if last.eq_ignore_ascii_case("present") {
        None
    } else {
        Some(last.parse().ok()?)
    };
    Some(Bounds::of_years(Some(first.parse().ok()?), last))
}

fn general_eras(eras: &Vocabulary, days: Bounds) -> Vec<&Term> {
    eras.offered()
        .filter(|era| !THEMATIC.contains(&era.code.as_str()))
        .filter(|era| years_in(&era.label).is_some_and(|years| years.overlaps(days)))
        .collect()
}

fn labels(eras: &[&Term]) -> String {
    let labels: Vec<String> = eras.iter().map(|era| format!("“{}”", era.label)).collect();
    listed(&labels, "or")
}

pub(in crate::rule_book) static TIME_PERIOD_MISSING: Rule = Rule {
    name: "time-period-missing",
    title: "Portal record has no time period",
    reason: "The Portal is browsed by time period. Its periods are those of Texas history, so one \
        can be chosen for any record that has a place in Texas and a coverage date since 1519.",
    bad: "meta.system = PTH\ncoverage.placeName = United States - Texas\ncoverage.date = 1952",
    good: "meta.system = PTH\ncoverage.placeName = United States - Texas\ncoverage.date = 1952\n\
           coverage.timePeriod = mod-tim",
    by_default: None,
    check: time_period_missing,
};

fn time_period_missing(context: &Context, report: &mut Reporter) {
    let Some(date) = context.first(Meaning::CoverageDate) else {
        return;
    };
    if context.has(Meaning::TimePeriod) || !is_about_texas_in_portal(context) {
        return;
    }
    let Some(code) = context.qualifier_for(Meaning::TimePeriod, date) else {
        return;
    };
    let spec = date.field.spec(Some(&code), None);
    let eras = spec.and_then(|spec| context.vocabulary(spec.vocabulary.as_deref()));
    let fitting = match (eras, possible_days(date.text)) {
        (Some(eras), Some(days)) => general_eras(eras, days),
        _ => return,
    };
    if fitting.is_empty() {
        return;
    }
    let message = format!(
        "The Portal is browsed by time period. Add {}.",
        labels(&fitting)
    );
    let finding = report.field(&date.field.name, message);
    if let [era] = fitting[..] {
        finding
            .fix(Safety::Suggestion, &era.code)
            .requalify(Safety::Suggestion, &code);
    }
}

fn is_about_texas_in_portal(context: &Context) -> bool {
    let mut places = context.all(Meaning::PlaceName);
    places.any(|place| place.text.starts_with("United States - Texas"))
        && meta::all(context.fields, meta::SYSTEM).any(|system| system == "PTH")
}
