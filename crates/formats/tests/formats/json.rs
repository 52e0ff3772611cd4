//! UNT's JSON, in each shape that it comes in.

use catchword_formats::check_json_size;
use catchword_rules::limits::{Exceeded, RECORD_PIECES};

use crate::support::read;

const FERRY: &str = r#"{"title": [{"content": "Ferry"}]}"#;

#[test]
fn records_may_come_a_line_each_in_a_list_or_spread_over_lines() {
    let spread = FERRY.replace('{', "{\n");
    let files = [
        format!("{FERRY}\n\n{FERRY}"),
        format!("{FERRY}\r\n{FERRY}\r\n"),
        format!("{FERRY}\r{FERRY}"),
        format!("[{FERRY}, {FERRY}]"),
        format!("{spread}\n{spread}"),
    ];
    for file in files {
        assert_eq!(read(&file).titles(), ["Ferry", "Ferry"], "{file}");
    }
}

#[test]
fn a_record_from_the_api_keeps_its_id_revision_and_profile() {
    let json = format!(r#"{{"id": "a", "revision": 3, "profile": "hrc", "fields": {FERRY}}}"#);
    let record = read(json).record();
    assert_eq!(record.id.as_deref(), Some("a"));
    assert_eq!(record.revision, Some(3));
    assert_eq!(record.profile.name, "hrc");
}

#[test]
fn an_unknown_profile_rejects_its_record() {
    read(format!(r#"{{"profile": "odd", "fields": {FERRY}}}"#))
        .assert_problem("There is no profile named “odd”.");
}

#[test]
fn a_bad_line_costs_only_its_own_record() {
    let result = read(format!("{FERRY}\n{{\"title\": \n{FERRY}\n"));
    assert_eq!(result.records.len(), 2);
    result.assert_problem("file, line 2: This is not valid JSON");
}

#[test]
fn a_field_of_the_wrong_shape_is_named_with_the_right_one() {
    let result = read(format!(r#"[{FERRY}, {{"language": "eng"}}]"#));
    result.assert_problem("file, record 2: Invalid type");
    result.assert_problem("in “language”. Each field is a list like");
}

#[test]
fn a_list_that_breaks_off_yields_the_records_before_the_break() {
    let endings = [
        ("{\"title\": [", "The JSON is cut short."),
        ("oops]", "This is not valid JSON"),
    ];
    for (ending, cause) in endings {
        let result = read(format!("[{FERRY},\n{ending}"));
        assert_eq!(result.titles(), ["Ferry"]);
        result.assert_problem(&format!("file, line 2: {cause}"));
    }
}

#[test]
fn a_code_fence_above_json_gets_advice() {
    read(format!("```json\n{FERRY}\n```")).assert_problem("a comment or a code fence above it");
}

#[test]
fn too_many_values_are_refused_before_they_are_parsed() {
    let crowded = format!(r#"{{"note": [{}1]}}"#, "1,".repeat(RECORD_PIECES + 1));
    read(&crowded).assert_problem("more entries than the limit of 10,000");
    read(format!("[{crowded}]")).assert_problem("more entries than the limit of 10,000");
}

#[test]
fn commas_inside_a_string_are_not_counted_as_values() {
    let commas = ",".repeat(RECORD_PIECES + 1);
    assert_eq!(
        check_json_size(format!(r#""\"{commas}""#).as_bytes()),
        Ok(())
    );
    assert_eq!(
        check_json_size(format!(r#""\\"{commas}"#).as_bytes()),
        Err(Exceeded::Entries)
    );
}

#[test]
fn a_value_that_is_no_object_is_rejected() {
    read(format!("[{FERRY}, 7]")).assert_problem("file, record 2: Invalid type: integer `7`");
}
