//! A name as the subfields of a heading, for a creator, a contributor or a subject.

use catchword_rules::crosswalk::OutgoingValue;
use catchword_rules::pattern;

use super::places;
use super::punctuation::ends_in_abbreviation;
use super::record::{DataField, Subfield};
use crate::names::NameDetails;

/// A creator or a contributor, in 1XX if it is the main entry and else in 7XX.
pub(super) fn agent(statement: &OutgoingValue, capacity: &str, is_main_entry: bool) -> DataField {
    let details = NameDetails::of(statement, capacity);
    let tag_start = if is_main_entry { '1' } else { '7' };
    let mut field = match details.agent_type {
        Some("org") => organization(tag_start, &statement.text),
        Some("event") => meeting(tag_start, &statement.text),
        _ => person(tag_start, &statement.text),
    };
    let role_code = if field.tag.ends_with("11") { 'j' } else { 'e' };
    if let Some(info) = details.info {
        field.subfields.push(Subfield::new('g', info));
    }
    for role in &details.roles {
        field.subfields.push(Subfield::new(role_code, &role.label));
    }
    for code in details.roles.iter().filter_map(|role| role.code) {
        field.subfields.push(Subfield::new('4', code));
    }
    field
}

/// A name without its dates, and those dates, if it ends in any.
pub(super) fn split_dates(name: &str) -> Option<(&str, &str)> {
    let (rest, dates) = name.rsplit_once(", ")?;
    let shape = pattern!(r"^((b|d|ca|fl)\. ?|(active|approximately|born|died) |-)*[0-9]{2,4}");
    shape.is_match(dates).then_some((rest, dates))
}

/// With the fuller form in `$q`, a title in `$c` and the dates in `$d`.
pub(super) fn person(tag_start: char, name: &str) -> DataField {
    let mut subfields = Vec::new();
    let mut rest = name;
    if let Some((before, dates)) = split_dates(rest) {
        subfields.push(Subfield::new('d', dates));
        rest = before;
    }
    if let Some((before, title)) = rest.rsplit_once(", ")
        && pattern!(r"^(Jr\.|Sr\.|Mrs\.|Sir|Dame|Saint|Pope|(King|Queen|Emperor|Empress) of .+)$")
            .is_match(title)
    {
        subfields.push(Subfield::new('c', title));
        rest = before;
    }
    if let Some(found) = pattern!(r"^(.+,.*\p{Lu}\..*) (\(\p{Lu}[^()]*\))$").captures(rest) {
        subfields.push(Subfield::new('q', &found[2]));
        rest = &rest[..found[1].len()];
    }
    subfields.push(Subfield::new('a', rest));
    subfields.reverse();
    let form = if rest.ends_with(" family") {
        '3'
    } else if rest.contains(',') {
        '1'
    } else {
        '0'
    };
    DataField::new(&format!("{tag_start}00"), [form, ' '], subfields)
}

/// With each subordinate unit in a `$b`.
pub(super) fn organization(tag_start: char, name: &str) -> DataField {
    let units = units_of(name);
    let form = if places::is_jurisdiction(units[0]) {
        '1'
    } else {
        '2'
    };
    let codes = std::iter::once('a').chain(std::iter::repeat('b'));
    let subfields = codes
        .zip(units)
        .map(|(code, unit)| Subfield::new(code, unit));
    DataField::new(&format!("{tag_start}10"), [form, ' '], subfields.collect())
}

/// Cuts at each period that ends neither an abbreviation nor a word in parentheses.
pub(super) fn units_of(name: &str) -> Vec<&str> {
    let mut units = Vec::new();
    let mut start = 0;
    for (position, _) in name.match_indices(". ") {
        let unit = &name[start..position];
        let last_word = unit.rsplit(' ').next().unwrap_or(unit);
        let is_in_parentheses = unit.rfind('(') > unit.rfind(')');
        if last_word.chars().count() > 3
            && !is_in_parentheses
            && !ends_in_abbreviation(&name[start..=position])
        {
            units.push(unit);
            start = position + 2;
        }
    }
    units.push(&name[start..]);
    units
}

fn meeting(tag_start: char, name: &str) -> DataField {
    let subfields = vec![Subfield::new('a', name)];
    DataField::new(&format!("{tag_start}11"), ['2', ' '], subfields)
}
