//! Simple and qualified Dublin Core.

use catchword_formats::Format;

use crate::samples::THESIS;
use crate::support::{
    ReadResult, assert_contains, outline, read, read_as, texts, write_as, write_outline,
};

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

#[test]
fn a_contributor_is_not_taken_for_a_creator() {
    let xml = "<dc><dc:contributor>Hale, Tom</dc:contributor></dc>";
    read(xml).assert_is("contributor = | name: Hale, Tom");
    read_as("dc", xml).assert_is("contributor = Hale, Tom");
    read_as("tamu", xml).assert_is("contributor = Hale, Tom");
    read_as("hrc", xml).assert_is("creator.ctb = Hale, Tom");
}

#[test]
fn lists_are_split_at_semicolons_but_prose_and_brackets_are_not() {
    let xml =
        "<dc><dc:title>Tolls; a survey</dc:title><dc:creator>Lee, Dana; Hale, Tom</dc:creator>
        <dc:subject>ferries; Brazos (Tex.; river); R&amp;amp;D;</dc:subject>
        <dc:language>French; German</dc:language><dc:format>9 p. ; 28 cm.</dc:format></dc>";
    read_as("dc", xml).assert_is(
        "title = Tolls; a survey\ncreator = Lee, Dana\ncreator = Hale, Tom\nsubject = ferries
         subject = Brazos (Tex.; river)\nsubject = R&amp;D\nlanguage = fre\nlanguage = ger
         format = 9 p. ; 28 cm.",
    );
}

#[test]
fn a_semicolon_in_our_own_export_stays_in_its_value() {
    for rest in ["subject = Printing", "meta.ark = ark:/99999/x1"] {
        let record = outline(&format!("subject = Proofs; galleys\n{rest}"));
        let export = write_as("hrc", Format::Dc, &[record]);
        let fields = read_as("hrc", export.bytes).record().fields;
        assert_eq!(texts(&fields, "subject")[0], "Proofs; galleys");
    }
}

#[test]
fn qualified_dublin_core_is_told_by_its_namespace_whatever_the_prefix_and_the_wrapper() {
    let xml = "<export xmlns:t='http://purl.org/dc/terms/'>
        <work><t:title>Ferry</t:title><t:isPartOf>Surveys</t:isPartOf>
          <t:subject xsi:type='t:LCSH'>Ferries</t:subject></work>
        <work><title xmlns='http://purl.org/dc/elements/1.1/'>Ford</title></work></export>";
    let expected = [
        "title.officialtitle = Ferry\nrelation.part-of = Surveys\nsubject.LCSH = Ferries",
        "title.officialtitle = Ford",
    ];
    assert_eq!(read(xml).fields(), expected.map(outline));
}

#[test]
fn the_day_of_a_deposit_is_not_the_items_date() {
    let xml = "<dc><dc:date>2011-05-04T10:00:00Z</dc:date><dc:date>1911</dc:date>
        <dcterms:modified>2012</dcterms:modified></dc>";
    assert_eq!(texts(&read(xml).record().fields, "date"), ["1911"]);
    read_as("dc", xml).assert_is(
        "date = 1911\notherDate.available = 2011-05-04T10:00:00Z\notherDate.modified = 2012",
    );
}

#[test]
fn a_media_type_is_no_extent_and_no_genre() {
    for profile in ["tamu", "hrc"] {
        read_as(profile, "<dc><dc:format>image/png</dc:format></dc>")
            .assert_is("dc:format = image/png");
    }
}
