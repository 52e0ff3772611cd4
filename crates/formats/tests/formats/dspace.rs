//! DSpace's batch CSV, and the `dublin_core.xml` of its Simple Archives.

use catchword_formats::{ExportOptions, Format, Outgoing};

use crate::support::{export, outline, profile, read_as, texts, write_as};

#[test]
fn headings_for_one_field_keep_every_value_and_language() {
    let sheet = "id,dc.title,dc.title[],dc.title[en_US],dc.subject,dc.subject\n+,A,B,C,x,y||z\n";
    let records = read_as("tamu", sheet).fields();
    let titles: Vec<_> = records[0]
        .get("title")
        .iter()
        .map(|entry| (entry.text(), entry.lang.as_deref()))
        .collect();
    assert_eq!(titles, [("A", None), ("B", None), ("C", Some("en_US"))]);
    assert_eq!(texts(&records[0], "subject"), ["x", "y", "z"]);
    assert_eq!(
        read_as("tamu", write_as("tamu", Format::Dspace, &records).bytes).fields(),
        records
    );
}

#[test]
fn a_plus_marks_a_new_item_and_is_no_id() {
    let record = read_as("tamu", "id,dc.title\n+,Leaflet\n").record();
    assert_eq!(record.id, None);
    assert_eq!(record.source_id, None);
}

#[test]
fn a_numbered_id_is_told_apart_by_its_handle_prefix_and_a_uuid_needs_none() {
    let uuid = "00000000-0000-4000-8000-000000000001";
    for (id, expected) in [
        ("7", "dspace:1969.1:7".to_owned()),
        (uuid, format!("dspace::{uuid}")),
    ] {
        let sheet = format!("id,collection,dc.title\n{id},1969.1/42,Leaflet\n");
        assert_eq!(read_as("tamu", sheet).record().source_id, Some(expected));
    }
}

#[test]
fn an_item_goes_back_with_its_id_and_the_columns_that_the_profile_lacks() {
    let sheet = "id,collection,dc.title,local.box\n7,1969.1/42,Leaflet,3\n";
    let item = read_as("tamu", sheet).record();
    let record = Outgoing {
        source_id: item.source_id.as_deref(),
        ..Outgoing::new(profile("tamu"), &item.fields)
    };
    let export = export(Format::Dspace, &[record], ExportOptions::default());
    assert_eq!(export.text(), sheet);
    assert_eq!(export.notices.len(), 1);
    assert!(export.notices[0].contains("Register local.box in"));
}

#[test]
fn dcvalues_are_placed_by_schema_element_and_qualifier() {
    let xml = "<dublin_core>
        <dcvalue element='title' qualifier='none'>Leaflet</dcvalue>
        <dcvalue element='date' qualifier='issued'>1931</dcvalue>
        <dcvalue element='odd' qualifier='one'>Kept</dcvalue></dublin_core>";
    let mut fields = read_as("tamu", xml).record().fields;
    assert_eq!(fields.take("dc.odd.one")[0].text(), "Kept");
    assert_eq!(fields, outline("title = Leaflet\ndatePublished = 1931"));
}
