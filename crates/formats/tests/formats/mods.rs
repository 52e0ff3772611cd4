//! MODS.

use catchword_formats::Format;
use catchword_rules::Meaning;

use crate::support::{
    PROFILES, ReadResult, assert_contains, meant, outline, read, read_as, texts, write_as,
    write_outline,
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

#[test]
fn doubt_and_open_ends_are_written_into_the_date() {
    let dates = [
        ("qualifier='approximate'>1911", "1911~"),
        ("qualifier='questionable'>1911-05", "1911-05?"),
        ("point='start'>1911", "1911/.."),
        ("point='end' qualifier='approximate'>1911", "../1911~"),
        ("encoding='marc'>191u", "191X"),
        ("encoding='iso8601'>19110504", "1911-05-04"),
    ];
    for (date, edtf) in dates {
        read_mods(&format!(
            "<originInfo><dateIssued {date}</dateIssued></originInfo>"
        ))
        .assert_is(&format!("date.creation = {edtf}"));
    }
}

#[test]
fn a_private_note_is_public_in_no_profile() {
    let xml = "<mods><note type='acquisition'>Paid $5</note><note displayLabel='Staff note'>Paid $6</note>
        <abstract shareable='no'>Paid $7</abstract><note type='donor'>Al</note></mods>";
    for profile in PROFILES {
        let record = read_as(profile, xml).record();
        assert_eq!(record.fields.entries().count(), 4);
        assert!(
            record.profile.public(&record.fields).is_empty(),
            "{profile}"
        );
    }
    assert_eq!(meant(&read(xml).record(), Meaning::StaffNote).len(), 4);
}

#[test]
fn an_invalid_number_is_marked_and_is_no_isbn() {
    read_mods("<identifier type='isbn' invalid='yes'>123</identifier>")
        .assert_is("identifier.OTHER = 123 (invalid isbn)");
}

#[test]
fn every_role_is_kept_and_one_with_no_code_is_other() {
    let xml = "<mods><name><namePart>Lee</namePart><role><roleTerm>Ferryman</roleTerm></role></name>
        <name><namePart>Hale</namePart><role><roleTerm>aut</roleTerm></role><role><roleTerm>editor</roleTerm></role></name></mods>";
    read(xml).assert_is(
        "contributor.oth = | name: Lee | info: Ferryman\ncreator.aut = | name: Hale | info: Editor",
    );
    read_as("dc", xml).assert_is("contributor.oth = Lee\nmods:name/role = Lee: Ferryman\ncreator.aut = Hale\ncreator.edt = Hale");
}

#[test]
fn a_terms_thesaurus_and_address_are_kept() {
    read_mods(
        "<subject><topic authority='lctgm' valueURI='https://example.org/7'>Ferries</topic></subject>
         <subject authority='riverwords'><topic>Fords</topic></subject>",
    )
    .assert_is("subject.TGM = Ferries\nsubject.OTH = Fords\nmods:valueURI.topic = https://example.org/7 (Ferries)");
}

#[test]
fn of_several_dates_and_types_the_key_date_and_the_most_exact_type_are_the_records() {
    let result = read_mods(
        "<originInfo><dateIssued>May 1911</dateIssued><dateCreated>1909</dateCreated>
           <dateIssued encoding='edtf' keyDate='yes'>1911-05</dateIssued></originInfo>
         <typeOfResource>text</typeOfResource><typeOfResource>cartographic</typeOfResource>",
    );
    result.assert_notice("a second Resource Type “text” (1)");
    result.assert_is("date.creation = 1911-05\nfurther:date.creation = 1909\nresourceType = image_map\nformat = image");
}

#[test]
fn what_is_not_kept_is_summed_in_one_bounded_notice() {
    let record = |number| {
        format!("<mods><abstract displayLabel='Scope' odd{number}='x'>A</abstract></mods>")
    };
    let records: String = (0..500).map(record).collect();
    let result = read(format!("<modsCollection>{records}</modsCollection>"));
    assert_eq!(result.notices.len(), 1);
    assert!(result.notices[0].len() < 3_000);
    result.assert_notice("abstract/@displayLabel (500)");
    result.assert_notice("and 401 more");
}
