//! Creators, contributors and publishers.

use super::context::FieldEntry;
use super::names::{likely_agent_type, likely_creator_role};
use super::reporter::FindingBuilder;
use super::{Context, Reporter, Rule, Safety};
use crate::text::{listed, quoted};
use crate::vocabulary::NAMES;
use crate::{Entry, Meaning, Severity};

pub(super) static AGENT_INCOMPLETE: Rule = Rule {
    name: "agent-incomplete",
    title: "Name entry is incomplete",
    reason: "A creator or contributor needs a name, a type and a role, and a publisher a name or a \
        location, before the entry can be shown or exported. A missing type is suggested from the \
        name, and a missing role from the resource type. Where the site's authorized names give \
        the type, it is a safe fix.",
    bad: "creator = | name: Farrar, R. M.",
    good: "creator.aut = | name: Farrar, R. M. | type: per",
    by_default: Some(Severity::Error),
    check: agent_incomplete,
};

fn agent_incomplete(context: &Context, report: &mut Reporter) {
    for field in context
        .editable_fields()
        .filter(|field| !field.parts.is_empty())
    {
        for at in context.entries(field) {
            if !field.is_waived_by(at.entry) {
                check_parts(context, at, report);
            }
        }
    }
}

fn check_parts(context: &Context, at: FieldEntry, report: &mut Reporter) {
    let FieldEntry { field, entry, .. } = at;
    for part in &field.parts {
        if part.required && !has_part(entry, &part.name) {
            let finding = report_missing(at, Some(&part.name), &part.label, report);
            if part.spec.means(Meaning::AgentType) {
                offer_type_and_role(context, at, finding);
            }
        }
    }
    if lacks_role(at) {
        let finding = report_missing(at, None, &field.qualifier_label, report);
        offer_type_and_role(context, at, finding);
    }
    let choices = &field.needs_one_of;
    if !choices.is_empty() && !choices.iter().any(|part| has_part(entry, part)) {
        report_missing(at, Some(&choices[0]), &listed(choices, "or a"), report);
    }
}

fn lacks_role(at: FieldEntry) -> bool {
    at.field.needs_qualifier() && at.entry.qualifier.is_none()
}

/// One suggestion fills both gaps, so that a name takes one click. A type that an authority gives
/// is offered alone, since that is safe and a role never is.
fn offer_type_and_role(context: &Context, at: FieldEntry, mut finding: FindingBuilder) {
    let Some(name_part) = at.field.part_meaning(Meaning::Agent) else {
        return;
    };
    let Some(name) = at.entry.content.get(Some(&name_part.name)) else {
        return;
    };
    if let Some(part) = at.field.part_meaning(Meaning::AgentType)
        && !has_part(at.entry, &part.name)
    {
        let authorized = authorized_type(context, name);
        let code = authorized.unwrap_or_else(|| likely_agent_type(name));
        if !is_term(context, part.spec.vocabulary.as_deref(), code) {
            return;
        }
        if authorized.is_some() && finding.is_about(&part.name) {
            finding.fix(Safety::Safe, code);
            return;
        }
        finding = finding.fix_part(Safety::Suggestion, Some(&part.name), code);
    }
    let role = if name_part.spec.means(Meaning::Creator) {
        likely_creator_role(context.first(Meaning::ResourceType).map(|value| value.text))
    } else {
        "ctb"
    };
    if lacks_role(at) && is_term(context, at.field.qualifiers.as_deref(), role) {
        finding.requalify(Safety::Suggestion, role);
    }
}

/// A variant will not do, since two agents can share one.
fn authorized_type<'a>(context: &Context<'a>, name: &str) -> Option<&'a str> {
    context
        .vocabularies
        .term(Some(NAMES), name)?
        .kind
        .as_deref()
}

fn is_term(context: &Context, vocabulary: Option<&str>, code: &str) -> bool {
    let term = context.vocabularies.term(vocabulary, code);
    term.is_some_and(|term| !term.retired)
}

fn has_part(entry: &Entry, part: &str) -> bool {
    entry.content.get(Some(part)).is_some()
}

fn report_missing<'a>(
    at: FieldEntry<'a>,
    part: Option<&str>,
    label: &str,
    report: &'a mut Reporter,
) -> FindingBuilder<'a> {
    let field = at.field.label.to_lowercase();
    let message = format!("This {field} needs a {}.", label.to_lowercase());
    report.entry(at, message).in_part(part).because(label)
}

pub(super) static ROLE_OTHER: Rule = Rule {
    name: "role-other",
    title: "Role “Other” is not explained",
    reason: "“Other” does not say what the agent did, so the info has to.",
    bad: "contributor.oth = | name: Sayles, Mary E. | type: per",
    good: "contributor.oth = | name: Sayles, Mary E. | type: per | info: Transferee",
    by_default: None,
    check: role_other,
};

fn role_other(context: &Context, report: &mut Reporter) {
    for name in context.all(Meaning::Agent) {
        if name.entry.qualifier() == Some("oth")
            && let Some((info, None)) = name.sibling(Meaning::AgentInfo)
        {
            let message = "The role is “Other”. Say in the info what the role was.";
            report.value(name, message).in_part(Some(&info.name));
        }
    }
}

pub(super) static NAME_VARIANT: Rule = Rule {
    name: "name-variant",
    title: "Name has an authorized form",
    reason: "The site's name authorities list this as a variant. One form keeps a person's or an \
        organization's items together.",
    bad: "creator.aut = | name: Clemens, Samuel | type: per",
    good: "creator.aut = | name: Twain, Mark, 1835-1910 | type: per",
    by_default: None,
    check: name_variant,
};

fn name_variant(context: &Context, report: &mut Reporter) {
    let Some(authorities) = context.vocabulary(Some(NAMES)) else {
        return;
    };
    for name in context.values.iter().filter(|value| value.spec.is_name()) {
        let Some(term) = authorities.resolve(name.text) else {
            continue;
        };
        if term.code != name.text && !term.retired {
            let message = format!(
                "The authorized form of this name is {}.",
                quoted(&term.code)
            );
            // Two people can share a variant, so a person confirms which this is.
            report.value(name, message).suggest(&term.code);
        }
    }
}
