//! The indicators of titles. What an original said stands for as long as its grounds do.

use super::articles;
use super::record::{DataField, MarcRecord};

/// The first indicator of 245 says whether the record has a main entry.
pub(super) fn follow_main_entry(record: &mut MarcRecord, original: Option<&MarcRecord>) {
    let had_main_entry = original.map(|original| original.main_entry().is_some());
    if had_main_entry == Some(true) && record.main_entry().is_none() {
        promote_uniform_title(record);
    }
    let has_main_entry = record.main_entry().is_some();
    let had_title = original.is_some_and(|original| original.has("245", 'a'));
    for field in record.data_fields.iter_mut().filter(|one| one.tag == "245") {
        let is_new = !had_title && field.first('a').is_some();
        if is_new || had_main_entry != Some(has_main_entry) {
            field.indicators[0] = if has_main_entry { '1' } else { '0' };
        }
    }
}

/// A 240 needs an author. Without one, the uniform title is the main entry itself.
fn promote_uniform_title(record: &mut MarcRecord) {
    let Some(title) = record.data_fields.iter_mut().find(|one| one.tag == "240") else {
        return;
    };
    title.tag = "130".to_owned();
    title.indicators = [title.indicators[1], ' '];
    for field in &mut record.data_fields {
        if field.tag != "880" || field.governing_tag() != "240" {
            continue;
        }
        field.indicators = [field.indicators[1], ' '];
        for link in field.subfields.iter_mut().filter(|one| one.code == '6') {
            link.text = link.text.replacen("240", "130", 1);
        }
    }
}

/// Says how many characters of each new title to skip in filing.
pub(super) fn set_nonfiling(
    record: &mut MarcRecord,
    original: Option<&MarcRecord>,
    languages: &[&str],
) {
    let mut languages = languages.to_vec();
    languages.retain(|code| !matches!(*code, "zxx" | "und" | "mul"));
    let old_fields = original.map_or(&[][..], |original| &original.data_fields);
    for field in &mut record.data_fields {
        let position = match field.tag.as_str() {
            "245" => 1,
            "730" | "740" if matches!(field.indicators[0], '0' | ' ') => 0,
            _ => continue,
        };
        let mut alike = old_fields.iter().filter(|old| starts_alike(old, field));
        if alike.clone().any(|old| old.subfields == field.subfields) {
            continue;
        }
        let title = field.first('a').unwrap_or_default();
        field.indicators[position] = match alike.next().map(|old| old.indicators[position]) {
            Some(count) if count.is_ascii_digit() => count,
            _ => articles::nonfiling_indicator(title, &languages),
        };
    }
}

/// Whether the first two words are the same, so that the same characters are skipped.
fn starts_alike(one: &DataField, other: &DataField) -> bool {
    one.tag == other.tag && first_words(one).eq(first_words(other))
}

fn first_words(field: &DataField) -> impl Iterator<Item = &str> {
    field.first('a').unwrap_or_default().split(' ').take(2)
}
