//! What holds for XML in any scheme.

use catchword_formats::Format;
use catchword_formats::xml::Element;

use crate::samples::THESIS;
use crate::support::{ReadResult, assert_contains, outline, read, write, write_outline};

fn read_title(content: &str) -> ReadResult {
    read(format!("<metadata><title>{content}</title></metadata>"))
}

#[test]
fn xml_is_read_in_its_declared_encoding_with_or_without_a_namespace() {
    let files: [&[u8]; 4] = [
        "<metadata><title>Café</title></metadata>".as_bytes(),
        b"<?xml version='1.0' encoding='ISO-8859-1'?><metadata><title>Caf\xE9</title></metadata>",
        "<metadata xmlns='urn:untl'><title>Café</title></metadata>".as_bytes(),
        "<u:metadata xmlns:u='urn:untl'><u:title>Café</u:title></u:metadata>".as_bytes(),
    ];
    for bytes in files {
        read(bytes).assert_is("title = Café");
    }
}

#[test]
fn references_cdata_and_inline_markup_become_plain_text() {
    let contents = [
        ("A &amp; B &#233;&#xE9;", "A & B éé"),
        ("<![CDATA[a <b> & c]]>", "a <b> & c"),
        ("The <i>Alice</i> afloat", "The Alice afloat"),
        ("<i>Alice</i> afloat", "Alice afloat"),
        ("A<!-- remark -->B", "AB"),
    ];
    for (content, title) in contents {
        assert_eq!(read_title(content).titles(), [title]);
    }
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let mistakes = [
        ("\nA & B", "The XML has a bare “&”."),
        ("\n&oops;", "“&oops;” is not an XML entity."),
        ("\n<i>A</b>", "The XML is not well formed"),
        (
            "\n<i class=a>A</i>",
            "The XML has a malformed attribute in <i>",
        ),
    ];
    for (content, cause) in mistakes {
        read_title(content).assert_problem(&format!("file, line 2: {cause}"));
    }
}

#[test]
fn truncated_xml_yields_its_whole_records_and_says_where_it_broke() {
    let whole = write(Format::Untl, &[outline(THESIS), outline(THESIS)]);
    for missing in [
        100,
        "</metadata>\n</records>\n".len(),
        "ta>\n</records>\n".len(),
    ] {
        let result = read(&whole[..whole.len() - missing]);
        assert_eq!(result.records.len(), 1);
        result.assert_problem("file, line ");
        result.assert_problem("cut short");
        result.assert_problem("The 1 whole record before this point could be read.");
    }
}

#[test]
fn records_are_found_inside_any_wrapper() {
    let mods = "<mods><titleInfo><title>Ferry</title></titleInfo></mods>";
    let result = read(format!(
        "<answer><hit>\n<record><data>{mods}</data></record></hit></answer>"
    ));
    assert_eq!(result.record().place, "file, record 1 (line 2)");
}

#[test]
fn xml_without_records_is_refused_by_its_root_unless_it_is_an_empty_collection() {
    read("<svg><g/></svg>").assert_problem("This XML has no records in it: its root is <svg>.");
    for format in [Format::Dc, Format::Mods, Format::Marcxml] {
        assert_eq!(read(write(format, &[])).fields(), []);
    }
}

#[test]
fn a_control_character_is_replaced_and_reported() {
    for format in [Format::Dc, Format::Mods, Format::Marcxml] {
        let export = write_outline(format, "title.officialtitle = a\u{1}b\u{C}c");
        assert_contains(export.text(), ">a\u{FFFD}b c");
        assert_contains(&export.notices[0], "could not carry control characters");
    }
}

#[test]
fn an_attribute_escapes_more_than_text_does() {
    let mut xml = String::new();
    Element::leaf("a", "\"<&>\t")
        .with("b", "\"<&>\t\n")
        .write(&mut xml, 1);
    assert_eq!(
        xml,
        "  <a b=\"&quot;&lt;&amp;&gt;&#9;&#10;\">\"&lt;&amp;&gt;\t</a>\n"
    );
}

#[test]
fn a_language_tag_is_respelled_or_left_off() {
    assert_eq!(
        Element::new("a")
            .in_language(Some("en_US"))
            .attribute("xml:lang"),
        Some("en-US")
    );
    assert_eq!(
        Element::new("a")
            .in_language(Some("*"))
            .attribute("xml:lang"),
        None
    );
}

#[test]
fn a_value_that_is_all_inline_markup_is_not_lost() {
    for content in ["<i>Alice afloat</i>", "<i>Alice</i> <b>afloat</b>"] {
        let files = [
            format!("<dc><dc:title>{content}</dc:title></dc>"),
            format!("<mods><titleInfo><title>{content}</title></titleInfo></mods>"),
            format!("<metadata><title qualifier='officialtitle'>{content}</title></metadata>"),
        ];
        for file in files {
            read(file).assert_is("title.officialtitle = Alice afloat");
        }
    }
}

#[test]
fn a_field_that_is_named_like_inline_markup_is_still_a_field() {
    read("<metadata>\n<a>1</a>\n<b>2</b>\n</metadata>").assert_is("a = 1\nb = 2");
}
