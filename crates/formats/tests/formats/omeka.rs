//! Omeka's XML.

use proptest::prelude::*;

use crate::properties::{any_damage, assert_damage_is_noticed, config};
use crate::support::read_as;

const ITEMS: &str = include_str!("../../../../fuzz/seeds/xml/omeka.xml");

#[test]
fn an_item_is_read_with_its_type_tags_and_collection_and_no_file_is_fetched() {
    let result = read_as("dc", ITEMS);
    result.assert_notice("This is Omeka XML.");
    result.assert_notice("listed by address, and not fetched.");
    result.assert_is(
        "title = Ferry\ndate.created = 1911\ntype = StillImage\nformat.extent = 9 x 14 cm
         subject = tolls\ncollection = Rivers\nidentifier = omeka:12\nstaffNote = Not public in the system that it came from.
         rights.accessRights = Access restricted to those whom the former system allowed
         omeka:Donor = Hale\nomeka:file = https://example.org/files/a.jpg",
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(damage in prop::collection::vec(any_damage(), 1..4)) {
        assert_damage_is_noticed(ITEMS, damage);
    }
}
