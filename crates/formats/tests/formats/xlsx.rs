//! Excel workbooks.

use calamine::{Reader, Xlsx};
use catchword_formats::Format;
use catchword_formats::sheet::blank_workbook;
use catchword_rules::{Profile, Vocabularies};
use rust_xlsxwriter::{ExcelDateTime, Format as Style, IntoExcelData, Workbook};

use crate::support::{ReadResult, read, write_outline, zip_of};

/// What a cell reads as, given its value and its number format.
fn cell_text(value: impl IntoExcelData, shown_as: &str) -> String {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_string(0, 0, "title").unwrap();
    sheet
        .write_with_format(1, 0, value, &Style::new().set_num_format(shown_as))
        .unwrap();
    read(workbook.save_to_buffer().unwrap()).titles().concat()
}

/// Reads sheets given by name and comma-separated rows. One that is named "Hidden" is hidden.
fn read_sheets(sheets: &[(&str, &str)]) -> ReadResult {
    let mut workbook = Workbook::new();
    for &(name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.set_hidden(name == "Hidden");
        for (cells, row) in rows.lines().zip(0..) {
            sheet.write_row(row, 0, cells.split(',')).unwrap();
        }
    }
    read(workbook.save_to_buffer().unwrap())
}

fn moment(text: &str) -> ExcelDateTime {
    ExcelDateTime::parse_from_str(text).unwrap()
}

#[test]
fn a_number_is_read_as_its_owner_sees_it() {
    assert_eq!(cell_text(1911, "General"), "1911");
    assert_eq!(cell_text(71, "00000"), "00071");
    assert_eq!(cell_text(1.5, "0.00"), "1.50");
    assert_eq!(cell_text(0.1 + 0.2, "General"), "0.3");
}

#[test]
fn a_date_is_read_year_first_and_only_as_exactly_as_it_is_shown() {
    assert_eq!(cell_text(moment("1985-03-04"), "m/d/yy"), "1985-03-04");
    assert_eq!(cell_text(moment("1985-03-01"), "m/d/yy"), "1985-03-01");
    assert_eq!(cell_text(moment("1985-03-01"), "mmm-yy"), "1985-03");
    assert_eq!(
        cell_text(moment("1985-03-04 10:30:00"), "m/d/yy h:mm"),
        "1985-03-04T10:30:00"
    );
}

#[test]
fn a_duration_is_read_in_hours_minutes_and_seconds() {
    assert_eq!(cell_text(1.5, "[h]:mm:ss"), "36:00:00");
}

#[test]
fn a_date_past_excels_calendar_stays_a_number() {
    assert_eq!(cell_text(3_000_000, "m/d/yy"), "3000000");
}

#[test]
fn a_truth_value_is_spelled_as_untl_spells_it() {
    assert_eq!(cell_text(false, "General"), "False");
}

#[test]
fn a_number_format_longer_than_excel_allows_is_ignored() {
    let zeros = "0".repeat(70_000);
    assert_eq!(cell_text(71, &zeros), "71");
    assert_eq!(cell_text(71, &format!("0.{zeros}")), "71");
}

#[test]
fn the_first_visible_sheet_that_looks_like_records_is_read() {
    let result = read_sheets(&[
        ("Help", "Fill in the next sheet."),
        ("Hidden", "title,date\nOld,1"),
        ("Maps", "title,date\nFerry,1911"),
        ("More", "title,date,language\nPlow,1931,eng"),
    ]);
    assert_eq!(result.titles(), ["Ferry"]);
    result.assert_notice("Only the sheet “Maps” was read.");
}

#[test]
fn rows_keep_their_numbers_across_blank_ones() {
    assert_eq!(
        read_sheets(&[("Maps", "title\n\n\nFerry")]).record().place,
        "file, row 4"
    );
}

#[test]
fn an_empty_or_damaged_workbook_is_refused() {
    read_sheets(&[("Maps", "")]).assert_problem("The workbook is empty.");
    read(zip_of(&[("xl/workbook.xml", "<workbook")])).assert_problem("The workbook is damaged");
}

#[test]
fn text_too_long_for_a_cell_is_continued_and_joined_again() {
    let record = format!("note.display = {}\nlanguage = eng", "日".repeat(40_000));
    let result = read(write_outline(Format::Xlsx, &record).bytes);
    assert_eq!(result.sources[0].columns[2].0, "note.display (continued)");
    assert_eq!(result.notices, [""; 0]);
    result.assert_is(&record);
}

#[test]
fn a_choice_from_the_blank_workbooks_list_arrives_as_its_code() {
    let blank = blank_workbook(Profile::untl(), Vocabularies::shipped()).unwrap();
    let mut blank = Xlsx::new(std::io::Cursor::new(blank)).unwrap();
    let records = blank.worksheet_range("Records").unwrap();
    let lists = blank.worksheet_range("Lists").unwrap();
    let (_, column, choice) = lists
        .cells()
        .find(|(.., cell)| *cell == "English [eng]")
        .unwrap();
    let column = lists.start().unwrap().1 + column as u32;
    let heading = records.get_value((0, column)).unwrap();
    read(format!("{heading}\n{choice}\n")).assert_is("language = eng");
}

#[test]
fn every_heading_of_a_blank_workbook_is_known_to_its_profile() {
    for profile in Profile::shipped() {
        let blank = blank_workbook(profile, Vocabularies::shipped()).unwrap();
        let result = crate::support::read_as(&profile.name, blank);
        assert!(
            result.sources[0]
                .columns
                .iter()
                .all(|(_, target)| target.is_some())
        );
        assert_eq!(result.fields(), []);
    }
}
