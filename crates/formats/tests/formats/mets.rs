//! METS.

use proptest::prelude::*;

use crate::properties::{any_damage, assert_damage_is_noticed, config};
use crate::support::{read, read_as, texts};

const BOOK: &str = include_str!("../../../../fuzz/seeds/xml/mets.xml");

#[test]
fn the_whole_item_is_the_one_record_with_the_imprint_of_the_original() {
    let result = read_as("dc", BOOK);
    result.assert_notice("This is METS.");
    result.assert_notice("not read (1 further descriptive section).");
    let fields = result.record().fields;
    assert_eq!(texts(&fields, "title"), ["Ferries"]);
    assert_eq!(texts(&fields, "publisher"), ["Hale"]);
    assert_eq!(texts(&fields, "date"), ["1911"]);
    assert_eq!(texts(&fields, "otherDate"), ["2020"]);
}

#[test]
fn a_list_of_files_may_be_longer_than_a_record() {
    let files = "<file a='' b='' c='' d='' e='' f='' g='' h='' i=''/>".repeat(21_000);
    assert_eq!(
        read(BOOK.replace("<fileGrp>", &format!("<fileGrp>{files}"))).titles(),
        ["Ferries"]
    );
}

#[test]
fn a_description_elsewhere_is_not_fetched() {
    read("<mets><dmdSec><mdRef xlink:href='mods.xml'/></dmdSec></mets>")
        .assert_problem("is not fetched");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(damage in prop::collection::vec(any_damage(), 1..4)) {
        assert_damage_is_noticed(BOOK, damage);
    }
}
