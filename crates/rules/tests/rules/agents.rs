//! The type and the role that are suggested for a bare name.

use catchword_rules::rule::likely_agent_type;
use catchword_rules::vocabulary::{About, NAMES};
use catchword_rules::{Checker, Fields, Term, Vocabularies, Vocabulary};

use crate::setup::{checker, shipped};

#[test]
fn a_names_form_tells_its_type() {
    #[rustfmt::skip]
    let table: [(&str, &[&str]); 3] = [
        ("per", &[
            "Reed, Ann", "Church, Frank, 1924-1984", "de la Cruz, Juana", "Ann Reed", "J. K. Okafor",
            "Dr. Whitlock", "Voltaire", "Umar ibn Ali", "Smith, John (Of Yale University)", "Catherine, of Siena", "王羲之",
        ]),
        ("org", &[
            "Mill Press", "Reed & Sons", "Acme, Inc.", "University of Ely, Library", "NASA",
            "Alder County (Tex.)", "Night Owl", "Abbey (Ely, England)", "Iglesia Bautista", "Texas. Legislature. Senate",
        ]),
        ("event", &["Conference on Tides", "Pan-American Exposition (1901 : Buffalo, N.Y.)"]),
    ];
    for (expected, names) in table {
        for name in names {
            assert_eq!(likely_agent_type(name), expected, "{name}");
        }
    }
}

fn with_suggestions(checker: &Checker, outline: &str) -> Fields {
    let mut fields = Fields::from_outline(outline);
    checker.profile.arrange(&mut fields);
    checker.apply_fixes_of("agent-incomplete", &mut fields);
    fields
}

#[test]
fn the_role_follows_from_the_field_and_the_resource_type() {
    let table = [
        ("creator", "image_map", "ctg"),
        ("creator", "text_letter", "aut"),
        ("creator", "video", "cre"),
        ("contributor", "image_photo", "ctb"),
    ];
    for (field, resource_type, role) in table {
        let outline = format!("{field} = Reed, Ann\nresourceType = {resource_type}");
        let fields = with_suggestions(&checker("untl"), &outline);
        assert_eq!(fields.get(field)[0].qualifier(), Some(role), "{outline}");
    }
}

#[test]
fn an_authorized_names_type_is_safe_and_outranks_its_form() {
    let studio = Term {
        kind: Some("org".to_owned()),
        ..Term::new("Ann Reed", "Ann Reed")
    };
    let about = About {
        name: NAMES.to_owned(),
        ..About::default()
    };
    let mut vocabularies = Vocabularies::shipped().clone();
    vocabularies.insert(Vocabulary::new(about, vec![studio]));
    let checker = Checker::new(shipped("untl"), &vocabularies);

    let mut fields = Fields::from_outline("creator = | name: Ann Reed\ncreator = | name: Bo Cole");
    checker.apply_safe_fixes(&mut fields);
    let typed = "creator = | name: Ann Reed | type: org\ncreator = | name: Bo Cole";
    assert_eq!(fields, Fields::from_outline(typed));
    assert_eq!(
        with_suggestions(&checker, "creator = Ann Reed"),
        Fields::from_outline("creator.cre = | name: Ann Reed | type: org")
    );
}
