//! From MARC to a record. What no mapping takes is kept as a field named for its tag.

use std::borrow::Cow;

use catchword_rules::crosswalk::{Crosswalk, IncomingValue};
use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Meaning, Profile, pattern};

use super::kept;
use super::punctuation::Punctuation;
use super::record::{DataField, LEADER_TYPE, MarcRecord, Subfield};
use super::target::MarcTarget;
use crate::incoming::Incoming;
use crate::names;
use crate::read_options::ReadOptions;

/// The subfields that make up a name, with its titles, dates and subordinate units.
const NAME_CODES: [char; 6] = ['a', 'b', 'c', 'd', 'n', 'q'];
/// The subfields that make up a subject heading, with its subdivisions.
const SUBJECT_CODES: [char; 18] = [
    'a', 'b', 'c', 'd', 'f', 'k', 'l', 'm', 'n', 'p', 'q', 'r', 's', 't', 'v', 'x', 'y', 'z',
];
/// These subfields only link fields to each other.
const LINK_CODES: [char; 2] = ['6', '8'];

/// The error says why the record describes no item.
pub(super) fn to_incoming(
    record: &MarcRecord,
    place: String,
    options: &ReadOptions,
) -> Result<Incoming, String> {
    require_bibliographic(record)?;
    let mut reader = MarcReader {
        crosswalk: options.crosswalk(Scheme::Marc),
        punctuation: Punctuation::of(record),
        fields: Fields::default(),
    };
    for field in &record.data_fields {
        reader.read_field(field);
    }
    reader.fill_gap(Meaning::Language, "008/35-37", coded_language(record));
    reader.fill_gap(
        Meaning::ResourceType,
        "leader/06",
        coded_resource_type(record),
    );
    for field in &record.control_fields {
        kept::keep_control_field(&mut reader.fields, field);
    }
    let source_id = source_id(record);
    Ok(Incoming {
        source_id,
        ..Incoming::new(place, &options.profile, reader.fields)
    })
}

fn require_bibliographic(record: &MarcRecord) -> Result<(), String> {
    let kind = match record.leader_at(LEADER_TYPE) {
        'z' => "an authority",
        'u' | 'v' | 'x' | 'y' => "a holdings",
        'w' => "a classification",
        _ => return Ok(()),
    };
    let heading = match record.main_entry().and_then(|field| field.first('a')) {
        Some(heading) => format!(" (“{heading}”)"),
        None => String::new(),
    };
    Err(format!(
        "This is {kind} record{heading}, not a bibliographic one, so it describes no item."
    ))
}

/// A control number is unique only with the agency that gave it, as in `(OCoLC)123`.
fn source_id(record: &MarcRecord) -> Option<String> {
    let agency = record.control("003")?.trim();
    let number = record.control("001")?.trim();
    Some(format!("({agency}){number}"))
}

fn coded_language(record: &MarcRecord) -> Option<&str> {
    let code = record.control("008")?.get(35..38)?;
    let is_coded = code.bytes().all(|byte| byte.is_ascii_lowercase());
    is_coded.then_some(code)
}

fn coded_resource_type(record: &MarcRecord) -> Option<&'static str> {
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

struct MarcReader<'a> {
    crosswalk: Crosswalk<'a>,
    punctuation: Punctuation,
    fields: Fields,
}

