//! DSpace's xoai, DIM and Simple Archives.

use catchword_formats::Incoming;
use catchword_rules::Meaning;
use proptest::prelude::*;

use crate::properties::{any_damage, assert_damage_is_noticed, config};
use crate::support::{PROFILES, ReadResult, meant, read, read_as, texts, zip_of};

const XOAI: &str = include_str!("../../../../fuzz/seeds/xml/xoai.xml");
const DIM: &str = include_str!("../../../../fuzz/seeds/xml/dim.xml");

#[test]
fn xoai_and_dim_read_alike_bare_and_harvested() {
    for (xml, name) in [(XOAI, "DSpace's xoai"), (DIM, "DSpace's DIM")] {
        let harvested =
            format!("<OAI-PMH><record><header/><metadata>{xml}</metadata></record></OAI-PMH>");
        for file in [xml, &harvested] {
            let result = read(file);
            result.assert_notice(name);
            result.assert_is("title.officialtitle = Ferry\ncontributor.ths = | name: Lee, Dana\nnote.nonDisplay = Submitted by Tom Hale");
        }
    }
}

#[test]
fn the_log_of_a_deposit_is_public_in_no_profile() {
    for profile in PROFILES {
        let record = read_as(profile, DIM).record();
        assert!(!format!("{:?}", record.profile.public(&record.fields)).contains("Hale"));
    }
}

fn read_archive(profile: &str, contents: &str) -> ReadResult {
    let record = "<dublin_core><dcvalue element='title'>Ferry</dcvalue></dublin_core>";
    let degree = "<dublin_core schema='thesis'><dcvalue element='degree' qualifier='grantor'>Valley</dcvalue></dublin_core>";
    let files = [
        ("item/dublin_core.xml", record),
        ("item/metadata_thesis.xml", degree),
        ("item/contents", contents),
        ("item/handle", "1969.1/7\n"),
        ("item/collections", "1969.1/42\n"),
        ("item/a.pdf", "a"),
        ("item/b.pdf", "b"),
        ("item/license.txt", "c"),
    ];
    read_as(profile, zip_of(&files))
}

fn file_names(record: &Incoming) -> Vec<&str> {
    record.files.iter().map(|file| file.name.as_str()).collect()
}

#[test]
fn an_archived_item_has_all_its_metadata_and_its_files_in_the_listed_order() {
    let contents = "b.pdf\tdescription:Text\tpermissions:-r 'Anonymous'\r\na.pdf\nlicense.txt\tbundle:LICENSE\nlost.pdf";
    let result = read_archive("untl", contents);
    result.assert_notice("lists what is not in its folder (1 file).");
    let record = result.record();
    assert_eq!(file_names(&record), ["b.pdf", "a.pdf"]);
    assert_eq!(record.files[0].label, "Text");
    assert_eq!(record.source_id.as_deref(), Some("hdl:1969.1/7"));
    assert_eq!(texts(&record.fields, "degree"), ["Valley"]);
    assert_eq!(texts(&record.fields, "collection"), ["1969.1/42"]);
    assert_eq!(meant(&record, Meaning::Access), [""; 0]);
}

#[test]
fn a_restricted_file_closes_its_record_or_is_not_attached() {
    let contents = "a.pdf\nb.pdf\tbundle:ORIGINAL\tpermissions:-r 'Staff'";
    for profile in ["untl", "dc", "tamu"] {
        let record = read_archive(profile, contents).record();
        assert_eq!(file_names(&record), ["a.pdf", "b.pdf"]);
        assert!(meant(&record, Meaning::Access)[0].contains("restricted"));
    }
    let result = read_archive("hrc", contents);
    result.assert_notice("A restricted file is not attached");
    result.assert_notice("does not list is not attached (1 file).");
    assert_eq!(file_names(&result.record()), ["a.pdf"]);
}

#[test]
fn an_item_whose_metadata_closes_it_is_restricted_too() {
    let values = [
        "element='embargo' qualifier='terms'>2999-01-01",
        "element='rights'>info:eu-repo/semantics/closedAccess",
    ];
    for value in values {
        let record = format!("<dublin_core><dcvalue {value}</dcvalue></dublin_core>");
        let zip = zip_of(&[("dublin_core.xml", record.as_str()), ("a.pdf", "a")]);
        assert_eq!(meant(&read(&zip).record(), Meaning::Access), ["restricted"]);
        assert!(read_as("hrc", &zip).record().files.is_empty());
    }
}

#[test]
fn a_restricted_file_is_not_attached_to_a_record_in_another_form() {
    let files = [
        ("dublin_core.xml", "<dc><dc:title>Ferry</dc:title></dc>"),
        ("contents", "a.pdf\tpermissions:-r 'Staff'"),
        ("a.pdf", "a"),
    ];
    read(zip_of(&files)).assert_problem("the item has a restricted file");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(file in prop::sample::select(vec![XOAI, DIM]), damage in prop::collection::vec(any_damage(), 1..4)) {
        assert_damage_is_noticed(file, damage);
    }
}
