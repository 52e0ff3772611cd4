//! The words for months, seasons and weekdays, and numbers that are written in letters.

use crate::date::words::MONTHS;
use crate::text::{fold, roman_value, words};

/// Each month in French, Spanish, German, Italian, Portuguese, Dutch and Latin, without accents.
const FOREIGN_MONTHS: [&str; 12] = [
    "janvier enero januar janner gennaio janeiro januari ianuarii januarii",
    "fevrier febrero februar febbraio fevereiro februari februarii",
    "mars marzo marz maerz marco maart mrt martii",
    "avril abril aprile aprilis",
    "mai mayo maggio maio mei maii",
    "juin junio juni giugno junho iunii junii",
    "juillet julio juli luglio julho iulii julii",
    "aout agosto augustus augusti",
    "septembre septiembre setiembre settembre setembro septembris",
    "octobre octubre oktober ottobre outubro octobris",
    "novembre noviembre novembro novembris",
    "decembre diciembre dezember dicembre dezembro decembris",
];

const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday \
    lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miercoles jueves viernes sabado domingo \
    montag dienstag mittwoch donnerstag freitag samstag sonntag";

const ORDINALS: &str = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh \
    twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth";

/// A name may be cut to this many letters.
const FEWEST_LETTERS: usize = 3;

fn is_short_for(word: &str, name: &str) -> bool {
    let start = name.get(..word.len());
    word.len() >= FEWEST_LETTERS && start.is_some_and(|start| start.eq_ignore_ascii_case(word))
}

pub(super) fn english_month(word: &str) -> Option<u8> {
    let index = MONTHS.iter().position(|name| is_short_for(word, name))?;
    u8::try_from(index + 1).ok()
}

/// `None` also for the French `jui`, which starts two months.
pub(super) fn foreign_month(word: &str) -> Option<u8> {
    let word = fold(word);
    let mut found = None;
    for (number, names) in (1..).zip(FOREIGN_MONTHS) {
        let is_named = names.split(' ').any(|name| is_short_for(&word, name));
        if is_named && found.replace(number).is_some() {
            return None;
        }
    }
    found
}

/// Whether a text names a month in a word that English does not have.
pub(crate) fn has_foreign_month(text: &str) -> bool {
    words(text).any(|word| english_month(word).is_none() && foreign_month(word).is_some())
}

/// EDTF numbers the seasons after the months.
pub(super) fn season(word: &str) -> Option<u8> {
    match fold(word).as_str() {
        "spring" | "spr" | "printemps" | "primavera" | "fruhling" | "fruhjahr" => Some(21),
        "summer" | "ete" | "verano" | "sommer" => Some(22),
        "autumn" | "fall" | "automne" | "otono" | "herbst" => Some(23),
        "winter" | "hiver" | "invierno" => Some(24),
        _ => None,
    }
}

pub(super) fn is_weekday(word: &str) -> bool {
    let word = fold(word);
    WEEKDAYS.split(' ').any(|name| is_short_for(&word, name))
}

/// From `first` to `twentieth`.
pub(super) fn ordinal(word: &str) -> Option<u8> {
    let index = ORDINALS.split(' ').position(|name| name == word)?;
    u8::try_from(index + 1).ok()
}

/// `MDCCXC`, also as old printers set it: `M.DCC.LXXXX`.
pub(super) fn roman_year(text: &str) -> Option<u32> {
    // Shorter ones, such as `MD` and `MM`, are more often something else.
    if !text.starts_with('m') || text.len() < FEWEST_LETTERS {
        return None;
    }
    let mut numeral = text.replace(['.', ',', ' '], "").replace('j', "i");
    for (added, subtracted) in [
        ("dcccc", "cm"),
        ("cccc", "cd"),
        ("lxxxx", "xc"),
        ("xxxx", "xl"),
        ("viiii", "ix"),
        ("iiii", "iv"),
    ] {
        numeral = numeral.replace(added, subtracted);
    }
    roman_value(&numeral).filter(|year| (1400..2100).contains(year))
}

/// The `V` of `3.V.1950`.
pub(super) fn roman_month(word: &str) -> Option<u8> {
    let number = u8::try_from(roman_value(word)?).ok()?;
    (number <= 12).then_some(number)
}
