//! Creators, contributors and publishers.

use foldhash::HashMap;

use super::context::FieldEntry;
use super::us_states::state_abbreviated;
use super::{Context, Reporter, Rule, Safety};
use crate::text::{listed, plain_words, quoted};
use crate::vocabulary::NAMES;
use crate::{Entry, Meaning, Severity, Value};

pub(super) static AGENT_INCOMPLETE: Rule = Rule {
    name: "agent-incomplete",
    title: "Name entry is incomplete",
    reason: "A creator or contributor needs a name, a type and a role, and a publisher a name or a \
        location, before the entry can be shown or exported.",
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
                check_parts(at, report);
            }
        }
    }
}

fn check_parts(at: FieldEntry, report: &mut Reporter) {
    let FieldEntry { field, entry, .. } = at;
    for part in &field.parts {
        if part.required && !has_part(entry, &part.name) {
            report_missing(at, Some(&part.name), &part.label, report);
        }
    }
    if field.needs_qualifier() && entry.qualifier.is_none() {
        report_missing(at, None, &field.qualifier_label, report);
    }
    let choices = &field.needs_one_of;
    if !choices.is_empty() && !choices.iter().any(|part| has_part(entry, part)) {
        report_missing(at, Some(&choices[0]), &listed(choices, "or a"), report);
    }
}

fn has_part(entry: &Entry, part: &str) -> bool {
    entry.content.get(Some(part)).is_some()
}

fn report_missing(at: FieldEntry, part: Option<&str>, label: &str, report: &mut Reporter) {
    let field = at.field.label.to_lowercase();
    let message = format!("This {field} needs a {}.", label.to_lowercase());
    report.entry(at, message).in_part(part).because(label);
}

pub(super) static AGENT_REPEATED: Rule = Rule {
    name: "agent-repeated",
    title: "Name is listed twice",
    reason: "An agent is listed once among creators and contributors, in the main role. Further \
        roles go in the info. The same name may also be the publisher.",
    bad: "creator.edt = | name: Harden, Leland | type: per\ncontributor.spn = | name: Harden, \
          Leland | type: per",
    good: "creator.edt = | name: Harden, Leland | type: per | info: Editor; Sponsor",
    by_default: None,
    check: agent_repeated,
};

fn agent_repeated(context: &Context, report: &mut Reporter) {
    let mut seen = HashMap::default();
    for name in context.written(Meaning::Agent) {
        let first: &Value = seen.entry(plain_words(name.text)).or_insert(name);
        if std::ptr::eq(first, name) {
            continue;
        }
        let who = quoted(name.text);
        let field = first.field.label.to_lowercase();
        let message = format!(
            "{who} is already a {field}. Keep the main role and put the other in the info."
        );
        report.value(name, message);
    }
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

pub(super) static UNNAMED_AGENT: Rule = Rule {
    name: "unnamed-agent",
    title: "Name names nobody",
    reason: "Only specific people and organizations are listed. When nobody is known the field \
        stays empty, or names the parent organization with the details in the info.",
    bad: "creator.pht = | name: Staff Photographer | type: per",
    good: "creator.pht = | name: Associated Press | type: org | info: Staff Photographer",
    by_default: None,
    check: unnamed_agent,
};

fn unnamed_agent(context: &Context, report: &mut Reporter) {
    let nobody = pattern!(
        r"(?i-u)^\[?(unknown|unidentified|anonymous|n/a|none|various|s\. ?n\.|staff( \w+)?)\]?\.?$"
    );
    for name in context
        .all(Meaning::Agent)
        .chain(context.all(Meaning::Publisher))
    {
        if nobody.is_match(name.text) {
            let who = quoted(name.text);
            let message = format!("{who} is not a name. Leave it out, or name the organization.");
            report.value(name, message).remove(Safety::Suggestion);
        } else if name.is(Meaning::Agent) && name.text.contains(" et al") {
            report.value(
                name,
                "List each author in an entry of their own, in place of “et al.”",
            );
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

pub(super) static PUBLISHER_FORM: Rule = Rule {
    name: "publisher-form",
    title: "Place of publication is abbreviated",
    reason: "City and state are written out, so that one place is found under one name.",
    bad: "publisher = | name: Lewis Publishing Company | location: Austin, TX",
    good: "publisher = | name: Lewis Publishing Company | location: Austin, Texas",
    by_default: None,
    check: publisher_form,
};

fn publisher_form(context: &Context, report: &mut Reporter) {
    for place in context.all(Meaning::PublisherPlace) {
        let Some((city, state)) = place.text.trim_end_matches(']').rsplit_once(", ") else {
            continue;
        };
        let Some(state) = state_abbreviated(state) else {
            continue;
        };
        let closing = if place.text.ends_with(']') { "]" } else { "" };
        let written_out = format!("{city}, {state}{closing}");
        report
            .value(place, "Write the state's name out.")
            .suggest(written_out);
    }
}
