//! Writing a location's city and state out.

use super::location::{Advice, Location};
use crate::place::countries::country;
use crate::place::draft::question;
use crate::place::homes::{Home, homes};
use crate::place::levels::address_parts;
use crate::place::names::{CAPITAL, LONGEST_PLACE, NEW_YORK_CITY, UNITED_STATES, key};
use crate::place::states::{american_state, states_called, without_state_word};
use crate::place::towns::towns_called;

/// By the keys of their abbreviations.
const SHORT_CITIES: [(&str, &str); 14] = [
    ("ny", "New York"),
    ("la", "Los Angeles"),
    ("nyc", NEW_YORK_CITY),
    ("phila", "Philadelphia"),
    ("philad", "Philadelphia"),
    ("balt", "Baltimore"),
    ("balto", "Baltimore"),
    ("bost", "Boston"),
    ("chi", "Chicago"),
    ("cin", "Cincinnati"),
    ("lond", "London"),
    ("okc", "Oklahoma City"),
    ("slc", "Salt Lake City"),
    ("sf", "San Francisco"),
];

/// "St." is not among them, because St. Louis and St. Paul write themselves so.
const SHORT_WORDS: [(&str, &str); 11] = [
    ("Ft.", "Fort"),
    ("Ft", "Fort"),
    ("Mt.", "Mount"),
    ("Mt", "Mount"),
    ("Pt.", "Port"),
    ("Spgs.", "Springs"),
    ("Hts.", "Heights"),
    ("Sta.", "Station"),
    ("N.", "North"),
    ("E.", "East"),
    ("W.", "West"),
];

/// A city or a state that is not written out.
pub(crate) fn abbreviation(text: &str) -> Option<Advice> {
    let mut advice = write_out(text)?;
    advice.text = advice.text.filter(|full| write_out(full).is_none());
    Some(advice)
}

fn write_out(text: &str) -> Option<Advice> {
    if text.len() > LONGEST_PLACE {
        return None;
    }
    let location = Location::parse(text);
    let (town, state) = town_and_state(location.place);
    let full_town = town_written_out(town);
    let homes = homes_abbreviated(state, &full_town);
    let message = match (full_town == town, homes.is_empty()) {
        (true, true) => return None,
        (true, false) => "Write the state's name out.",
        (false, true) => "Write the city's name out.",
        (false, false) => "Write the names of the city and the state out.",
    };
    let mut readings = Vec::new();
    for home in &homes {
        readings.push(location.around(&rewritten(
            location.place,
            town,
            &full_town,
            state,
            home.name(),
        )));
    }
    if homes.is_empty() {
        readings.push(location.around(&location.place.replacen(town, &full_town, 1)));
    }
    if town.is_empty() && key(state) == "la" {
        readings.push(location.around("Los Angeles, California"));
    }
    if readings.len() > 1 {
        return Some(Advice {
            message: format!("{message}{}", question(&readings)),
            text: None,
        });
    }
    Some(Advice {
        message: message.to_owned(),
        text: readings.pop(),
    })
}

/// Either may be empty. Each is a slice of the place, without brackets.
fn town_and_state(place: &str) -> (&str, &str) {
    if let Some((town, state)) = place.split_once(", ")
        && american_state(state).is_some()
    {
        return (town.trim_matches(['[', ']']), "");
    }
    if !states_called(place).is_empty() {
        return ("", place);
    }
    let mut parts: Vec<&str> = place
        .split([',', '(', ')', '[', ']', '?'])
        .map(str::trim)
        .collect();
    parts.retain(|part| !part.is_empty());
    if let [only] = parts[..] {
        parts = address_parts(only);
    }
    if parts.len() > 2 && parts.last().is_some_and(|last| country(last).is_some()) {
        parts.pop();
    }
    match parts[..] {
        [] => ("", ""),
        [town] => (town, ""),
        [town, .., state] => (town, state),
    }
}

fn town_written_out(town: &str) -> String {
    if town.len() <= "Philad.".len() {
        let key = key(town);
        if let Some((_, city)) = SHORT_CITIES.iter().find(|(short, _)| *short == key) {
            return (*city).to_owned();
        }
    }
    let words: Vec<&str> = town.split(' ').map(word_written_out).collect();
    let full = words.join(" ");
    // "Pt." is Port in Port Arthur, and Point in Point Pleasant.
    let is_sure = ["Ft", "Mt"].iter().any(|short| town.contains(short));
    if full == town || is_sure || !towns_called(&full).is_empty() {
        full
    } else {
        town.to_owned()
    }
}

fn word_written_out(word: &str) -> &str {
    SHORT_WORDS
        .iter()
        .find(|(short, _)| *short == word)
        .map_or(word, |(_, full)| full)
}

/// What a state's abbreviation may stand for. Nothing, if it is no abbreviation.
fn homes_abbreviated(state: &str, town: &str) -> Vec<Home> {
    if state.is_empty() {
        return Vec::new();
    }
    let states = states_called(state);
    // The guidelines write the capital as "Washington D.C."
    if states
        .iter()
        .all(|known| known.name == CAPITAL || known.is_named(state))
        || without_state_word(state) != state
    {
        return Vec::new();
    }
    let mut homes = homes(state, Some(town), &[]);
    // Two letters abroad mean many things: SA is South Africa as well as South Australia.
    let is_short = key(state).len() <= 2;
    if let [only] = homes[..]
        && is_short
        && ![UNITED_STATES, "Canada"].contains(&only.country)
        && !only.has(town, &[])
    {
        homes.clear();
    }
    homes
}

fn rewritten(place: &str, town: &str, full_town: &str, state: &str, full_state: &str) -> String {
    let Some((before, after)) = place.rsplit_once(state) else {
        return place.to_owned();
    };
    let mut before = before.replacen(town, full_town, 1);
    if !town.is_empty() && before.trim_end_matches([' ', ',']) == full_town {
        before = format!("{full_town}, ");
    }
    format!("{before}{full_state}{after}")
}
