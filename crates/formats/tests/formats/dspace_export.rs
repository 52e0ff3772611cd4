//! What DSpace's batch import needs of our CSV, and its own items going back to it.

use catchword_formats::{ExportOptions, Exporter, Format, Outgoing};
use catchword_rules::{Entry, Fields, Term, Vocabularies, Vocabulary};

use crate::support::{
    PROFILES, assert_contains, export, options, outline, profile, read_as, read_with, unzipped,
    write_as,
};

const ID: &str = "5c1d0b6b-3a3e-4e0a-9a51-000000000007";
const HEADINGS: &str = "id,collection,dc.title[en_US],dc.contributor.author[],dc.subject.lcsh,\
    dc.date.issued,dc.language.iso,dc.description,dc.source";

fn item() -> String {
    format!(
        "{HEADINGS}\n{ID},10.5/7||10.5/2,Weirs,Roe::k1::600||Hale,Dams -- Ohio,1931,en,Torn.,\n"
    )
}

fn row_of(profile_name: &str, fields: Fields) -> String {
    let export = write_as(profile_name, Format::Dspace, &[fields]);
    export.text().to_owned()
}

pub(crate) fn replace_text(fields: &mut Fields, old: &str, new: &str) {
    for entry in fields.iter_mut().flat_map(|(_, entries)| entries) {
        if entry.text() == old {
            let part = entry.content.get(Some("name")).map(|_| "name");
            entry.content.set(part, new);
        }
    }
}

#[test]
fn an_unedited_item_goes_back_as_it_came_in_every_profile() {
    for name in PROFILES {
        let mut record = read_as(name, item()).record();
        // As an import does.
        record.keep_foreign_id();
        record.profile.derive(None, &mut record.fields);
        record
            .fields
            .push("meta", Entry::new(Some("ark"), "ark:/99999/x1"));
        assert_eq!(row_of(name, record.fields), item(), "{name}");
    }
}

#[test]
fn an_edited_value_stays_in_its_column_and_only_it_loses_its_authority_key() {
    for name in PROFILES {
        for (old, new, came_as) in [
            ("Hale", "Hall", "Hale"),
            ("Roe", "Rowe", "Roe::k1::600"),
            ("Torn.", "Mended.", "Torn."),
        ] {
            let mut fields = read_as(name, item()).record().fields;
            replace_text(&mut fields, old, new);
            assert_eq!(row_of(name, fields), item().replace(came_as, new), "{name}");
        }
    }
}

#[test]
fn a_removed_value_leaves_the_blank_cell_that_removes_it_from_dspace() {
    for name in PROFILES {
        let mut fields = read_as(name, item()).record().fields;
        fields.retain(|_, entry| entry.text() != "Torn.");
        assert_eq!(row_of(name, fields), item().replace("Torn.", ""), "{name}");
    }
}

#[test]
fn the_id_that_an_import_keeps_does_not_take_a_removed_identifiers_place() {
    let mut record = read_as("tamu", "id,dc.title,dc.identifier\n7,Weirs,old\n").record();
    record.keep_foreign_id();
    record.fields.retain(|_, entry| entry.text() != "old");
    assert_eq!(
        row_of("tamu", record.fields),
        "id,dc.title,dc.identifier\n7,Weirs,\n"
    );
}

#[test]
fn authors_keep_their_column_when_they_are_moved_or_added_to() {
    let mut fields = read_as("tamu", item()).record().fields;
    let mut authors = fields.take("creator");
    authors.reverse();
    authors.push(Entry::new(None, "Lee"));
    fields.set("creator", authors);
    let expected = item().replace("Roe::k1::600||Hale", "Hale||Roe::k1::600||Lee");
    assert_eq!(row_of("tamu", fields), expected);
}

#[test]
fn a_column_that_was_dropped_at_import_is_absent_so_that_dspace_keeps_it() {
    let mut options = options("tamu");
    options.map = vec![("dc.description".to_owned(), String::new())];
    let sheet = row_of("tamu", read_with(&options, item()).record().fields);
    assert_eq!(
        sheet,
        item().replace("dc.description,", "").replace("Torn.,", "")
    );
}

