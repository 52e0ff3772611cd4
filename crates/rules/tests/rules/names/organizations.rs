//! Organizations' and publishers' names, and the types of agents.

use catchword_rules::{Fields, Vocabularies};

use super::{ORGANIZATION, PERSON, PUBLISHER, assert_only, assert_pass};
use crate::outcomes::Outcome::{Flagged, Suggested};
use crate::setup::{findings, shipped};

#[test]
#[rustfmt::skip]
fn levels_run_downwards_with_periods() {
    assert_only("untl", ORGANIZATION, "organization-name", &[
        ("Texas, Department of Health", Suggested("Texas. Department of Health.")),
        ("Texas Department of Health", Suggested("Texas. Department of Health.")),
        ("Texas Highway Department", Suggested("Texas. Highway Department.")),
        ("Kansas City Fire Department", Flagged),
        ("Texas, Water Commission", Suggested("Texas. Water Commission.")),
        ("United States, Army, Corps of Engineers", Suggested("United States. Army. Corps of Engineers.")),
        ("Code Committee. Washington (State).", Suggested("Washington (State). Code Committee.")),
        ("U.S. Geological Survey", Suggested("Geological Survey (U.S.)")),
        ("Rice University Department of Art, Texas", Flagged),
        ("Texas -- Legislature -- Senate", Suggested("Texas. Legislature. Senate.")),
        ("Texas/Parks and Wildlife Department", Suggested("Texas. Parks and Wildlife Department.")),
        ("Dallas (Tex.), Police Department", Suggested("Dallas (Tex.). Police Department.")),
        ("Rice University: Fondren Library", Suggested("Rice University. Fondren Library.")),
        ("Rice University Department of History", Suggested("Rice University. Department of History.")),
        ("Department of History, Rice University", Suggested("Rice University. Department of History.")),
        ("Senate. Legislature. Texas.", Suggested("Texas. Legislature. Senate.")),
        ("Police Department. Dallas (Tex.).", Suggested("Dallas (Tex.). Police Department.")),
        ("U.S. Dept. of Health, Education, and Welfare, Office of Education", Suggested("United States. Dept. of Health, Education, and Welfare. Office of Education.")),
        ("U. S. Army. Signal Corps.", Suggested("United States. Army. Signal Corps.")),
        ("US Army Corps of Engineers", Suggested("United States. Army Corps of Engineers.")),
        ("United States Bureau of Mines", Suggested("United States. Bureau of Mines.")),
        ("United States Forest Service", Suggested("United States. Forest Service.")),
        ("National Park Service", Suggested("United States. National Park Service.")),
        ("Polk, R. L. & Co.", Suggested("R. L. Polk & Co.")),
        ("Polk (R. L.) & Co.", Suggested("R. L. Polk & Co.")),
        ("Bien, Julius, and Company", Suggested("Julius Bien and Company")),
        ("Jones, Ben C., Printing Company", Suggested("Ben C. Jones Printing Company")),
        ("Department of Agriculture", Flagged),
        ("Ministry of the Environment", Flagged),
        ("Legislature. Senate.", Flagged),
        ("Police Department", Flagged),
        ("Dallas Police Department", Flagged),
    ]);
}

#[test]
#[rustfmt::skip]
fn other_marks_and_words_are_no_hierarchy() {
    assert_pass("untl", ORGANIZATION, &[
        "Texas Historical Commission. Conservation Laboratory.", "Dr. Pepper", "General Mills",
        "Texas Higher Education Coordinating Board. University Programs.",
        "University of Wisconsin--Madison", "University of California, Los Angeles",
        "Colorado School of Mines", "Baylor College of Medicine", "College of the Mainland",
        "College of William and Mary", "Library of Congress",
        "Texas Congress of Parents and Teachers", "U.S. Steel",
        "U.S. Nuclear Regulatory Commission", "Sears, Roebuck and Company", "Crosby, Lewis & Co.",
        "Smith, Jones Law Office", "Little, Brown", "Acme, Inc.", "J.B. Lippincott Company",
        "St. Louis Public Library", "Missouri, Kansas and Texas Railway",
        "United States. Department of Health, Education, and Welfare.", "Office of Charles Eames",
        "Bureau of National Affairs", "United States Postal Service", "Texas Historical Commission",
        "Office of Education (U.S.)", "UNESCO", "KXAS-TV (Television station : Fort Worth, Tex.)",
        "WBAP", "AT&T", "3M", "NASA Glenn Research Center",
        "Young Men's Christian Association (Dallas, Tex.)", "John Deere", "Southwest Conference",
        "Richmond, Virginia", "Dallas/Fort Worth International Airport",
        "United States. Army. Corps, IV.", "Texas A & M University. Libraries",
    ]);
}

