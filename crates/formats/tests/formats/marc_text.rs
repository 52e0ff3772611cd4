//! MarcEdit's text form of MARC.

use proptest::prelude::*;

use crate::properties::{any_damage, assert_damage_is_noticed, config};
use crate::support::{read, read_as, texts};

const TEXT: &str = include_str!("../../../../fuzz/seeds/marc/text.mrk");

#[test]
fn records_are_read_with_their_blanks_mnemonics_and_wrapped_lines() {
    let result = read_as("dc", TEXT.replace('\n', "\r\n"));
    assert_eq!(result.titles(), ["The $5 ferry at Łódź", "Ford"]);
    assert_eq!(result.records[1].place, "file, record 2 (line 8)");
    result.assert_notice("This is MarcEdit's text form.");
    let fields = &result.fields()[0];
    assert_eq!(texts(fields, "creator"), ["Peña, Luis"]);
    assert_eq!(texts(fields, "language"), ["spa"]);
    assert_eq!(texts(fields, "note"), ["Scale {varies} by sheet."]);
}

#[test]
fn an_unknown_mnemonic_stays_and_is_counted() {
    let result = read("=LDR  00000nam\n=245  00$aA {wave} {U+65E5}");
    assert_eq!(result.titles(), ["A {wave} 日"]);
    result.assert_notice("stays as it is written (1 mnemonic)");
}

#[test]
fn a_field_without_subfields_costs_only_its_record() {
    let result = read(format!("=LDR  00000nam\n=245  00Ferry\n\n{TEXT}"));
    assert_eq!(result.records.len(), 2);
    result.assert_problem("record 1 (line 1): Its field 245 has text before the first subfield.");
}

#[test]
fn an_endless_record_is_refused() {
    let line = format!("=500  \\\\$a{}\n", "x".repeat(100_000));
    read(format!("=LDR  00000nam\n{}", line.repeat(90))).assert_problem("8 MB");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(damage in prop::collection::vec(any_damage(), 1..4)) {
        assert_damage_is_noticed(TEXT, damage);
    }
}

#[test]
fn marcedit_text_reads_alike_with_any_line_ending() {
    let lines = [
        "=LDR  00000nam  2200000 a 4500",
        "=245  00$aFord at ",
        " noon",
        "=500  \\\\$aTorn",
    ];
    for ending in ["\n", "\r\n", "\r"] {
        assert_eq!(read(lines.join(ending)).titles(), ["Ford at noon"]);
    }
}
