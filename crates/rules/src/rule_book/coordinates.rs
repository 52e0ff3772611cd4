//! Points and boxes on the globe.

use super::{Context, Reporter, Rule, Safety};
use crate::geocode::{Bounds, Geocode, GeocodeDoubt, TypedGeocode};
use crate::placeholder::has_placeholder;
use crate::schema::Kind;
use crate::{Meaning, Value, place};

pub(super) static GEOCODE: Rule = Rule {
    name: "geocode",
    title: "Coordinates cannot be read",
    reason: "Maps read coordinates in DCMI notation, in decimal degrees that exist on the globe. \
        Respelling them is safe where each number keeps its value and its axis: labels and \
        hemispheres become DCMI's names and signs, and minutes and seconds become decimals. A \
        pair that may have longitude first, or decimal commas, gets a suggestion at most.",
    bad: "coverage.placePoint = 33.81, -101.81",
    good: "coverage.placePoint = north=33.81; east=-101.81;",
    by_default: None,
    check: geocode,
};

const POINT_ADVICE: &str = "Write a point as north=33.21; east=-97.15;";
const BOX_ADVICE: &str =
    "Write a box as northlimit=33.88; eastlimit=-101.75; southlimit=33.75; westlimit=-101.88;";

fn geocode(context: &Context, report: &mut Reporter) {
    for value in &context.values {
        match value.spec.kind {
            Kind::Point => check_coordinates(value, POINT_ADVICE, report),
            Kind::Box => check_coordinates(value, BOX_ADVICE, report),
            _ => {}
        }
    }
}

fn check_coordinates(value: &Value, advice: &str, report: &mut Reporter) {
    let wants_point = value.spec.kind == Kind::Point;
    if let Some(code) = Geocode::parse(value.text)
        && code.is_point() == wants_point
    {
        if let Some(fault) = code.fault() {
            report.value(value, fault);
        }
    } else if let Some(typed) = TypedGeocode::parse(value.text)
        && typed.code.is_point() == wants_point
    {
        offer_respelling(value, &typed, advice, report);
    } else if !has_placeholder(value.text) {
        report.value(value, advice);
    }
}

fn offer_respelling(value: &Value, typed: &TypedGeocode, advice: &str, report: &mut Reporter) {
    let code = &typed.code;
    if let Some(fault) = code.fault() {
        report.value(value, fault);
        return;
    }
    let message = match &typed.doubt {
        None => advice.to_owned(),
        Some(GeocodeDoubt::AxisOrder(swapped)) => format!(
            "Either number could be the latitude. Type “{code}” or “{swapped}”, whichever is the \
             place."
        ),
        Some(GeocodeDoubt::Other(doubt)) => format!("{doubt} {advice}"),
    };
    let safety = Safety::safe_if(typed.doubt.is_none());
    report.value(value, message).fix(safety, code.to_string());
}

pub(super) static DISTANT_COORDINATES: Rule = Rule {
    name: "distant-coordinates",
    title: "Coordinates are far from the place",
    reason: "Coordinates refine a place name. When a record names only places in the contiguous \
        United States and its coordinates lie far outside their states, a minus sign has usually \
        been lost.",
    bad: "coverage.placeName = United States - Texas\n\
        coverage.placePoint = north=33.21; east=97.15;",
    good: "coverage.placeName = United States - Texas\n\
        coverage.placePoint = north=33.21; east=-97.15;",
    by_default: None,
    check: distant_coordinates,
};

/// A state's bounds are those of its towns, so leave room for its empty corners and its waters.
const MARGIN_DEGREES: f64 = 2.0;

fn distant_coordinates(context: &Context, report: &mut Reporter) {
    let mut coordinates = context
        .values
        .iter()
        .filter(|value| is_coordinates(value))
        .peekable();
    if coordinates.peek().is_none() {
        return;
    }
    let Some(states) = bounds_of_places(context) else {
        return;
    };
    for value in coordinates {
        let Some(code) = Geocode::parse(value.text) else {
            continue;
        };
        let bounds = code.bounds();
        if code.fault().is_some() || is_near_any(&bounds, &states) {
            continue;
        }
        let message = "These coordinates lie far outside the state that the place name gives. \
            Latitude comes first, and longitude in the United States has a minus sign.";
        let finding = report.value(value, message);
        // A point's name or elevation would be lost in rewriting it.
        if code.is_point() && code.to_string() == value.text {
            finding.suggest_if_any(point_meant(&bounds, &states));
        }
    }
}

pub(super) fn is_coordinates(value: &Value) -> bool {
    matches!(value.spec.kind, Kind::Point | Kind::Box)
}

/// `None` unless the record has places, and the bounds of each one's state are known.
fn bounds_of_places(context: &Context) -> Option<Vec<Bounds>> {
    let mut states = Vec::new();
    for value in context.all(Meaning::PlaceName) {
        let bounds = place::state_bounds(value.text)?;
        if !states.contains(&bounds) {
            states.push(bounds);
        }
    }
    if states.is_empty() {
        None
    } else {
        Some(states)
    }
}

fn is_near_any(bounds: &Bounds, states: &[Bounds]) -> bool {
    states
        .iter()
        .any(|state| bounds.is_near(state, MARGIN_DEGREES))
}

/// The point with its minus sign restored or its axes swapped, if that brings it home.
fn point_meant(point: &Bounds, states: &[Bounds]) -> Option<String> {
    let repairs = [
        Bounds::point(point.north.abs(), -point.east.abs()),
        Bounds::point(point.east.abs(), -point.north.abs()),
    ];
    let meant = repairs.iter().find(|repair| is_near_any(repair, states))?;
    Some(format!("north={}; east={};", meant.north, meant.east))
}
