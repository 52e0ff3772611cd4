//! Locations that say more than one place, or less.

use super::abbreviated::abbreviation;
use super::location::{Advice, Location};
use crate::place::countries::{country, is_name_of};
use crate::place::levels::{address_parts, without_zip_code};
use crate::place::names::{JOINER, LONGEST_PLACE, UNITED_STATES, key};
use crate::place::states::{american_state, county_stem, states_called};
use crate::place::towns::towns_called;

/// The keys of the ways to say that there is no place.
const NO_PLACE: [&str; 15] = [
    "sl",
    "np",
    "na",
    "sineloco",
    "noplace",
    "none",
    "unknown",
    "placeunknown",
    "unknownplace",
    "notidentified",
    "notlisted",
    "notgiven",
    "notstated",
    "noplaceofpublication",
    "placeofpublicationunknown",
];

/// Cities that imprints list before New York, and that have no namesake of any size in its state.
const PAIRED_WITH_NEW_YORK: [&str; 3] = ["London", "Chicago", "Toronto"];

/// A location that says more than one place, or less.
pub(crate) fn surplus(text: &str) -> Option<Advice> {
    let mut advice = first_surplus(text)?;
    // What is left may have a surplus of its own, as the first of two addresses does.
    if let Some(more) = advice.text.as_deref().and_then(first_surplus) {
        advice.text = more.text.filter(|text| first_surplus(text).is_none());
    }
    Some(advice)
}

fn first_surplus(text: &str) -> Option<Advice> {
    if text.len() > LONGEST_PLACE || is_town_and_state(text) {
        return None;
    }
    let location = Location::parse(text);
    let place = location.place;
    let key = key(place);
    if NO_PLACE.contains(&key.as_str()) || key.ends_with("notidentified") {
        return Some(Advice {
            message: "Leave the location blank when the item gives no place.".to_owned(),
            text: Some(String::new()),
        });
    }
    let message;
    let kept;
    if !place.contains(';')
        && let Some(address) = from_hierarchy(place)
    {
        message = "Write a place of publication as city and state, not as a hierarchy.";
        kept = address;
    } else if let Some(first) = first_of_several(place) {
        message = "Give only the first place that the item lists. Others can go in the info.";
        kept = first.to_owned();
    } else {
        message = "Give only the city and state. An address can go in the info.";
        kept = without_address(place)?.to_owned();
    }
    let mut text = location.around(&kept);
    if text.matches('[').count() != text.matches(']').count() {
        text = text.replace(['[', ']'], "");
        if !location.opening.is_empty() {
            text = format!("[{text}]");
        }
    }
    let text = abbreviation(&text)
        .and_then(|advice| advice.text)
        .unwrap_or(text);
    Some(Advice {
        message: message.to_owned(),
        text: Some(text),
    })
}

/// The usual right value, told quickly.
fn is_town_and_state(text: &str) -> bool {
    let Some((town, state)) = text.split_once(", ") else {
        return false;
    };
    let is_plain = town
        .bytes()
        .all(|byte| byte.is_ascii_alphabetic() || byte == b' ');
    is_plain
        && !town.contains(" and ")
        && !PAIRED_WITH_NEW_YORK.contains(&town)
        && american_state(state).is_some()
}

fn from_hierarchy(place: &str) -> Option<String> {
    let levels: Vec<&str> = place.split(JOINER).collect();
    let [first, .., last] = levels[..] else {
        return None;
    };
    if american_state(first).is_some() && (levels.len() > 2 || country(first).is_none()) {
        return Some(format!("{last}, {first}"));
    }
    country(first)?;
    if !is_name_of(UNITED_STATES, first) {
        return Some(format!("{last}, {first}"));
    }
    if levels.len() == 2 {
        return Some(last.to_owned());
    }
    Some(format!("{last}, {}", levels[1]))
}

fn first_of_several(place: &str) -> Option<&str> {
    if country(place).is_some() {
        return None;
    }
    if let Some((first, _)) = place.split_once(';')
        && !first.contains('&')
    {
        return Some(first.trim_end());
    }
    for joiner in [" and ", " & ", "/", JOINER] {
        if let Some((first, second)) = place.split_once(joiner)
            && !is_one_name(place, joiner)
            && is_well_known(first)
            && is_well_known(second)
        {
            return first_in_commas(first).or(Some(first.trim_end_matches([' ', ','])));
        }
    }
    first_in_commas(place)
}

/// Whether the joiner is inside a name, as in `Port of Spain, Trinidad and Tobago`.
fn is_one_name(place: &str, joiner: &str) -> bool {
    let part = place
        .split(',')
        .find(|part| part.contains(joiner))
        .unwrap_or(place);
    is_state_or_country(part) || !towns_called(part).is_empty()
}

fn is_well_known(place: &str) -> bool {
    let names = address_parts(place);
    names.iter().any(|name| is_large_city(name))
        || (names.len() > 1 && names.last().is_some_and(|last| is_state_or_country(last)))
}

fn is_state_or_country(name: &str) -> bool {
    !states_called(name).is_empty() || country(name).is_some()
}

fn is_large_city(name: &str) -> bool {
    towns_called(name)
        .first()
        .is_some_and(|town| town.thousands >= 100)
}

/// `London, Paris` or `Austin, Texas, Chicago, Illinois`, but not `Brooklyn, New York`.
fn first_in_commas(place: &str) -> Option<&str> {
    let parts: Vec<&str> = place.split(',').collect();
    match parts[..] {
        [town, state, next, _, ..] if is_state_or_country(state) && !is_state_or_country(next) => {
            Some(&place[..town.len() + 1 + state.len()])
        }
        [town, state, last] if is_state_or_country(state) && !is_state_or_country(last) => {
            // New York is a city too, in "Boston, New York, Chicago".
            let is_city = state.trim() == "New York" && is_large_city(town);
            let first = if is_city {
                town
            } else {
                &place[..town.len() + 1 + state.len()]
            };
            is_large_city(last).then_some(first)
        }
        [first, " New York"] if PAIRED_WITH_NEW_YORK.contains(&first) => Some(first),
        [first, second, ..] if !is_state_or_country(second) && county_stem(second).is_none() => {
            let is_list =
                is_large_city(first) && is_large_city(second) && key(first) != key(second);
            let ends_with_home =
                parts.len() > 2 && parts.last().is_some_and(|last| country(last).is_some());
            (is_list && !ends_with_home).then_some(first)
        }
        _ => None,
    }
}

/// The place without its street or its ZIP code, if it has either.
fn without_address(place: &str) -> Option<&str> {
    let mut rest = without_zip_code(place);
    if let Some((street, after)) = rest.split_once(", ")
        && after.contains(',')
        && (street.starts_with(|sign: char| sign.is_ascii_digit()) || street.contains("Box "))
    {
        rest = after;
    }
    (rest != place).then_some(rest)
}
