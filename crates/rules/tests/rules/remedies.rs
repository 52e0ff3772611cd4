//! Grouping findings by cause, and mending a group.

use catchword_rules::operation::{Operation, Place};
use catchword_rules::remedy::{Mending, ProblemGroup, Problems, Remedy, Subject, Treatment};
use catchword_rules::{Fields, Vocabularies};
use proptest::prelude::*;

use crate::setup::{checker, shipped};
use crate::strategies::{any_profiles_record, config};

fn record(outline: &str) -> Fields {
    let mut fields = Fields::from_outline(outline);
    shipped("untl").arrange(&mut fields);
    fields
}

fn problems_of(profile: &str, records: &[Fields]) -> Problems {
    let mut problems = Problems::default();
    for fields in records {
        let findings = checker(profile).check(fields);
        problems.add(shipped(profile), Vocabularies::shipped(), fields, &findings);
    }
    problems
}

fn group(problems: &Problems, rule: &str, place: &str) -> ProblemGroup {
    let mut groups = problems.groups().into_iter();
    let found = groups.find(|group| {
        group.problem.rule == rule
            && group
                .problem
                .place(shipped("untl"), Vocabularies::shipped())
                == place
    });
    found
        .unwrap_or_else(|| panic!("no {rule} in {place}"))
        .clone()
}

#[track_caller]
fn assert_mends(before: &str, rule: &str, place: &str, treatment: Treatment, after: &str) {
    let mut fields = record(before);
    let problem = group(&problems_of("untl", &[fields.clone()]), rule, place).problem;
    Remedy { problem, treatment }.apply(&checker("untl"), &mut fields);
    assert_eq!(fields, record(after));
}

fn give(value: &str) -> Treatment {
    let value = value.to_owned();
    Treatment::Give { value }
}

fn map(from: &str, to: &str) -> Treatment {
    let values = [(from.to_owned(), to.to_owned())].into();
    Treatment::Map { values }
}

fn accept(except: &[&str]) -> Treatment {
    let except = except.iter().map(|&text| text.to_owned()).collect();
    Treatment::Accept { except }
}

fn move_to(place: &str) -> Treatment {
    let to = place.to_owned();
    Treatment::Move { to }
}

#[test]
fn a_group_counts_records_and_values_and_keeps_qualifiers_apart_from_values() {
    let records = [
        record("language = Elvish\nlanguage = Englsh\nsubject.tags = mills"),
        record("language = Elvish"),
    ];
    let problems = problems_of("untl", &records);
    let languages = group(&problems, "unknown-term", "Language");
    assert_eq!((languages.records, languages.findings), (2, 3));
    let values = languages.values.iter();
    let values: Vec<_> = values
        .map(|value| (value.text.as_str(), value.count))
        .collect();
    assert_eq!(values, [("Elvish", 2), ("Englsh", 1)]);
    let schemes = group(&problems, "unknown-term", "Subject: Type");
    assert_eq!(schemes.problem.subject, Subject::Qualifier);
    assert_eq!(problems.with_errors, 2);

    let mut merged = problems_of("untl", &records[..1]);
    merged.merge(problems_of("untl", &records[1..]));
    assert_eq!(group(&merged, "unknown-term", "Language"), languages);
}

#[test]
fn a_group_lists_a_bounded_number_of_values_and_counts_the_rest() {
    let names: Vec<String> = (0..1_200)
        .map(|at| format!("creator = Reed, Ann {at}"))
        .collect();
    let problems = problems_of("untl", &[record(&names.join("\n"))]);
    let roles = group(&problems, "agent-incomplete", "Creator: Role");
    assert_eq!(roles.values.len(), 1_000);
    assert_eq!((roles.fixable, roles.unlisted_fixes()), (1_200, 200));
}

#[test]
fn suggestions_are_accepted_but_for_those_unticked() {
    assert_mends(
        "creator = Reed, Ann\ncreator = Mill Press\nresourceType = image_photo",
        "agent-incomplete",
        "Creator: Role",
        accept(&["Mill Press"]),
        "creator.pht = | name: Reed, Ann | type: per\ncreator = Mill Press\nresourceType = image_photo",
    );
    assert_mends(
        "resourceType = sound",
        "required",
        "Format",
        accept(&[]),
        "resourceType = sound\nformat = audio",
    );
    let untouched = "resourceType = sound";
    assert_mends(untouched, "required", "Format", accept(&[""]), untouched);
}

#[test]
fn a_value_is_given_only_where_it_is_missing_or_wrong() {
    assert_mends(
        "subject.KWD = mills",
        "required",
        "Subject",
        give("ponds"),
        "subject.KWD = mills\nsubject.KWD = ponds",
    );
    assert_mends(
        "description.physical = 1 map",
        "required",
        "Content Description",
        give("A map."),
        "description.physical = 1 map\ndescription.content = A map.",
    );
    assert_mends(
        "creator = Reed, Ann\ncreator.aut = Cole, Bo",
        "agent-incomplete",
        "Creator: Role",
        give("pht"),
        "creator.pht = Reed, Ann\ncreator.aut = Cole, Bo",
    );
    assert_mends(
        "language = spa\nlanguage = Elvish\nlanguage = Dwarvish",
        "unknown-term",
        "Language",
        give("oth"),
        "language = spa\nlanguage = oth",
    );
}

