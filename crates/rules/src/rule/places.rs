//! Place names and coordinates.

use super::{Context, Report, Rule, find_placeholder};
use crate::geocode::{Geocode, GeocodeDoubt, TypedGeocode};
use crate::profile::Kind;
use crate::{Meaning, Value};

pub static GEOCODE: Rule = Rule {
    name: "geocode",
    title: "Coordinates cannot be read",
    reason: "Maps read coordinates in DCMI notation, in decimal degrees that exist on the globe. \
        Respelling them is safe where each number keeps its value and its axis: labels and \
        hemispheres become DCMI's names and signs, and minutes and seconds become decimals. A \
        pair that may have longitude first, or decimal commas, gets a suggestion at most.",
    bad: "coverage.placePoint = 33.81, -101.81",
    good: "coverage.placePoint = north=33.81; east=-101.81;",
    check: geocode,
};

fn geocode(context: &Context, report: &mut Report) {
    for value in
        context.values.iter().filter(|value| matches!(value.spec.kind, Kind::Point | Kind::Box))
    {
        let wants_point = value.spec.kind == Kind::Point;
        let pattern = match wants_point {
            true => "Write a point as north=33.21; east=-97.15;",
            false => {
                "Write a box as northlimit=33.88; eastlimit=-101.75; southlimit=33.75; \
                 westlimit=-101.88;"
            }
        };
        let standard = Geocode::parse(value.text);
        if let Some(code) = standard.filter(|code| code.is_point() == wants_point) {
            if let Some(fault) = code.fault() {
                report.value(value, fault);
            }
            continue;
        }
        match TypedGeocode::parse(value.text).filter(|typed| typed.code.is_point() == wants_point) {
            Some(typed) => respell(value, &typed, pattern, report),
            None if find_placeholder(value.text).is_none() => drop(report.value(value, pattern)),
            None => {}
        }
    }
}

fn respell(value: &Value, typed: &TypedGeocode, pattern: &str, report: &mut Report) {
    let code = &typed.code;
    if let Some(fault) = code.fault() {
        report.value(value, fault);
        return;
    }
    let message = match &typed.doubt {
        None => pattern.to_owned(),
        Some(GeocodeDoubt::AxisOrder(swapped)) => format!(
            "Either number could be the latitude. Type “{code}” or “{swapped}”, whichever is the \
             place."
        ),
        Some(GeocodeDoubt::Other(advice)) => format!("{advice} {pattern}"),
    };
    report.value(value, message).fix(typed.doubt.is_none(), code.to_string());
}

pub static PLACE_FORM: Rule = Rule {
    name: "place-form",
    title: "Place is not in standard form",
    reason: "Places are browsed as a tree, so levels run from the country down, joined by “ - ”. \
        Coordinates refine a place name and do not replace it.",
    bad: "coverage.placeName = Denton, Texas",
    good: "coverage.placeName = United States - Texas - Denton County - Denton",
    check: place_form,
};

fn place_form(context: &Context, report: &mut Report) {
    for place in context.written(Meaning::PlaceName).chain(context.written(Meaning::HistoricPlace))
    {
        let joiner = pattern!(r" *(?:--+|[—>|]) *| +[-–] *| *[-–] +");
        let levels: Vec<&str> =
            joiner.split(place.text).filter(|level| !level.is_empty()).collect();
        let joined = levels.join(" - ");
        if joined != place.text {
            report
                .value(place, "Join the levels of a place with a space, a hyphen and a space.")
                .suggest(joined);
        } else if let Some((advice, mended)) =
            place.is(Meaning::PlaceName).then(|| reordered(&levels)).flatten()
        {
            report.value(place, advice).suggest(mended.join(" - "));
        }
    }
    if context.first(Meaning::PlaceName).is_none()
        && let Some(code) =
            context.values.iter().find(|value| matches!(value.spec.kind, Kind::Point | Kind::Box))
    {
        report.value(code, "Add the place name that these coordinates lie in.");
    }
}

const UNITED_STATES: &str = "United States";

