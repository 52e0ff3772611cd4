//! What a spreadsheet's headings mean.

use catchword_formats::sheet::{parse_constant, targets, write_constants};
use catchword_rules::{Fields, Profile, Vocabularies};

use crate::support::{options, outline, read, read_with};

fn constant(profile: &Profile, heading: &str, text: &str) -> Result<Fields, String> {
    let mut constants = Fields::default();
    parse_constant(
        heading,
        text,
        profile,
        Vocabularies::shipped(),
        &mut constants,
    )?;
    Ok(constants)
}

#[test]
fn a_heading_names_its_place_by_code_or_label_in_any_case() {
    let headings = [
        ("TITLE", "title.officialtitle = x"),
        ("Subjects", "subject.KWD = x"),
        ("Partner", "institution = x"),
        ("resource_type", "resourceType = x"),
        ("Subject (LCSH)", "subject.LCSH = x"),
        ("Subject (one a line)", "subject.KWD = x"),
        ("subject.homemade", "subject.homemade = x"),
        ("subject.(none)", "subject = x"),
        ("Series Title", "title.seriestitle = x"),
        ("ISBN", "identifier.ISBN = x"),
        ("ARK", "meta.ark = x"),
        ("Contributor (role=editor)", "contributor.edt = | name: x"),
        ("Creator: Author: Info", "creator.aut = | info: x"),
        ("publisher.location", "publisher = | location: x"),
    ];
    for (heading, expected) in headings {
        assert_eq!(
            read(format!("id,{heading}\n1,x\n")).fields(),
            [outline(expected)],
            "{heading}"
        );
    }
}

#[test]
fn a_column_can_be_mapped_or_dropped_and_the_last_mapping_wins() {
    let map = [
        ("shelf", "subject"),
        (" SHELF", "note.nonDisplay"),
        ("Price", ""),
    ];
    let mut options = options("untl");
    options.map = map
        .map(|(from, to)| (from.to_owned(), to.to_owned()))
        .into();
    let result = read_with(&options, "Shelf,Price,Smell\nB2,4,\n");
    let columns = &result.sources[0].columns;
    let targets: Vec<_> = columns
        .iter()
        .map(|(_, target)| target.as_deref())
        .collect();
    assert_eq!(targets, [Some("note.nonDisplay"), Some(""), None]);
    result.assert_is("note.nonDisplay = B2");
}

#[test]
fn every_offered_target_is_a_heading_that_is_written_back_the_same() {
    let vocabularies = Vocabularies::shipped();
    for profile in Profile::shipped() {
        let offered = targets(profile, vocabularies);
        assert_eq!(offered.len(), profile.fields.len());
        for (heading, _) in offered.into_iter().flat_map(|(_, targets)| targets) {
            let constants = constant(profile, &heading, "zz9").unwrap();
            let written = write_constants(&constants, profile, vocabularies);
            assert_eq!(written, [(heading, "zz9".to_owned())]);
        }
    }
}

#[test]
fn a_constant_given_as_a_label_is_kept_as_its_code() {
    assert_eq!(
        constant(Profile::untl(), "Language", "English"),
        Ok(outline("language = eng"))
    );
}

#[test]
fn a_constant_for_an_unknown_field_is_refused() {
    let refusal = constant(Profile::untl(), "Shelf", "B2").unwrap_err();
    assert_eq!(refusal, "“Shelf” is not a field of UNTL.");
}
