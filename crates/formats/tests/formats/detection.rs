//! Telling what a file is, and handing over what it holds.

use std::ops::ControlFlow;

use catchword_formats::{Format, Input, Outgoing, ReadEvent, read_batches, round_trip};
use catchword_rules::Profile;

use crate::samples::THESIS;
use crate::support::{assert_contains, file_of, options, outline, read, read_path, write, zip_of};

#[test]
fn each_format_is_told_from_its_content() {
    use Format::*;
    for format in [
        Untl, UntlJson, Csv, Tsv, Xlsx, Dc, Mods, Marcxml, Marc, Dspace,
    ] {
        assert_eq!(
            read(write(format, &[outline(THESIS)])).sources[0].format,
            format
        );
    }
}

#[test]
fn a_wrong_kind_of_file_gets_one_message_that_says_what_it_is() {
    let document = zip_of(&[("[Content_Types].xml", "<Types/>")]);
    let files: [(&[u8], &str); 10] = [
        (
            b"\xD0\xCF\x11\xE0",
            "an old or password-protected Office file",
        ),
        (b"%PDF-1.4\n\x00\x01", "This is a PDF file"),
        (b"\x89PNG\r\n\x1a\n\0\0", "This is a PNG file (image/png)"),
        (b"\x01\x02\x03\x04\x05", "a binary file of no known kind"),
        (b"", "The file is empty."),
        (b"<html><p>Hello</p></html>", "This is a web page"),
        (b"<html><p>Hello<br></html>", "This is a web page"),
        (
            b"Dear all,\nhello.\n",
            "no row of column headings such as “title”",
        ),
        (
            b"--\n-- PostgreSQL database dump\n",
            "This is a database dump",
        ),
        (&document, "an office document, but not an Excel workbook"),
    ];
    for (bytes, what) in files {
        let result = read(bytes);
        assert!(result.records.is_empty());
        result.assert_problem(what);
        result.assert_problem("Catchword reads UNTL");
    }
}

#[test]
fn a_heading_that_starts_like_a_bitmap_is_still_text() {
    assert_eq!(read("BMI,title\n22,Chart\n").titles(), ["Chart"]);
}

#[test]
fn a_missing_file_is_said_to_be_missing() {
    let folder = tempfile::tempdir().unwrap();
    let result = read_path(&folder.path().join("absent.csv"), &options("untl"));
    assert_eq!(result.problems, ["file: There is no such file or folder."]);
}

#[test]
fn every_reader_stops_when_the_caller_has_had_enough() {
    let records = [outline(THESIS), outline(THESIS)];
    let formats = [
        Format::Untl,
        Format::UntlJson,
        Format::Csv,
        Format::Marc,
        Format::Bagit,
    ];
    let mut files = Vec::from(formats.map(|format| file_of(write(format, &records))));
    files.push(file_of("[{}, {}]"));
    for (index, file) in files.iter().enumerate() {
        let mut is_stopped = false;
        catchword_formats::read(file.path(), "file", &options("untl"), |event| {
            assert!(!is_stopped, "file {index} went on with {event:?}");
            is_stopped = matches!(event, ReadEvent::Record(_));
            if is_stopped {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        assert!(is_stopped, "file {index}");
    }
}

/// The length of each batch from reading the sheet twice, taking at most `wanted` batches.
fn batch_lengths(sheet: &str, most_events: usize, wanted: usize) -> Vec<usize> {
    let file = file_of(sheet);
    let inputs = vec![Input::from(file.path().to_owned()); 2];
    let mut lengths = Vec::new();
    read_batches(inputs, &options("untl"), most_events, |batch| {
        lengths.push(batch.len());
        lengths.len() < wanted
    });
    lengths
}

#[test]
fn batches_run_on_from_one_input_to_the_next_until_refused() {
    assert_eq!(batch_lengths("title\nA\nB\nC\n", 3, usize::MAX), [3, 3, 2]);
    assert_eq!(batch_lengths("title\nA\nB\nC\n", 3, 1), [3]);
}

#[test]
fn a_batch_of_huge_records_is_cut_short() {
    let sheet = format!("title\n{}", format!("{}\n", "x".repeat(900_000)).repeat(3));
    assert_eq!(batch_lengths(&sheet, 100, usize::MAX), [7, 1]);
}

#[test]
fn a_round_trip_gives_nothing_for_a_format_that_cannot_be_read() {
    let fields = outline(THESIS);
    let record = Outgoing::new(Profile::untl(), &fields);
    let from_csv = round_trip(Format::Csv, &record, &options("untl")).unwrap();
    assert_eq!(from_csv.unwrap().fields, fields);
    assert!(
        round_trip(Format::Premis, &record, &options("untl"))
            .unwrap()
            .is_none()
    );
}

#[test]
fn a_format_is_named_by_its_code_in_any_case() {
    for format in Format::ALL {
        assert_eq!(format.code().to_uppercase().parse(), Ok(format));
    }
    let refusal = "pdf".parse::<Format>().unwrap_err();
    assert_contains(&refusal, "“pdf” is not a format. Use one of: csv, xlsx,");
}

#[test]
fn a_format_that_is_not_read_is_named_with_what_to_do() {
    let word = zip_of(&[
        ("[Content_Types].xml", "<Types/>"),
        ("word/document.xml", "<w/>"),
    ]);
    let files: [(&[u8], &str); 7] = [
        (
            b"<alto><Description><a>pixel</a></Description></alto>",
            "This is ALTO",
        ),
        (
            b"<ead><eadheader/></ead>",
            "EAD, a finding aid. Export the items",
        ),
        (b"<TEI><text><item>a</item></text></TEI>", "This is TEI"),
        (
            b"<rdf:RDF><skos:ConceptScheme><dc:title>A</dc:title></skos:ConceptScheme></rdf:RDF>",
            "This is RDF",
        ),
        (b"-- MySQL dump 10.13\n", "a database dump. Load it"),
        (b"%PDF-1.7", "Add it to its item's record"),
        (&word, "This is a Word document"),
    ];
    for (bytes, what) in files {
        read(bytes).assert_problem(what);
    }
}