/// What is wrong with a place's levels, and the levels as they should be.
fn reordered<'a>(levels: &[&'a str]) -> Option<(&'static str, Vec<&'a str>)> {
    const LARGEST_FIRST: &str =
        "Start with the country and work down, with “ - ” between the levels.";
    let is_country = |level: &str| {
        matches!(
            level,
            UNITED_STATES | "US" | "USA" | "U.S." | "U.S.A." | "United States of America"
        )
    };
    // Georgia is also a country.
    let state = |level: &str| {
        state_named(level)
            .or_else(|| STATES.iter().map(|state| state.0).find(|&name| name == level))
    };
    let from_top = |mut levels: Vec<&'a str>| {
        levels.retain(|level| !is_country(level));
        levels.iter_mut().take(1).for_each(|level| *level = state(level).unwrap_or(level));
        [vec![UNITED_STATES], levels].concat()
    };
    match levels {
        [only] if only.contains(", ") => {
            let upward: Vec<&str> = only.rsplit(", ").collect();
            let is_american = is_country(upward[0]) || state(upward[0]).is_some();
            // "Korea, Republic of" and "Bonaire, Saint Eustatius and Saba" are single countries.
            let is_one_name = only.contains(" and ")
                || only.ends_with(" of")
                || only.ends_with(" the")
                || only.ends_with("The");
            (is_american || !is_one_name)
                .then(|| (LARGEST_FIRST, if is_american { from_top(upward) } else { upward }))
        }
        [
            UNITED_STATES,
            "District of Columbia" | "Washington DC" | "Washington, D.C." | "Washington D. C.",
            ..,
        ] => {
            Some(("Write the capital as “Washington D.C.”", vec![UNITED_STATES, "Washington D.C."]))
        }
        [UNITED_STATES, short, ..] if state_named(short).is_some() => {
            Some(("Write the state's name out.", from_top(levels.to_vec())))
        }
        [UNITED_STATES, "California", "Los Angeles County", "Los Angeles", "Hollywood"] => Some((
            "Hollywood stands directly under its county.",
            [&levels[..3], &levels[4..]].concat(),
        )),
        [UNITED_STATES, "New York", county, "New York City"] if county.ends_with("County") => {
            Some((
                "New York City spans five counties, so name none.",
                [&levels[..2], &levels[3..]].concat(),
            ))
        }
        [UNITED_STATES, _, county, between, city]
            if county.ends_with(" County")
                && (between.ends_with(" Township") || between.ends_with(" Island")) =>
        {
            Some((
                "In the United States nothing stands between county and city.",
                [&levels[..3], &[*city]].concat(),
            ))
        }
        [UNITED_STATES, ..] => None,
        [first, ..] if is_country(first) => {
            Some(("Write the country as “United States”.", from_top(levels.to_vec())))
        }
        [first, ..] if *first != "Georgia" && state(first).is_some() && first.len() > 2 => {
            Some((LARGEST_FIRST, from_top(levels.to_vec())))
        }
        [first, .., last]
            if is_country(last) || (first.ends_with(" County") && state(last).is_some()) =>
        {
            Some((LARGEST_FIRST, from_top(levels.iter().rev().copied().collect())))
        }
        ["European Union" | "United Nations"] => {
            Some(("Name the member countries, not the political group.", levels.to_vec()))
        }
        _ => None,
    }
}

/// The state that a postal code or an old abbreviation stands for.
pub(super) fn state_named(abbreviation: &str) -> Option<&'static str> {
    let tight = abbreviation.replace(". ", ".");
    STATES.iter().find(|(_, postal, old)| *postal == tight || *old == tight).map(|state| state.0)
}

#[rustfmt::skip]
const STATES: [(&str, &str, &str); 50] = [
    ("Alabama", "AL", "Ala."), ("Alaska", "AK", "Alas."), ("Arizona", "AZ", "Ariz."),
    ("Arkansas", "AR", "Ark."), ("California", "CA", "Calif."), ("Colorado", "CO", "Colo."),
    ("Connecticut", "CT", "Conn."), ("Delaware", "DE", "Del."), ("Florida", "FL", "Fla."),
    ("Georgia", "GA", "Ga."), ("Hawaii", "HI", "H.I."), ("Idaho", "ID", "Ida."),
    ("Illinois", "IL", "Ill."), ("Indiana", "IN", "Ind."), ("Iowa", "IA", "Ia."),
    ("Kansas", "KS", "Kan."), ("Kentucky", "KY", "Ky."), ("Louisiana", "LA", "La."),
    ("Maine", "ME", "Me."), ("Maryland", "MD", "Md."), ("Massachusetts", "MA", "Mass."),
    ("Michigan", "MI", "Mich."), ("Minnesota", "MN", "Minn."), ("Mississippi", "MS", "Miss."),
    ("Missouri", "MO", "Mo."), ("Montana", "MT", "Mont."), ("Nebraska", "NE", "Neb."),
    ("Nevada", "NV", "Nev."), ("New Hampshire", "NH", "N.H."), ("New Jersey", "NJ", "N.J."),
    ("New Mexico", "NM", "N.M."), ("New York", "NY", "N.Y."), ("North Carolina", "NC", "N.C."),
    ("North Dakota", "ND", "N.D."), ("Ohio", "OH", "O."), ("Oklahoma", "OK", "Okla."),
    ("Oregon", "OR", "Ore."), ("Pennsylvania", "PA", "Pa."), ("Rhode Island", "RI", "R.I."),
    ("South Carolina", "SC", "S.C."), ("South Dakota", "SD", "S.D."), ("Tennessee", "TN", "Tenn."),
    ("Texas", "TX", "Tex."), ("Utah", "UT", "Ut."), ("Vermont", "VT", "Vt."),
    ("Virginia", "VA", "Va."), ("Washington", "WA", "Wash."), ("West Virginia", "WV", "W.Va."),
    ("Wisconsin", "WI", "Wis."), ("Wyoming", "WY", "Wyo."),
];
