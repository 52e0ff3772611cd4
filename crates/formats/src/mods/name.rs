//! From a `<name>` to a creator or a contributor.

use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Meaning};

use super::attributes::{is_accounted_for, language_of, pass_over_all};
use super::path::PathStep;
use super::texts::{innermost_text, name_text};
use crate::agent::{Agent, AsideFields};
use crate::names;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;

const ASIDE: AsideFields = AsideFields {
    role: "mods:name/role",
    info: "mods:name/affiliation",
};

pub(super) fn read(name: &Element, builder: &mut RecordBuilder) {
    let Some(text) = name_text(name) else {
        builder.remarks.pass_over("name without a namePart");
        return;
    };
    let agent = Agent {
        name: &text,
        lang: language_of(name),
        roles: roles_of(name),
        agent_type: agent_type_of(name),
        info: name
            .texts("affiliation")
            .chain(name.texts("description"))
            .collect(),
    };
    let is_primary = name.attribute("usage") == Some("primary");
    let is_creator = is_primary || names::is_creator(&agent.roles).unwrap_or(true);
    // A mapping for one of the name's own roles is closer than one for creators or contributors.
    let is_placed = agent.place(builder, Scheme::Mods, &ASIDE, |target| {
        if !target.starts_with("name") {
            return None;
        }
        match PathStep(target).attribute("as")? {
            "creator" => is_creator.then_some(1),
            "contributor" => (!is_creator).then_some(1),
            role => names::has_role(&agent.roles, role).then_some(2),
        }
    });
    if !is_placed {
        builder.keep("mods:name", Entry::new(agent.roles.first().copied(), &text));
        for info in &agent.info {
            builder.keep(ASIDE.info, Entry::new(None, *info));
        }
    }
    keep_rest(name, &text, builder);
}

fn keep_rest(name: &Element, text: &str, builder: &mut RecordBuilder) {
    let has_type = builder.has_part(Meaning::AgentType);
    for (attribute, _) in &name.attributes {
        let is_kept =
            matches!(attribute.as_ref(), "xml:lang" | "lang") || (attribute == "type" && has_type);
        if !is_kept && !is_accounted_for(attribute) {
            builder.remarks.pass_over_attribute("name", attribute);
        }
    }
    for child in &name.children {
        match child.local_name() {
            "role" => {}
            "namePart" | "affiliation" | "description" => pass_over_all(child, builder.remarks),
            _ if innermost_text(child) == text => {}
            other => {
                let entry = Entry::new(child.attribute("type"), innermost_text(child));
                builder.keep(&format!("mods:name/{other}"), entry);
            }
        }
    }
}

fn roles_of(name: &Element) -> Vec<&str> {
    let terms = name.all("role").flat_map(|role| role.all("roleTerm"));
    let roles = terms.filter_map(|term| term.trimmed_text().or(term.attribute("valueURI")));
    roles
        .map(|role| role.trim_end_matches(['.', ',']))
        .collect()
}

fn agent_type_of(name: &Element) -> Option<&'static str> {
    match name.attribute("type")? {
        "personal" | "family" => Some("per"),
        "corporate" => Some("org"),
        "conference" => Some("event"),
        _ => None,
    }
}
