//! Right values that look like faults, and faults that invite a wrong fix.

use catchword_rules::place;
use catchword_rules::spelling::WordCounts;
use catchword_rules::text::title_case;

use crate::outcomes::assert_none;
use crate::setup::findings;

#[test]
fn these_are_right() {
    let outlines = [
        "description.physical = 4 p. : ill. ; 56 cm. Digitized from 35 mm. microfilm.",
        "creator.aut = | name: Okafor, Bishop K. | type: per",
        "creator.aut = | name: Reese, Capt. J. | type: per",
        "subject.KWD = A Raisin in the Sun",
        "subject.KWD = The Grapes of Wrath",
        "subject.KWD = Grapevine",
    ];
    let found = outlines
        .iter()
        .flat_map(|outline| findings("untl", outline));
    assert_none(found.map(|finding| format!("{}: {}", finding.cause, finding.message)));
}

#[test]
fn a_county_of_another_state_gets_both_readings_and_no_fix() {
    let place = "coverage.placeName = United States - Texas - Cook County - Chicago";
    let found = findings("untl", place);
    assert!(
        found[0]
            .message
            .contains("Illinois - Cook County - Chicago")
    );
    assert_eq!(found[0].fix, None);
}

#[test]
fn cities_abroad_are_completed_too() {
    assert!(place::completions("toronto", 3)[0].starts_with("Canada - "));
}

#[test]
fn title_case_tells_letters_and_names_from_minor_words() {
    for (typed, cased) in [
        ("VITAMIN A IN A DIET", "Vitamin A in a Diet"),
        ("MAP OF DEL RIO", "Map of Del Rio"),
        ("JUAN DE LA GARZA", "Juan de la Garza"),
        ("the ymca at texas a&m", "The YMCA at Texas A&M"),
    ] {
        assert_eq!(title_case(typed), cased);
    }
}

#[test]
fn a_slip_that_was_copied_is_still_found() {
    let mut counts = WordCounts::default();
    counts.add_text("Photograph of the courthouse", 40);
    counts.add_text("Photograph of the courthuose", 5);
    assert_eq!(counts.suspects()[0].likely, "courthouse");
}
