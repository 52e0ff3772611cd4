//! PREMIS, beyond what its snapshots show.

use catchword_formats::Format;

use crate::support::{assert_contains, write_as, write_outline};

#[test]
fn an_export_of_nothing_has_the_one_object_that_the_schema_wants() {
    let export = write_as("untl", Format::Premis, &[]);
    assert_eq!(export.text().matches("<object ").count(), 1);
}

#[test]
fn an_alteration_without_a_date_or_an_ark_is_still_an_event() {
    let export = write_outline(Format::Premis, "alteration = | action: Cropped");
    assert_contains(
        export.text(),
        "<eventIdentifierValue>record-1/alteration/1<",
    );
    assert_contains(export.text(), "<eventDateTime>unknown<");
    assert_eq!(export.notices, [""; 0]);
}
