//! CONTENTdm's tab-delimited files.

use catchword_formats::Format;

use crate::support::{assert_contains, outline, read, read_as, texts, write_as};

#[test]
fn semicolons_split_only_repeatable_fields_and_quotes_may_be_literal() {
    let raw = "Title\tSubject\tCreator\tCONTENTdm number\n\"Maps\": east; west\tMaps; \
               Roads\tWeeks, Edward, editor\t7\n";
    let resaved = raw.replace("\"Maps\": east; west", "\"\"\"Maps\"\": east; west\"");
    for sheet in [raw, &resaved] {
        let fields = read_as("hrc", sheet).record().fields;
        assert_eq!(texts(&fields, "title"), ["\"Maps\": east; west"]);
        assert_eq!(texts(&fields, "subject"), ["Maps", "Roads"]);
        assert_eq!(
            fields.get("creator"),
            outline("creator.edt = Weeks, Edward").get("creator")
        );
    }
}

#[test]
fn a_label_arrives_as_its_code() {
    read_as("hrc", "Title\tLanguage\nLetter\tFrench\n").assert_is("title = Letter\nlanguage = fre");
}

#[test]
fn the_date_of_contentdms_own_record_is_not_the_items() {
    let sheet = "Title\tDate created\tCONTENTdm number\nLetter\t2009-01-01\t7\n";
    assert_eq!(
        read_as("tamu", sheet).record().fields.get("dateCreated"),
        []
    );
}

#[test]
fn a_record_is_known_by_its_reference_url() {
    let sheet = "Title\tReference URL\tCONTENTdm number\nLetter\thttps://example.org/id/7\t7\n";
    assert_eq!(
        read(sheet).record().source_id.unwrap(),
        "https://example.org/id/7"
    );
}

#[test]
fn the_pages_that_run_up_to_a_cpd_row_are_its_items() {
    let sheet = "Title\tCONTENTdm file name\nA portrait\t1.jp2\nPage 1\t2.jp2\nBack\t3.jp2\n\
                 Diary\t4.cpd\nPage 9\t9.jp2\n";
    let result = read_as("hrc", sheet);
    result.assert_notice("Found 1 compound object.");
    let records = result.fields();
    let structure: Vec<_> = records
        .iter()
        .map(|fields| texts(fields, "compound"))
        .collect();
    assert_eq!(
        structure,
        [&[][..], &["4.cpd", "1"], &["4.cpd", "2"], &["4.cpd"], &[]]
    );
}

#[test]
fn a_gap_in_the_file_numbers_ends_a_compound_object() {
    let sheet = "Title\tCONTENTdm file name\nPage 1\t1.jp2\nPage 1\t3.jp2\nDiary\t4.cpd\n";
    let records = read_as("hrc", sheet).fields();
    assert_eq!(records[0].get("compound"), []);
    assert_eq!(texts(&records[1], "compound"), ["4.cpd", "1"]);
}

#[test]
fn an_export_names_the_values_that_contentdm_would_misread() {
    let record = outline("title = One\ttwo\nsubject = Proofs; galleys");
    let export = write_as("hrc", Format::Contentdm, &[record]);
    assert_contains(export.text(), "One two");
    assert_contains(&export.notices[0], "semicolons inside values of subject");
    assert_contains(&export.notices[0], "semicolons inside values of title");
}

#[test]
fn an_entry_with_its_own_label_has_its_own_column() {
    let record = outline(
        "title = Reading\nextent = 1 reel\nextent.duration = 12:05\n\
         rights.credit = Gift of the poet.\nidentifier.Hale Number = 31",
    );
    let export = write_as("hrc", Format::Contentdm, std::slice::from_ref(&record));
    let headings = export.text().lines().next().unwrap();
    for wanted in [
        "\tExtent\tDuration\t",
        "\tRights\tCredit\t",
        "\tIdentifier.Hale Number\t",
    ] {
        assert!(headings.contains(wanted), "{headings}");
    }
    let back = read_as("hrc", export.bytes).record().fields;
    for field in ["extent", "rights", "identifier"] {
        assert_eq!(back.get(field), record.get(field));
    }
}
