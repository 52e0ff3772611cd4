//! What holds for Dublin Core, MODS and MARC alike.

use std::collections::HashSet;

use catchword_formats::Format;

use crate::samples::THESIS;
use crate::support::{outline, read, texts, write_outline};

#[test]
fn the_core_of_a_record_comes_back_from_each_standard_as_codes() {
    let thesis = outline(THESIS);
    for format in [Format::Dc, Format::Mods, Format::Marcxml, Format::Marc] {
        let back = read(write_outline(format, THESIS).bytes).record().fields;
        for field in [
            "title",
            "date",
            "language",
            "description",
            "subject",
            "identifier",
        ] {
            let received: HashSet<_> = back.get(field).iter().collect();
            let sent: HashSet<_> = thesis.get(field).iter().collect();
            assert_eq!(received, sent, "{format:?}");
        }
        assert_eq!(texts(&back, "creator")[0], "Lee, Dana", "{format:?}");
    }
}

#[test]
fn a_records_ark_comes_back_from_each_standard() {
    for format in [Format::Dc, Format::Mods, Format::Marcxml, Format::Marc] {
        let export = write_outline(format, "meta.ark = ark:/99999/x1");
        assert_eq!(
            read(export.bytes).record().ark(),
            Some("ark:/99999/x1"),
            "{format:?}"
        );
    }
}
