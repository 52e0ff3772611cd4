//! Which fields and entries a record has.

use foldhash::HashSet;

use super::context::FieldEntry;
use super::{Context, Reporter, Rule, Safety};
use crate::schema::{Condition, Obligation};
use crate::text::quoted;
use crate::vocabulary::{NAMES, format_of};
use crate::{Entry, Field, Meaning, Severity};

pub(super) static REQUIRED: Rule = Rule {
    name: "required",
    title: "Required field is missing",
    reason: "A record without its profile's required fields cannot be found or told from others. \
        In UNTL they are a main title, a language, a content description, two subjects, a \
        collection, an institution, a resource type and a format.",
    bad: "title.addedtitle = The Lone Star State",
    good: "title.officialtitle = [Wooden Cross]\nlanguage = nol\n\
        description.content = Cross carved from mesquite.\nsubject.KWD = crosses\n\
        subject.KWD = wood carvings\ncollection = FOLK\ninstitution = BCM\n\
        resourceType = physical-object\nformat = image",
    by_default: Some(Severity::Error),
    check: required,
};

fn required(context: &Context, report: &mut Reporter) {
    // An item of a compound object is described by the object; it needs only its title.
    let is_item = context.has(Meaning::PartOf);
    for field in context.editable_fields() {
        let is_excused = holds(context, field.required_unless.as_ref())
            || (is_item && !field.may_mean(Meaning::MainTitle));
        if !is_excused {
            check_counts(context, field, report);
        }
    }
}

fn holds(context: &Context, condition: Option<&Condition>) -> bool {
    condition.is_some_and(|condition| condition.holds(context.fields))
}

/// Checks that a field has enough entries in all, and enough with each qualifier.
fn check_counts(context: &Context, field: &Field, report: &mut Reporter) {
    let entries = context.fields.get(&field.name);
    let is_demanded = holds(context, field.required_when.as_ref());
    let wanted = field.slot.required.max(usize::from(is_demanded));
    let present = entries
        .iter()
        .filter(|entry| !field.is_waived_by(entry))
        .count();
    if present < wanted {
        let finding = report.field(&field.name, shortfall(&field.label, wanted, present));
        if present == 0 {
            finding.suggest_if_any(implied_term(context, field));
        }
    }
    for (code, slot) in field
        .by_qualifier
        .iter()
        .filter(|(_, slot)| slot.required > 0)
    {
        let present = entries
            .iter()
            .filter(|entry| entry.qualifier() == Some(code))
            .count();
        if present < slot.required {
            let label = context.qualifier_label(field, code);
            report
                .field(&field.name, shortfall(label, slot.required, present))
                .because(code);
        }
    }
}

/// The format that goes with the record's resource type.
fn implied_term(context: &Context, field: &Field) -> Option<&'static str> {
    let spec = &field.slot.spec;
    if !spec.means(Meaning::Format) || field.needs_qualifier() {
        return None;
    }
    let code = format_of(context.first(Meaning::ResourceType)?.text)?;
    context
        .vocabularies
        .term(spec.vocabulary.as_deref(), code)?;
    Some(code)
}

fn shortfall(label: &str, wanted: usize, present: usize) -> String {
    match wanted {
        1 => format!("{label} is required. Add one."),
        _ => format!(
            "{label} needs at least {wanted} entries. Add {}.",
            wanted - present
        ),
    }
}

pub(super) static NOT_REPEATABLE: Rule = Rule {
    name: "not-repeatable",
    title: "Entry may not repeat",
    reason: "Some fields and qualifiers hold one value. With two, other systems pick one at \
             random.",
    bad: "date.creation = 1902\ndate.creation = 1920",
    good: "date.creation = {1902,1920}",
    by_default: Some(Severity::Error),
    check: not_repeatable,
};

fn not_repeatable(context: &Context, report: &mut Reporter) {
    for field in context.editable_fields() {
        let entries = context.entries(field);
        if entries.len() < 2 {
            continue;
        }
        let mut seen = HashSet::default();
        for at in entries {
            let once_only = at
                .entry
                .qualifier()
                .filter(|&code| !field.slot(Some(code)).repeatable);
            let label = if !field.repeatable && at.index > 0 {
                &field.label
            } else if let Some(code) = once_only
                && !seen.insert(code)
            {
                context.qualifier_label(field, code)
            } else {
                continue;
            };
            let message =
                format!("A record has only one {label}. Combine them, or remove this one.");
            report
                .entry(at, message)
                .because(once_only.unwrap_or_default());
        }
    }
}

pub(super) static QUALIFIER_MISSING: Rule = Rule {
    name: "qualifier-missing",
    title: "Qualifier is missing",
    reason: "The qualifier says what kind of value this is, and decides where it is shown and \
             exported.",
    bad: "subject = schooners",
    good: "subject.KWD = schooners",
    by_default: Some(Severity::Error),
    check: qualifier_missing,
};

