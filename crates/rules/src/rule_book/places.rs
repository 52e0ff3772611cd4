//! Place names. [`crate::place`] reads each one once, and finds at most one fault in it.

use super::coordinates::is_coordinates;
use super::{Context, Reporter, Rule, Safety};
use crate::Meaning;
use crate::place::{self, Fault, FaultKind, Mend};
use crate::placeholder::has_placeholder;

pub(super) static PLACE_FORM: Rule = Rule {
    name: "place-form",
    title: "Place is not in standard form",
    reason: "Places are browsed as a tree, so levels run from the country down, joined by “ - ” \
        and written out. Coordinates refine a place name and do not replace it.",
    bad: "coverage.placeName = Denton, Texas",
    good: "coverage.placeName = United States - Texas - Denton County - Denton",
    by_default: None,
    check: place_form,
};

pub(super) static PLACE_LEVELS: Rule = Rule {
    name: "place-levels",
    title: "Place has a level too many or too few",
    reason: "A place with other levels is another branch of the tree. In the United States the \
        levels are state, county and city. Nothing stands above a country or a territory.",
    bad: "coverage.placeName = United States - Texas - Fort Worth",
    good: "coverage.placeName = United States - Texas - Tarrant County - Fort Worth",
    by_default: None,
    check: |context, report| report_faults(FaultKind::Levels, context, report),
};

pub(super) static UNKNOWN_PLACE: Rule = Rule {
    name: "unknown-place",
    title: "No such country, state or county",
    reason: "A misspelled place is not found by those who browse. Countries, and the states and \
        counties of the United States, are checked against a list. Towns are not.",
    bad: "coverage.placeName = United States - Texas - Tarant County",
    good: "coverage.placeName = United States - Texas - Tarrant County",
    by_default: None,
    check: |context, report| report_faults(FaultKind::Unknown, context, report),
};

pub(super) static EXCLUDED_PLACE: Rule = Rule {
    name: "excluded-place",
    title: "Not a political place or a continent",
    reason: "Waters, landmarks, parks, neighborhoods, regions and political groups do not fit \
        the tree of places. Their names are keywords.",
    bad: "coverage.placeName = United States - Texas - Brazos River",
    good: "coverage.placeName = United States - Texas - Red River County",
    by_default: None,
    check: |context, report| report_faults(FaultKind::Excluded, context, report),
};

pub(super) static FORMER_PLACE: Rule = Rule {
    name: "former-place",
    title: "Place has a former name",
    reason: "A place name is the current one, so that all items about a place are found \
        together. A former name is a historic place name.",
    bad: "coverage.placeName = Ceylon",
    good: "coverage.placeName = Sri Lanka\ncoverage.historicPlaceName = Ceylon",
    by_default: None,
    check: |context, report| report_faults(FaultKind::Former, context, report),
};

fn place_form(context: &Context, report: &mut Reporter) {
    report_faults(FaultKind::Form, context, report);
    if !context.has(Meaning::PlaceName)
        && let Some(coordinates) = context.values.iter().find(|value| is_coordinates(value))
    {
        report.value(
            coordinates,
            "Add the place name that these coordinates lie in.",
        );
    }
}

fn report_faults(kind: FaultKind, context: &Context, report: &mut Reporter) {
    for (index, fault) in context.place_faults.get_or_init(|| faults(context)) {
        if fault.kind != kind {
            continue;
        }
        let value = &context.values[*index];
        let finding = report.value(value, &fault.message);
        match &fault.mend {
            Some(Mend::Replace(text)) => finding.suggest(text),
            Some(Mend::Remove) => finding.remove(Safety::Suggestion),
            Some(Mend::MakeHistoric(text)) => {
                if let Some(code) = context.qualifier_for(Meaning::HistoricPlace, value) {
                    finding
                        .fix(Safety::Suggestion, text)
                        .requalify(Safety::Suggestion, &code);
                }
            }
            None => {}
        }
    }
}

fn faults(context: &Context) -> Vec<(usize, Fault)> {
    let mut faults = Vec::new();
    for (index, value) in context.values.iter().enumerate() {
        let fault = if value.is(Meaning::PlaceName) {
            place::review(value.text, context.vocabularies.usage().places())
        } else if value.is(Meaning::HistoricPlace) {
            place::review_historic(value.text)
        } else {
            None
        };
        if let Some(fault) = fault
            && !has_placeholder(value.text)
        {
            faults.push((index, fault));
        }
    }
    faults
}
