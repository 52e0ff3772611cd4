//! Spreadsheets as people save them.

use catchword_formats::Format;

use crate::{outline, read, read_as, write, write_as};

const CLEAN: &str = "title,subject.KWD\nCafé Olé,a||b\nSecond,c\n";

#[test]
fn however_it_was_saved_it_reads_the_same() {
    let utf16: Vec<u8> = format!("\u{feff}{}", CLEAN.replace(',', "\t"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let variants: [(&str, Vec<u8>); 11] = [
        ("a code fence", format!("```csv\n{CLEAN}```\n").into()),
        ("a byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16", utf16),
        ("Windows-1252", CLEAN.chars().map(|sign| sign as u8).collect()),
        ("semicolons", CLEAN.replace(',', ";").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("a title", format!("My sheet,\n\n{CLEAN}").into()),
        ("blank rows", CLEAN.replace('\n', "\n,\n\n").into()),
        ("repeated headings", CLEAN.replace("Second", "title,subject.KWD\nSecond").into()),
        ("trailing separators", CLEAN.replace("||b", "||b||").replace('\n', ",,\n").into()),
        ("labels", CLEAN.replace("title,subject.KWD", "MAIN TITLE,Subject: Keyword").into()),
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
    let records = [outline(&texts.map(|text| format!("identifier.OTHER = {text}\n")).concat())];
    let alone = texts.map(|text| outline(&format!("title.officialtitle = {text}")));
    for format in [Format::Csv, Format::Tsv, Format::Xlsx] {
        assert_eq!(read(write(format, &records)).fields(), records, "{format:?}");
        assert_eq!(read(write(format, &alone)).fields(), alone, "{format:?}");
    }
    let (bytes, summary) = write_as("untl", Format::Csv, &alone[2..3]);
    assert!(String::from_utf8(bytes).unwrap().contains("'=1+1"));
    assert_eq!(summary.guarded, 1);
}

#[test]
fn a_byte_order_mark_does_not_hide_the_id() {
    assert_eq!(read("\u{feff}id,title\n42,Map\n").records[0].id.as_deref(), Some("42"));
}

#[test]
fn dspace_headings_for_one_field_keep_every_value_and_language() {
    let sheet = "id,dc.title,dc.title[],dc.title[en_US],dc.subject,dc.subject\n+,A,B,C,x,y||z\n";
    let records = read_as("tamu", sheet).fields();
    let titles: Vec<_> =
        records[0].get("title").iter().map(|entry| (entry.text(), entry.lang.as_deref())).collect();
    assert_eq!(titles, [("A", None), ("B", None), ("C", Some("en_US"))]);
    assert_eq!(records[0].get("subject").len(), 3);
    assert_eq!(read_as("tamu", write_as("tamu", Format::Dspace, &records).0).fields(), records);
}

#[test]
fn in_contentdm_semicolons_split_only_repeatable_fields_and_quotes_may_be_literal() {
    let raw = "Title\tSubject\tCreator\tCONTENTdm number\n\"Maps\": east; west\tMaps; \
               Roads\tWeeks, Edward, editor\t7\n";
    let resaved = raw.replace("\"Maps\": east; west", "\"\"\"Maps\"\": east; west\"");
    for sheet in [raw, &resaved] {
        let fields = read_as("hrc", sheet).fields().remove(0);
        assert_eq!(fields.get("title")[0].text(), "\"Maps\": east; west");
        assert_eq!(fields.get("subject").len(), 2);
        assert_eq!(fields.get("creator"), outline("creator.edt = Weeks, Edward").get("creator"));
    }
}

#[test]
fn an_unknown_column_is_kept_and_reported() {
    let read = read("title,Shelf\nMap,B2\n");
    assert!(read.notices[0].contains("“Shelf”"));
    assert_eq!(read.fields()[0].get("Shelf")[0].text(), "B2");
}

#[test]
fn data_that_looks_like_headings_is_still_data() {
    let sheet =
        "col.a,col.b,col.c,col.d,col.e,col.f,col.g\n1,2,Creator,Collection,5,6,7\n1,2,3,4,5,6,7\n";
    assert_eq!(read(sheet).records.len(), 2);
}

#[test]
fn typed_cells_are_read_as_their_owner_sees_them() {
    use rust_xlsxwriter::{ExcelDateTime, Format as Style, Workbook};

    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let shown_as = |code| Style::new().set_num_format(code);
    let march = |day| ExcelDateTime::from_ymd(1985, 3, day).unwrap();
    sheet.write_row(0, 0, ["date.creation", "date.digitized", "identifier.OTHER"]).unwrap();
    sheet.write_with_format(1, 0, march(4), &shown_as("m/d/yy")).unwrap();
    sheet.write_with_format(1, 1, march(1), &shown_as("mmm-yy")).unwrap();
    sheet.write_with_format(1, 2, 71, &shown_as("00000")).unwrap();
    let wanted = "date.creation = 1985-03-04\ndate.digitized = 1985-03\nidentifier.OTHER = 00071";
    assert_eq!(read(workbook.save_to_buffer().unwrap()).fields(), [outline(wanted)]);
}

#[test]
fn a_choice_from_the_blank_workbooks_list_arrives_as_its_code() {
    use calamine::{Reader, Xlsx};
    use catchword_rules::{Profile, Vocabularies};

    let blank = catchword_formats::sheet::blank_workbook(Profile::untl(), Vocabularies::shipped());
    let mut blank = Xlsx::new(std::io::Cursor::new(blank.unwrap())).unwrap();
    let [records, lists] = ["Records", "Lists"].map(|name| blank.worksheet_range(name).unwrap());
    let (row, column, choice) = lists.cells().find(|(.., cell)| *cell == "English [eng]").unwrap();
    let column = lists.start().unwrap().1 + column as u32;
    let heading = records.get_value((0, column)).unwrap();
    let filled = format!("title,{heading}\nA,{choice}\n");
    let record = read(filled).fields().remove(0);
    assert_eq!(record.get("language")[0].text(), "eng", "row {row} of {heading}");
}

#[test]
fn a_row_of_units_or_a_total_is_kept_but_doubted() {
    let read = read("title,date\n-,(year)\n(Untitled),1900\nTotal,1\n");
    assert_eq!(read.records.len(), 3);
    let doubted: Vec<_> = read.notices.iter().map(|notice| &notice[6..28]).collect();
    assert_eq!(doubted, ["Row 2 looks like units", "Row 4 looks like a tot"]);
}

#[test]
fn a_number_format_longer_than_excel_allows_is_ignored() {
    use rust_xlsxwriter::{Format as Style, Workbook};

    let zeros = "0".repeat(70_000);
    for shown_as in [zeros.clone(), format!("0.{zeros}")] {
        let style = Style::new().set_num_format(shown_as);
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write_string(0, 0, "title").unwrap();
        sheet.write_number_with_format(1, 0, 71, &style).unwrap();
        let records = read(workbook.save_to_buffer().unwrap()).fields();
        assert_eq!(records, [outline("title.officialtitle = 71")]);
    }
}
