//! From a record to MARC, with ISBD punctuation omitted (leader/18 is `c`).

use catchword_rules::crosswalk::{LeftOut, OutgoingValue};
use catchword_rules::date::{Date, Day};
use catchword_rules::profile::Scheme;
use catchword_rules::{Meaning, Vocabularies, meta, pattern};

use super::kept;
use super::punctuation::joiner;
use super::record::{DataField, MarcRecord, Subfield};
use super::target::{ConstantSubfield, MarcTarget, QUALIFIER};
use crate::names::NameDetails;
use crate::outgoing::Outgoing;

/// Longer text is carried on in a repeat of its field, to stay within ISO 2709's limit.
const MOST_TEXT_BYTES: usize = 9_000;

pub(super) fn to_marc(
    source: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) -> MarcRecord {
    // Kept apart, so that restoring a field of this record cannot hide another record's loss.
    let mut own_left_out = LeftOut::new();
    let mapped = source.mapped_to(Scheme::Marc, vocabularies, &mut own_left_out);
    let mut record = MarcRecord {
        leader: leader(source),
        ..MarcRecord::default()
    };
    for statement in &mapped.statements {
        let Some(target) = MarcTarget::parse(statement.target) else {
            continue;
        };
        match target.tag {
            "100" => add_name(&mut record, statement, "creator"),
            "700" => add_name(&mut record, statement, "contributor"),
            _ => add_value(&mut record, statement, &target),
        }
    }
    if let Some(ark) = mapped.ark {
        record.add_field(
            "024",
            ['7', ' '],
            vec![Subfield::new('a', ark), Subfield::new('2', "ark")],
        );
    }
    kept::restore(source.fields, &mut record, &mut own_left_out);
    left_out.append(&mut own_left_out);

    add_missing_control_fields(&mut record, source);
    set_title_indicators(&mut record);
    record.control_fields.sort();
    record
        .data_fields
        .sort_by(|one, other| one.tag.cmp(&other.tag));
    record
}

/// The two lengths in it are left as zeros.
fn leader(source: &Outgoing) -> String {
    let resource_type = source.profile.first(Meaning::ResourceType, source.fields);
    let record_type = match resource_type.unwrap_or_default().to_lowercase().as_str() {
        "image_map" | "cartographic image" => 'e',
        "image_score" => 'c',
        "video" | "movingimage" => 'g',
        "sound" => 'i',
        "software" | "dataset" | "interactive-resource" | "interactiveresource" => 'm',
        "collection" => 'p',
        "physical-object" | "physicalobject" | "specimen" => 'r',
        other if other.contains("image") => 'k',
        _ => 'a',
    };
    format!("00000n{record_type}m a22000003c 4500")
}

fn add_missing_control_fields(record: &mut MarcRecord, source: &Outgoing) {
    if record.control("008").is_none() {
        record.add_control("008", fixed_data(source));
    }
    if record.control("001").is_none()
        && let Some(ark) = source.ark()
    {
        record.add_control("001", ark);
    }
}

/// Field 008. A bar means that no attempt was made to code that position.
fn fixed_data(source: &Outgoing) -> String {
    let entered = match meta::get(source.fields, meta::CREATED).and_then(meta::parse_timestamp) {
        Some(time) => time.format("%y%m%d").to_string(),
        None => "000101".to_owned(),
    };
    let dates = coded_dates(source).unwrap_or_else(|| "nuuuuuuuu".to_owned());
    let language = match source.profile.first(Meaning::Language, source.fields) {
        Some("nol") => "zxx",
        Some(code) if code != "oth" && pattern!("^[a-z]{3}$").is_match(code) => code,
        _ => "|||",
    };
    format!("{entered}{dates}xx {}{language} d", "|".repeat(17))
}

/// 008/06-14: a single year, or the two between which the date lies. None if either is unknown.
fn coded_dates(source: &Outgoing) -> Option<String> {
    let date = Date::parse_leniently(source.profile.first(Meaning::MainDate, source.fields)?)?;
    let first = date.earliest().filter(has_four_digit_year)?.year;
    let last = date.latest().filter(has_four_digit_year)?.year;
    if first == last {
        Some(format!("s{first:04}    "))
    } else {
        Some(format!("q{first:04}{last:04}"))
    }
}

fn has_four_digit_year(day: &Day) -> bool {
    (1..=9999).contains(&day.year)
}

/// The first says whether there is a main entry, and the second how much to skip in filing.
fn set_title_indicators(record: &mut MarcRecord) {
    let added_entry = if record.main_entry().is_some() {
        '1'
    } else {
        '0'
    };
    for title in record
        .data_fields
        .iter_mut()
        .filter(|field| field.tag == "245")
    {
        title.indicators = [added_entry, nonfiling_characters(title).unwrap_or('0')];
    }
}

