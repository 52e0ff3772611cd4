//! Spacing, accents, control characters and MARC marks.

use crate::outcomes::Outcome::{Passes, Safe, Suggested};
use crate::outcomes::{assert_left_alone, assert_outcomes};

const TITLE: &str = "title.officialtitle";

#[test]
fn c1_controls_are_read_as_windows_1252() {
    let table = [
        ("Rancher\u{92}s wife", Suggested("Rancher’s wife")),
        ("1914\u{96}1918", Suggested("1914–1918")),
        ("Wait\u{85}what", Suggested("Wait…what")),
        ("\u{93}Old Yeller\u{94}", Suggested("“Old Yeller”")),
        (
            "\u{8A}koda, c\u{9C}ur, \u{80}5",
            Suggested("Škoda, cœur, €5"),
        ),
        ("JOSÉ\u{92}S", Suggested("JOSÉ’S")),
        ("PeÃ±a\u{92}s", Suggested("Peña’s")),
        ("Itâ\u{80}\u{99}s", Suggested("It’s")),
        ("hay\u{81}barn", Suggested("hay barn")),
    ];
    assert_outcomes("untl", TITLE, "garbled-text", &table);
}

#[test]
fn no_safe_fix_takes_a_control_character_from_between_words() {
    let controls = ('\u{1}'..='\u{9F}').filter(|sign| sign.is_control());
    let invisible = [
        '\u{AD}', '\u{200B}', '\u{2060}', '\u{FEFF}', '\u{FFFE}', '\u{FFFF}',
    ];
    for sign in controls
        .chain(invisible)
        .filter(|sign| !('\t'..='\r').contains(sign))
    {
        let text = format!("hay{sign}barn");
        assert_left_alone("untl", TITLE, &[&text]);
        assert_left_alone("hrc", "transcript", &[&text]);
    }
}

#[test]
fn a_suggestion_keeps_apart_the_words_that_a_control_character_parted() {
    let table = [
        ("hay\u{1}barn", Suggested("hay barn")),
        ("hay,\u{7F}barn", Suggested("hay, barn")),
        ("hay\u{200B}barn", Suggested("hay barn")),
        ("hay \u{FEFF}barn\u{2}.", Suggested("hay barn.")),
    ];
    assert_outcomes("untl", TITLE, "garbled-text", &table);
}

#[test]
fn marc_marks_become_dashes_or_spaces() {
    let table = [
        ("Wheat\u{1F}xHarvesting", Suggested("Wheat -- Harvesting")),
        (
            "\u{1F}aWheat\u{1F}zKansas\u{1F}vMaps\u{1E}\u{1D}",
            Suggested("Wheat -- Kansas -- Maps"),
        ),
        (
            "Austin, Moses,\u{1F}d1761-1821",
            Suggested("Austin, Moses, 1761-1821"),
        ),
        ("Wheat\u{1E}Barley", Suggested("Wheat Barley")),
        ("Wheat$xPrices$y1930", Suggested("Wheat -- Prices -- 1930")),
        ("Wheat ǂx Prices", Suggested("Wheat -- Prices")),
        ("Wheat‡xPrices|zOhio", Suggested("Wheat -- Prices -- Ohio")),
        ("ǂKhomani (African people)", Passes),
        ("Bills of $5", Passes),
    ];
    assert_outcomes("untl", "subject.LCSH", "garbled-text", &table);
    assert_outcomes("hrc", "subject", "garbled-text", &table);
    let title = [("Wheat :\u{1F}ba history", Suggested("Wheat : a history"))];
    assert_outcomes("untl", TITLE, "garbled-text", &title);
}

#[test]
fn long_text_keeps_its_layout() {
    let table = [
        ("The wind\n    came over\n\n\n\tthe hill", Passes),
        ("Flour\t2\t\t.40\nSalt    1      .05", Passes),
        ("End of page.  \n\u{C}Next page.", Passes),
        ("Cafe\u{301}\n    menu", Safe("Café\n    menu")),
    ];
    assert_outcomes("untl", "description.content", "white-space", &table);
    assert_outcomes("tamu", "tableOfContents", "white-space", &table);
    assert_outcomes("hrc", "transcript", "white-space", &table);
    let mended = [(
        "Salt &amp; tea\n\t.05  .10",
        Suggested("Salt & tea\n\t.05  .10"),
    )];
    assert_outcomes("hrc", "transcript", "garbled-text", &mended);
}

#[test]
fn what_a_script_or_a_name_needs_is_no_fault() {
    let table = [
        "แผนที่\u{200B}กรุงเทพ",
        "ភាសា\u{200B}ខ្មែរ",
        "کتاب\u{200C}ها",
        "क्\u{200D}ष",
        "\u{200F}שלום\u{200E} 1948",
        "葛\u{E0100}城",
        "山\u{FA10} \u{FA19}田 \u{2F804}",
        "\u{212B}ngström",
        "ל\u{5B7}\u{5B4}ם",
        "山田\u{3000}太郎",
    ]
    .map(|text| (text, Passes));
    assert_outcomes("untl", TITLE, "white-space", &table);
    assert_outcomes("untl", TITLE, "garbled-text", &table);
}

#[test]
fn spacing_and_accents_in_one_line_are_safely_mended() {
    let table = [
        ("hay \t barn\nfire", Safe("hay barn fire")),
        ("hay\u{B}barn \u{A0}fire", Safe("hay barn fire")),
        ("\u{FEFF}hay barn\u{200B}", Safe("hay barn")),
        ("\u{FA19}田  Rene\u{301}", Safe("\u{FA19}田 René")),
        ("Wait\u{85}  what", Safe("Wait\u{85} what")),
    ];
    assert_outcomes("untl", TITLE, "white-space", &table);
}

#[test]
fn a_file_name_or_address_is_respelled_only_by_a_person() {
    let names = [
        ("box  2.tif", Suggested("box 2.tif")),
        ("cafe\u{301}.tif", Suggested("café.tif")),
    ];
    assert_outcomes("tamu", "filename", "white-space", &names);
    let addresses = [
        (
            "https://example.org/cafe\u{301}",
            Suggested("https://example.org/café"),
        ),
        (
            "Menu,  https://example.org/menu",
            Safe("Menu, https://example.org/menu"),
        ),
    ];
    assert_outcomes("hrc", "relatedResource", "white-space", &addresses);
}
