//! Places of publication.

use crate::outcomes::Outcome::{self, Flagged, Passes, Suggested};
use crate::outcomes::{assert_none, outcome};
use crate::setup::findings;

fn assert_locations(rule: &str, table: &[(&str, Outcome)]) {
    let mut wrong = Vec::new();
    for &(location, wanted) in table {
        let outline = format!("publisher = | name: Prairie Press | location: {location}");
        let found = findings("untl", &outline);
        let is_one_rule = found.iter().all(|finding| finding.rule == rule);
        if outcome(found.first()) != wanted || !is_one_rule {
            wrong.push(format!("{location}: {found:?}"));
        }
    }
    assert_none(wrong);
}

#[test]
fn cities_and_states_are_written_out() {
    let table = [
        ("Ft. Smith, Ark.", Suggested("Fort Smith, Arkansas")),
        ("Waco, Tx", Suggested("Waco, Texas")),
        ("Waco TX", Suggested("Waco, Texas")),
        ("[Waco, Tex.?]", Suggested("[Waco, Texas?]")),
        ("Waco, [Tex.]", Suggested("Waco, [Texas]")),
        ("N.Y.", Suggested("New York")),
        ("Phila., Pa.", Suggested("Philadelphia, Pennsylvania")),
        ("Perth, WA", Suggested("Perth, Western Australia")),
        ("Tacoma, WA", Suggested("Tacoma, Washington")),
        ("Nowhere Much, WA", Flagged),
        ("LA", Flagged),
        ("St. Paul, Minnesota", Passes),
        ("Cape Town, SA", Passes),
        ("Tbilisi, Georgia", Passes),
    ];
    assert_locations("publisher-form", &table);
}

#[test]
fn a_location_is_one_place_or_blank() {
    let table = [
        ("[S.l.]", Suggested("")),
        ("[Place of publication not identified]", Suggested("")),
        ("Waco, Tex.; London", Suggested("Waco, Texas")),
        ("[London & Paris]", Suggested("[London]")),
        ("London, New York", Suggested("London")),
        ("Boston, New York, Chicago", Suggested("Boston")),
        ("Waco, Texas, Tulsa, Oklahoma", Suggested("Waco, Texas")),
        ("Buffalo, New York", Passes),
        ("Frankfurt/Main", Passes),
        ("Sarajevo, Bosnia and Herzegovina", Passes),
    ];
    assert_locations("publisher-place", &table);
}
