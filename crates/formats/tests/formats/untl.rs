//! UNTL XML.

use catchword_formats::Format;

use crate::samples::full_and_brief;
use crate::support::{assert_contains, read, read_as, texts, write_as, write_outline};

#[test]
fn a_record_of_any_profile_comes_back_whole() {
    for profile_name in ["untl", "tamu", "hrc"] {
        let records = full_and_brief(profile_name);
        let result = read(write_as(profile_name, Format::Untl, &records).bytes);
        assert_eq!(result.records[0].profile.name, profile_name);
        assert_eq!(result.fields(), records);
    }
}

#[test]
fn a_control_character_travels_in_an_instruction() {
    let record = "title.officialtitle = a\u{1}b?>";
    let export = write_outline(Format::Untl, record);
    assert_contains(&export.notices[0], "UNTL XML could not carry all of title.");
    read(export.bytes).assert_is(record);
}

#[test]
fn a_damaged_instruction_rejects_its_record() {
    read("<metadata><title>A</title><?catchword {oops ?></metadata>")
        .assert_problem("Its <?catchword?> instruction is damaged");
}

#[test]
fn a_part_that_is_given_twice_keeps_both_texts() {
    read("<metadata><creator><name>Lee</name><info>A</info><info>B</info></creator></metadata>")
        .assert_is("creator = | name: Lee | info: A; B");
}

#[test]
fn another_profile_gets_the_elements_by_its_mappings() {
    let xml = "<metadata><title qualifier='officialtitle'>Ferry</title>
        <date qualifier='creation'>1911</date></metadata>";
    assert_eq!(
        texts(&read_as("tamu", xml).record().fields, "dateCreated"),
        ["1911"]
    );
}

#[test]
fn one_record_is_the_root_and_several_have_a_wrapper() {
    let records = full_and_brief("untl");
    for (count, root) in [(0, "<records>"), (1, "<metadata>"), (2, "<records>")] {
        let export = write_as("untl", Format::Untl, &records[..count]);
        assert_eq!(export.text().lines().nth(1), Some(root));
        assert_eq!(read(export.bytes).fields().len(), count);
    }
}

#[test]
fn an_empty_record_has_the_one_element_that_the_schema_wants() {
    assert_contains(write_outline(Format::Untl, "").text(), "<title></title>");
}
