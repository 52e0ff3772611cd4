//! From a 1XX or a 7XX to a creator or a contributor.

use catchword_rules::profile::Scheme;
use catchword_rules::{Meaning, pattern};

use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord};
use super::restated;
use crate::agent::{Agent, AsideFields};
use crate::names;
use crate::record_builder::RecordBuilder;

/// The subfields that make up a name, with its titles, dates and subordinate units.
const NAME_CODES: [char; 6] = ['a', 'b', 'c', 'd', 'n', 'q'];
/// Those of a meeting, which include all the others.
pub(super) const MEETING_CODES: [char; 7] = ['a', 'b', 'c', 'd', 'e', 'n', 'q'];
const ASIDE: AsideFields = AsideFields {
    role: "marc:role",
    info: "marc:name$g",
};

/// Returns the codes of the subfields that it took. `source` is the field as it came.
///
/// A name in its original script goes in the info of its partner, where names have any, so
/// that one person is not two creators.
pub(super) fn place(
    field: &DataField,
    source: &DataField,
    record: &MarcRecord,
    builder: &mut RecordBuilder,
) -> Vec<char> {
    let punctuation = Punctuation::of(record);
    let has_agent_info = builder.has_part(Meaning::AgentInfo);
    let agent_type = agent_type_of(field);
    // A meeting's $e is its subordinate unit.
    let (name_codes, role_code) = match agent_type {
        Some("event") => (&MEETING_CODES[..], 'j'),
        _ => (&NAME_CODES[..], 'e'),
    };
    let text = punctuation.join(field, name_codes);
    if text.is_empty() {
        return Vec::new();
    }
    let partner =
        restated::partner_of(source, record).filter(|partner| partner.first('t').is_none());
    let is_original_script = source.tag == "880";
    if is_original_script && has_agent_info && partner.is_some() {
        return [name_codes, &['4', role_code]].concat();
    }
    let mut agent = Agent {
        name: &text,
        roles: roles_of(field, role_code),
        agent_type,
        info: field
            .all('g')
            .map(|text| punctuation.trim(&field.tag, text))
            .collect(),
        ..Agent::default()
    };
    let partners_text = partner.map(|partner| punctuation.join(partner, name_codes));
    if let Some(partner) = partner {
        agent.roles.extend(roles_of(partner, role_code));
        agent
            .info
            .extend(partners_text.as_deref().filter(|_| has_agent_info));
    }
    let is_creator = field.tag.starts_with('1') || names::is_creator(&agent.roles).unwrap_or(false);
    let mapped_tag = if is_creator { "100" } else { "700" };
    let closeness = |target: &str| target.starts_with(mapped_tag).then_some(1);
    if !agent.place(builder, Scheme::Marc, &ASIDE, closeness) {
        return Vec::new();
    }
    [name_codes, &['4', role_code, 'g']].concat()
}

/// Whether the field names a creator or a contributor. With a title, it names another work.
pub(super) fn is_name(field: &DataField) -> bool {
    pattern!("^[17](00|10|11)$|^720$").is_match(&field.tag) && field.first('t').is_none()
}

/// A 700 or 800 that [`is_name`] passed over names another work, by its author. The mappings for
/// names must not take it.
pub(super) fn names_another_work(field: &DataField) -> bool {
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

/// Codes come first, being the more exact.
fn roles_of(name: &DataField, role_code: char) -> Vec<&str> {
    let roles = name.all('4').chain(name.all(role_code));
    roles
        .map(|role| role.trim_matches([' ', ',', '.']))
        .collect()
}
