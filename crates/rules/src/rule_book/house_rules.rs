//! The checks that a profile declares for itself, under a rule for each kind of fault.

use foldhash::HashSet;

use super::{Context, Reporter, Rule};
use crate::Value;
use crate::placeholder::has_placeholder;
use crate::schema::{Check, Demand, Place};
use crate::text::{plain_words, sentence_count};

/// Keeps a pattern that fits everywhere from making a suggestion many times the value's size.
const MOST_REPLACEMENTS: usize = 50;

/// Each is on in a profile that has a check for it.
pub(crate) const ALL: [&Rule; 5] = [
    &HOUSE_FORM,
    &HOUSE_TERM,
    &HOUSE_FIELD,
    &HOUSE_MISSING,
    &HOUSE_LIMIT,
];

pub(super) static HOUSE_FORM: Rule = Rule {
    name: "house-form",
    title: "Value is not in the house form",
    reason: "A library's guidelines say how some values are written, so that its records read \
        alike. The profile declares each such check, with its message.",
    bad: "physicalCollection = Edith Marsh Papers, 1901-1958",
    good: "physicalCollection = Edith Marsh Papers",
    by_default: None,
    check: run_checks,
};

pub(super) static HOUSE_TERM: Rule = Rule {
    name: "house-term",
    title: "The guidelines prefer another term",
    reason: "Where two terms or names would do, a library's guidelines choose one, so that one \
        filter finds every record. The profile declares which.",
    bad: "contentType = Image",
    good: "contentType = StillImage",
    by_default: None,
    check: run_checks,
};

pub(super) static HOUSE_FIELD: Rule = Rule {
    name: "house-field",
    title: "Value does not belong in this field",
    reason: "A library's guidelines keep some values for another field, and some fields for \
        certain items. The profile declares which.",
    bad: "reformatting = born digital\noriginalPlace = Bryan, Texas",
    good: "reformatting = reformatted digital\noriginalPlace = Bryan, Texas",
    by_default: None,
    check: run_checks,
};

pub(super) static HOUSE_MISSING: Rule = Rule {
    name: "house-missing",
    title: "Field lacks a value that the guidelines ask for",
    reason: "Some values say too little without another beside them. The profile declares which.",
    bad: "contentType = Cartographic image",
    good: "contentType = Cartographic image\ncontentType = StillImage",
    by_default: None,
    check: run_checks,
};

pub(super) static HOUSE_LIMIT: Rule = Rule {
    name: "house-limit",
    title: "Field has more than the guidelines allow",
    reason: "A library's guidelines keep some fields short. The profile declares the most \
        entries, sentences or words.",
    bad: "collectionDescription = It has drafts. It has letters. It has maps. It came in 1970.",
    good: "collectionDescription = It has drafts, letters and maps. It came in 1970.",
    by_default: None,
    check: run_checks,
};

/// The rule for a check that names none.
pub(crate) fn usual_for(demand: &Demand) -> &'static Rule {
    match demand {
        Demand::MustMatch(_) | Demand::MustNotMatch(_) => &HOUSE_FORM,
        Demand::OneMustMatch(_) => &HOUSE_MISSING,
        Demand::DiffersFrom(_) | Demand::NotAllowed => &HOUSE_FIELD,
        Demand::MostEntries(_) | Demand::MostSentences(_) | Demand::MostWords(_) => &HOUSE_LIMIT,
    }
}

/// Under one rule a value gets one finding, from the first check that it fails.
fn run_checks(context: &Context, report: &mut Reporter) {
    let mut reported = HashSet::default();
    for check in context.schema.checks {
        if check.rule != report.rule {
            continue;
        }
        for place in &check.places {
            let is_empty = context.fields.get(&place.selector.field).is_empty();
            if is_empty || !check.applies_to(context.schema.fields, context.fields) {
                continue;
            }
            if lacks_a_match(context, check, place) {
                report.field(&place.selector.field, &check.message);
            }
            for value in values_at_fault(context, check, place) {
                if reported.insert((&value.field.name, value.index, value.part)) {
                    report
                        .value(&value, &check.message)
                        .suggest_if_any(suggestion(check, value.text));
                }
            }
        }
    }
}

/// A placeholder may yet become the value that is wanted.
fn lacks_a_match(context: &Context, check: &Check, place: &Place) -> bool {
    let Demand::OneMustMatch(pattern) = &check.demand else {
        return false;
    };
    let values = place.values(context.schema.fields, context.fields);
    !values
        .filter(|value| check.looks_at(value.text))
        .any(|value| pattern.is_match(value.text) || has_placeholder(value.text))
}

fn values_at_fault<'a>(context: &Context<'a>, check: &Check, place: &'a Place) -> Vec<Value<'a>> {
    let values = place
        .values(context.schema.fields, context.fields)
        .filter(|value| check.looks_at(value.text));
    let mut at_fault: Vec<Value> = match &check.demand {
        // Too many entries are one fault, however many they are.
        Demand::MostEntries(most) => values.skip(*most).take(1).collect(),
        Demand::DiffersFrom(other) => repeats_of(context, other, values),
        demand => values.filter(|value| fails(demand, value.text)).collect(),
    };
    at_fault.retain(|value| !has_placeholder(value.text));
    at_fault
}

fn repeats_of<'a>(
    context: &Context,
    other: &Place,
    values: impl Iterator<Item = Value<'a>>,
) -> Vec<Value<'a>> {
    let others: HashSet<_> = other
        .values(context.schema.fields, context.fields)
        .map(|value| plain_words(value.text))
        .filter(|words| !words.is_empty())
        .collect();
    if others.is_empty() {
        return Vec::new();
    }
    values
        .filter(|value| others.contains(&plain_words(value.text)))
        .collect()
}

/// Whether a text fails by itself, whatever else the record has.
fn fails(demand: &Demand, text: &str) -> bool {
    match demand {
        Demand::MustMatch(pattern) => !pattern.is_match(text),
        Demand::MustNotMatch(pattern) => pattern.is_match(text),
        Demand::NotAllowed => true,
        Demand::MostSentences(most) => sentence_count(text) > *most,
        Demand::MostWords(most) => text.split_whitespace().count() > *most,
        Demand::OneMustMatch(_) | Demand::DiffersFrom(_) | Demand::MostEntries(_) => false,
    }
}

/// An empty one removes the value. One that would fail the same check is not offered.
fn suggestion(check: &Check, text: &str) -> Option<String> {
    let replacement = check.replacement.as_deref()?;
    let suggested = match &check.demand {
        Demand::MustNotMatch(pattern) => {
            pattern
                .regex()
                .replacen(text, MOST_REPLACEMENTS, replacement)
        }
        _ => replacement.into(),
    };
    let suggested = suggested.trim();
    if !suggested.is_empty() && check.looks_at(suggested) && fails(&check.demand, suggested) {
        return None;
    }
    Some(suggested.to_owned())
}
