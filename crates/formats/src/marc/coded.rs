//! The leader and field 008, which say a record's type, dates and language in codes.

use std::ops::Range;

use catchword_rules::date::Date;
use catchword_rules::{Fields, Meaning, Profile, meta, pattern};

use super::record::{LEADER_TYPE, MarcRecord};
use crate::outgoing::Outgoing;

const LEADER_LEVEL: usize = 7;
const FIXED_LENGTH: usize = 40;
const DATES: Range<usize> = 6..15;
/// What these positions of 008 mean depends on the type of record.
const MATERIAL: Range<usize> = 18..35;
const LANGUAGE: Range<usize> = 35..38;

/// For a record that has no original. It says that fields have ISBD punctuation. The two lengths
/// in it are left as zeros.
pub(super) fn new_leader(source: &Outgoing) -> String {
    let record_type = record_type(source.profile, source.fields).unwrap_or('a');
    let level = if record_type == 'p' { 'c' } else { 'm' };
    format!("00000n{record_type}{level} a22000003i 4500")
}

/// An original's leader, for a record in Unicode, and without what no valid leader has.
pub(super) fn returned_leader(original: &MarcRecord, source: &Outgoing) -> String {
    let mut leader = String::new();
    for (position, usual) in new_leader(source).chars().enumerate() {
        let found = original.leader_at(position);
        leader.push(match position {
            0..5 | 12..17 if found.is_ascii_digit() => found,
            5..9 | 17..20 if found.is_ascii_alphanumeric() => found,
            // A blank here is how the reader took the record's punctuation.
            8 | 17..20 => ' ',
            _ => usual,
        });
    }
    leader
}

/// None for a record that names no type.
fn record_type(profile: &Profile, fields: &Fields) -> Option<char> {
    let mut letters = Vec::new();
    for value in profile.meaning(Meaning::ResourceType, fields) {
        letters.push(match value.text.to_lowercase().as_str() {
            "image_map" | "cartographic image" => 'e',
            "image_score" => 'c',
            "video" | "movingimage" => 'g',
            "sound" => 'i',
            "software" | "dataset" | "interactive-resource" | "interactiveresource" => 'm',
            "collection" => 'p',
            "physical-object" | "physicalobject" | "specimen" => 'r',
            other if other.contains("image") => 'k',
            _ => 'a',
        });
    }
    // A map is entered as a still image too.
    let map = letters.iter().find(|&&letter| letter == 'e');
    map.or(letters.first()).copied()
}

/// Makes the leader follow a change of type, and blanks what 008 said about the old type.
pub(super) fn follow_type(record: &mut MarcRecord, source: &Outgoing, as_read: &Fields) {
    let before = record_type(source.profile, as_read);
    let Some(letter) = record_type(source.profile, source.fields) else {
        return;
    };
    let old_letter = record.leader_at(LEADER_TYPE);
    if Some(letter) == before || letter == old_letter {
        return;
    }
    let level = match (letter, record.leader_at(LEADER_LEVEL)) {
        ('p', 'd') => 'd',
        ('p', _) => 'c',
        (_, 'c') if old_letter == 'p' => 'm',
        (_, level) => level,
    };
    let codes = format!("{letter}{level}");
    record
        .leader
        .replace_range(LEADER_TYPE..=LEADER_LEVEL, &codes);
    set_fixed(record, MATERIAL, &"|".repeat(MATERIAL.len()));
}

/// Field 008. A bar means that no attempt was made to code that position.
pub(super) fn new_fixed_field(record: &MarcRecord, source: &Outgoing) -> String {
    let entered = match meta::get(source.fields, meta::CREATED).and_then(meta::parse_timestamp) {
        Some(time) => time.format("%y%m%d").to_string(),
        None => "000101".to_owned(),
    };
    let dates = coded_dates(record, source);
    let material = "|".repeat(MATERIAL.len());
    let language = languages(source).first().copied().unwrap_or("|||");
    format!("{entered}{dates}xx {material}{language} d")
}

/// Puts the record's date in 008.
pub(super) fn set_dates(record: &mut MarcRecord, source: &Outgoing) {
    set_fixed(record, DATES, &coded_dates(record, source));
}

