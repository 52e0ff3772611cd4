//! CONTENTdm's XML export.

use catchword_rules::Meaning;
use proptest::prelude::*;

use crate::properties::{any_damage, assert_damage_is_noticed, config};
use crate::support::{meant, outline, read, read_as, texts};

const EXPORT: &str = include_str!("../../../../fuzz/seeds/xml/contentdm.xml");

#[test]
fn a_compound_object_is_followed_by_its_pages() {
    let result = read_as("dc", EXPORT);
    result.assert_notice("This is CONTENTdm XML.");
    assert_eq!(result.titles(), ["Ferry log", "Cover", "Page 1", "Ford"]);
    let records = result.fields();
    let object =
        "title = Ferry log\nsubject = ferries\nsubject = tolls\ncontentdm:unmapped = Shelf 2
        link.isShownAt = https://example.org/cdm/7\ncompound.key = https://example.org/cdm/7";
    assert_eq!(records[0], outline(object));
    let page = "title = Page 1\ndate = 1911\ncontentdm:nodetitle = May\ncontentdm:pagetext = Rain.
        compound.partOf = https://example.org/cdm/7\ncompound.position = 2";
    assert_eq!(records[2], outline(page));
}

#[test]
fn without_compound_objects_a_page_names_its_whole() {
    assert_eq!(texts(&read(EXPORT).fields()[1], "relation"), ["Ferry log"]);
}

#[test]
fn an_item_with_limited_access_stays_restricted() {
    assert_eq!(
        meant(&read(EXPORT).records[3], Meaning::Access),
        ["restricted"]
    );
}

#[test]
fn each_record_is_handed_over_before_the_next_is_read() {
    let result = read(&EXPORT[..EXPORT.len() - 30]);
    assert_eq!(result.records.len(), 3);
    result.assert_problem("cut short");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(damage in prop::collection::vec(any_damage(), 1..4)) {
        assert_damage_is_noticed(EXPORT, damage);
    }
}