#[test]
#[rustfmt::skip]
fn acronyms_are_written_out() {
    assert_only("untl", ORGANIZATION, "name-acronym", &[
        ("TxDOT", Suggested("Texas. Department of Transportation.")),
        ("U.S.D.A.", Suggested("United States. Department of Agriculture.")),
        ("UNT Libraries", Suggested("University of North Texas Libraries")),
        ("New York University (NYU)", Suggested("New York University")),
        ("MAIRS", Flagged),
        ("United States. EPA.", Flagged),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_publishers_name_holds_nothing_else() {
    assert_only("untl", PUBLISHER, "publisher-name", &[
        ("Rylander, Roberta W., Jr.", Suggested("Roberta W. Rylander, Jr.")),
        ("Prairie Press, 1923", Suggested("Prairie Press")),
        ("J. J. Stoner [1881]", Suggested("J. J. Stoner")),
        ("Austin, Texas : Prairie Press, c1923.", Suggested("Prairie Press")),
        ("Austin: Prairie Press", Suggested("Prairie Press")),
        ("Prairie Press, Waco, Texas", Suggested("Prairie Press")),
        ("Prairie Press, Chicago", Suggested("Prairie Press")),
        ("Printed by Prairie Press", Suggested("Prairie Press")),
        ("Austin : Waco : Prairie Press, 1923", Suggested("Austin : Waco : Prairie Press")),
        ("Prairie Press]", Flagged),
    ]);
}

#[test]
#[rustfmt::skip]
fn publishers_with_commas_and_numbers_pass() {
    assert_pass("untl", PUBLISHER, &[
        "Harcourt, Brace", "Farrar, Straus and Giroux", "Studio 1900", "Art 2",
        "Topps Chewing Gum, Inc.", "University of Texas, Austin", "Twain, Mark, 1835-1910",
        "Abbey Press (Ely, England)", "xeno-canto", "The Reporter", "MIT Press", "Franklin Watts",
    ]);
}

#[test]
#[rustfmt::skip]
fn a_body_is_not_personal() {
    assert_only("untl", PERSON, "agent-type", &[
        ("Blair & Rives", Suggested("org")),
        ("R. L. Polk & Co.", Suggested("org")),
        ("Mears Photography", Suggested("org")),
        ("The Maurers", Suggested("org")),
        ("First Baptist Church", Suggested("org")),
        ("Houston Post", Suggested("org")),
        ("NASA", Suggested("org")),
        ("Conference on Tides", Suggested("event")),
        ("Pan-American Exposition (1901 : Buffalo, N.Y.)", Suggested("event")),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_person_is_no_organization() {
    assert_only("untl", ORGANIZATION, "agent-type", &[
        ("Whitfield, Ada Marie", Suggested("per")),
        ("Dr. Ada Whitfield", Suggested("per")),
        ("Okonjo, T. K.", Suggested("per")),
        ("Okonjo, Thandiwe, 1901-1980", Suggested("per")),
        ("Symposium on Tides", Suggested("event")),
    ]);
}

#[test]
fn a_place_in_the_name_never_replaces_a_location() {
    let found = findings(
        "untl",
        "publisher = | name: Austin : Prairie Press | location: Waco, Texas",
    );
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].fix, None);
}

#[test]
fn a_fix_says_which_of_role_and_type_it_sets() {
    let table = [
        (
            "creator = | name: Reed, Ann",
            "Set the role to “Creator” and the type to “Personal”",
        ),
        (
            "creator.aut = | name: Reed, Ann",
            "Set the type to “Personal”",
        ),
        (
            "creator = | name: Reed, Ann | type: per",
            "Set the role to “Creator”",
        ),
    ];
    for (outline, wording) in table {
        let fields = Fields::from_outline(outline);
        let finding = &findings("untl", outline)[0];
        let described = finding.describe_fix(shipped("untl"), Vocabularies::shipped(), &fields);
        assert_eq!(described.as_deref(), Some(wording));
    }
}
