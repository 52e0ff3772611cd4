//! Each limit, just below and just above.

use catchword_formats::Format;
use catchword_rules::limits::{RECORD_BYTES, RECORD_ENTRIES, RECORD_PIECES, VALUE_BYTES};
use catchword_rules::{Entry, Fields};

use crate::support::{read, write};

fn notes(count: usize, bytes: usize) -> [Fields; 1] {
    let mut fields = Fields::default();
    fields.set(
        "note",
        vec![Entry::new(Some("display"), "x".repeat(bytes)); count],
    );
    [fields]
}

#[test]
fn a_record_may_reach_each_limit_and_not_pass_it() {
    let limits = [
        (notes(1, VALUE_BYTES), notes(1, VALUE_BYTES + 1), "1 MB"),
        (
            notes(RECORD_ENTRIES, 1),
            notes(RECORD_ENTRIES + 1, 1),
            "10,000",
        ),
        (
            notes(8, VALUE_BYTES - 100),
            notes(9, VALUE_BYTES - 100),
            "8 MB",
        ),
    ];
    for (below, above, limit) in limits {
        for format in [Format::Untl, Format::UntlJson, Format::Csv] {
            assert!(
                read(write(format, &below)).fields() == below,
                "{limit} in {format:?}"
            );
            let refused = read(write(format, &above));
            assert!(refused.records.is_empty());
            refused.assert_problem(limit);
        }
    }
}

/// A record whose title is `depth` levels down.
fn nested(depth: usize) -> String {
    let opening = "<a>".repeat(depth - 2);
    let closing = "</a>".repeat(depth - 2);
    format!("{opening}<metadata><title>T</title></metadata>{closing}")
}

fn with_attributes(count: usize) -> String {
    let attributes: String = (0..count).map(|number| format!(" a{number}=''")).collect();
    format!("<metadata><title{attributes}>T</title></metadata>")
}

#[test]
fn xml_may_be_64_deep() {
    assert_eq!(read(nested(64)).titles(), ["T"]);
    read(nested(65)).assert_problem("deeper than the limit of 64 levels");
}

#[test]
fn an_element_may_have_200_attributes() {
    assert_eq!(read(with_attributes(200)).titles(), ["T"]);
    read(with_attributes(201)).assert_problem("past the limit of 200");
}

#[test]
fn xml_may_declare_no_entities() {
    read("<!DOCTYPE metadata [<!ENTITY a 'b'>]><metadata><title>&a;</title></metadata>")
        .assert_problem("The XML declares entities");
}

#[test]
fn empty_elements_and_values_count_against_a_record_too() {
    let elements = format!("<metadata>{}</metadata>", "<a/>".repeat(RECORD_PIECES));
    read(elements).assert_problem("more entries than the limit");
    let values = format!("title,subject\nT,{}\n", "||".repeat(RECORD_PIECES + 1));
    read(values).assert_problem("more entries than the limit");
}

#[test]
fn a_row_may_have_50_000_columns() {
    assert_eq!(
        read(format!("title,date\nT{}\n", ",".repeat(49_999))).titles(),
        ["T"]
    );
    read(format!("title,date\nT{}\n", ",".repeat(50_000)))
        .assert_problem("Row 2 has more columns than the limit of 50,000.");
}

#[test]
fn a_row_too_long_for_any_record_ends_the_sheet_unread() {
    let sheet = format!(
        "title,date\nA,1911\n\"{}",
        "x".repeat(3 * RECORD_BYTES + 100_000)
    );
    let result = read(sheet);
    assert_eq!(result.titles(), ["A"]);
    result.assert_problem("Row 3 cannot be read: it is larger than a record's limit of 8 MB.");
}
