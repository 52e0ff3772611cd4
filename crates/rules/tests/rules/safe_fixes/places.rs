//! Coordinates.

use crate::outcomes::Outcome::{Flagged, Safe, Suggested};
use crate::outcomes::{assert_outcomes, finding_of};
use crate::setup::record_of;

const POINT: &str = "coverage.placePoint";

#[test]
fn a_pair_that_can_be_read_two_ways_is_at_most_suggested() {
    let table = [
        ("48,85", Flagged),
        ("-12,5", Flagged),
        ("48, 85", Suggested("north=48; east=85;")),
        ("48,85; 2,35", Suggested("north=48.85; east=2.35;")),
        ("[2.35, 48.85]", Suggested("north=48.85; east=2.35;")),
        ("[-97.15, 33.21]", Suggested("north=33.21; east=-97.15;")),
        ("[33.21, -97.15]", Suggested("north=33.21; east=-97.15;")),
        ("(48.85, 2.35)", Suggested("north=48.85; east=2.35;")),
        ("48.85 2.35", Suggested("north=48.85; east=2.35;")),
        ("-74.01, 40.71", Suggested("north=-74.01; east=40.71;")),
        (
            "northlimit=48.85; eastlimit=2.35;",
            Suggested("north=48.85; east=2.35;"),
        ),
        (
            "https://maps.example/Louvre/@48.86,2.33,17z",
            Suggested("north=48.86; east=2.33;"),
        ),
        ("0045N 0030E", Flagged),
        ("48.5°30'N 2°21'E", Flagged),
    ];
    assert_outcomes("untl", POINT, "geocode", &table);
}

#[test]
fn the_message_gives_both_orders_of_the_axes() {
    let message = finding_of("untl", "geocode", &record_of(POINT, "[2.35, 48.85]"))
        .unwrap()
        .message;
    assert!(message.contains("north=48.85; east=2.35;"), "{message}");
    assert!(message.contains("north=2.35; east=48.85;"), "{message}");
}

#[test]
fn a_point_with_one_reading_is_safely_respelled() {
    let table = [
        ("48.85, 2.35", Safe("north=48.85; east=2.35;")),
        ("-33.87,151.21", Safe("north=-33.87; east=151.21;")),
        ("33, -97", Safe("north=33; east=-97;")),
        ("geo:48.85,2.35", Safe("north=48.85; east=2.35;")),
        ("lon: 2.35, lat: 48.85", Safe("north=48.85; east=2.35;")),
        (
            "33.2100000049 N, 97.150 W",
            Safe("north=33.2100000049; east=-97.150;"),
        ),
        ("48°51'N 2°21'E", Safe("north=48.85; east=2.35;")),
    ];
    assert_outcomes("untl", POINT, "geocode", &table);
}

#[test]
fn a_box_that_may_have_lost_its_minus_signs_is_only_suggested() {
    let table = [
        (
            "N:34, E:96, S:33, W:98",
            Suggested("northlimit=34; eastlimit=96; southlimit=33; westlimit=98;"),
        ),
        (
            "N:-15, E:-178, S:-20, W:177",
            Safe("northlimit=-15; eastlimit=-178; southlimit=-20; westlimit=177;"),
        ),
    ];
    assert_outcomes("untl", "coverage.placeBox", "geocode", &table);
}