/// Puts the record's first language in 008.
pub(super) fn set_language(record: &mut MarcRecord, source: &Outgoing) {
    let language = languages(source).first().copied().unwrap_or("|||");
    set_fixed(record, LANGUAGE, language);
}

/// Whether the record's date is one that 008 rules out. For an 008 that was kept without its record.
pub(super) fn contradicts_date(record: &MarcRecord, source: &Outgoing) -> bool {
    let coded = coded_dates(record, source);
    let kept = record.control("008").and_then(|text| text.get(7..11));
    !coded.starts_with('n') && kept != Some(&coded[1..5])
}

/// As [`contradicts_date`], for the language.
pub(super) fn contradicts_language(record: &MarcRecord, source: &Outgoing) -> bool {
    let languages = languages(source);
    let kept = record.control("008").and_then(|text| text.get(LANGUAGE));
    let is_several = kept == Some("mul") && languages.len() > 1;
    !languages.is_empty() && !is_several && !languages.contains(&kept.unwrap_or_default())
}

fn set_fixed(record: &mut MarcRecord, positions: Range<usize>, codes: &str) {
    let mut fields = record.control_fields.iter_mut();
    let Some(field) = fields.find(|field| field.tag == "008") else {
        return;
    };
    let mut signs: Vec<char> = field.text.chars().collect();
    signs.resize(FIXED_LENGTH, ' ');
    signs.splice(positions, codes.chars());
    field.text = String::from_iter(signs);
}

/// MARC's code for one of ISO 639-2's or UNT's. None for text that is no code.
pub(super) fn language_code(text: &str) -> Option<&str> {
    match text {
        "nol" => Some("zxx"),
        "oth" => Some("und"),
        _ => pattern!("^[a-z]{3}$").is_match(text).then_some(text),
    }
}

/// The codes of the record's languages. "No language" counts only where there is no other.
pub(super) fn languages<'a>(source: &Outgoing<'a>) -> Vec<&'a str> {
    let values = source.profile.meaning(Meaning::Language, source.fields);
    let mut codes: Vec<&str> = values
        .filter_map(|value| language_code(value.text))
        .collect();
    codes.sort_by_key(|&code| code == "zxx");
    codes
}

/// 008/06-14: the kind of date, and two years.
fn coded_dates(record: &MarcRecord, source: &Outgoing) -> String {
    let is_serial = matches!(record.leader_at(LEADER_LEVEL), 's' | 'i');
    let text = source.profile.first(Meaning::MainDate, source.fields);
    let text = text.unwrap_or_default();
    let (first, last) = years_of(text);
    let is_span = text.contains('/') || pattern!(r"^[0-9]{4}-([0-9]{4})?$").is_match(text);
    match (first, last) {
        (None, None) if is_serial => "uuuuuuuuu".to_owned(),
        (None, None) => "nuuuuuuuu".to_owned(),
        (None, Some(last)) => format!("quuuu{last:04}"),
        (Some(first), None) if is_serial => format!("c{first:04}9999"),
        (Some(first), None) if is_span => format!("m{first:04}9999"),
        (Some(first), None) => format!("q{first:04}uuuu"),
        (Some(first), Some(last)) if is_serial && is_span => format!("d{first:04}{last:04}"),
        (Some(first), Some(_)) if is_serial => format!("u{first:04}uuuu"),
        (Some(first), Some(last)) if first == last => format!("s{first:04}    "),
        (Some(first), Some(last)) if is_span => format!("m{first:04}{last:04}"),
        (Some(first), Some(last)) => format!("q{first:04}{last:04}"),
    }
}

/// The first and the last year that a date may mean. Of other text, the first year in it.
fn years_of(text: &str) -> (Option<i64>, Option<i64>) {
    let Some(date) = Date::parse_leniently(text) else {
        let found = pattern!("(?:^|[^0-9])(1[0-9]{3}|20[0-9]{2})(?:$|[^0-9])").captures(text);
        let year = found.and_then(|found| found[1].parse().ok());
        return (year, year);
    };
    let first = date.earliest().map(|day| day.year).filter(has_four_digits);
    let last = date.latest().map(|day| day.year).filter(has_four_digits);
    (first, last)
}

fn has_four_digits(year: &i64) -> bool {
    (1..9999).contains(year)
}