#[test]
fn two_people_with_one_name_both_stay() {
    let namesakes = "creator = Wang, Y.\ncreator = Wang, Y.";
    let authors = "creator.aut = Wang, Y.\ncreator.aut = Wang, Y.";
    assert_mends(
        namesakes,
        "agent-incomplete",
        "Creator: Role",
        give("aut"),
        authors,
    );
}

#[test]
fn values_are_mapped_one_by_one_without_making_twins() {
    assert_mends(
        "language = Anglo\nlanguage = eng\nlanguage = Elvish",
        "unknown-term",
        "Language",
        map("Anglo", "eng"),
        "language = eng\nlanguage = Elvish",
    );
    assert_mends(
        "subject.tags = mills",
        "unknown-term",
        "Subject: Type",
        map("tags", "KWD"),
        "subject.KWD = mills",
    );
}

#[test]
fn what_is_at_fault_is_moved_or_removed_and_the_rest_stays() {
    let dates = "date.creation = 1900\ndate.creation = 1901";
    let place = "Creation Date";
    assert_mends(
        dates,
        "not-repeatable",
        place,
        Treatment::Remove,
        "date.creation = 1900",
    );
    assert_mends(
        dates,
        "not-repeatable",
        place,
        move_to("note.display"),
        "date.creation = 1900\nnote.display = 1901",
    );
    assert_mends(
        "Who = Reed",
        "unknown-field",
        "Who",
        move_to("creator.pht"),
        "creator.pht = Reed",
    );
    assert_mends(
        "Who = Reed",
        "unknown-field",
        "Who",
        move_to("nowhere"),
        "Who = Reed",
    );
    let subject = "subject.KWD = mills";
    assert_mends(subject, "required", "Subject", Treatment::Remove, subject);
}

#[test]
fn a_row_that_gives_part_of_a_record_has_no_gap_filled() {
    let mut mending = Mending::default();
    mending.safe_fixes = true;
    mending.fix_rules = vec!["agent-incomplete".to_owned()];
    let mut fields = record("creator = Reed, Ann\nlanguage = English");
    mending.apply_to_part(&checker("untl"), &mut fields);
    assert_eq!(fields, record("creator = Reed, Ann\nlanguage = eng"));
    mending.apply(&checker("untl"), &mut fields);
    assert_eq!(
        fields,
        record("creator.cre = | name: Reed, Ann | type: per\nlanguage = eng")
    );

    mending.fix_rules = vec!["no-such-rule".to_owned()];
    assert!(mending.validate().is_err());
}

#[test]
fn set_changes_the_entries_that_exist_and_with_only_empty_fills_gaps() {
    let names = "creator.aut = | name: Reed | type: org\ncreator.pht = Cole";
    #[rustfmt::skip]
    let table = [
        (names, "creator", Some("type"), false, "creator.aut = | name: Reed | type: x\ncreator.pht = | name: Cole | type: x"),
        (names, "creator", Some("type"), true, "creator.aut = | name: Reed | type: org\ncreator.pht = | name: Cole | type: x"),
        (names, "contributor", Some("type"), true, names),
        ("language = eng", "language", None, false, "language = x"),
        ("language = eng", "language", None, true, "language = eng"),
        ("language = eng", "language", Some("type"), false, "language = eng"),
        ("language = eng", "format", None, false, "language = eng"),
        ("language = eng", "format", None, true, "language = eng\nformat = x"),
    ];
    for (before, field, part, only_empty, after) in table {
        let place = Place {
            field: field.to_owned(),
            qualifier: None,
            part: part.map(str::to_owned),
        };
        let value = "x".to_owned();
        let operation = Operation::Set {
            place,
            value,
            only_empty,
        };
        let mut fields = record(before);
        operation
            .prepare()
            .unwrap()
            .apply(&checker("untl"), &mut fields);
        assert_eq!(fields, record(after), "{operation:?}");
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_remedy_touches_only_its_own_field((profile, fields) in any_profiles_record()) {
        for group in problems_of(profile, std::slice::from_ref(&fields)).groups() {
            for treatment in [accept(&[]), give("x"), Treatment::Remove] {
                let remedy = Remedy { problem: group.problem.clone(), treatment };
                let stored = serde_json::to_string(&remedy).unwrap();
                prop_assert_eq!(&serde_json::from_str::<Remedy>(&stored).unwrap(), &remedy);
                let mut mended = fields.clone();
                remedy.apply(&checker(profile), &mut mended);
                for name in fields.names_with(&mended).filter(|&name| name != group.problem.field) {
                    prop_assert_eq!(fields.get(name), mended.get(name));
                }
            }
        }
    }
}
