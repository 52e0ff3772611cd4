//! The start and end dates of older records.

use crate::date::Date;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::{Meaning, Value};

pub(in crate::rule_book) static LEGACY_RANGE: Rule = Rule {
    name: "legacy-range",
    title: "Start and end dates are retired",
    reason: "One coverage date now holds the whole range, and only that one is searched and \
        exported. Joining a start and an end is safe because the range holds both, or just one if \
        they are the same. A start or an end alone may be a single date, so it gets a suggestion.",
    bad: "coverage.sDate = 1872-07-12\ncoverage.eDate = 1872-10-05",
    good: "coverage.date = 1872-07-12/1872-10-05",
    by_default: None,
    check: legacy_range,
};

fn legacy_range(context: &Context, report: &mut Reporter) {
    let start = context.first(Meaning::RangeStart);
    let end = context.first(Meaning::RangeEnd);
    let Some(first) = start.or(end) else { return };
    let message = "Start and end dates are retired. Give one coverage date with the whole range.";
    let finding = report.value(first, message);

    let range = joined(start, end);
    if has_other_range(context) || Date::parse(&range).is_err() {
        return;
    }
    let Some(code) = context.qualifier_for(Meaning::CoverageDate, first) else {
        return;
    };
    let safety = Safety::safe_if(start.is_some() && end.is_some());
    let finding = finding.fix(safety, range).requalify(safety, &code);
    if let (Some(_), Some(end)) = (start, end) {
        finding.absorbing(end.index);
    }
}

/// A missing end is left open.
fn joined(start: Option<&Value>, end: Option<&Value>) -> String {
    let start = start.map_or("..", |date| date.text);
    let end = end.map_or("..", |date| date.text);
    // Two dates in the 1860s need not be in the same year.
    if start == end && !start.contains('X') {
        start.to_owned()
    } else {
        format!("{start}/{end}")
    }
}

fn has_other_range(context: &Context) -> bool {
    context.all(Meaning::RangeStart).count() > 1
        || context.all(Meaning::RangeEnd).count() > 1
        || context.has(Meaning::CoverageDate)
}