impl MarcReader<'_> {
    /// Places a value from a fixed position, unless the data fields already gave one of its kind.
    fn fill_gap(&mut self, meaning: Meaning, position: &str, text: Option<&str>) {
        let Some(text) = text else { return };
        if self
            .crosswalk
            .profile
            .first(meaning, &self.fields)
            .is_some()
        {
            return;
        }
        let arrival = IncomingValue {
            text,
            ..IncomingValue::default()
        };
        self.crosswalk.place(&mut self.fields, &arrival, |target| {
            (target == position).then_some(1)
        });
    }

    fn read_field(&mut self, field: &DataField) {
        let taken_codes = if is_name(field) {
            self.place_name(field)
        } else if names_another_work(field) {
            Vec::new()
        } else {
            self.place_values(field)
        };
        if taken_codes.is_empty() {
            kept::keep_data_field(&mut self.fields, field);
            return;
        }
        for subfield in &field.subfields {
            if !taken_codes.contains(&subfield.code) && !LINK_CODES.contains(&subfield.code) {
                kept::keep_subfield(&mut self.fields, &field.tag, subfield);
            }
        }
    }

    /// Places a name, and returns the codes of the subfields that it took.
    fn place_name(&mut self, field: &DataField) -> Vec<char> {
        let text = self.punctuation.join(field, &NAME_CODES);
        if text.is_empty() {
            return Vec::new();
        }
        let agent_type = agent_type_of(field);
        // A meeting's $e is its subordinate unit.
        let role_code = if agent_type == Some("event") {
            'j'
        } else {
            'e'
        };
        let roles = roles_of(field, role_code);
        let is_creator = field.tag.starts_with('1') || names::is_creator(&roles).unwrap_or(false);
        let mapped_tag = if is_creator { "100" } else { "700" };
        let arrival = IncomingValue {
            text: &text,
            lang: None,
            qualifiers: roles,
            agent_type,
            agent_info: field.first('g'),
        };
        let is_placed = self.crosswalk.place(&mut self.fields, &arrival, |target| {
            target.starts_with(mapped_tag).then_some(1)
        });
        if !is_placed {
            return Vec::new();
        }
        [&NAME_CODES[..], &['4', role_code, 'g']].concat()
    }

    /// Places each value of a field, and returns the codes of the subfields that they took.
    fn place_values(&mut self, field: &DataField) -> Vec<char> {
        let targets = targets_for(&field.tag, self.crosswalk.profile);
        let mut taken_codes = Vec::new();
        // Those of subfields that went into one value together, which is not to be placed again.
        let mut joined_codes = Vec::new();
        for subfield in &field.subfields {
            if joined_codes.contains(&subfield.code) {
                continue;
            }
            let Some(target) = closest_target(&targets, field, subfield) else {
                continue;
            };
            let codes = if field.tag.starts_with('6') {
                &SUBJECT_CODES[..]
            } else {
                &target.codes
            };
            let is_joined = codes.len() > 1;
            let text = if is_joined {
                &self.punctuation.join(field, codes)
            } else {
                self.punctuation.trim(&field.tag, &subfield.text)
            };
            let text = without_prefixes(text, target, subfield.code);
            for value in split_values(&field.tag, &text) {
                if !self.place_value(value, field, subfield) {
                    continue;
                }
                taken_codes.extend(codes);
                taken_codes.extend(target.constants.iter().map(|constant| constant.code));
                if is_joined {
                    joined_codes.extend(codes);
                }
            }
        }
        taken_codes
    }

    /// Returns whether the profile has a place for this text from that subfield.
    fn place_value(&mut self, text: &str, field: &DataField, subfield: &Subfield) -> bool {
        if text.is_empty() {
            return false;
        }
        // $2 names a thesaurus or a kind of identifier, and $i a relationship.
        let qualifiers = field.all('2').chain(field.all('i')).collect();
        let arrival = IncomingValue {
            text,
            qualifiers,
            ..IncomingValue::default()
        };
        self.crosswalk.place(&mut self.fields, &arrival, |target| {
            MarcTarget::parse(target)?.closeness(field, subfield)
        })
    }
}

/// Whether the field names a creator or a contributor. With a title, it names another work.
fn is_name(field: &DataField) -> bool {
    pattern!("^[17](00|10|11)$|^720$").is_match(&field.tag) && field.first('t').is_none()
}

/// A 700 or 800 that [`is_name`] passed over names another work, by its author. The mappings for
/// names must not take it.
fn names_another_work(field: &DataField) -> bool {
    field.tag.ends_with("00") && !field.tag.starts_with(['3', '5', '6'])
}

fn agent_type_of(name: &DataField) -> Option<&'static str> {
    match (&name.tag[1..], name.indicators[0]) {
        ("00", _) | ("20", '1') => Some("per"),
        ("10", _) => Some("org"),
        ("11", _) => Some("event"),
        _ => None,
    }
}

/// Codes come first, and "creator" and "contributor" last, so the most exact is the qualifier.
fn roles_of(name: &DataField, role_code: char) -> Vec<&str> {
    let roles = name.all('4').chain(name.all(role_code));
    let mut roles: Vec<&str> = roles
        .map(|role| role.trim_matches([' ', ',', '.']))
        .collect();
    roles.sort_by_key(|role| matches!(*role, "creator" | "contributor"));
    roles
}

fn targets_for<'a>(tag: &str, profile: &'a Profile) -> Vec<MarcTarget<'a>> {
    let mut targets = Vec::new();
    for mapping in profile.mappings(Scheme::Marc) {
        for target in mapping
            .targets
            .iter()
            .filter(|target| target.starts_with(tag))
        {
            targets.extend(MarcTarget::parse(target));
        }
    }
    targets
}

/// Among equals, the last.
fn closest_target<'a>(
    targets: &'a [MarcTarget<'a>],
    field: &DataField,
    subfield: &Subfield,
) -> Option<&'a MarcTarget<'a>> {
    let matching = targets
        .iter()
        .filter(|target| target.closeness(field, subfield).is_some());
    matching.max_by_key(|target| target.closeness(field, subfield))
}

/// Takes off the target's own prefix, the `c` of `c1911` and the `ocm` of `(OCoLC)ocm123`.
fn without_prefixes<'a>(text: &'a str, target: &MarcTarget, code: char) -> Cow<'a, str> {
    let text = text.strip_prefix(target.prefix).unwrap_or(text);
    match (target.tag, code) {
        ("260" | "264", 'c') => pattern!(r"^\[?[c©℗] ?([0-9]{4})\]?$").replace(text, "$1"),
        ("035", _) if !target.prefix.is_empty() => {
            text.trim_start_matches(char::is_alphabetic).into()
        }
        _ => text.into(),
    }
}

/// Before 2001 several language codes were run together. Any other subfield is one value.
fn split_values<'a>(tag: &str, text: &'a str) -> Vec<&'a str> {
    if tag == "041" && pattern!("^([a-z]{3})+$").is_match(text) {
        return (0..text.len())
            .step_by(3)
            .map(|start| &text[start..start + 3])
            .collect();
    }
    vec![text]
}
