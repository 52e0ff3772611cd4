//! How full a record is: UNT's score, and the levels that some profiles define.

use serde::Serialize;

use crate::placeholder::has_placeholder;
use crate::profile::{Level, Need};
use crate::{Fields, Profile, Selector};

/// The name under which [`ReachedLevel`] was released.
pub use ReachedLevel as Standing;
/// The name under which [`reached_level`] was released.
pub use reached_level as standing;

/// The weight of the fields that have a real value, over all weights, from 0 to 1. In a profile
/// without weights every record scores 1.
pub fn score(profile: &Profile, fields: &Fields) -> f64 {
    let mut total = 0_u32;
    let mut filled = 0_u32;
    for (selector, weight) in &profile.completeness {
        total += weight;
        if is_filled(fields, selector) {
            filled += weight;
        }
    }
    if total == 0 {
        return 1.0;
    }
    f64::from(filled) / f64::from(total)
}

/// The highest level whose needs a record meets, along with those of every level below.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ReachedLevel {
    /// The level's name, or `none`.
    pub name: String,
    pub label: String,
    /// The next level's label, and what the record lacks for it.
    pub next: Option<(String, Vec<String>)>,
}

/// `None` for a profile without levels. Marking a field not applicable counts as filling it.
pub fn reached_level(profile: &Profile, fields: &Fields) -> Option<ReachedLevel> {
    if profile.levels.is_empty() {
        return None;
    }
    let mut reached = ReachedLevel {
        name: "none".to_owned(),
        label: "None".to_owned(),
        next: None,
    };
    for level in &profile.levels {
        let lacking = lacking_for(level, profile, fields);
        if !lacking.is_empty() {
            reached.next = Some((level.label.clone(), lacking));
            break;
        }
        reached.name.clone_from(&level.name);
        reached.label.clone_from(&level.label);
    }
    Some(reached)
}

/// The labels of the level's needs that the record does not meet.
fn lacking_for(level: &Level, profile: &Profile, fields: &Fields) -> Vec<String> {
    let mut labels = Vec::new();
    for need in &level.needs {
        let is_met = need.any.iter().any(|selector| is_filled(fields, selector));
        if !is_met && let Some(label) = label_of(need, profile) {
            labels.push(label.to_owned());
        }
    }
    labels
}

fn label_of<'a>(need: &'a Need, profile: &'a Profile) -> Option<&'a str> {
    match &need.label {
        Some(label) => Some(label),
        None => Some(profile.label(&need.any.first()?.field)),
    }
}

fn is_filled(fields: &Fields, selector: &Selector) -> bool {
    let mut texts = selector
        .entries(fields)
        .flat_map(|entry| entry.content.texts());
    texts.any(|(_, text)| !text.is_empty() && !has_placeholder(text))
}
