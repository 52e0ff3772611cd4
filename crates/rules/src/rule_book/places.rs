//! Place names.

use super::us_states::{is_state, state_abbreviated};
use super::{Context, Reporter, Rule};
use crate::schema::Kind;
use crate::{Meaning, Value};

pub(super) static PLACE_FORM: Rule = Rule {
    name: "place-form",
    title: "Place is not in standard form",
    reason: "Places are browsed as a tree, so levels run from the country down, joined by “ - ”. \
        Coordinates refine a place name and do not replace it.",
    bad: "coverage.placeName = Denton, Texas",
    good: "coverage.placeName = United States - Texas - Denton County - Denton",
    by_default: None,
    check: place_form,
};

const UNITED_STATES: &str = "United States";
const LARGEST_FIRST: &str = "Start with the country and work down, with “ - ” between the levels.";

/// What is wrong with a place's levels, and the levels as they should be.
struct Reordering<'a> {
    advice: &'static str,
    levels: Vec<&'a str>,
}

fn place_form(context: &Context, report: &mut Reporter) {
    let historic = context.written(Meaning::HistoricPlace);
    for place in context.written(Meaning::PlaceName).chain(historic) {
        check_levels(place, report);
    }
    if !context.has(Meaning::PlaceName)
        && let Some(coordinates) = context.values.iter().find(|value| is_coordinates(value))
    {
        report.value(
            coordinates,
            "Add the place name that these coordinates lie in.",
        );
    }
}

fn is_coordinates(value: &Value) -> bool {
    matches!(value.spec.kind, Kind::Point | Kind::Box)
}

fn check_levels(place: &Value, report: &mut Reporter) {
    let joiner = pattern!(r" *(?:--+|[—>|]) *| +[-–] *| *[-–] +");
    let levels: Vec<&str> = joiner
        .split(place.text)
        .filter(|level| !level.is_empty())
        .collect();
    let joined = levels.join(" - ");
    if joined != place.text {
        let message = "Join the levels of a place with a space, a hyphen and a space.";
        report.value(place, message).suggest(joined);
    } else if place.is(Meaning::PlaceName)
        && let Some(reordering) = reordered(&levels)
    {
        report
            .value(place, reordering.advice)
            .suggest(reordering.levels.join(" - "));
    }
}

fn reordered<'a>(levels: &[&'a str]) -> Option<Reordering<'a>> {
    match levels {
        [only] if only.contains(", ") => from_postal_order(only),
        [UNITED_STATES, ..] => within_united_states(levels),
        [first, ..] if is_united_states(first) => Some(Reordering {
            advice: "Write the country as “United States”.",
            levels: under_united_states(levels.to_vec()),
        }),
        // Georgia is also a country.
        [first, ..] if *first != "Georgia" && is_state(first) && first.len() > 2 => {
            Some(Reordering {
                advice: LARGEST_FIRST,
                levels: under_united_states(levels.to_vec()),
            })
        }
        [first, .., last]
            if is_united_states(last) || (first.ends_with(" County") && is_state(last)) =>
        {
            let reversed = levels.iter().rev().copied().collect();
            Some(Reordering {
                advice: LARGEST_FIRST,
                levels: under_united_states(reversed),
            })
        }
        ["European Union" | "United Nations"] => Some(Reordering {
            advice: "Name the member countries, not the political group.",
            levels: levels.to_vec(),
        }),
        _ => None,
    }
}

/// "Denton, Texas": smallest first, with commas.
fn from_postal_order(place: &str) -> Option<Reordering<'_>> {
    let levels: Vec<&str> = place.rsplit(", ").collect();
    if is_united_states(levels[0]) || is_state(levels[0]) {
        return Some(Reordering {
            advice: LARGEST_FIRST,
            levels: under_united_states(levels),
        });
    }
    // "Korea, Republic of" and "Bonaire, Saint Eustatius and Saba" are single countries.
    let is_one_name = place.contains(" and ")
        || place.ends_with(" of")
        || place.ends_with(" the")
        || place.ends_with("The");
    if is_one_name {
        return None;
    }
    Some(Reordering {
        advice: LARGEST_FIRST,
        levels,
    })
}

/// The guidelines' special cases, for levels that start with the United States.
fn within_united_states<'a>(levels: &[&'a str]) -> Option<Reordering<'a>> {
    match levels[1..] {
        [state, ..] if is_misspelled_capital(state) => Some(Reordering {
            advice: "Write the capital as “Washington D.C.”",
            levels: vec![UNITED_STATES, "Washington D.C."],
        }),
        [state, ..] if state_abbreviated(state).is_some() => Some(Reordering {
            advice: "Write the state's name out.",
            levels: under_united_states(levels.to_vec()),
        }),
        [
            "California",
            "Los Angeles County",
            "Los Angeles",
            "Hollywood",
        ] => Some(Reordering {
            advice: "Hollywood stands directly under its county.",
            levels: vec![
                UNITED_STATES,
                "California",
                "Los Angeles County",
                "Hollywood",
            ],
        }),
        ["New York", county, "New York City"] if county.ends_with("County") => Some(Reordering {
            advice: "New York City spans five counties, so name none.",
            levels: vec![UNITED_STATES, "New York", "New York City"],
        }),
        [state, county, between, city]
            if county.ends_with(" County") && is_township_or_island(between) =>
        {
            Some(Reordering {
                advice: "In the United States nothing stands between county and city.",
                levels: vec![UNITED_STATES, state, county, city],
            })
        }
        _ => None,
    }
}

fn is_united_states(level: &str) -> bool {
    matches!(
        level,
        UNITED_STATES | "US" | "USA" | "U.S." | "U.S.A." | "United States of America"
    )
}

fn is_misspelled_capital(level: &str) -> bool {
    matches!(
        level,
        "District of Columbia" | "Washington DC" | "Washington, D.C." | "Washington D. C."
    )
}

fn is_township_or_island(level: &str) -> bool {
    level.ends_with(" Township") || level.ends_with(" Island")
}

/// The levels with the country once and first, and the state after it written out.
fn under_united_states(mut levels: Vec<&str>) -> Vec<&str> {
    levels.retain(|level| !is_united_states(level));
    if let Some(first) = levels.first_mut()
        && let Some(state) = state_abbreviated(first)
    {
        *first = state;
    }
    levels.insert(0, UNITED_STATES);
    levels
}
