//! What MODS and MARC both need to know about a name.

use catchword_rules::Meaning;
use catchword_rules::crosswalk::Statement;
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

/// Whether roles make a name a creator or a contributor, if they tell.
pub(crate) fn is_creator(roles: &[&str]) -> Option<bool> {
    let has = |wanted: &str| roles.iter().any(|role| role.eq_ignore_ascii_case(wanted));
    match (has("creator"), has("contributor")) {
        (false, false) if roles.is_empty() => None,
        (false, false) => Some(CREATING_ROLES.into_iter().any(has)),
        (is_creator, _) => Some(is_creator),
    }
}

pub(crate) struct Name<'a> {
    /// `per`, `org` or `event`, stated or judged from the name's form.
    pub kind: Option<&'a str>,
    pub info: Option<&'a str>,
    /// Labels in lower case, each with its MARC relator code if it has one.
    pub roles: Vec<(String, Option<&'a str>)>,
}

impl<'a> Name<'a> {
    /// `capacity` is added to the roles when reading them back would otherwise get it wrong.
    pub fn of(statement: &Statement<'a>, capacity: &str) -> Self {
        let part = |meaning| statement.value.sibling(meaning).and_then(|(_, text)| text);
        let judged = match &statement.text {
            name if reads_as_organization(name) => Some("org"),
            name => name.contains(", ").then_some("per"),
        };
        let role = statement.value.entry.qualifier().map(|code| match statement.qualifier {
            Some(term) => {
                (term.label.to_lowercase(), term.uri.contains("/relators/").then_some(code))
            }
            None => (code.to_owned(), None),
        });
        let labels: Vec<&str> = role.iter().map(|(label, _)| label.as_str()).collect();
        let is_evident = is_creator(&labels) == Some(capacity == "creator");
        let capacity = (!is_evident).then(|| (capacity.to_owned(), None));
        Self {
            kind: part(Meaning::AgentType).or(judged),
            info: part(Meaning::AgentInfo),
            roles: role.into_iter().chain(capacity).collect(),
        }
    }
}