fn qualifier_missing(context: &Context, report: &mut Reporter) {
    for field in context.editable_fields() {
        // A missing role is reported with the agent's other missing parts.
        if !field.needs_qualifier() || !field.parts.is_empty() {
            continue;
        }
        for at in context.entries(field) {
            if at.entry.qualifier.is_none() && !field.is_waived_by(at.entry) {
                let label = field.label.to_lowercase();
                let qualifier = field.qualifier_label.to_lowercase();
                report.entry(at, format!("Choose the {qualifier} of this {label} entry."));
            }
        }
    }
}

pub(super) static DUPLICATE_ENTRY: Rule = Rule {
    name: "duplicate-entry",
    title: "Duplicate entry",
    reason: "The same entry twice in a field adds nothing and is counted twice. Removing one \
        is safe because its twin stays. For a name or an extent it is only a suggestion: two \
        people can share a name, and two parts a size.",
    bad: "language = eng\nlanguage = eng",
    good: "language = eng\nlanguage = spa",
    by_default: None,
    check: duplicate_entry,
};

fn duplicate_entry(context: &Context, report: &mut Reporter) {
    for field in context.editable_fields() {
        let entries = context.entries(field);
        if entries.len() < 2 {
            continue;
        }
        let mut distinct = HashSet::default();
        let twins: Vec<FieldEntry> = entries.filter(|at| !distinct.insert(at.entry)).collect();
        let leaves_enough = distinct.len() >= field.slot.required;
        for twin in twins {
            let text = quoted(twin.entry.text());
            let may_be_meant = may_stand_for_another(field, twin.entry);
            let message = if may_be_meant {
                format!("{text} is here twice. Remove one, unless they stand for different things.")
            } else {
                format!("{text} is here twice. Remove one.")
            };
            report
                .entry(twin, message)
                .remove(Safety::safe_if(leaves_enough && !may_be_meant));
        }
    }
}

/// Whether an entry can read like another and still be about someone or something else.
fn may_stand_for_another(field: &Field, entry: &Entry) -> bool {
    let spec = &field.slot(entry.qualifier()).spec;
    let is_name = spec.is_name()
        || spec.suggest.as_deref() == Some(NAMES)
        || entry.qualifier() == Some("namedAnimal");
    let is_extent = spec.means(Meaning::Extent) || spec.means(Meaning::PhysicalDescription);
    // Entries with parts are agents or events, and derived ones each answer to their own source.
    is_name || is_extent || !field.parts.is_empty() || field.derived_from.is_some()
}

pub(super) static IF_APPLICABLE: Rule = Rule {
    name: "if-applicable",
    title: "Field is wanted if it applies",
    reason: "An empty field does not say whether anyone looked. Fill it, or mark it not \
             applicable.",
    bad: "title = Songs of the golden-cheeked warbler",
    good: "title = Songs of the golden-cheeked warbler\ncreator = Not applicable",
    by_default: Some(Severity::Warning),
    check: if_applicable,
};

fn if_applicable(context: &Context, report: &mut Reporter) {
    // Only what holds back a level is a finding. The form prompts for the rest.
    for need in context.schema.levels.iter().flat_map(|level| &level.needs) {
        let Some(first) = need.any.first() else {
            continue;
        };
        let Some(field) = context.schema.field(&first.field) else {
            continue;
        };
        if field.obligation == Obligation::IfApplicable
            && need
                .any
                .iter()
                .all(|place| context.fields.get(&place.field).is_empty())
        {
            let label = need.label.as_ref().unwrap_or(&field.label);
            let message =
                format!("{label} is mandatory if it applies. Fill it, or mark it not applicable.");
            report.field(&field.name, message);
        }
    }
}

pub(super) static UNKNOWN_FIELD: Rule = Rule {
    name: "unknown-field",
    title: "Field is not in the profile",
    reason: "The value is kept, but the public never sees it and most formats cannot carry it.",
    bad: "shelf = Box 12",
    good: "note.nonDisplay = Shelved in box 12.",
    by_default: Some(Severity::Warning),
    check: unknown_field,
};

fn unknown_field(context: &Context, report: &mut Reporter) {
    for (name, entries) in context.fields.iter() {
        let Some(field) = context.schema.field(name) else {
            let message = format!(
                "{} is not a field of {}. Move its values to a field that is, or remove them.",
                quoted(name),
                context.schema.label
            );
            report.field(name, message);
            continue;
        };
        for (index, entry) in entries.iter().enumerate() {
            check_parts_are_known(
                FieldEntry {
                    field,
                    index,
                    entry,
                },
                report,
            );
        }
    }
}

fn check_parts_are_known(at: FieldEntry, report: &mut Reporter) {
    for part in at.entry.content.texts().filter_map(|(part, _)| part) {
        if at.field.part(part).is_none() {
            let label = &at.field.label;
            let name = quoted(part);
            let message = format!("{label} has no part called {name}. Move its text or clear it.");
            report.entry(at, message).in_part(Some(part)).because(part);
        }
    }
}
