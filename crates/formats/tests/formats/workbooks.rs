//! What a workbook says beyond its cells' text, and kinds other than XLSX.

use catchword_formats::{ReadChoices, survey};
use proptest::prelude::*;
use rust_xlsxwriter::{Format as Style, Formula, Url, Workbook, Worksheet};

use crate::properties::{any_text, config};
use crate::support::{assert_contains, file_of, options, outline, read, texts, unzipped, zip_of};

/// The heading is that of the second column, beside the titles A and B.
fn workbook(heading: &str, fill: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_column(0, 0, ["Title", "A", "B"])
        .unwrap()
        .write(0, 1, heading)
        .unwrap();
    fill(sheet);
    workbook
        .add_worksheet()
        .write_column(0, 0, ["Title", "C"])
        .unwrap();
    workbook.save_to_buffer().unwrap()
}

fn ods(rows: &str) -> Vec<u8> {
    let heading = "<table:table-row><table:table-cell office:value-type=\"string\"><text:p>Title</text:p></table:table-cell></table:table-row>";
    zip_of(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest/>"),
        (
            "content.xml",
            &format!("<a><table:table table:name=\"S\">{heading}{rows}</table:table></a>"),
        ),
    ])
}

#[test]
fn a_merged_cell_is_in_each_of_its_rows() {
    let book = workbook("Creator", |sheet| {
        sheet.merge_range(1, 1, 2, 1, "Oz", &Style::new()).unwrap();
    });
    assert_eq!(texts(&read(book).fields()[1], "creator"), ["Oz"]);
}

#[test]
fn a_link_gives_its_address() {
    let book = workbook("Link", |sheet| {
        sheet
            .write(1, 1, Url::new("https://example.org/a").set_text("See"))
            .unwrap();
    });
    assert_eq!(
        texts(&read(book).fields()[0], "identifier"),
        ["https://example.org/a"]
    );
}

#[test]
fn links_are_found_wherever_their_parts_lie_in_the_file() {
    let mut parts = unzipped(&workbook("Link", |sheet| {
        sheet
            .write(1, 1, Url::new("https://example.org/a"))
            .unwrap();
    }));
    parts.sort_by_cached_key(|path, _| !path.contains("sheet1"));
    let parts: Vec<_> = parts
        .iter()
        .map(|(path, xml)| (path.as_str(), xml))
        .collect();
    assert_eq!(read(zip_of(&parts)).titles(), ["A", "B"]);
}

#[test]
fn a_hidden_column_is_offered_but_not_taken() {
    let result = read(workbook("Notes", |sheet| {
        sheet
            .set_column_hidden(1)
            .unwrap()
            .write(1, 1, "Secret")
            .unwrap();
    }));
    result.assert_notice("left out, unless you map them: “Notes”");
    assert_eq!(result.fields()[0], outline("title.officialtitle = A"));
}

#[test]
fn a_formula_without_a_value_gives_none_and_removes_none() {
    let mut parts = unzipped(&workbook("Creator", |sheet| {
        sheet.set_formula_result_default("4242");
        sheet
            .write(1, 1, Formula::new("NA()").set_result("#N/A"))
            .unwrap();
        sheet.write(2, 1, Formula::new("A1")).unwrap();
    }));
    let sheet = &mut parts["xl/worksheets/sheet1.xml"];
    *sheet = sheet.replace("4242", "");
    let parts: Vec<_> = parts
        .iter()
        .map(|(path, xml)| (path.as_str(), xml))
        .collect();
    let result = read(zip_of(&parts));
    result.assert_notice("“Creator” in row 2 and “Creator” in row 3");
    for row in result.records {
        let after = row
            .coverage
            .unwrap()
            .apply(&outline("creator = | name: Oz"), &row.fields);
        assert_eq!(texts(&after, "creator"), ["Oz"]);
    }
}

#[test]
fn typed_cells_read_as_shown() {
    for (number, format, shown) in [
        (7.0, "\"AB-\"000", "AB-007"),
        (0.25, "0%", "25%"),
        (11400.0, "yyyy", "1931"),
    ] {
        let book = workbook("Identifier", |sheet| {
            sheet
                .write_with_format(1, 1, number, &Style::new().set_num_format(format))
                .unwrap();
        });
        assert_eq!(texts(&read(book).fields()[0], "identifier"), [shown]);
    }
}

#[test]
fn a_sheet_can_be_chosen_by_name() {
    let book = workbook("Date", |_| {});
    read(&book).assert_notice("also has “Sheet2”");
    let file = file_of(book);
    let mut choices = ReadChoices::default();
    choices.sheet = Some("sheet2".to_owned());
    assert_eq!(
        survey(file.path(), "file", &options("dc"), &choices).rows,
        [["C"]]
    );
    choices.sheet = Some("Maps".to_owned());
    let problems = survey(file.path(), "file", &options("dc"), &choices).problems;
    assert_contains(&problems[0], "no sheet named “Maps”");
}

#[test]
fn ods_is_read_unless_its_repeats_would_fill_memory() {
    let row = |repeats| {
        format!(
            "<table:table-row table:number-rows-repeated=\"{repeats}\"><table:table-cell table:number-columns-repeated=\"{repeats}\" office:value-type=\"string\"><text:p>A</text:p></table:table-cell></table:table-row>"
        )
    };
    assert_eq!(read(ods(&row(1))).titles(), ["A"]);
    read(ods(&row(9000))).assert_problem("the limit for XLS and ODS");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..config() })]

    #[test]
    fn a_damaged_ods_is_read_or_refused(damage in any_text()) {
        let result = read(ods(&format!("<table:table-row>{damage}</table:table-row>")));
        prop_assert!(!result.sources.is_empty() || !result.problems.is_empty());
    }
}
