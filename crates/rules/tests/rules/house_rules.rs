//! Checks that a site declares in its own profile.

use catchword_rules::{Checker, Finding, Profile, Severity, Vocabularies};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::outcomes::Outcome::{self, Flagged, Passes, Suggested};
use crate::outcomes::outcome;
use crate::setup::check_outline;

const FIELDS: &str = r#"name = "recipes"
label = "Recipes"
fields = [
  { name = "dish" },
  { name = "course", obligation = "if-applicable" },
  { name = "note", qualifiers = "note-qualifiers", qualifier_optional = true },
  { name = "cook", parts = [{ name = "name" }, { name = "town" }] },
]
"#;

fn source_with(check: &str) -> String {
    format!("{FIELDS}[[checks]]\nmessage = 'Mend it.'\n{check}\n")
}

fn findings_of(check: &str, outline: &str) -> Vec<Finding> {
    let profile = Profile::parse(&source_with(check), Vocabularies::shipped()).unwrap();
    check_outline(&Checker::new(&profile, Vocabularies::shipped()), outline)
}

#[track_caller]
fn assert_check(check: &str, table: &[(&str, Outcome)]) {
    for &(outline, wanted) in table {
        let found = findings_of(check, outline);
        assert!(found.len() < 2, "{outline}: {found:?}");
        assert_eq!(outcome(found.first()), wanted, "{outline}");
    }
}

#[test]
fn a_check_is_a_warning_with_its_own_message_unless_the_profile_says_otherwise() {
    let check = "field = 'dish'\nmost_words = 2";
    let found = findings_of(check, "dish = Very good pie");
    assert_eq!(found[0].rule, "house-limit");
    assert_eq!(found[0].message, "Mend it.");
    assert_eq!(found[0].severity, Severity::Warning);

    let strict = format!("{check}\nrule = 'house-form'\n[rules]\nhouse-form = 'error'");
    let found = findings_of(&strict, "dish = Very good pie");
    assert_eq!(found[0].rule, "house-form");
    assert!(found[0].is_error());
}

#[test]
fn a_profile_without_checks_has_no_house_rule() {
    let mut rules = Profile::shipped_named("dc").unwrap().rules.iter();
    assert!(!rules.any(|(rule, _)| rule.name.starts_with("house-")));
}

#[test]
fn a_replacement_is_suggested_only_if_it_mends_the_value() {
    assert_check(
        "field = 'dish'\nmust_not_match = '([a-z]+) & '\nreplacement = '${1} and '",
        &[
            (
                "dish = ham & eggs & toast",
                Suggested("ham and eggs and toast"),
            ),
            ("dish = ham & & eggs", Flagged),
            ("dish = B&B toast", Passes),
        ],
    );
    assert_check(
        "field = 'dish'\nmatching = '(?i)pie'\nmust_match = '^Pie$'\nreplacement = 'Pie'",
        &[("dish = PIES", Suggested("Pie")), ("dish = Tart", Passes)],
    );
}

#[test]
fn a_check_looks_at_the_qualifier_or_part_that_it_names() {
    assert_check(
        "field = ['note.(none)', 'note.display', 'cook/town']\nmust_not_match = 'x'",
        &[
            ("note = x", Flagged),
            ("note.display = x", Flagged),
            ("note.nonDisplay = x", Passes),
            ("cook = | name: Jo | town: x", Flagged),
            ("cook = | name: x | town: Waco", Passes),
        ],
    );
}

#[test]
fn a_check_may_depend_on_other_fields() {
    assert_check(
        "field = 'note'\nallowed = false\nreplacement = ''\n\
         when = { field = 'course', has = ['soup'], matching = '^st' }\n\
         unless = { field = 'cook' }",
        &[
            ("course = Soup\nnote = Cold.", Suggested("")),
            ("course = stew\nnote = Cold.", Suggested("")),
            ("course = salad\nnote = Cold.", Passes),
            ("course = soup\nnote = Cold.\ncook = Jo", Passes),
        ],
    );
    assert_check(
        "field = 'note'\ndiffers_from = 'dish'",
        &[
            ("dish = Pecan pie\nnote = pecan pie.", Flagged),
            ("dish = Pecan pie\nnote = Pecan pies", Passes),
            ("dish = ?\nnote = !", Passes),
        ],
    );
}

#[test]
fn a_field_as_a_whole_gets_one_finding() {
    assert_check(
        "field = 'course'\none_must_match = '^main$'",
        &[
            ("course = soup\ncourse = salad", Flagged),
            ("course = Not applicable", Flagged),
            ("course = soup\ncourse = main", Passes),
            ("dish = Pie", Passes),
        ],
    );
    assert_check(
        "field = 'dish'\nmost_entries = 1",
        &[
            ("dish = A\ndish = B\ndish = C", Flagged),
            ("dish = A", Passes),
        ],
    );
}

