//! Entries that are there twice.

use catchword_rules::Fields;

use crate::outcomes::{assert_none, finding_of};

fn is_safely_removed(profile: &str, line: &str) -> bool {
    let fields = Fields::from_outline(&format!("{line}\n{line}\nsubject.KWD = hay"));
    finding_of(profile, "duplicate-entry", &fields)
        .unwrap()
        .fix
        .unwrap()
        .safe
}

#[test]
fn two_people_or_parts_may_be_described_alike() {
    let table = [
        ("untl", "creator.aut = | name: Kim, J. | type: per"),
        ("untl", "contributor.edt = | name: Kim, J. | type: per"),
        ("untl", "publisher = | name: Smith & Son"),
        ("untl", "subject.named_person = Garza, Juan"),
        ("untl", "subject.namedAnimal = Star"),
        ("untl", "description.physical = 1 map"),
        ("untl", "alteration = | action: Cropped"),
        ("tamu", "creator = Kim, J."),
        ("tamu", "sponsor = Kim, J."),
        ("tamu", "extent = 1 map"),
        ("hrc", "creator = Unidentified"),
        ("hrc", "extent = 4 pages"),
        ("hrc", "dateSearch = 1890-1899"),
    ];
    let removed = table
        .iter()
        .filter(|(profile, line)| is_safely_removed(profile, line));
    assert_none(removed.map(|(profile, line)| format!("{profile}: {line}")));
}

#[test]
fn any_other_twin_is_safely_removed() {
    assert!(is_safely_removed("untl", "subject.KWD = barns"));
    assert!(is_safely_removed("tamu", "language = spa"));
    assert!(is_safely_removed("hrc", "format = Letters"));
}
