//! What the guidelines call right passes every rule. What they call wrong is in `cases.rs`.

use crate::outcomes::assert_none;
use crate::setup::findings;

fn assert_all_pass(outlines: &[impl AsRef<str>]) {
    assert_all_pass_in("untl", outlines);
}

fn assert_all_pass_in(profile: &str, outlines: &[impl AsRef<str>]) {
    let mut wrong = Vec::new();
    for outline in outlines.iter().map(AsRef::as_ref) {
        for finding in findings(profile, outline) {
            wrong.push(format!("{outline}: {}", finding.message));
        }
    }
    assert_none(wrong);
}

/// An outline for each value of a list such as `right.txt`.
fn examples_in(list: &str) -> Vec<String> {
    let mut examples = Vec::new();
    for group in list.split("\n# ").skip(1) {
        let (outline, values) = group.split_once('\n').unwrap();
        let (before, after) = outline.rsplit_once('_').unwrap();
        examples.extend(
            values
                .lines()
                .map(|value| format!("{before}{value}{after}").replace(" ;; ", "\n")),
        );
    }
    examples
}

#[test]
fn no_right_example_is_flagged() {
    let examples = examples_in(include_str!("right.txt"));
    assert!(examples.len() > 300, "{}", examples.len());
    assert_all_pass(&examples);
}

#[test]
fn no_right_example_of_texas_am_is_flagged() {
    let examples = examples_in(include_str!("right-tamu.txt"));
    assert!(examples.len() > 100, "{}", examples.len());
    assert_all_pass_in("tamu", &examples);
}

#[test]
fn no_right_example_of_the_ransom_center_is_flagged() {
    let examples = examples_in(include_str!("right-hrc.txt"));
    assert!(examples.len() > 150, "{}", examples.len());
    assert_all_pass_in("hrc", &examples);
}

#[test]
fn every_value_of_a_repeatable_field_counts() {
    assert_all_pass(&[
        "meta.system = DC\nmeta.system = PTH\nsubject.KWD = cows\nsubject.UNTL-BS = Agriculture",
        "language = oth\nnote.nonDisplay = Private.\nnote.display = In Kutenai.",
    ]);
    let found = findings("untl", "language = eng\nlanguage = spa\nlanguage = xx");
    assert_eq!(found[0].index, Some(2));
}

#[test]
fn an_html_entity_is_one_fault_and_not_two() {
    let found = findings(
        "untl",
        "description.physical = 1 photograph : b&amp;w ; 3 x 5 in.",
    );
    assert!(
        found
            .iter()
            .map(|finding| finding.rule)
            .eq(["garbled-text"]),
        "{found:?}"
    );
}

#[test]
fn the_rulings_hold() {
    assert_all_pass(&[
        "degree.department = Physics\ndegree.department = Chemistry",
        "creator.aut = | name: Ullman Company | type: org\npublisher = | name: Ullman Company",
        "coverage.placeName = Fiji\ncoverage.placeBox = northlimit=-15; eastlimit=-178; \
         southlimit=-20; westlimit=177;",
        "relation = Ledger, ark:/67531/metapth38109",
    ]);
}
