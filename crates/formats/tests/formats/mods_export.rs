//! MODS by a profile's mapping, as its guidelines want it.

use catchword_formats::Format;
use catchword_rules::{Meaning, Vocabularies};

use crate::support::{assert_contains, meant, outline, read, read_as, write_as};

/// Without the white space between elements.
pub(crate) fn compact(xml: &str) -> String {
    xml.lines().map(str::trim).collect()
}

fn mods_of(profile_name: &str, record: &str) -> String {
    compact(write_as(profile_name, Format::Mods, &[outline(record)]).text())
}

#[test]
fn languages_have_iso_codes_in_every_profile() {
    for name in crate::support::PROFILES {
        let mods = mods_of(name, "language = nol\nlanguage = oth\nlanguage = fre");
        for code in ["zxx", "mis", "fre"] {
            assert_contains(&mods, &format!(r#"authority="iso639-2b">{code}<"#));
        }
        assert!(!mods.contains(">nol<"));
    }
}

#[test]
fn every_type_is_one_of_modss_own_and_comes_back_as_itself() {
    let own = "text|cartographic|notated music|still image|moving image|sound recording|\
               three dimensional object|software, multimedia|mixed material";
    let places = [
        ("untl", "resourceType", "resource-types"),
        ("dc", "type", "dcmi-types"),
        ("tamu", "contentType", "dcmi-types"),
        ("hrc", "digitalObjectType", "dcmi-types"),
    ];
    for (name, field, vocabulary) in places {
        for term in Vocabularies::shipped().get(vocabulary).unwrap().terms() {
            let mods = mods_of(name, &format!("{field} = {}", term.code));
            let has_own = own
                .split('|')
                .any(|text| mods.contains(&format!(">{text}</typeOf")));
            assert_eq!(
                has_own,
                !["Event", "other"].contains(&term.code.as_str()),
                "{mods}"
            );
            let back = read_as(name, &mods).record();
            assert_eq!(meant(&back, Meaning::ResourceType), [&term.code], "{mods}");
        }
    }
}

#[test]
fn a_scanned_items_digital_publisher_is_a_note_that_comes_back() {
    for publisher in ["Texas A & M University. Libraries", "Mill Library"] {
        let record = format!(
            "digitalPublisher = {publisher}\nreformatting = reformatted digital\nnote = Torn."
        );
        let mods = mods_of("tamu", &record);
        assert!(!mods.contains("<publisher>"), "{mods}");
        read_as("tamu", &mods).assert_is(&record);
    }
}

#[test]
fn a_narrower_type_is_a_genre() {
    assert_contains(
        &mods_of("untl", "resourceType = image_postcard"),
        r#"<typeOfResource>still image</typeOfResource><genre authority="local">Postcard<"#,
    );
    assert_contains(
        &mods_of("dc", "type = Letters"),
        "text</typeOfResource><genre>Letters<",
    );
}

#[test]
fn a_heading_has_an_element_for_each_subdivision() {
    let headings = [
        (
            "Mills -- Ohio -- Dayton -- History -- 19th century -- Maps",
            "topic geographic geographic topic temporal genre",
        ),
        (
            "Ohio -- Politics and government -- 1865-1950",
            "geographic topic temporal",
        ),
        (
            "Dayton (Ohio) -- History -- Civil War, 1861-1865",
            "geographic topic temporal",
        ),
        ("Hale, Ann, 1850-1920 -- Correspondence", "name genre"),
        (
            "Maps -- Ohio -- Social conditions",
            "topic geographic topic",
        ),
        ("Mills -- Ohio -- History", "topic geographic topic"),
    ];
    for (heading, kinds) in headings {
        let record = format!("subject.LCSH = {heading}");
        let export = write_as("untl", Format::Mods, &[outline(&record)]);
        let children = export
            .text()
            .lines()
            .filter_map(|line| line.strip_prefix("      <"));
        let names = children.filter_map(|tag| tag.split(['>', ' ']).next());
        let names: Vec<&str> = names.filter(|name| !name.starts_with('/')).collect();
        assert_eq!(names.join(" "), kinds, "{heading}");
        read(export.bytes).assert_is(&record);
    }
    assert_contains(
        &mods_of("dc", "subject.lcsh = Mills--Ohio"),
        "<geographic>Ohio<",
    );
    assert_contains(&mods_of("dc", "subject = wait--what"), "<topic>wait--what<");
}

#[test]
fn a_thesaurus_has_its_source_code_or_is_local_and_comes_back() {
    let record = "subject.TGM = Weirs\nsubject.UNTL-BS = Business\nsubject.OTH = Fords";
    let mods = mods_of("untl", record);
    assert_contains(&mods, r#"authority="lctgm""#);
    assert_eq!(mods.matches(r#"authority="local""#).count(), 2);
    read(mods).assert_is(record);
}

#[test]
fn only_a_date_in_edtf_says_so_and_one_is_the_key() {
    let mods = mods_of(
        "dc",
        "date.created = 192X\ndate.issued = 1931~\ndate = spring",
    );
    assert_contains(&mods, r#"<dateCreated encoding="edtf" keyDate="yes">192X<"#);
    assert_contains(&mods, r#"<dateIssued encoding="edtf">1931~<"#);
    assert_contains(&mods, "<dateOther>spring<");
}

#[test]
fn an_alternate_title_is_alternative_and_a_relation_has_its_type() {
    let record = "title.alternatetitle = 2 Weirs\nrelation.replaces = Old Weirs";
    let mods = mods_of("untl", record);
    assert_contains(&mods, r#"<titleInfo type="alternative""#);
    assert_contains(&mods, r#"<relatedItem type="preceding""#);
    read(mods).assert_is(record);
}
