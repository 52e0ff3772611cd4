//! What a creator's role and an agent's info may say.

use crate::Meaning;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;

pub(crate) static CREATOR_ROLE: Rule = Rule {
    name: "creator-role",
    title: "Creator has a contributor's role",
    reason: "A creator is chiefly responsible for the content. Whoever made only a part, or paid \
        for, owned, gave or witnessed the item, is a contributor.",
    bad: "creator.spn = | name: Texas Water Development Board | type: org",
    good: "contributor.spn = | name: Texas Water Development Board | type: org",
    by_default: None,
    check: creator_role,
};

fn creator_role(context: &Context, report: &mut Reporter) {
    for name in context.all(Meaning::Creator) {
        if let Some(role) = name.entry.qualifier()
            && is_secondary(role)
        {
            let label = quoted(context.qualifier_label(name.field, role));
            let message = format!(
                "{label} is a contributor's role. Make this name a contributor, or choose the role \
                 in which it made the item."
            );
            report.entry(name.into(), message).because(role);
        }
    }
}

/// Relator codes for a share in one part, and for an indirect tie to the item.
fn is_secondary(role: &str) -> bool {
    let is_for_a_part = matches!(
        role,
        "aui" | "aft" | "win" | "wpr" | "wfw" | "waw" | "wit" | "csl" | "csp" | "exp" | "cmr"
    );
    is_for_a_part
        || matches!(
            role,
            "fnd" | "spn" | "fmo" | "own" | "dnr" | "dpt" | "col" | "dst"
        )
}

pub(crate) static AGENT_BIOGRAPHY: Rule = Rule {
    name: "agent-biography",
    title: "Info is a biography",
    reason: "The info is a short note on the agent's tie to this item. A life story would be \
        repeated on every item, and belongs in an authority record.",
    bad: "creator.aut = | name: Reed, Ann | type: per | info: Ann Reed was born in Ohio in 1871. \
        She graduated from Oberlin, married a printer and moved to Texas, where she died in 1950.",
    good: "creator.aut = | name: Reed, Ann | type: per | info: 1871-1950; Oberlin College",
    by_default: None,
    check: agent_biography,
};

/// In bytes. A shorter info is a note, whatever it says.
const SHORT: usize = 100;

/// In bytes. A longer statement is a lengthy description, whatever it says.
const LONG: usize = 500;

fn agent_biography(context: &Context, report: &mut Reporter) {
    for info in context.all(Meaning::AgentInfo) {
        if info.text.len() > SHORT && is_biography(info.text) {
            let message = "The info is not for a biography or a long description. Keep what the \
                item says of this agent, or what explains the role.";
            report.value(info, message);
        }
    }
}

/// A list of pieces or of affiliations may be long, but has semicolons.
fn is_biography(info: &str) -> bool {
    let life_event = pattern!(
        r"(?-u)\b(?:[Bb]orn (?:in|on|at|near|to)|grew up|attended|studied|graduated|married|moved to|served (?:as|in)|worked (?:as|at|for|in)|taught|retired|died|buried|was founded|He|She|(?:His|Her|his|her) (?:career|life|death))\b"
    );
    info.split(';').any(|statement| statement.len() > LONG)
        || life_event.find_iter(info).nth(2).is_some()
}