/// The length of the title's article as a digit, if it starts with one.
fn nonfiling_characters(title: &DataField) -> Option<char> {
    let article = pattern!(r#"^[\["]?(The|An?) "#).find(title.first('a')?)?;
    char::from_digit(article.len() as u32, 10)
}

/// The first creator is the main entry, in 1XX. Every other name goes in 7XX.
fn add_name(record: &mut MarcRecord, statement: &OutgoingValue, capacity: &str) {
    let details = NameDetails::of(statement, capacity);
    let is_main_entry = capacity == "creator" && record.main_entry().is_none();
    let tag_start = if is_main_entry { '1' } else { '7' };
    let (tag_end, name_form, role_code) = match details.agent_type {
        Some("org") => ("10", '2', 'e'),
        Some("event") => ("11", '2', 'j'),
        _ if statement.text.contains(',') => ("00", '1', 'e'),
        _ => ("00", '0', 'e'),
    };
    let mut subfields = vec![Subfield::new('a', &statement.text)];
    if let Some(info) = details.info {
        subfields.push(Subfield::new('g', info));
    }
    for role in &details.roles {
        subfields.push(Subfield::new(role_code, &role.label));
    }
    for code in details.roles.iter().filter_map(|role| role.code) {
        subfields.push(Subfield::new('4', code));
    }
    record.add_field(format!("{tag_start}{tag_end}"), [name_form, ' '], subfields);
}

fn add_value(record: &mut MarcRecord, statement: &OutgoingValue, target: &MarcTarget) {
    let is_repeat = record
        .data_fields
        .iter()
        .any(|field| field.tag == target.tag);
    // 245 and 010 may not repeat.
    let (tag, indicators) = match target.tag {
        "245" if is_repeat => ("246", ['3', ' ']),
        "010" if is_repeat => ("024", ['8', ' ']),
        tag => (
            tag,
            target
                .indicators
                .map(|sign| if sign == '*' { ' ' } else { sign }),
        ),
    };
    let code = target.codes[0];
    let text = format!("{}{}", target.prefix, statement.text);
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(rest.floor_char_boundary(MOST_TEXT_BYTES));
        rest = after;
        let mut subfields = split_into_subfields(tag, code, piece);
        for constant in &target.constants {
            subfields.extend(constant_subfield(constant, statement));
        }
        if tag == "260"
            && let Some(imprint) = imprint_with_room_for(code, record)
        {
            imprint.subfields.extend(subfields);
        } else {
            record.add_field(tag, indicators, subfields);
        }
    }
}

/// Place, publisher and date make one imprint, for as long as they come in that order.
fn imprint_with_room_for(code: char, record: &mut MarcRecord) -> Option<&mut DataField> {
    let last = record
        .data_fields
        .iter_mut()
        .rfind(|field| field.tag == "260")?;
    let has_room = last.subfields.iter().all(|subfield| subfield.code < code);
    has_room.then_some(last)
}

/// None where it stands for a qualifier that the entry does not have.
fn constant_subfield(constant: &ConstantSubfield, statement: &OutgoingValue) -> Option<Subfield> {
    if constant.text != QUALIFIER {
        return Some(Subfield::new(constant.code, constant.text));
    }
    let qualifier = statement.value.entry.qualifier()?;
    // $2 takes a code. Any other subfield is for people to read.
    let text = match statement.qualifier {
        _ if constant.code == '2' => qualifier.to_lowercase(),
        Some(term) => term.label.clone(),
        None => qualifier.to_owned(),
    };
    Some(Subfield::new(constant.code, text))
}

fn split_into_subfields(tag: &str, first_code: char, text: &str) -> Vec<Subfield> {
    if tag.starts_with("65") && tag != "653" {
        split_heading(first_code, text)
    } else if tag == "300" {
        split_physical_description(first_code, text)
    } else {
        vec![Subfield::new(first_code, text)]
    }
}

fn split_heading(first_code: char, heading: &str) -> Vec<Subfield> {
    let codes = std::iter::once(first_code).chain(std::iter::repeat('x'));
    codes
        .zip(heading.split(" -- "))
        .map(|(code, term)| Subfield::new(code, term))
        .collect()
}

/// Cuts `extent : details ; dimensions + accompanying material` at its marks, from the end.
fn split_physical_description(first_code: char, text: &str) -> Vec<Subfield> {
    let mut subfields = Vec::new();
    let mut rest = text;
    for code in ['e', 'c', 'b'] {
        if let Some((before, after)) = rest.split_once(joiner("300", code)) {
            subfields.push(Subfield::new(code, after));
            rest = before;
        }
    }
    subfields.push(Subfield::new(first_code, rest));
    subfields.reverse();
    subfields
}
