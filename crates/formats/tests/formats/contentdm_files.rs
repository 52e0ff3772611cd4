//! The file names in an export for CONTENTdm, and the zip that has the files.

use catchword_formats::{Format, Outgoing};

use crate::samples::{scan, with_scans};
use crate::support::{
    ExportResult, assert_contains, export, outline, profile, read_as, unzipped, write_as,
};

fn export_with(format: Format, names: &[&[&str]]) -> ExportResult {
    let fields = outline("title = Letter\nShelf: box = 3");
    let files: Vec<Vec<_>> = names
        .iter()
        .map(|names| names.iter().copied().map(scan).collect())
        .collect();
    let records: Vec<_> = files
        .iter()
        .map(|files| Outgoing {
            files,
            ..Outgoing::new(profile("hrc"), &fields)
        })
        .collect();
    export(format, &records, with_scans())
}

fn last_column(sheet: &str) -> Vec<&str> {
    sheet
        .lines()
        .map(|row| row.rsplit('\t').next().unwrap())
        .collect()
}

#[test]
fn the_last_column_has_names_that_are_safe_and_unique_in_any_case() {
    let export = export_with(
        Format::Contentdm,
        &[
            &["a.tif"],
            &["2-a.tif"],
            &["A.TIF"],
            &[],
            &["b?.tif", "c.tif"],
        ],
    );
    assert_eq!(
        last_column(export.text()),
        [
            "Object File Name",
            "a.tif",
            "2-a.tif",
            "2-2-A.TIF",
            "",
            "b_.tif"
        ]
    );
    assert_contains(&export.notices[0], "file names that repeat");
    assert_contains(&export.notices[0], "the files after a record's first");
}

#[test]
fn a_record_without_stored_files_gives_the_name_that_it_has() {
    let export = write_as(
        "dc",
        Format::Contentdm,
        &[outline("filename = scans/7.jpg")],
    );
    assert_eq!(last_column(export.text())[1], "7.jpg");
    let came = read_as(
        "hrc",
        "Title\tCONTENTdm file path\nLetter\t/maps/image/8.jp2\n",
    )
    .fields();
    assert_eq!(
        last_column(write_as("hrc", Format::Contentdm, &came).text())[1],
        "8.jp2"
    );
}

#[test]
fn the_column_adds_no_field_when_it_is_read_back() {
    let export = export_with(Format::Contentdm, &[&["a.tif"]]);
    read_as("hrc", export.bytes).assert_is("title = Letter\nShelf: box = 3");
}

#[test]
fn each_sheet_in_the_zip_names_just_the_files_in_its_folder() {
    let export = export_with(
        Format::ContentdmZip,
        &[&["a.tif"], &["A.tif"], &[], &["a.tif", "b.tif"]],
    );
    let zip = unzipped(&export.bytes);
    assert_eq!(
        Vec::from_iter(zip.keys()),
        [
            "files/a.tif",
            "files/2-A.tif",
            "compound/object_000004/scans/3-a.tif",
            "compound/object_000004/scans/b.tif",
            "compound/object_000004/object_000004.txt",
            "items.txt",
            "metadata-only.txt",
        ]
    );
    assert_eq!(last_column(&zip["items.txt"])[1..], ["a.tif", "2-A.tif"]);
    assert_contains(&zip["items.txt"], "Shelf_ box\tObject File Name\r\n");
    assert_eq!(last_column(&zip["metadata-only.txt"])[1..], [""]);
    let object = &zip["compound/object_000004/object_000004.txt"];
    assert_eq!(last_column(object)[1..], ["", "3-a.tif", "b.tif"]);
    assert!(object.lines().last().unwrap().starts_with("Front\t"));
}

#[test]
fn the_zips_items_are_read_back_with_their_files() {
    let export = export_with(Format::ContentdmZip, &[&["a.tif"]]);
    assert_eq!(read_as("hrc", export.bytes).record().files[0].name, "a.tif");
}
