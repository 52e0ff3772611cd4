//! Placing a creator or a contributor, with every role that the source gives.

use catchword_rules::crosswalk::IncomingValue;
use catchword_rules::profile::Scheme;
use catchword_rules::text::excerpt;
use catchword_rules::{Entry, Meaning};

use crate::record_builder::RecordBuilder;

const ROLES: &str = "agent-qualifiers";
const OTHER_ROLE: &str = "oth";
/// "Creator" and "Contributor", which any other role says more exactly.
const CAPACITIES: [&str; 2] = ["cre", "ctb"];

/// A name as MODS, MARC or DSpace gives it.
#[derive(Default)]
pub(crate) struct Agent<'a> {
    pub name: &'a str,
    pub lang: Option<&'a str>,
    /// Codes, words or addresses.
    pub roles: Vec<&'a str>,
    pub agent_type: Option<&'a str>,
    /// Such as an affiliation.
    pub info: Vec<&'a str>,
}

/// The unknown fields for what a profile's names have no part for.
pub(crate) struct AsideFields {
    pub role: &'static str,
    pub info: &'static str,
}

impl Agent<'_> {
    /// Returns whether the profile has a place for the name.
    ///
    /// The first role is the qualifier. Further roles, and those with no code, go in the name's
    /// info. Where names have none, the name is entered once for each role.
    pub(crate) fn place(
        &self,
        builder: &mut RecordBuilder,
        scheme: Scheme,
        aside: &AsideFields,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> bool {
        let vocabularies = &builder.options.vocabularies;
        let mut codes: Vec<&str> = Vec::new();
        let mut words = Vec::new();
        let mut capacity = None;
        for &role in self.roles.iter().filter(|role| !role.is_empty()) {
            match vocabularies
                .get(ROLES)
                .and_then(|roles| roles.recognize(role))
            {
                Some(term) if CAPACITIES.contains(&term.code.as_str()) => {
                    capacity = capacity.or(Some(term.code.as_str()))
                }
                Some(term) if codes.contains(&term.code.as_str()) => {}
                Some(term) => codes.push(&term.code),
                None => words.push(role),
            }
        }
        if codes.is_empty() {
            codes.extend(if words.is_empty() {
                capacity
            } else {
                Some(OTHER_ROLE)
            });
        }
        let further_codes = codes.get(1..).unwrap_or_default();
        let has_info = builder.has_part(Meaning::AgentInfo);
        let mut info = self.info.clone();
        if has_info {
            info.extend(
                further_codes
                    .iter()
                    .map(|code| vocabularies.label(Some(ROLES), code)),
            );
            info.extend(&words);
        }
        let info = info.join("; ");
        let mut value = IncomingValue {
            text: self.name,
            lang: self.lang,
            qualifiers: codes.iter().take(1).copied().collect(),
            agent_type: self.agent_type,
            agent_info: Some(info.as_str()).filter(|info| !info.is_empty()),
        };
        let Some(placement) = builder.place(scheme, &value, &closeness) else {
            return false;
        };
        if has_info {
            return true;
        }
        if placement.qualifier.is_some() {
            for code in further_codes {
                value.qualifiers = vec![code];
                builder.place(scheme, &value, &closeness);
            }
        } else if !codes.is_empty()
            && !self
                .roles
                .iter()
                .any(|role| placement.mapping.targets[0].contains(role))
        {
            builder.remarks.pass_over("role");
        }
        for word in words {
            builder.keep(
                aside.role,
                Entry::new(None, format!("{}: {word}", excerpt(self.name, 200))),
            );
        }
        if !info.is_empty() {
            builder.keep(aside.info, Entry::new(None, info));
        }
        true
    }
}
