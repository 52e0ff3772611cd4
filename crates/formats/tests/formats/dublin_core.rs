//! Simple and qualified Dublin Core.

use catchword_formats::Format;

use crate::samples::THESIS;
use crate::support::{ReadResult, assert_contains, read, write_outline};

fn read_dc(elements: &str) -> ReadResult {
    read(format!("<oai_dc:dc>{elements}</oai_dc:dc>"))
}

#[test]
fn an_export_follows_unts_practice_and_says_what_it_left_out() {
    let export = write_outline(Format::Dc, THESIS);
    assert_contains(export.text(), "<dc:date>1985-03<");
    assert_contains(export.text(), "<dc:format>94 p. ; 28 cm.<");
    assert_contains(export.text(), "<dc:identifier>oclc: 123<");
    assert_contains(export.text(), "<dc:language>English<");
    assert!(!export.text().contains("Private"));
    assert_contains(&export.notices.concat(), "degree");
}

#[test]
fn a_refinement_is_placed_more_exactly_than_its_element() {
    read_dc(
        "<dcterms:alternative>Ferry</dcterms:alternative><dcterms:extent>1 map</dcterms:extent>",
    )
    .assert_is("title.addedtitle = Ferry\ndescription.physical = 1 map");
}

#[test]
fn an_element_with_no_place_is_kept_and_an_empty_one_is_not() {
    read_dc("<dcterms:mediator>Teachers</dcterms:mediator><dc:title> </dc:title>")
        .assert_is("dc:mediator = Teachers");
}

#[test]
fn a_value_keeps_its_language() {
    let record = read_dc("<dc:title xml:lang='fr'>Le bac</dc:title>").record();
    assert_eq!(record.fields.get("title")[0].lang.as_deref(), Some("fr"));
}

#[test]
fn only_an_identifier_that_is_nothing_but_an_ark_is_the_records_own() {
    let own = read_dc("<dc:identifier>ark:/99999/x1</dc:identifier>").record();
    assert_eq!(own.ark(), Some("ark:/99999/x1"));
    let cited = read_dc("<dc:identifier>Copy of ark:/99999/x1</dc:identifier>").record();
    assert_eq!(cited.ark(), None);
}

#[test]
fn any_record_element_with_dc_children_is_dublin_core() {
    for name in ["record", "metadata", "qualifieddc"] {
        let result = read(format!("<{name}><dc:title>Ferry</dc:title></{name}>"));
        assert_eq!(result.sources[0].format, Format::Dc);
        result.assert_is("title.officialtitle = Ferry");
    }
}
