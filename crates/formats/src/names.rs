//! What MODS and MARC both need to know about a name.

use catchword_rules::Meaning;
use catchword_rules::crosswalk::OutgoingValue;
use catchword_rules::rule::reads_as_organization;

/// Roles that make a name a creator, where the source does not say.
const CREATING_ROLES: [&str; 16] = [
    "aut",
    "author",
    "cre",
    "art",
    "artist",
    "cmp",
    "composer",
    "ctg",
    "cartographer",
    "pht",
    "photographer",
    "ive",
    "interviewee",
    "arc",
    "architect",
    "dissertant",
];

/// Whether roles make a name a creator or a contributor. None if there are no roles to tell by.
pub(crate) fn is_creator(roles: &[&str]) -> Option<bool> {
    if roles.is_empty() {
        None
    } else if has_role(roles, "creator") {
        Some(true)
    } else if has_role(roles, "contributor") {
        Some(false)
    } else {
        Some(CREATING_ROLES.iter().any(|role| has_role(roles, role)))
    }
}

/// Compares in any letter case.
pub(crate) fn has_role(roles: &[&str], wanted: &str) -> bool {
    roles.iter().any(|role| role.eq_ignore_ascii_case(wanted))
}

/// What an export says about a name beside its text.
pub(crate) struct NameDetails<'a> {
    /// `per`, `org` or `event`, stated or judged from the name's form.
    pub agent_type: Option<&'a str>,
    pub info: Option<&'a str>,
    pub roles: Vec<Relator<'a>>,
}

/// The role that an agent had in making an item.
pub(crate) struct Relator<'a> {
    /// Such as `photographer`.
    pub label: String,
    /// Such as `pht`. None for a role that is not on MARC's list.
    pub code: Option<&'a str>,
}

impl<'a> NameDetails<'a> {
    /// `capacity`, such as `creator`, is added to the roles when reading them back would
    /// otherwise get it wrong.
    pub(crate) fn of(statement: &OutgoingValue<'a>, capacity: &str) -> Self {
        let role = Relator::of(statement);
        let implies_creator = role.as_ref().and_then(|role| is_creator(&[&role.label]));
        let mut roles = Vec::from_iter(role);
        if implies_creator != Some(capacity == "creator") {
            roles.push(Relator {
                label: capacity.to_owned(),
                code: None,
            });
        }
        let stated_type = sibling_text(statement, Meaning::AgentType);
        Self {
            agent_type: stated_type.or_else(|| judged_type(&statement.text)),
            info: sibling_text(statement, Meaning::AgentInfo),
            roles,
        }
    }
}

impl<'a> Relator<'a> {
    fn of(statement: &OutgoingValue<'a>) -> Option<Self> {
        let code = statement.value.entry.qualifier()?;
        let Some(term) = statement.qualifier else {
            return Some(Self {
                label: code.to_owned(),
                code: None,
            });
        };
        let is_marc_relator = term.uri.contains("/relators/");
        Some(Self {
            label: term.label.to_lowercase(),
            code: is_marc_relator.then_some(code),
        })
    }
}

fn sibling_text<'a>(statement: &OutgoingValue<'a>, meaning: Meaning) -> Option<&'a str> {
    let (_, text) = statement.value.sibling(meaning)?;
    text
}

fn judged_type(name: &str) -> Option<&'static str> {
    if reads_as_organization(name) {
        Some("org")
    } else if name.contains(", ") {
        Some("per")
    } else {
        None
    }
}
