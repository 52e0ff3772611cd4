//! Each export as it is today, so that any change to one is seen and meant.
//!
//! A snapshot says what is written, not that it is right. After a change that you meant, run the
//! tests with `INSTA_UPDATE=always` and read the difference in `snapshots/`.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use catchword_formats::{Format, Outgoing, term_list};

use crate::samples::{CRAFTS_ADDRESS, crafts, full_and_brief, retired_guild, scan, with_scans};
use crate::support::{ExportResult, export, marc_lines, profile, unzipped};

/// Each filled cell on a line, after its row's number and its column's heading.
fn cell_lines(workbook: &[u8]) -> String {
    let mut workbook = Xlsx::new(Cursor::new(workbook)).unwrap();
    let sheet = workbook.worksheet_range("Records").unwrap();
    let mut lines = String::new();
    for (row, column, cell) in sheet.used_cells().filter(|(row, ..)| *row > 0) {
        lines.push_str(&format!("{row} {}: {cell:?}\n", sheet[(0, column)]));
    }
    lines
}

fn zip_lines(zip: &[u8]) -> String {
    unzipped(zip)
        .iter()
        .map(|(path, text)| format!("==> {path}\n{text}\n"))
        .collect()
}

fn readable(format: Format, export: &ExportResult) -> String {
    match format {
        Format::Xlsx => cell_lines(&export.bytes),
        Format::Marc => marc_lines(&export.bytes),
        Format::Saf | Format::ContentdmZip => zip_lines(&export.bytes),
        _ => export.text().replace('\u{FEFF}', "[byte-order mark]"),
    }
}

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

fn assert_exports_unchanged(profile_name: &str) {
    let profile = profile(profile_name);
    let [full, brief] = full_and_brief(profile_name);
    let files = [scan("front.tif")];
    let stored = Outgoing {
        id: Some("00000000-0000-7000-8000-000000000001"),
        revision: Some(3),
        files: &files,
        ..Outgoing::new(profile, &full)
    };
    let records = [stored, Outgoing::new(profile, &brief)];

    // A bag names Catchword's version, and its records are the `untl` export's.
    for format in Format::offered()
        .into_iter()
        .filter(|format| *format != Format::Bagit)
    {
        let export = export(format, &records, with_scans());
        let text = readable(format, &export);
        let notices = export.notices.join("\n");
        let name = format!("{profile_name}_as_{}", format.code());
        assert_snapshot(&name, &format!("{text}\nNotices:\n{notices}"));
    }
}

#[test]
fn exports_of_untl_records_are_unchanged() {
    assert_exports_unchanged("untl");
}

#[test]
fn exports_of_texas_a_and_m_records_are_unchanged() {
    assert_exports_unchanged("tamu");
}

#[test]
fn exports_of_ransom_center_records_are_unchanged() {
    assert_exports_unchanged("hrc");
}

#[test]
fn exports_of_terms_are_unchanged() {
    let mut terms = crafts();
    terms.push(retired_guild());

    let mut csv = Vec::new();
    term_list::write_csv(&mut csv, &terms, true).unwrap();
    assert_snapshot("terms_as_csv", &String::from_utf8(csv).unwrap());

    let mut triples = Vec::new();
    term_list::write_ntriples(&mut triples, &terms, CRAFTS_ADDRESS).unwrap();
    assert_snapshot("terms_as_ntriples", &String::from_utf8(triples).unwrap());

    let mut xml = Vec::new();
    term_list::write_rdfxml(&mut xml, terms.iter().cloned().map(Ok), CRAFTS_ADDRESS).unwrap();
    assert_snapshot("terms_as_rdfxml", &String::from_utf8(xml).unwrap());

    let mut json = String::new();
    for (term, order) in terms.iter().zip(1..) {
        // Parsed again into a sorted map, as other crates' features may change the order of keys.
        let members: std::collections::BTreeMap<String, serde_json::Value> =
            serde_json::from_value(term_list::unt_term(term, order, CRAFTS_ADDRESS)).unwrap();
        json.push_str(&serde_json::to_string(&members).unwrap());
        json.push('\n');
    }
    assert_snapshot("terms_as_unt_json", &json);
}
