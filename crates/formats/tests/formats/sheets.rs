//! Delimited spreadsheets as people save them.

use catchword_formats::{ExportOptions, Format, Outgoing};
use catchword_rules::Profile;

use crate::samples::full_and_brief;
use crate::support::{
    assert_contains, export, options, outline, read, read_with, texts, write, write_as,
    write_outline,
};

const CLEAN: &str = "title,subject.KWD\nCafé Olé,a||b\nSecond,c\n";

#[test]
fn however_it_was_saved_it_reads_the_same() {
    let utf16: Vec<u8> = format!("\u{feff}{}", CLEAN.replace(',', "\t"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let variants: [(&str, Vec<u8>); 12] = [
        (
            "a declared delimiter",
            format!("sep=:\n{}", CLEAN.replace(',', ":")).into(),
        ),
        ("a code fence", format!("```csv\n{CLEAN}```\n").into()),
        ("a byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16", utf16),
        (
            "Windows-1252",
            CLEAN.chars().map(|sign| sign as u8).collect(),
        ),
        ("semicolons", CLEAN.replace(',', ";").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("a title", format!("My sheet,\n\n{CLEAN}").into()),
        ("blank rows", CLEAN.replace('\n', "\n,\n\n").into()),
        (
            "repeated headings",
            CLEAN.replace("Second", "title,subject.KWD\nSecond").into(),
        ),
        (
            "trailing separators",
            CLEAN.replace("||b", "||b||").replace('\n', ",,\n").into(),
        ),
        (
            "labels",
            CLEAN
                .replace("title,subject.KWD", "MAIN TITLE,Subject: Keyword")
                .into(),
        ),
    ];
    let clean = read(CLEAN).fields();
    assert_eq!(
        clean[0],
        outline("title.officialtitle = Café Olé\nsubject.KWD = a\nsubject.KWD = b")
    );
    for (how, bytes) in variants {
        assert_eq!(read(bytes).fields(), clean, "{how}");
    }
}

#[test]
fn awkward_text_is_the_same_text_in_the_sheet_and_back() {
    let texts = [
        "00071",
        "3e10",
        "=1+1",
        "-0601",
        "'=quoted",
        "@home",
        "Maps: east; west",
        "a||b",
        "a|",
        "1985-03-27",
    ];
    let records = [outline(
        &texts
            .map(|text| format!("identifier.OTHER = {text}\n"))
            .concat(),
    )];
    let alone = texts.map(|text| outline(&format!("title.officialtitle = {text}")));
    for format in [Format::Csv, Format::Tsv, Format::Xlsx] {
        assert_eq!(
            read(write(format, &records)).fields(),
            records,
            "{format:?}"
        );
        assert_eq!(read(write(format, &alone)).fields(), alone, "{format:?}");
    }
}

#[test]
fn a_byte_order_mark_does_not_hide_the_id() {
    assert_eq!(
        read("\u{feff}id,title\n42,Map\n").records[0].id.as_deref(),
        Some("42")
    );
}

#[test]
fn an_unknown_column_is_kept_and_reported() {
    let read = read("title,Mount\nMap,B2\n");
    assert!(read.notices[0].contains("“Mount”"));
    assert_eq!(read.fields()[0].get("Mount")[0].text(), "B2");
}

#[test]
fn data_that_looks_like_headings_is_still_data() {
    let sheet =
        "col.a,col.b,col.c,col.d,col.e,col.f,col.g\n1,2,Creator,Collection,5,6,7\n1,2,3,4,5,6,7\n";
    assert_eq!(read(sheet).records.len(), 2);
}

#[test]
fn a_row_of_units_or_a_total_is_kept_but_doubted() {
    let result = read("title,date\n-,(year)\n(Untitled),1900\nTotal,1\n");
    assert_eq!(result.records.len(), 3);
    assert_eq!(result.notices.len(), 2);
    result.assert_notice("Row 2 looks like units or notes");
    result.assert_notice("Row 4 looks like a total");
}

#[test]
fn what_stands_above_the_headings_is_reported() {
    read("Maps,\nBy Lee,\ntitle,date\nFerry,1911\n").assert_notice("The headings are in row 3.");
}

#[test]
fn a_bar_is_the_delimiter_only_if_the_headings_have_one() {
    read("title|language\nFerry|eng\n").assert_is("title.officialtitle = Ferry\nlanguage = eng");
    assert_eq!(read("title\nA|B\nC|D\n").titles(), ["A|B", "C|D"]);
}

#[test]
fn a_line_break_in_a_cell_does_not_start_a_row() {
    let result = read("title\n\"A\nB\"\n\nC\n");
    let places: Vec<&str> = result
        .records
        .iter()
        .map(|record| record.place.as_str())
        .collect();
    assert_eq!(places, ["file, row 2", "file, row 4"]);
}

#[test]
fn a_quotation_mark_that_is_never_closed_is_named_by_its_row() {
    let result = read("title,date\nA,1911\n\"B,1912\nC,1913\n");
    assert_eq!(result.titles(), ["A"]);
    result.assert_problem("A quotation mark in row 3 is never closed");
    read("\"title,date\nA,1911\n").assert_problem("A quotation mark in row 1 is never closed");
}

#[test]
fn a_cell_without_a_heading_is_kept_under_its_columns_number() {
    read("title,,language\nFerry,a,eng,b\n")
        .assert_is("title.officialtitle = Ferry\ncolumn 2 = a\nlanguage = eng\ncolumn 4 = b");
}

#[test]
fn parts_line_up_across_columns_even_with_gaps() {
    read("creator.aut,creator.aut.type\nLee||Mill,||org\n")
        .assert_is("creator.aut = | name: Lee\ncreator.aut = | name: Mill | type: org");
}

#[test]
fn a_chosen_separator_splits_lists_but_not_prose_or_single_values() {
    let mut options = options("untl");
    options.separator = Some(";".to_owned());
    let fields = read_with(&options, "title,subject,note\nA; B,c; d,E; f\n")
        .record()
        .fields;
    assert_eq!(texts(&fields, "title"), ["A; B"]);
    assert_eq!(texts(&fields, "subject"), ["c", "d"]);
    assert_eq!(texts(&fields, "note"), ["E; f"]);
}

#[test]
fn a_chosen_dialect_overrides_detection() {
    let mut options = options("untl");
    options.dialect = Some(Format::Contentdm);
    read_with(&options, "subject\na; b\n").assert_is("subject.KWD = a\nsubject.KWD = b");
}

#[test]
fn a_damaged_cell_of_catchwords_own_costs_only_its_row() {
    let cells = [
        ("revision", "The revision “oops” is not a whole number."),
        ("profile", "There is no profile named “oops”."),
        ("entry order", "The “entry order” cell is damaged."),
    ];
    for (heading, cause) in cells {
        let result = read(format!("title,{heading}\nA,oops\nB,\n"));
        assert_eq!(result.titles(), ["B"]);
        result.assert_problem(&format!("file, row 2: {cause}"));
    }
}

#[test]
fn another_systems_id_is_kept_as_an_identifier_but_catchwords_is_not() {
    let mut foreign = read("id,title\nurn:x:1,Map\n").record();
    foreign.keep_foreign_id();
    assert_eq!(texts(&foreign.fields, "identifier"), ["urn:x:1"]);
    assert_eq!(foreign.source_id.unwrap(), "urn:x:1");

    let mut own = read("id,revision,title\nurn:x:1,3,Map\n").record();
    own.keep_foreign_id();
    assert_eq!(own.fields.get("identifier"), []);
    assert_eq!(own.source_id, None);
}

#[test]
fn a_record_of_any_profile_comes_back_whole() {
    for profile_name in ["untl", "tamu", "hrc"] {
        let records = full_and_brief(profile_name);
        for format in [Format::Csv, Format::Tsv, Format::Xlsx] {
            let export = write_as(profile_name, format, &records);
            assert_eq!(
                read(export.bytes).fields(),
                records,
                "{profile_name} in {format:?}"
            );
        }
    }
}

#[test]
fn an_export_guards_formulas_and_marks_utf_8_unless_it_is_raw() {
    let record = "title.officialtitle = =é+1";
    let guarded = write_outline(Format::Csv, record);
    assert_eq!(guarded.text(), "\u{FEFF}title.officialtitle\n'=é+1\n");
    assert_eq!(guarded.summary.guarded, 1);
    assert_contains(&guarded.notices[0], "Guarded 1 cell");

    let fields = outline(record);
    let options = ExportOptions {
        raw: true,
        open_file: None,
    };
    let raw = export(
        Format::Csv,
        &[Outgoing::new(Profile::untl(), &fields)],
        options,
    );
    assert_eq!(raw.text(), "title.officialtitle\n=é+1\n");
}

#[test]
fn an_export_of_nothing_still_has_a_heading() {
    assert_eq!(write(Format::Csv, &[]), b"id\n");
}
