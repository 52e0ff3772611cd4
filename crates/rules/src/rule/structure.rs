//! Which fields and entries a record has.

use foldhash::HashSet;

use super::context::quoted;
use super::{Context, Report, Rule};
use crate::profile::Obligation;
use crate::vocabulary::NAMES;
use crate::{Entry, Field, Meaning};

pub static REQUIRED: Rule = Rule {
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
    check: required,
};

fn required(context: &Context, report: &mut Report) {
    // An item of a compound object is described by the object; it needs only its title.
    let is_item = context.first(Meaning::PartOf).is_some();
    for (field, entries) in context.editable() {
        let is_excused =
            field.required_unless.as_ref().is_some_and(|unless| unless.holds(context.fields));
        if is_excused || (is_item && !field.specs().any(|spec| spec.means(Meaning::MainTitle))) {
            continue;
        }
        let is_demanded =
            field.required_when.as_ref().is_some_and(|when| when.holds(context.fields));
        let wanted = field.slot.required.max(is_demanded.into());
        let real = entries.iter().filter(|entry| !field.is_waived_by(entry));
        if let Some(message) = shortfall(&field.label, wanted, real.count()) {
            report.field(&field.name, message);
        }
        for (code, slot) in field.by_qualifier.iter().filter(|(_, slot)| slot.required > 0) {
            let present = entries.iter().filter(|entry| entry.qualifier() == Some(code)).count();
            if let Some(message) =
                shortfall(context.qualifier_label(field, code), slot.required, present)
            {
                report.field(&field.name, message).because(code);
            }
        }
    }
}

fn shortfall(label: &str, wanted: usize, present: usize) -> Option<String> {
    (present < wanted).then(|| match wanted {
        1 => format!("{label} is required. Add one."),
        _ => format!("{label} needs at least {wanted} entries. Add {}.", wanted - present),
    })
}

pub static NOT_REPEATABLE: Rule = Rule {
    name: "not-repeatable",
    title: "Entry may not repeat",
    reason: "Some fields and qualifiers hold one value. With two, other systems pick one at \
             random.",
    bad: "date.creation = 1902\ndate.creation = 1920",
    good: "date.creation = {1902,1920}",
    check: not_repeatable,
};

fn not_repeatable(context: &Context, report: &mut Report) {
    for (field, entries) in context.editable().filter(|(_, entries)| entries.len() > 1) {
        let mut seen = HashSet::default();
        for (index, entry) in entries.iter().enumerate() {
            let single = entry.qualifier().filter(|&code| !field.slot(Some(code)).repeatable);
            let label = match single {
                _ if !field.repeatable && index > 0 => &field.label,
                Some(code) if !seen.insert(code) => context.qualifier_label(field, code),
                _ => continue,
            };
            let message =
                format!("A record has only one {label}. Combine them, or remove this one.");
            report.entry(&field.name, (index, entry), message).because(single.unwrap_or_default());
        }
    }
}

pub static QUALIFIER_MISSING: Rule = Rule {
    name: "qualifier-missing",
    title: "Qualifier is missing",
    reason: "The qualifier says what kind of value this is, and decides where it is shown and \
             exported.",
    bad: "subject = schooners",
    good: "subject.KWD = schooners",
    check: qualifier_missing,
};

fn qualifier_missing(context: &Context, report: &mut Report) {
    // A missing role is reported with the agent's other missing parts.
    let needs_one = |field: &Field| {
        field.qualifiers.is_some() && !field.qualifier_optional && field.parts.is_empty()
    };
    for (field, entries) in context.editable().filter(|(field, _)| needs_one(field)) {
        for (index, entry) in entries.iter().enumerate() {
            if entry.qualifier.is_none() && !field.is_waived_by(entry) {
                let (label, qualifier) =
                    (field.label.to_lowercase(), field.qualifier_label.to_lowercase());
                report.entry(
                    &field.name,
                    (index, entry),
                    format!("Choose the {qualifier} of this {label} entry."),
                );
            }
        }
    }
}

pub static DUPLICATE_ENTRY: Rule = Rule {
    name: "duplicate-entry",
    title: "Duplicate entry",
    reason: "The same entry twice in a field adds nothing and is counted twice. Removing one \
        is safe because its twin stays. For a name or an extent it is only a suggestion: two \
        people can share a name, and two parts a size.",
    bad: "language = eng\nlanguage = eng",
    good: "language = eng\nlanguage = spa",
    check: duplicate_entry,
};

fn duplicate_entry(context: &Context, report: &mut Report) {
    for (field, entries) in context.editable().filter(|(_, entries)| entries.len() > 1) {
        let mut seen = HashSet::<&Entry>::default();
        let twins: Vec<_> =
            entries.iter().enumerate().filter(|(_, entry)| !seen.insert(entry)).collect();
        let leaves_enough = seen.len() >= field.slot.required;
        for (index, entry) in twins {
            let text = quoted(entry.text());
            let may_be_meant = may_stand_for_another(field, entry);
            let message = if may_be_meant {
                format!("{text} is here twice. Remove one, unless they stand for different things.")
            } else {
                format!("{text} is here twice. Remove one.")
            };
            report
                .entry(&field.name, (index, entry), message)
                .remove(leaves_enough && !may_be_meant);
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

pub static IF_APPLICABLE: Rule = Rule {
    name: "if-applicable",
    title: "Field is wanted if it applies",
    reason: "An empty field does not say whether anyone looked. Fill it, or mark it not \
             applicable.",
    bad: "title = Songs of the golden-cheeked warbler",
    good: "title = Songs of the golden-cheeked warbler\ncreator = Not applicable",
    check: if_applicable,
};

fn if_applicable(context: &Context, report: &mut Report) {
    let is_empty = |field: &str| context.fields.get(field).is_empty();
    // Only what holds back a level is a finding. The form prompts for the rest.
    for need in context.checker.profile.levels.iter().flat_map(|level| &level.needs) {
        let field =
            need.any.first().and_then(|selector| context.checker.profile.field(&selector.field));
        let Some(field) = field.filter(|field| field.obligation == Obligation::IfApplicable) else {
            continue;
        };
        if need.any.iter().all(|selector| is_empty(&selector.field)) {
            let label = need.label.as_ref().unwrap_or(&field.label);
            report.field(
                &field.name,
                format!("{label} is mandatory if it applies. Fill it, or mark it not applicable."),
            );
        }
    }
}

pub static UNKNOWN_FIELD: Rule = Rule {
    name: "unknown-field",
    title: "Field is not in the profile",
    reason: "The value is kept, but the public never sees it and most formats cannot carry it.",
    bad: "shelf = Box 12",
    good: "note.nonDisplay = Shelved in box 12.",
    check: unknown_field,
};

fn unknown_field(context: &Context, report: &mut Report) {
    let profile = context.checker.profile;
    for (name, entries) in context.fields.iter() {
        let Some(field) = profile.field(name) else {
            let message = format!(
                "{} is not a field of {}. Move its values to a field that is, or remove them.",
                quoted(name),
                profile.label
            );
            report.field(name, message);
            continue;
        };
        for (index, entry) in entries.iter().enumerate() {
            let parts = entry.content.texts().filter_map(|(part, _)| part);
            for part in parts.filter(|part| field.part(part).is_none()) {
                let message = format!(
                    "{} has no part called {}. Move its text or clear it.",
                    field.label,
                    quoted(part)
                );
                report.entry(name, (index, entry), message).in_part(Some(part)).because(part);
            }
        }
    }
}