#[test]
fn a_placeholder_is_left_to_its_own_rule() {
    for demand in ["must_match = '^P'", "one_must_match = '^P'"] {
        let found = findings_of(&format!("field = 'dish'\n{demand}"), "dish = {{{dish}}}");
        assert!(found.iter().map(|found| found.rule).eq(["placeholder"]));
    }
}

#[test]
fn a_stop_after_an_abbreviation_ends_no_sentence() {
    assert_check(
        "field = 'note'\nmost_sentences = 1",
        &[
            ("note = Bake it. Serve it.", Flagged),
            ("note = She said “Eat!” (We did.)", Flagged),
            ("note = Ça cuit. Écumez", Flagged),
            (
                "note = From Mrs. J. R. Ott, Jr. (St. Louis), U.S. Army cook.",
                Passes,
            ),
            ("note = Use 1.5 oz. of salt, etc. and stir.", Passes),
        ],
    );
}

#[test]
fn a_mistake_in_a_check_is_reported_with_its_line() {
    // The line at fault comes last in each.
    let faulty = [
        ("most_words = 2\nfield = 'dosh'", "no field named “dosh”"),
        ("most_words = 2\nfield = []", "needs a field"),
        ("most_words = 2\nfield = 'dish.main'", "no qualifiers"),
        ("most_words = 2\nfield = 'cook/age'", "no part named “age”"),
        ("field = 'dish'\nmust_match = '(a'", "not a pattern"),
        ("field = 'dish'\ndiffers_from = 'meal'", "“meal”"),
        (
            "field = 'dish'\nmost_words = 2\nwhen = { field = 'meal' }",
            "“meal”",
        ),
        (
            "field = 'dish'\nmost_words = 2\nrule = 'edtf'",
            "house-form",
        ),
        ("field = 'dish'\nmost_word = 2", "most_word"),
        (
            "field = 'dish'\nmust_not_match = '(a)'\nreplacement = '$1st'",
            "no group “1st”",
        ),
        (
            "field = 'dish'\none_must_match = 'a'\nreplacement = 'a'",
            "takes no `replacement`",
        ),
    ];
    for (check, wanted) in faulty {
        let source = source_with(check);
        let mistakes = Profile::parse(&source, Vocabularies::shipped()).unwrap_err();
        assert_eq!(mistakes.len(), 1, "{mistakes:?}");
        assert_eq!(mistakes[0].line, source.lines().count(), "{mistakes:?}");
        assert!(mistakes[0].message.contains(wanted), "{mistakes:?}");
    }
}

#[test]
fn a_check_makes_one_demand() {
    for check in [
        "field = 'dish'",
        "field = 'dish'\nmost_words = 2\nallowed = false",
    ] {
        let mistakes = Profile::parse(&source_with(check), Vocabularies::shipped()).unwrap_err();
        assert_eq!(mistakes[0].line, FIELDS.lines().count() + 1);
        assert!(mistakes[0].message.contains("exactly one"));
    }
}

/// As shipped, their patterns are not compiled until they are used. A copy's are at once.
#[test]
fn the_shipped_checks_have_no_mistakes() {
    for profile in Profile::shipped() {
        let copy = format!("{}\n# A copy.\n", profile.source);
        Profile::parse(&copy, Vocabularies::shipped()).unwrap();
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(18),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_suggestion_never_leaves_its_finding(
        place in prop::sample::select(vec![
            ("tamu", "extent"), ("hrc", "physicalCollection"), ("hrc", "title"),
            ("hrc", "description"), ("hrc", "collectionDescription"),
        ]),
        words in prop::collection::vec(prop::sample::select(vec![
            "3 maps", "4 x 5", " by ", " ", " ; ", ", ", "inches", " in.", "7", "[", "]", "É", ". ",
            "1901-1958", "(", ")", "Papers", "Transcript: ", "“",
        ]), 1..7),
    ) {
        let (profile, field) = place;
        let checker = crate::setup::checker(profile);
        let mut fields = crate::setup::record_of(field, &words.concat());
        checker.profile.arrange(&mut fields);
        for finding in checker.check(&fields) {
            if finding.rule.starts_with("house-") && finding.fix.is_some() {
                prop_assert!(!finding.has_safe_fix());
                let mut fixed = fields.clone();
                finding.apply(&mut fixed);
                let left = checker.check(&fixed);
                prop_assert!(left.iter().all(|other| other.message != finding.message));
            }
        }
    }
}
