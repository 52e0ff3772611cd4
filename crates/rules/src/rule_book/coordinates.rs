//! Points and boxes on the globe.

use super::{Context, Reporter, Rule, Safety};
use crate::Value;
use crate::geocode::{Geocode, GeocodeDoubt, TypedGeocode};
use crate::placeholder::has_placeholder;
use crate::schema::Kind;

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
