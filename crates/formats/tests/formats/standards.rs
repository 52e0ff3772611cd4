//! UNTL, Dublin Core, MODS and MARC.

use std::collections::HashSet;

use catchword_formats::Format;

use crate::{THESIS, outline, read, write, write_as};

#[test]
fn dublin_core_follows_unts_practice_and_says_what_it_left_out() {
    let (bytes, summary) = write_as("untl", Format::Dc, &[outline(THESIS)]);
    let xml = String::from_utf8(bytes).unwrap();
    for wanted in [
        "<dc:date>1985-03<",
        "<dc:format>94 p. ; 28 cm.<",
        "<dc:identifier>oclc: 123<",
        "<dc:language>English<",
    ] {
        assert!(xml.contains(wanted), "{wanted} in {xml}");
    }
    assert!(!xml.contains("Private"));
    assert!(summary.notices(Format::Dc).concat().contains("degree"));
}

#[test]
fn the_core_of_a_record_comes_back_from_each_standard_as_codes() {
    let thesis = outline(THESIS);
    for format in [Format::Dc, Format::Mods, Format::Marcxml, Format::Marc] {
        let back = read(write(format, std::slice::from_ref(&thesis))).fields().remove(0);
        for field in ["title", "date", "language", "description", "subject", "identifier"] {
            let [back, sent] = [&back, &thesis].map(|own| HashSet::<_>::from_iter(own.get(field)));
            assert_eq!(back, sent, "{format:?}");
        }
        assert_eq!(back.get("creator")[0].text(), "Lee, Dana", "{format:?}");
    }
}

#[test]
fn xml_is_read_in_its_declared_encoding_with_or_without_a_namespace() {
    let plain = "<metadata><title qualifier='officialtitle'>Café</title></metadata>";
    let latin: Vec<u8> = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{plain}")
        .chars()
        .map(|sign| sign as u8)
        .collect();
    let prefixed = plain
        .replace("<m", "<u:m")
        .replace("<t", "<u:t")
        .replace("</", "</u:")
        .replacen('>', " xmlns:u='http://digital2.library.unt.edu/untl/'>", 1);
    for bytes in [plain.into(), latin, prefixed.into_bytes()] {
        assert_eq!(read(bytes).fields(), [outline("title.officialtitle = Café")]);
    }
}

#[test]
fn truncated_xml_yields_its_whole_records_and_says_where_it_broke() {
    let whole = write(Format::Untl, &[outline(THESIS), outline(THESIS)]);
    let read = read(&whole[..whole.len() - 100]);
    assert_eq!((read.records.len(), read.problems.len()), (1, 1));
    assert!(read.problems[0].contains("line "), "{:?}", read.problems);
}

#[test]
fn a_wrong_kind_of_file_gets_one_message() {
    let files: [&[u8]; 5] = [
        b"%PDF-1.4\n\x00\x01",
        b"\x89PNG\r\n\x1a\n\0\0",
        b"",
        b"<html><p>Hello</p></html>",
        b"Dear all,\nhello.\n",
    ];
    for bytes in files {
        let read = read(bytes);
        assert_eq!((read.records.len(), read.problems.len()), (0, 1), "{read:?}");
    }
}

#[test]
fn texas_a_and_m_names_are_split_in_mods_and_joined_again() {
    let record = outline("title = Terraces\ncreator.aut = Sorensen, Nils, 1870-1950");
    let (bytes, _) = write_as("tamu", Format::Mods, std::slice::from_ref(&record));
    let xml = String::from_utf8(bytes).unwrap();
    for part in [r#""family">Sorensen<"#, r#""given">Nils<"#, r#""date">1870-1950<"#] {
        assert!(xml.contains(part), "{part} in {xml}");
    }
    assert_eq!(crate::read_as("tamu", xml).fields()[0].get("creator"), record.get("creator"));
}
