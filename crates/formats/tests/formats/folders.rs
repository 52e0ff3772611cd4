//! Folders and zips.

use catchword_formats::{Incoming, ReadOptions};
use tempfile::TempDir;

use crate::support::{options, outline, read, read_path, read_with, texts, zip_of};

const RECORD: &str = "<metadata><title>Ferry</title></metadata>";

fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

fn file_names(record: &Incoming) -> Vec<&str> {
    record.files.iter().map(|file| file.name.as_str()).collect()
}

fn attaching() -> ReadOptions {
    ReadOptions {
        attaches_neighbours: true,
        ..options("untl")
    }
}

#[test]
fn files_are_read_in_the_order_people_count_and_then_the_folders() {
    let folder = folder_of(&[
        ("a/1.csv", "title\nC"),
        ("box10.csv", "title\nB"),
        ("box9.csv", "title\nA"),
    ]);
    assert_eq!(
        read_path(folder.path(), &options("untl")).titles(),
        ["A", "B", "C"]
    );
}

#[test]
fn what_systems_leave_in_a_folder_is_passed_over_in_silence() {
    let names = [
        "a.xml",
        ".hidden.xml",
        "~lock.xml",
        "Thumbs.db",
        "__MACOSX/a.xml",
    ];
    let result = read(zip_of(&names.map(|name| (name, RECORD))));
    assert_eq!(result.notices, [""; 0]);
    assert_eq!(result.record().place, "file/a.xml, record 1 (line 1)");
}

#[test]
fn a_file_without_records_is_counted_and_a_damaged_one_is_named() {
    let result = read(zip_of(&[
        ("a.xml", "<metadata><ti"),
        ("b.xml", RECORD),
        ("note.txt", "Hello."),
    ]));
    assert_eq!(result.titles(), ["Ferry"]);
    result.assert_problem("file/a.xml, line 1: The XML is cut short");
    result.assert_notice("1 file held no records, such as file/note.txt.");
}

#[test]
fn scans_without_a_template_get_advice() {
    read(zip_of(&[("a.pdf", "%PDF-1.4")])).assert_problem("choose a template (--template)");
}

#[test]
fn with_a_template_a_scan_is_an_item_and_so_is_a_folder_of_scans() {
    let options = ReadOptions {
        template: Some(outline("language = eng")),
        ..options("tamu")
    };
    let scans = ["map.tif", "diary/p10.tif", "diary/p2.tif"].map(|name| (name, "scan"));
    let result = read_with(&options, zip_of(&scans));
    let files: Vec<_> = result.records.iter().map(file_names).collect();
    assert_eq!(files, [&["map.tif"][..], &["p2.tif", "p10.tif"]]);
    assert_eq!(result.records[0].place, "file, map");
    assert_eq!(
        texts(&result.records[1].fields, "filename"),
        ["p2.tif", "p10.tif"]
    );
    assert_eq!(texts(&result.records[1].fields, "language"), ["eng"]);
}

#[test]
fn everything_below_an_items_record_is_one_of_its_files() {
    let files = [
        ("item/metadata.xml", RECORD),
        ("item/a.csv", "title\nA"),
        ("item/ocr/a.txt", ""),
    ];
    assert_eq!(
        file_names(&read(zip_of(&files)).record()),
        ["a.csv", "a.txt"]
    );
}

#[test]
fn a_simple_archives_packaging_is_not_among_the_items_files() {
    let record = "<dublin_core><dcvalue element='title'>Ferry</dcvalue></dublin_core>";
    let files = [
        ("dublin_core.xml", record),
        ("contents", "a.tif\n"),
        ("a.tif", "scan"),
    ];
    assert_eq!(file_names(&read(zip_of(&files)).record()), ["a.tif"]);
}

#[test]
fn an_unpacked_file_lasts_as_long_as_its_record() {
    let record = read(zip_of(&[("metadata.xml", RECORD), ("a.tif", "scan")])).record();
    let path = record.files[0].path.clone();
    assert!(path.exists());
    drop(record);
    assert!(!path.exists());
}

#[test]
fn a_sheet_attaches_the_files_that_it_names_and_counts_those_that_are_missing() {
    let sheet = "title,filename\nMap,a.tif||b.tif||lost.tif\n";
    let result = read(zip_of(&[
        ("s.csv", sheet),
        ("a.tif", "scan"),
        ("objects/b.tif", "scan"),
    ]));
    result.assert_notice("Found 2 files to attach.");
    result.assert_notice("It names 1 file that did not come with it, such as “lost.tif”.");
    assert_eq!(file_names(&result.record()), ["a.tif", "b.tif"]);
}

#[test]
fn a_lone_sheet_attaches_its_neighbours_only_when_allowed() {
    let folder = folder_of(&[("s.csv", "title,file\nMap,a.tif\n"), ("a.tif", "scan")]);
    let sheet = folder.path().join("s.csv");
    assert_eq!(
        file_names(&read_path(&sheet, &attaching()).record()),
        ["a.tif"]
    );
    assert!(
        read_path(&sheet, &options("untl"))
            .record()
            .files
            .is_empty()
    );
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_lead_out_of_the_sheets_folder() {
    let folder = folder_of(&[("outside.tif", "scan"), ("in/s.csv", "")]);
    let outside = folder.path().join("outside.tif");
    std::os::unix::fs::symlink(&outside, folder.path().join("in/link.tif")).unwrap();
    let sheet = folder.path().join("in/s.csv");
    let names = format!(
        "../outside.tif||..\\outside.tif||link.tif||{}",
        outside.display()
    );
    std::fs::write(&sheet, format!("title,file\nMap,{names}\n")).unwrap();
    let result = read_path(&sheet, &attaching());
    result.assert_notice("It names 4 files that did not come with it");
    assert!(result.record().files.is_empty());
}

#[cfg(unix)]
#[test]
fn a_link_back_to_the_folder_is_not_followed() {
    let folder = folder_of(&[("a.xml", RECORD)]);
    std::os::unix::fs::symlink(folder.path(), folder.path().join("again")).unwrap();
    assert_eq!(
        read_path(folder.path(), &options("untl")).titles(),
        ["Ferry"]
    );
}

#[test]
fn a_zip_is_opened_inside_a_folder_but_not_inside_a_zip() {
    let inner = zip_of(&[("a.xml", RECORD)]);
    let folder = folder_of(&[]);
    std::fs::write(folder.path().join("inner.zip"), &inner).unwrap();
    assert_eq!(
        read_path(folder.path(), &options("untl")).titles(),
        ["Ferry"]
    );
    read(zip_of(&[("inner.zip", inner)])).assert_problem("A zip inside a zip is not opened.");
}

#[test]
fn a_zip_entry_whose_path_leads_out_is_not_unpacked() {
    let result = read(zip_of(&[
        ("../out.csv", "title\nOut"),
        ("in.csv", "title\nIn"),
    ]));
    assert_eq!(result.titles(), ["In"]);
}

#[test]
fn a_zip_that_is_cut_short_is_refused() {
    let zip = zip_of(&[("a.xml", RECORD)]);
    read(&zip[..zip.len() / 2]).assert_problem("The zip file is damaged or cut short");
}

#[test]
fn a_zip_may_unpack_to_the_limit_and_no_more() {
    let zip = zip_of(&[("a.xml", RECORD)]);
    let mut options = ReadOptions {
        unpacked_limit: RECORD.len() as u64,
        ..options("untl")
    };
    assert_eq!(read_with(&options, &zip).titles(), ["Ferry"]);
    options.unpacked_limit -= 1;
    read_with(&options, &zip).assert_problem("Unpacked, this is larger than the limit");
}
