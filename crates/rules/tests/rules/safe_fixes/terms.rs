//! Labels and codes.

use catchword_rules::crosswalk::{Crosswalk, IncomingValue};
use catchword_rules::profile::Scheme;
use catchword_rules::vocabulary::About;
use catchword_rules::{Checker, Fields, Profile, Term, Vocabularies, Vocabulary};

use crate::outcomes::Outcome::{Safe, Suggested};
use crate::outcomes::{assert_outcomes, finding_of, outcome};
use crate::setup::record_of;

#[test]
fn a_language_that_could_mean_something_else_is_only_suggested() {
    let table = [
        ("na", Suggested("nau")),
        ("No", Suggested("nor")),
        ("is", Suggested("ice")),
        ("UK", Suggested("ukr")),
        ("nd", Suggested("nde")),
        ("Ga", Suggested("gaa")),
        ("NON", Suggested("non")),
        ("May", Suggested("may")),
        ("Rom", Suggested("rom")),
        ("Flemish", Suggested("dut")),
        ("en-GB", Suggested("eng")),
    ];
    for profile in ["untl", "tamu", "hrc", "dc"] {
        assert_outcomes(profile, "language", "unknown-term", &table);
    }
    assert_outcomes(
        "untl",
        "language",
        "unknown-term",
        &[("Not applicable", Suggested("zxx"))],
    );
}

#[test]
fn a_label_or_another_letter_case_is_safe() {
    let languages = [
        ("Norwegian", Safe("nor")),
        ("NAURU", Safe("nau")),
        ("fra", Safe("fre")),
        ("SPA", Safe("spa")),
        ("Eng", Safe("eng")),
        ("en", Safe("eng")),
        ("Navaho", Safe("nav")),
    ];
    assert_outcomes("untl", "language", "unknown-term", &languages);
    assert_outcomes(
        "untl",
        "primarySource",
        "unknown-term",
        &[("no", Safe("0"))],
    );
    assert_outcomes(
        "untl",
        "citation.peerReviewed",
        "unknown-term",
        &[("No", Safe("False"))],
    );
    assert_outcomes(
        "untl",
        "rights.license",
        "unknown-term",
        &[("PD", Safe("pd"))],
    );
}

#[test]
fn a_wider_or_narrower_name_is_only_suggested() {
    let types = [
        ("Dissertation", Suggested("text_etd")),
        ("mixed material", Suggested("collection")),
        ("Still Image", Safe("image")),
    ];
    assert_outcomes("untl", "resourceType", "unknown-term", &types);
    for (role, is_safe) in [
        ("comp", false),
        ("Com", false),
        ("advisor", false),
        ("Editor", true),
    ] {
        let fields = record_of(&format!("creator.{role}"), "Lee, Ann");
        let fix = finding_of("tamu", "unknown-term", &fields)
            .unwrap()
            .fix
            .unwrap();
        assert_eq!(fix.safe, is_safe, "{role}");
    }
}

#[test]
fn a_name_that_two_terms_answer_to_or_that_differs_in_an_accent_is_only_suggested() {
    let renamed = Term {
        former_labels: vec!["Maps".to_owned(), "Old Charts".to_owned()],
        ..Term::new("charts", "Charts")
    };
    let terms = vec![
        renamed,
        Term::new("atlas", "Maps"),
        Term::new("pena-papers", "Peña"),
    ];
    let about = About {
        name: "formats".to_owned(),
        closed: true,
        ..About::default()
    };
    let mut vocabularies = Vocabularies::shipped().clone();
    vocabularies.insert(Vocabulary::new(about, terms));
    let checker = Checker::new(Profile::untl(), &vocabularies);
    let table = [
        ("Maps", Suggested("atlas")),
        ("Pena", Suggested("pena-papers")),
        ("PEN\u{303}A", Safe("pena-papers")),
        ("old charts", Safe("charts")),
    ];
    for (typed, wanted) in table {
        let findings = checker.check(&record_of("format", typed));
        let finding = findings
            .iter()
            .find(|finding| finding.rule == "unknown-term");
        assert_eq!(outcome(finding), wanted, "{typed}");
    }
}

#[test]
fn an_import_does_not_take_no_answer_for_a_code() {
    let vocabularies = Vocabularies::shipped();
    let crosswalk = Crosswalk {
        profile: Profile::untl(),
        vocabularies,
        scheme: Scheme::Dc,
    };
    for (text, stored) in [
        ("NA", "NA"),
        ("nd", "nd"),
        ("English", "eng"),
        ("no", "nor"),
    ] {
        let mut fields = Fields::default();
        let value = IncomingValue {
            text,
            ..IncomingValue::default()
        };
        crosswalk.place(&mut fields, &value, |target| {
            (target == "language").then_some(1)
        });
        assert_eq!(fields, record_of("language", stored));
    }
}

#[test]
fn no_answer_resolves_to_nothing_even_where_it_names_a_term() {
    let languages = Vocabularies::shipped().get("languages").unwrap();
    assert_eq!(languages.resolve(" NA ").unwrap().code, "nau");
    assert_eq!(languages.resolve_answer(" NA "), None);
    assert_eq!(languages.resolve_answer("Nauru").unwrap().code, "nau");
}
