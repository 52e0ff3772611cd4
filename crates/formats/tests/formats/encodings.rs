//! How bytes become text.

use encoding_rs::{Encoding, MACINTOSH, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::support::{options, read, read_with};

fn sheet_in(encoding: &'static Encoding, title: &str) -> Vec<u8> {
    encoding.encode(&format!("title\n{title}\n")).0.into_owned()
}

#[test]
fn an_old_encoding_is_guessed_and_the_guess_is_reported() {
    let titles = [
        (WINDOWS_1252, "Café de la Peña"),
        (MACINTOSH, "Crème brûlée à Genève"),
        (WINDOWS_1251, "Карта города Москвы и окрестностей"),
        (SHIFT_JIS, "東京の古い地図と写真のコレクション"),
    ];
    for (encoding, title) in titles {
        let result = read(sheet_in(encoding, title));
        assert_eq!(result.titles(), [title]);
        assert_eq!(result.sources[0].encoding, encoding.name());
        result.assert_notice(&format!("read as {}, in which line 2 has", encoding.name()));
    }
}

#[test]
fn utf_16_is_read_in_either_byte_order_with_or_without_its_mark() {
    for sheet in ["title\nCafé\n", "\u{FEFF}title\nCafé\n"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = sheet.encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(read(bytes).titles(), ["Café"]);
        }
    }
}

#[test]
fn utf_32_is_refused_by_name() {
    for to_bytes in [u32::to_le_bytes, u32::to_be_bytes] {
        let bytes: Vec<u8> = "\u{FEFF}title\n"
            .chars()
            .map(u32::from)
            .flat_map(to_bytes)
            .collect();
        read(bytes).assert_problem("The file is in UTF-32.");
    }
}

#[test]
fn a_chosen_encoding_beats_a_guess_but_not_a_byte_order_mark() {
    let mut options = options("untl");
    options.encoding = Some("koi8-r".to_owned());
    let chosen = read_with(&options, b"title\n\xE9\n");
    assert_eq!(chosen.titles(), ["И"]);
    assert_eq!(chosen.notices, [""; 0]);
    assert_eq!(read_with(&options, "\u{FEFF}title\né\n").titles(), ["é"]);
}

#[test]
fn an_unknown_encoding_is_named() {
    read("<?xml version='1.0' encoding='runic'?><metadata/>")
        .assert_problem("The encoding “runic” is not known.");
}

#[test]
fn a_declaration_of_utf_16_that_reads_as_ascii_is_not_believed() {
    let xml = "<?xml version='1.0' encoding='UTF-16'?><metadata><title>Café</title></metadata>";
    read(xml).assert_is("title = Café");
}

#[test]
fn a_mix_of_utf_8_and_another_encoding_is_refused_at_its_line() {
    let mixed = ["title\nCafé\nPeña\n".as_bytes(), b"Cr\xE8me\n"].concat();
    read(mixed).assert_problem("file, line 4: The file mixes UTF-8 with another encoding");
}

#[test]
fn an_accent_on_the_last_line_of_a_long_file_is_noticed() {
    let long_title = "x".repeat(300_000);
    let result = read(sheet_in(WINDOWS_1252, &format!("{long_title}\nCafé")));
    assert_eq!(result.titles()[1], "Café");
}

#[test]
fn a_character_that_straddles_two_blocks_is_still_utf_8() {
    for padding in ["", "x", "xx"] {
        let result = read(format!("title\n{padding}{}\n", "日".repeat(100_000)));
        assert_eq!(result.sources[0].encoding, "UTF-8");
    }
}
