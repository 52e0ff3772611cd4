//! Library of Congress Control Numbers.

use crate::outcomes::Outcome::{self, Flagged, Passes, Safe, Suggested};
use crate::outcomes::assert_outcomes;

fn assert_lccns(table: &[(&str, Outcome)]) {
    assert_outcomes("untl", "identifier.LCCN", "identifier", table);
}

#[test]
fn the_serial_number_is_padded_and_a_label_is_no_prefix() {
    assert_lccns(&[
        ("2014 371", Safe("2014000371")),
        ("67 4410", Safe("67004410")),
        ("2014-371", Safe("2014000371")),
        ("sn 86–7012", Safe("sn86007012")),
        ("no 2003012345", Safe("no2003012345")),
        ("LC 88-60123", Safe("88060123")),
        ("LCCN: n 79-1234", Safe("n79001234")),
        ("68-54321 /AC/r852", Safe("68054321")),
        ("68054321//r85", Safe("68054321")),
        ("20012145", Passes),
        ("agr09000123", Passes),
    ]);
}

#[test]
fn a_guess_at_an_lccn_is_only_suggested() {
    assert_lccns(&[
        ("68-54321 / 70-1122", Suggested("68054321")),
        ("68-54321/2", Suggested("68054321")),
        ("6805 4321", Suggested("68054321")),
        ("68 054 321", Suggested("68054321")),
        ("1968-54321", Suggested("68054321")),
        ("lc68054321", Suggested("68054321")),
        ("No 68-54321", Suggested("no68054321")),
        ("see 68-54321", Suggested("see68054321")),
        ("6805-4321", Flagged),
        ("68-1234567", Flagged),
    ]);
}
