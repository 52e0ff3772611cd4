//! Values that are not simply a cell's text: points, approximate dates, and names in parts or in
//! Workbench's notation.

use catchword_rules::profile::Kind;
use catchword_rules::{Entry, Fields, Meaning, Profile, pattern};

use super::plan::PlannedColumn;
use crate::column_target::ColumnTarget;
use crate::names::is_creator;
use crate::sheet::guess::{Topic, point_at};
use crate::sheet::row::cell_at;

/// Adds what the columns that only qualify another say. What cannot be used is kept as unknown.
pub(super) fn add_companions(
    fields: &mut Fields,
    columns: &[PlannedColumn],
    cells: &[String],
    profile: &Profile,
) {
    let cell_about = |topic| {
        let index = columns
            .iter()
            .position(|column| column.companion == Some(topic));
        index.map_or("", |index| cell_at(cells, index))
    };
    for (column, cell) in columns.iter().zip(cells) {
        let text = cell.trim();
        let Some(topic) = column.companion.filter(|_| !text.is_empty()) else {
            continue;
        };
        let Some(target) = &column.target else {
            continue;
        };
        let is_used = if topic.is_part_of_name() {
            add_name(fields, column, columns, cells)
        } else if topic == Topic::Approximate {
            mark_approximate(fields, target, text, profile)
        } else if let Some(point) =
            point_at(cell_about(Topic::Latitude), cell_about(Topic::Longitude))
        {
            if topic == Topic::Latitude {
                fields.push(
                    &target.field,
                    Entry::new(target.qualifier.as_deref(), point),
                );
            }
            text == cell_about(topic)
        } else {
            false
        };
        if !is_used {
            fields.push(&column.spare.field, Entry::new(None, text));
        }
    }
}

/// Adds the whole name, if this is the first of its columns with a value. Returns whether the
/// column's value is in the name.
fn add_name(
    fields: &mut Fields,
    column: &PlannedColumn,
    columns: &[PlannedColumn],
    cells: &[String],
) -> bool {
    let mut parts = Vec::new();
    for (other, cell) in columns.iter().zip(cells) {
        let is_own = other.person == column.person && other.target == column.target;
        if is_own && other.person.is_some() && !cell.trim().is_empty() {
            parts.push((other, cell.trim()));
        }
    }
    let Some(target) = column.target.as_ref() else {
        return false;
    };
    if parts
        .first()
        .is_none_or(|(first, _)| !std::ptr::eq(*first, column))
    {
        return true;
    }
    let groups = [
        &[Topic::Surname][..],
        &[Topic::GivenName, Topic::MiddleName],
        &[Topic::NameSuffix],
    ];
    let mut pieces = Vec::new();
    for topics in groups {
        let mut words = Vec::new();
        for &topic in topics {
            let with_topic = parts
                .iter()
                .filter(|(part, _)| part.companion == Some(topic));
            words.extend(with_topic.map(|(_, text)| *text));
        }
        if !words.is_empty() {
            pieces.push(words.join(" "));
        }
    }
    let mut entry = Entry::new(target.qualifier.as_deref(), "");
    entry.content.set(target.part.as_deref(), pieces.join(", "));
    fields.push(&target.field, entry);
    true
}

/// Returns whether the date now says what the mark does.
fn mark_approximate(
    fields: &mut Fields,
    target: &ColumnTarget,
    mark: &str,
    profile: &Profile,
) -> bool {
    if !pattern!(r"^(?i-u:y|yes|true|1|x|ca?\.?|circa)$").is_match(mark) {
        return pattern!("^(?i-u:n|no|false|0)$").is_match(mark);
    }
    let mut entries = fields.get(&target.field).to_vec();
    let Some(entry) = entries
        .iter_mut()
        .find(|entry| entry.qualifier == target.qualifier)
    else {
        return false;
    };
    if !pattern!("^[0-9]{4}(-[0-9]{2}){0,2}$").is_match(entry.text()) {
        return false;
    }
    let date = match target.spec(profile) {
        Some(spec) if spec.kind == Kind::Date => format!("{}~", entry.text()),
        _ => format!("circa {}", entry.text()),
    };
    entry.content.set(None, date);
    fields.set(&target.field, entries);
    true
}

/// The field and entry for a name such as `relators:pht:person:Reed, Ann`.
pub(super) fn linked_agent<'a>(text: &str, profile: &'a Profile) -> Option<(&'a str, Entry)> {
    let syntax = pattern!("^([a-z]{3}):(?:(person|family|corporate_body):)?(.+)$");
    let found = syntax.captures(text.strip_prefix("relators:")?)?;
    let role = &found[1];
    let with = |meaning| {
        profile
            .fields
            .iter()
            .filter(move |field| field.specs().any(|spec| spec.means(meaning)))
    };
    let creator = with(Meaning::Creator).next()?;
    let other = match role {
        "pbl" => with(Meaning::Publisher).next_back(),
        _ if is_creator(&[role]) == Some(true) => None,
        _ => with(Meaning::Agent)
            .find(|field| field.name != creator.name && field.qualifiers.is_some()),
    };
    let field = other.unwrap_or(creator);
    let mut entry = Entry::new(field.qualifiers.as_ref().map(|_| role), "");
    let name_part = field.parts.first().map(|part| part.name.as_str());
    entry.content.set(name_part, &found[3]);
    if let Some(part) = field
        .parts
        .iter()
        .find(|part| part.spec.means(Meaning::AgentType))
        && let Some(kind) = found.get(2)
    {
        let code = if kind.as_str() == "person" {
            "per"
        } else {
            "org"
        };
        entry.content.set(Some(&part.name), code);
    }
    Some((&field.name, entry))
}
