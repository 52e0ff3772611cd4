//! What the leader and field 008 say in codes.

use catchword_rules::date::Date;

use super::record::{LEADER_TYPE, MarcRecord};

pub(super) fn language(record: &MarcRecord) -> Option<&str> {
    let code = record.control("008")?.get(35..38)?;
    let is_coded = code.bytes().all(|byte| byte.is_ascii_lowercase());
    is_coded.then_some(code)
}

pub(super) fn resource_type(record: &MarcRecord) -> Option<&'static str> {
    match record.leader_at(LEADER_TYPE) {
        'a' | 't' => Some("Text"),
        'c' | 'd' => Some("notated music"),
        'e' | 'f' => Some("cartographic"),
        'g' => Some("Moving Image"),
        'i' | 'j' => Some("Sound"),
        'k' => Some("Still Image"),
        'm' => Some("Software"),
        'o' | 'p' => Some("Collection"),
        'r' => Some("Physical Object"),
        _ => None,
    }
}

/// 008/06-14 as EDTF.
pub(super) fn date(record: &MarcRecord) -> Option<String> {
    let fixed = record.control("008")?;
    let first = year(fixed.get(7..11)?)?;
    let second = fixed.get(11..15).unwrap_or_default();
    let date = match (fixed.get(6..7)?, year(second)) {
        // Before the common era, or with no date known.
        ("b" | "n", _) => return None,
        ("c" | "i" | "k" | "m" | "u", None) if matches!(second, "9999" | "uuuu") => {
            format!("{first}/..")
        }
        ("d" | "i" | "k" | "m", Some(last)) if last != first => format!("{first}/{last}"),
        ("q", Some(last)) if last != first => {
            format!("[{}..{}]", first.replace('X', "0"), last.replace('X', "9"))
        }
        _ => first,
    };
    Date::parse(&date).is_ok().then_some(date)
}

fn year(coded: &str) -> Option<String> {
    let is_year = coded.starts_with(['1', '2'])
        && coded
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'u');
    is_year.then(|| coded.replace('u', "X"))
}
