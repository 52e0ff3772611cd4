//! The Portal's own places, read in place from `CATCHWORD_SHARED`. Nearly all are right.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use catchword_rules::place::names_to_look_up;
use catchword_rules::text::plain_words;

use super::{finding, finding_on_site, fix_of};
use crate::outcomes::assert_none;

/// One place in so many is scrambled, to keep the tests quick.
const SAMPLED: usize = 7;

fn real_places() -> Option<Vec<String>> {
    let Some(shared) = std::env::var_os("CATCHWORD_SHARED") else {
        eprintln!("Skipped: CATCHWORD_SHARED is not set.");
        return None;
    };
    let path =
        PathBuf::from(shared).join("samples/vocabularies/CoveragePlaceNameCounts-2022-09-24.txt");
    let bytes = fs::read(path).unwrap();
    let (text, _, _) = encoding_rs::WINDOWS_1252.decode(&bytes);
    let rows = text
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once('\t'));
    Some(
        rows.map(|(place, _)| place.trim_matches('"').to_owned())
            .collect(),
    )
}

fn right_sample(places: &[String]) -> impl Iterator<Item = &String> {
    places
        .iter()
        .step_by(SAMPLED)
        .filter(|place| place.contains(" - ") && finding(place).is_none())
}

/// A fix may spell `Saint` and `Mc` as the data does.
fn is_same_place(one: &str, other: &str) -> bool {
    let [one, other] =
        [one, other].map(|place| plain_words(place).replace("saint", "st").replace(' ', ""));
    one == other
}

#[test]
fn few_real_places_are_flagged() {
    let Some(places) = real_places() else { return };
    let flagged = places
        .iter()
        .filter(|place| finding(place).is_some())
        .count();
    assert!(places.len() > 14_000);
    assert!((20..=50).contains(&flagged), "{flagged}");
}

#[test]
fn a_place_without_its_spaces_or_backwards_is_mended_to_itself() {
    let Some(places) = real_places() else { return };
    let mut wrong = Vec::new();
    let mut tried = 0;
    let mut mended = 0;
    for place in right_sample(&places) {
        let backwards: Vec<&str> = place.rsplit(" - ").collect();
        for scrambled in [place.replace(" - ", "-"), backwards.join(", ")] {
            tried += 1;
            match finding(&scrambled).as_ref().map(fix_of) {
                Some(Some(fix)) if fix == place => mended += 1,
                Some(None) => {}
                other => wrong.push(format!("{scrambled}: {other:?}")),
            }
        }
    }
    println!("{mended} of {tried} mended");
    assert_none(wrong);
    assert!(mended * 100 >= tried * 95, "{mended} of {tried}");
}

#[test]
fn a_town_and_its_state_are_mended_to_the_place_that_the_site_has() {
    let Some(places) = real_places() else { return };
    let mut by_last_level = HashMap::<String, Vec<&str>>::new();
    for place in &places {
        let last = place.rsplit(" - ").next().unwrap();
        by_last_level
            .entry(last.to_lowercase())
            .or_default()
            .push(place);
    }
    let mut wrong = Vec::new();
    let mut tried = 0;
    let mut mended = 0;
    for place in right_sample(&places) {
        let ["United States", state, _, town] = place.split(" - ").collect::<Vec<_>>()[..] else {
            continue;
        };
        let address = format!("{town}, {state}");
        let mut site = Vec::new();
        for name in names_to_look_up(&address) {
            site.extend(
                by_last_level
                    .get(&name.to_lowercase())
                    .into_iter()
                    .flatten(),
            );
        }
        tried += 1;
        match finding_on_site(&address, &site).as_ref().map(fix_of) {
            Some(Some(fix)) if is_same_place(fix, place) => mended += 1,
            Some(None) => {}
            other => wrong.push(format!("{place}: {other:?}")),
        }
    }
    println!("{mended} of {tried} mended");
    assert_none(wrong);
    assert!(mended * 100 >= tried * 70, "{mended} of {tried}");
}
