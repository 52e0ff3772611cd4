//! Finding a file whose name was respelled on its way: decomposed by macOS, in another letter
//! case, or zipped in an old code page.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::Path;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};
use unicode_normalization::UnicodeNormalization;

/// The upper half of code page 437, in which a zip's names are read unless it marks them as UTF-8.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
/// The same of code page 850, which Windows zips with in Western Europe and Latin America.
const CP850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}";
static OTHER_ENCODINGS: [&Encoding; 9] = [
    UTF_8,
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1251,
    IBM866,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
];

/// A folder's entries by each way of reading their names. None marks one that several share.
#[derive(Default)]
pub(crate) struct FolderNames {
    composed: HashMap<String, Option<OsString>>,
    loose: HashMap<String, Option<OsString>>,
}

impl FolderNames {
    /// Empty for a folder that cannot be listed.
    pub(crate) fn of(folder: &Path) -> Self {
        let mut names = Self::default();
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let actual = entry.file_name();
            let name = actual.to_string_lossy();
            claim(&mut names.composed, name.nfc().collect(), &actual);
            claim(&mut names.loose, loose_key(&name), &actual);
            for reading in other_readings(&name) {
                claim(&mut names.loose, loose_key(&reading), &actual);
            }
        }
        names
    }

    /// The entry's own name, where only one entry can be meant.
    pub(crate) fn find(&self, name: &str) -> Option<&OsString> {
        let composed: String = name.nfc().collect();
        self.composed
            .get(&composed)
            .or_else(|| self.loose.get(&loose_key(name)))?
            .as_ref()
    }
}

fn claim(names: &mut HashMap<String, Option<OsString>>, key: String, actual: &OsString) {
    let owner = names.entry(key).or_insert_with(|| Some(actual.clone()));
    if owner.as_ref() != Some(actual) {
        *owner = None;
    }
}

fn loose_key(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

/// What the name says if its bytes were not in code page 437 after all.
fn other_readings(name: &str) -> Vec<String> {
    if name.is_ascii() {
        return Vec::new();
    }
    let Some(bytes) = name.chars().map(cp437_byte).collect::<Option<Vec<u8>>>() else {
        return Vec::new();
    };
    let mut readings = vec![
        bytes
            .iter()
            .filter_map(|&byte| cp850_letter(byte))
            .collect(),
    ];
    for encoding in OTHER_ENCODINGS {
        let reading = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        readings.extend(reading.map(String::from));
    }
    readings
}

fn cp437_byte(letter: char) -> Option<u8> {
    if letter.is_ascii() {
        return u8::try_from(letter).ok();
    }
    u8::try_from(0x80 + CP437.chars().position(|other| other == letter)?).ok()
}

fn cp850_letter(byte: u8) -> Option<char> {
    match byte.checked_sub(0x80) {
        Some(index) => CP850.chars().nth(index.into()),
        None => Some(byte.into()),
    }
}
