//! What a spreadsheet's row changes in a record that exists.

use catchword_formats::sheet::Coverage;

use crate::support::{options, outline, read, read_with};

/// Fails unless the sheet's only row turns the record `before` into `after`.
#[track_caller]
fn assert_change(sheet: &str, before: &str, after: &str) {
    let row = read(sheet).record();
    assert_eq!(
        row.coverage.unwrap().apply(&outline(before), &row.fields),
        outline(after)
    );
}

#[test]
fn a_blank_cell_removes_what_its_column_covers_and_no_more() {
    assert_change(
        "id,subject.KWD\n1,\n",
        "subject.KWD = coffee\nsubject.LCSH = Coffee\nlanguage = eng",
        "subject.LCSH = Coffee\nlanguage = eng",
    );
}

#[test]
fn new_values_take_the_places_of_the_old_and_extra_ones_come_last() {
    assert_change(
        "id,subject.KWD\n1,x||y\n",
        "subject.KWD = a\nsubject.LCSH = B",
        "subject.KWD = x\nsubject.LCSH = B\nsubject.KWD = y",
    );
}

#[test]
fn a_corrected_name_keeps_the_parts_that_the_sheet_lacks() {
    assert_change(
        "id,creator.aut\n1,Leigh\n",
        "creator.aut = | name: Lee | type: per",
        "creator.aut = | name: Leigh | type: per",
    );
}

#[test]
fn parts_follow_their_names_when_the_names_change_places() {
    assert_change(
        "id,creator.aut\n1,Mill||Lee\n",
        "creator.aut = | name: Lee | type: per\ncreator.aut = | name: Mill | type: org",
        "creator.aut = | name: Mill | type: org\ncreator.aut = | name: Lee | type: per",
    );
}

#[test]
fn a_blank_part_does_not_remove_the_name() {
    assert_change(
        "id,creator.aut.type\n1,\n",
        "creator.aut = | name: Lee | type: per",
        "creator.aut = | name: Lee",
    );
}

#[test]
fn the_entry_order_cell_rearranges_a_field() {
    let order = r#""{""subject"":[""LCSH"",""KWD""]}""#;
    assert_change(
        &format!("subject.KWD,subject.LCSH,entry order\na,B,{order}\n"),
        "subject.KWD = a\nsubject.LCSH = B",
        "subject.LCSH = B\nsubject.KWD = a",
    );
}

#[test]
fn a_row_never_changes_meta() {
    assert_change(
        "id,meta.hidden\n1,False\n",
        "meta.hidden = True",
        "meta.hidden = True",
    );
}

#[test]
fn widened_coverage_replaces_whatever_kinds_the_row_has() {
    let row = outline("subject.KWD = new");
    let before = outline("subject.KWD = old");
    assert_eq!(
        Coverage::default()
            .apply(&before, &row)
            .get("subject")
            .len(),
        2
    );
    assert_eq!(
        Coverage::default().widened_to(&row).apply(&before, &row),
        row
    );
}

#[test]
fn a_constant_replaces_a_single_value_and_joins_repeatable_ones() {
    let mut options = options("untl");
    options.constants = outline("format = image\ncollection = MAPS");
    let row = read_with(&options, "id,collection\n1,ART\n").record();
    assert_eq!(
        row.fields,
        outline("format = image\ncollection = ART\ncollection = MAPS")
    );
    assert_eq!(
        row.coverage
            .unwrap()
            .apply(&outline("format = text"), &row.fields),
        row.fields
    );
}

#[test]
fn coverage_keeps_the_shape_in_which_jobs_store_it() {
    let coverage = read("id,title\n1,Map\n").record().coverage;
    let column = r#"{"field":"title","qualifier":"officialtitle","lang":null,"part":null}"#;
    let expected = format!(r#"{{"columns":[{column}],"ordered":[]}}"#);
    assert_eq!(serde_json::to_string(&coverage).unwrap(), expected);
}

#[test]
fn an_unchanged_name_keeps_the_parts_that_the_sheet_lacks() {
    let record = "creator.aut = | name: Lee | type: per";
    assert_change("id,creator.aut\n1,Lee\n", record, record);
}
