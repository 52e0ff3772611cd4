//! Each limit, just below and just above.

use catchword_formats::Format;
use catchword_rules::limits::{RECORD_ENTRIES, VALUE_BYTES};
use catchword_rules::{Entry, Fields};

use crate::{read, write};

fn notes(count: usize, bytes: usize) -> [Fields; 1] {
    let mut fields = Fields::default();
    fields.set("note", vec![Entry::new(Some("display"), "x".repeat(bytes)); count]);
    [fields]
}

#[test]
fn a_record_may_reach_each_limit_and_not_pass_it() {
    let limits = [
        (notes(1, VALUE_BYTES), notes(1, VALUE_BYTES + 1), "1 MB"),
        (notes(RECORD_ENTRIES, 1), notes(RECORD_ENTRIES + 1, 1), "10,000"),
        (notes(8, VALUE_BYTES - 100), notes(9, VALUE_BYTES - 100), "8 MB"),
    ];
    for (below, above, limit) in limits {
        for format in [Format::Untl, Format::UntlJson, Format::Csv] {
            assert!(read(write(format, &below)).fields() == below, "{limit} in {format:?}");
            let refused = read(write(format, &above));
            assert!(
                refused.records.is_empty() && refused.problems[0].contains(limit),
                "{:?}",
                refused.problems
            );
        }
    }
}

#[test]
fn xml_may_be_64_deep_and_declare_no_entities() {
    let nested = |depth: usize| {
        format!(
            "{}<metadata><title>T</title></metadata>{}",
            "<a>".repeat(depth - 2),
            "</a>".repeat(depth - 2)
        )
    };
    assert_eq!(read(nested(64)).fields().len(), 1);
    assert!(read(nested(65)).problems[0].contains("64"));
    let declaring = "<!DOCTYPE metadata [<!ENTITY a 'b'>]><metadata><title>&a;</title></metadata>";
    assert!(read(declaring).problems[0].contains("entit"));
}