#[test]
fn a_column_that_would_blank_what_dspace_may_have_is_named() {
    let known = read_as("dc", item()).record().fields;
    let new = outline("title = Locks\npublisher = Hale\ncollection = 10.5/7");
    let export = write_as("dc", Format::Dspace, &[known, new]);
    assert_contains(
        &export.notices.join("\n"),
        "come with dc.publisher and dc.title,",
    );
}

#[test]
fn an_item_that_was_stored_without_its_columns_keeps_its_id_and_is_warned_of() {
    let fields = outline("title = Weirs");
    let record = Outgoing {
        source_id: Some("dspace:10.5:7"),
        ..Outgoing::new(profile("tamu"), &fields)
    };
    let export = export(Format::Dspace, &[record], ExportOptions::default());
    assert_eq!(export.text(), "id,dc.title\n7,Weirs\n");
    assert_contains(&export.notices[0], "columns that 1 item had");
}

#[test]
fn an_id_or_a_heading_that_dspace_cannot_read_is_not_sent() {
    let sheet = "id,collection,filename,BUNDLE:ORIGINAL,dc.title\nrow-a,10.5/7,a.pdf,a.pdf,Weirs\n";
    let export = write_as("tamu", Format::Dspace, &read_as("tamu", sheet).fields());
    assert_eq!(export.text(), "id,collection,dc.title\n+,10.5/7,Weirs\n");
    assert_contains(&export.notices[0], "BUNDLE:ORIGINAL and filename");
}

#[test]
fn separators_inside_a_value_are_parted_and_named() {
    let record = outline("title = std::map and a:::b\nsubject = x||y\nsubject = z|\nsubject = |w");
    let export = write_as("dc", Format::Dspace, &[record]);
    assert_contains(export.text(), "std: :map and a: : :b,x| |y||z| || |w\n");
    assert_contains(&export.notices[0], "“::” in dc.title");
    assert_contains(&export.notices[0], "“||” in dc.subject");
}

#[test]
fn a_collection_goes_as_the_handle_in_its_address_or_else_is_named() {
    let maps = Term {
        uri: "https://repository.example.org/handle/10.5/42".to_owned(),
        ..Term::new("MAPS", "Maps")
    };
    let mut vocabularies = Vocabularies::shipped().clone();
    let about = vocabularies.get("collections").unwrap().about.clone();
    vocabularies.insert(Vocabulary::new(about, vec![maps]));
    for (name, field) in [
        ("untl", "collection"),
        ("tamu", "collection"),
        ("hrc", "digitalCollection"),
    ] {
        let fields = outline(&format!(
            "{field} = MAPS\n{field} = 10.5/42\n{field} = LOCAL"
        ));
        for format in [Format::Dspace, Format::Saf] {
            let mut bytes = Vec::new();
            let mut exporter = Exporter::new(format, &mut bytes, ExportOptions::default()).unwrap();
            exporter
                .write(&Outgoing::new(profile(name), &fields), &vocabularies)
                .unwrap();
            let notices = exporter.finish().unwrap().notices(format);
            assert_contains(&notices.join("\n"), "there is none for LOCAL.");
            if format == Format::Saf {
                assert_eq!(unzipped(&bytes)["item_000001/collections"], "10.5/42\n");
            } else {
                let sheet = String::from_utf8(bytes).unwrap();
                assert_eq!(
                    sheet.lines().nth(1).unwrap().split(',').nth(1),
                    Some("10.5/42")
                );
            }
        }
    }
}

#[test]
fn only_a_profile_whose_guidelines_ask_for_it_needs_a_field_registered() {
    for name in PROFILES {
        let mut fields = Fields::default();
        for mapping in profile(name).mappings(catchword_rules::profile::Scheme::Dspace) {
            let selector = &mapping.selector;
            fields.push(&selector.field, Entry::new(selector.qualifier(), "x"));
        }
        profile(name).arrange(&mut fields);
        for format in [Format::Dspace, Format::Saf] {
            let notices = write_as(name, format, &[fields.clone()]).notices.join("\n");
            assert_eq!(notices.contains("Register "), name == "tamu", "{notices}");
        }
    }
}
