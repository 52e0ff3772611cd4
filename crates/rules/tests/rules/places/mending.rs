//! Faulty place names, their fixes and their readings.

use super::{finding, finding_on_site, fix_of};
use crate::outcomes::assert_none;

const DECATUR: &str = "United States - Texas - Wise County - Decatur";

#[rustfmt::skip]
const MENDED: &[(&str, &str, &str)] = &[
    ("Decatur, Tx.", "place-form", DECATUR),
    ("Decatur (Tex.)", "place-form", DECATUR),
    ("Decatur TX 76234", "place-form", DECATUR),
    ("Decatur, Wise Co., Texas, U.S.A.", "place-form", DECATUR),
    ("United States/Texas/Wise County/Decatur", "place-form", DECATUR),
    ("United States-Texas-Wise-Decatur", "place-form", DECATUR),
    ("USA > TX > Wise County > Decatur", "place-form", DECATUR),
    ("united states - texas - wise county - decatur", "place-form", DECATUR),
    ("United States - Texas - Decatur - Wise County", "place-form", DECATUR),
    ("United States - Texas - Wise County - Decatur, Texas", "place-form", DECATUR),
    ("United States - Texas - Wise County - Decatur.", "place-form", DECATUR),
    ("United States - Wise County - Decatur", "place-levels", DECATUR),
    ("United States - Texas - Wize County - Decatur", "unknown-place", DECATUR),
    ("Untied States - Texas", "unknown-place", "United States - Texas"),
    ("Houston, Texas", "place-form", "United States - Texas - Harris County - Houston"),
    ("Athens, Georgia", "place-form", "United States - Georgia - Clarke County - Athens"),
    ("Tbilisi, Georgia", "place-form", "Georgia - Tbilisi"),
    ("Perth, WA", "place-form", "Australia - Western Australia - Perth"),
    ("Hamburg, DE", "place-form", "Germany - Hamburg"),
    ("Ottawa, Ont.", "place-form", "Canada - Ontario Province - Ottawa"),
    ("Mexico, Missouri", "place-form", "United States - Missouri - Audrain County - Mexico"),
    ("Washington, D.C.", "place-form", "United States - Washington D.C."),
    ("New York, N.Y.", "place-form", "United States - New York - New York City"),
    ("France-Île-de-France Region-Paris", "place-form", "France - Île-de-France Region - Paris"),
    ("Elm (historical), Knox County, Ohio", "place-form",
     "United States - Ohio - Knox County - Elm (historical)"),
    ("United States - American Samoa", "place-levels", "American Samoa"),
    ("United States - Texas - East Texas", "excluded-place", "United States - Texas"),
];

#[test]
fn a_place_with_one_reading_gets_it_as_a_suggestion() {
    let mut wrong = Vec::new();
    for &(typed, rule, mended) in MENDED {
        let found = finding(typed);
        let got = found
            .as_ref()
            .map(|found| (found.rule, fix_of(found), found.has_safe_fix()));
        if got != Some((rule, Some(mended), false)) {
            wrong.push(format!("{typed}: {found:?}"));
        }
    }
    assert_none(wrong);
}

#[test]
fn an_ambiguous_place_gets_its_readings_and_no_fix() {
    let table = [
        (
            "Decatur",
            ["Illinois - Macon County", "Alabama - Morgan County"],
        ),
        (
            "Wise County",
            ["Texas - Wise County", "Virginia - Wise County"],
        ),
        ("Washington", ["Washington”", "Washington D.C."]),
        (
            "Nowhere Much, WA",
            ["United States - Washington", "Western Australia"],
        ),
        (
            "United States - Texas - Austin",
            ["Travis County - Austin", "Austin County"],
        ),
        (
            "United States - Texas - Marlin County - Rockdale",
            ["Milam County", "Martin County"],
        ),
    ];
    for (typed, readings) in table {
        let found = finding(typed).unwrap();
        assert_eq!(found.fix, None, "{typed}");
        for reading in readings {
            assert!(found.message.contains(reading), "{}", found.message);
        }
    }
}

#[test]
fn a_hyphen_that_may_or_may_not_join_levels_gets_no_fix() {
    assert_eq!(finding("Germany-Saxony-Dresden").unwrap().fix, None);
}

#[test]
fn near_misses_pass() {
    let right = [
        "Georgia",
        "Guinea-Bissau",
        "Bosnia and Herzegovina",
        "Germany - Baden-Württemberg",
        "South Africa - Free State",
        "United States - Florida - Miami-Dade County",
        "United States - Texas - De Witt County",
        "United States - Alaska - Anchorage Borough - Anchorage",
        "United States - Illinois - Lake County - Great Lakes",
        "United States - Texas - Young County - Twin Mountains",
        "United States - Texas - Harris County - Garden City Park",
        "United States - Wyoming - Natrona County - Midwest",
        "United States - New York - Rockland County - Pearl River",
        "United States - Pennsylvania - Centre County - State College",
    ];
    assert_none(
        right
            .iter()
            .filter_map(|place| finding(place))
            .map(|found| format!("{found:?}")),
    );
}

#[test]
fn the_sites_own_places_tell_the_county_of_a_hamlet() {
    let slidell = "United States - Texas - Wise County - Slidell";
    assert_eq!(finding("Slidell, Tex.").unwrap().fix, None);
    let site = [slidell, "Slidell, Tex.", "United States - Texas - Slidell"];
    let found = finding_on_site("Slidell, Tex.", &site).unwrap();
    assert_eq!(fix_of(&found), Some(slidell));
}

#[test]
fn a_namesake_on_the_site_makes_a_town_ambiguous() {
    let site = ["United States - Texas - Tyler County - Decatur"];
    let found = finding_on_site("Decatur, Tx.", &site).unwrap();
    assert_eq!(found.fix, None);
    assert!(found.message.contains(DECATUR) && found.message.contains(site[0]));
}

#[test]
fn the_sites_own_places_do_not_change_the_rule() {
    let site = ["United States - Texas - Wise County - Balsora"];
    let found = finding_on_site("Balsora", &site).unwrap();
    assert_eq!(found.rule, finding("Balsora").unwrap().rule);
    assert_eq!(fix_of(&found), Some(site[0]));
}
