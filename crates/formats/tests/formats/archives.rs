//! BagIt bags and DSpace's Simple Archives, which hold records with their files.

use catchword_formats::{Exporter, FileFacts, Format, Outgoing};
use catchword_rules::{Profile, Vocabularies};
use sha2::{Digest, Sha256};

use crate::samples::{THESIS, scan, with_scans};
use crate::support::{assert_contains, export, outline, read, unzipped};

fn thesis_with(files: &[FileFacts], format: Format) -> Vec<u8> {
    let fields = outline(THESIS);
    let record = Outgoing {
        files,
        ..Outgoing::new(Profile::untl(), &fields)
    };
    export(format, &[record], with_scans()).bytes
}

#[test]
fn a_bags_manifests_give_the_checksum_of_every_other_file() {
    let bag = unzipped(&thesis_with(&[scan("front.tif")], Format::Bagit));
    let manifests = [
        &bag["bag/manifest-sha256.txt"],
        &bag["bag/tagmanifest-sha256.txt"],
    ];
    let lines: Vec<&str> = manifests
        .iter()
        .flat_map(|manifest| manifest.lines())
        .collect();
    assert_eq!(lines.len(), bag.len() - 1);
    for line in lines {
        let (checksum, path) = line.split_once("  ").unwrap();
        assert_eq!(
            checksum,
            hex::encode(Sha256::digest(&bag[&format!("bag/{path}")])),
            "{path}"
        );
    }
}

#[test]
fn a_bag_counts_its_payloads_bytes_and_files() {
    let bag = unzipped(&thesis_with(&[scan("front.tif")], Format::Bagit));
    let bytes = bag["bag/data/item_000001/metadata.xml"].len() + 3;
    assert_contains(
        &bag["bag/bag-info.txt"],
        &format!("Payload-Oxum: {bytes}.2\n"),
    );
}

#[test]
fn a_bag_is_read_back_with_its_files() {
    let record = read(thesis_with(&[scan("front.tif")], Format::Bagit)).record();
    assert_eq!(record.fields, outline(THESIS));
    assert_eq!(
        std::fs::read_to_string(&record.files[0].path).unwrap(),
        "abc"
    );
}

#[test]
fn file_names_are_made_safe_and_distinct_on_any_system() {
    let files = ["a/b?.tif", "A_B_.TIF", " . ", "contents"].map(scan);
    let archive = unzipped(&thesis_with(&files, Format::Saf));
    let contents = archive["item_000001/contents"].lines();
    let names: Vec<&str> = contents
        .map(|line| line.split('\t').next().unwrap())
        .collect();
    assert_eq!(names, ["a_b_.tif", "2-A_B_.TIF", "file", "2-contents"]);
}

#[test]
fn a_stored_file_that_has_changed_stops_the_export() {
    let fields = outline(THESIS);
    let files = [FileFacts {
        sha256: "0".repeat(64),
        ..scan("front.tif")
    }];
    let record = Outgoing {
        files: &files,
        ..Outgoing::new(Profile::untl(), &fields)
    };
    let mut exporter = Exporter::new(Format::Bagit, std::io::sink(), with_scans()).unwrap();
    let error = exporter
        .write(&record, Vocabularies::shipped())
        .unwrap_err();
    assert_contains(
        &error.to_string(),
        "“front.tif” has changed since it was added",
    );
}
