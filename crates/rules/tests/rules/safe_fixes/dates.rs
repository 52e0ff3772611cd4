//! Dates that can be read in one way, and in several.

use catchword_rules::Fields;

use crate::outcomes::Outcome::{Flagged, Safe, Suggested};
use crate::outcomes::{assert_left_alone, assert_none, assert_outcomes, finding_of, outcome};
use crate::setup::record_of;

/// What is typed, and the readings that its message names. The first is the one suggested.
const DOUBTFUL: &[(&str, &[&str])] = &[
    ("1923-4", &["1923/1924", "1923-04"]),
    ("1887/8", &["1887/1888", "1887-08"]),
    ("1902-7", &["1902-07", "1902/1907"]),
    ("1909–10", &["1909/1910", "1909-10"]),
    ("1909-10.", &["1909/1910", "1909-10"]),
    ("1930–31", &["1930/1931"]),
    ("1899-00", &["1899/1900"]),
    ("[1923-4]", &["1923/1924", "1923-04"]),
    ("ca. 1923-4", &["1923~/1924~", "1923-04~"]),
    ("Nov. 1908-09", &["1908-11/1909", "1908-11-09"]),
    ("1908-09 Nov.", &["1908/1909-11", "1908-11-09"]),
    ("1910/11/12", &["1910-11-12", "1910/1912"]),
    ("1903-04 to 1907-08", &["1903-04/1907-08", "1903/1908"]),
    (
        "January 30, 1648/1649",
        &["1649-01-30", "1648-01-30", "1649-02-09"],
    ),
    ("30 Jan. 1648/9", &["1649-01-30", "1648-01-30"]),
    (
        "1699/1700 March 3",
        &["1700-03-03", "1699-03-03", "1700-03-14"],
    ),
    ("April 2/13, 1743", &["1743-04-13", "1743-04-02"]),
    ("April 2, 1743 O.S.", &["1743-04-02", "1743-04-13"]),
    ("1861-1899 (bulk 1870-1875)", &["1861/1899", "1870/1875"]),
    ("1861-1899, bulk 1870", &["1861/1899", "1870"]),
    ("1861-1865?", &["1861/1865?", "1861?/1865?"]),
    ("–1950", &["../1950", "-1950"]),
    ("1902 June 3-9", &["1902-06-03/1902-06-09"]),
    ("1902 June 30 - July 4", &["1902-06-30/1902-07-04"]),
    (
        "1871 or 1872 May 8",
        &["[1871-05-08,1872-05-08]", "[1871,1872-05-08]"],
    ),
    ("c1974", &["1974", "1974~"]),
    ("c1850", &["1850~", "1850 (1850)"]),
    ("12/31/99", &["1999-12-31", "1899-12-31"]),
    ("1800s", &["18XX", "180X"]),
    ("6/19/65", &["1965-06-19", "1865-06-19"]),
];

#[test]
fn a_doubtful_date_gets_a_suggestion_that_names_its_readings() {
    let mut wrong = Vec::new();
    for (typed, readings) in DOUBTFUL {
        let finding = finding_of("untl", "edtf", &record_of("date.creation", typed)).unwrap();
        let names_all = readings
            .iter()
            .all(|reading| finding.message.contains(reading));
        if !names_all || outcome(Some(&finding)) != Suggested(readings[0]) {
            wrong.push(format!(
                "{typed}: {:?}, {}",
                outcome(Some(&finding)),
                finding.message
            ));
        }
    }
    assert_none(wrong);
}

#[test]
fn a_profile_of_plain_dates_names_the_readings_too() {
    for (typed, readings) in DOUBTFUL {
        assert_left_alone("tamu", "dateCreated", &[typed]);
        let finding = finding_of("tamu", "plain-date", &record_of("dateCreated", typed)).unwrap();
        let names_all = readings
            .iter()
            .all(|reading| finding.message.contains(reading));
        assert!(names_all, "{}", finding.message);
    }
}

#[test]
fn no_part_of_a_date_is_dropped_in_bulk() {
    let table = [
        ("Monday, June 19, 1865", Suggested("1865-06-19")),
        ("June 1865-", Suggested("1865-06/..")),
        ("-June 1865", Suggested("../1865-06")),
        ("June 1865-1870", Suggested("1865-06/1870")),
        ("1865 - June 19", Suggested("1865-06-19")),
        ("1865.5", Suggested("1865-05")),
        ("1865-6/7", Suggested("1865-06-07")),
        ("-18650619", Suggested("../1865-06-19")),
        ("5/6/1865 - 7/8/1865", Flagged),
        ("5/6/65", Flagged),
    ];
    assert_outcomes("untl", "date.creation", "edtf", &table);
    assert_left_alone(
        "untl",
        "date.creation",
        &["-0500--0400", "{1909–10, 1920}", "June 1865.."],
    );
}

#[test]
fn a_date_with_one_reading_is_safely_respelled() {
    let table = [
        ("June 19th, 1865", Safe("1865-06-19")),
        ("19 Jun. 1865", Safe("1865-06-19")),
        ("19-Jun-1865", Safe("1865-06-19")),
        ("1865 June", Safe("1865-06")),
        ("1865-6-19", Safe("1865-06-19")),
        ("1905-6-7", Safe("1905-06-07")),
        ("19/6/1865", Safe("1865-06-19")),
        ("1861–1865.", Safe("1861/1865")),
        ("1864-1865", Safe("1864/1865")),
        ("1861 April-1865 May", Safe("1861-04/1865-05")),
        ("1861-04 - 1865-05", Safe("1861-04/1865-05")),
        ("{2001-03, 2004-05}", Safe("{2001-03,2004-05}")),
        ("-75000", Safe("Y-75000")),
    ];
    assert_outcomes("untl", "date.creation", "edtf", &table);
}

#[test]
fn old_start_and_end_dates_are_safely_joined_only_as_a_pair() {
    let table = [
        (
            "coverage.sDate = 1861\ncoverage.eDate = 1865",
            Safe("1861/1865"),
        ),
        ("coverage.sDate = 1861\ncoverage.eDate = 1861", Safe("1861")),
        (
            "coverage.sDate = 186X\ncoverage.eDate = 186X",
            Safe("186X/186X"),
        ),
        ("coverage.sDate = 1861", Suggested("1861/..")),
        ("coverage.eDate = 1865", Suggested("../1865")),
    ];
    for (outline, wanted) in table {
        let finding = finding_of("untl", "legacy-range", &Fields::from_outline(outline));
        assert_eq!(outcome(finding.as_ref()), wanted, "{outline}");
    }
}
