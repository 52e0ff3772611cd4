//! MODS.

use catchword_formats::Format;

use crate::support::{
    ReadResult, assert_contains, outline, read, read_as, texts, write_as, write_outline,
};

fn read_mods(elements: &str) -> ReadResult {
    read(format!(
        "<mods xmlns='http://www.loc.gov/mods/v3'>{elements}</mods>"
    ))
}

#[test]
fn the_parts_of_a_title_are_joined() {
    read_mods(
        "<titleInfo><nonSort>The </nonSort><title>Ferry</title><subTitle>a survey</subTitle>
           <partNumber>Part 2</partNumber></titleInfo>
         <titleInfo type='translated'><nonSort>L'</nonSort><title>eau</title></titleInfo>",
    )
    .assert_is("title.officialtitle = The Ferry: a survey. Part 2\ntitle.paralleltitle = L'eau");
}

#[test]
fn the_parts_of_a_name_are_joined_as_its_type_wants() {
    read_mods(
        "<name type='personal'><namePart type='date'>1950-</namePart>
           <namePart type='given'>Dana</namePart><namePart type='family'>Lee,</namePart></name>
         <name type='corporate'><namePart>Texas.</namePart><namePart>Senate</namePart></name>
         <name type='conference'><displayForm>River Congress</displayForm></name>
         <name><namePart> </namePart></name>",
    )
    .assert_is(
        "creator = | name: Lee, Dana, 1950- | type: per
         creator = | name: Texas. Senate | type: org
         creator = | name: River Congress | type: event",
    );
}

#[test]
fn an_editor_is_a_contributor_unless_the_name_is_primary() {
    let editor = "<namePart>Lee</namePart><role><roleTerm>Editor.</roleTerm></role>";
    read_mods(&format!("<name>{editor}</name>")).assert_is("contributor.edt = | name: Lee");
    read_mods(&format!("<name usage='primary'>{editor}</name>"))
        .assert_is("creator.edt = | name: Lee");
}

#[test]
fn an_affiliation_is_the_names_info_or_else_is_kept() {
    let xml = "<mods><name><namePart>Lee</namePart><affiliation>Mill</affiliation></name></mods>";
    read(xml).assert_is("creator = | name: Lee | info: Mill");
    read_as("tamu", xml).assert_is("creator = Lee\nmods:name/affiliation = Mill");
}

#[test]
fn the_terms_of_a_subject_make_one_heading_and_those_of_a_place_one_name() {
    read_mods(
        "<subject authority='lcsh'><topic>Ferries</topic><geographic>Texas</geographic></subject>
         <subject><hierarchicalGeographic><country>Mexico</country><state>Sonora</state>
           </hierarchicalGeographic></subject>",
    )
    .assert_is("subject.LCSH = Ferries -- Texas\ncoverage.placeName = Mexico - Sonora");
}

#[test]
fn a_start_and_an_end_make_one_range() {
    read_mods(
        "<originInfo><dateCreated point='start'>1911</dateCreated>
           <dateCreated point='end'>1912</dateCreated></originInfo>",
    )
    .assert_is("date.creation = 1911/1912");
}

#[test]
fn a_language_given_as_code_and_word_is_one_language() {
    read_mods(
        "<language><languageTerm type='text'>Français</languageTerm>
           <languageTerm type='code'>fre</languageTerm></language>",
    )
    .assert_is("language = fre");
}

#[test]
fn an_element_with_no_place_is_kept_under_its_path() {
    let fields = read_mods("<extension><shelf>B2</shelf></extension>")
        .record()
        .fields;
    assert_eq!(texts(&fields, "mods:extension/shelf"), ["B2"]);
}

#[test]
fn texas_a_and_m_names_are_split_and_joined_again() {
    let record = outline("title = Terraces\ncreator.aut = Sorensen, Nils, 1870-1950");
    let export = write_as("tamu", Format::Mods, std::slice::from_ref(&record));
    for part in [
        r#""family">Sorensen<"#,
        r#""given">Nils<"#,
        r#""date">1870-1950<"#,
    ] {
        assert_contains(export.text(), part);
    }
    assert_eq!(
        read_as("tamu", export.bytes).record().fields.get("creator"),
        record.get("creator")
    );
}

#[test]
fn text_that_the_schema_would_refuse_goes_where_it_is_allowed() {
    let export = write_outline(
        Format::Mods,
        "identifier.URL = see shelf\nlanguage = Elvish",
    );
    assert_contains(export.text(), r#"<identifier type="uri">see shelf<"#);
    assert_contains(export.text(), r#"<languageTerm type="text">Elvish<"#);
    let export = write_as("tamu", Format::Mods, &[outline("reformatting = scanned")]);
    assert_contains(export.text(), "<note>scanned<");
}

#[test]
fn an_empty_record_has_the_one_element_that_the_schema_wants() {
    assert_contains(
        write_outline(Format::Mods, "").text(),
        "<titleInfo></titleInfo>",
    );
}

#[test]
fn a_stated_capacity_outweighs_what_a_role_implies() {
    let roles = "<role><roleTerm>contributor</roleTerm><roleTerm>author</roleTerm></role>";
    read_mods(&format!("<name><namePart>Lee</namePart>{roles}</name>"))
        .assert_is("contributor.aut = | name: Lee");
}

#[test]
fn a_name_as_a_subject_is_one_value() {
    read_mods(
        "<subject><name type='personal'><namePart type='given'>Luis</namePart>
           <namePart type='family'>Peña</namePart></name></subject>",
    )
    .assert_is("subject.named_person = Peña, Luis");
}
