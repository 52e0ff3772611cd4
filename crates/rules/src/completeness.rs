//! How full a record is: UNT's score, and the levels that some profiles define.

use serde::Serialize;

use crate::placeholder::find_placeholder;
use crate::profile::Level;
use crate::{Fields, Profile, Selector};

fn is_filled(fields: &Fields, selector: &Selector) -> bool {
    selector.entries(fields).any(|entry| {
        entry.content.texts().any(|(_, text)| !text.is_empty() && find_placeholder(text).is_none())
    })
}

/// The weight of the fields that have a real value, over all weights, from 0 to 1.
pub fn score(profile: &Profile, fields: &Fields) -> f64 {
    let weights = profile.completeness.iter();
    let total: u32 = weights.clone().map(|(_, weight)| weight).sum();
    let filled = weights.filter(|(selector, _)| is_filled(fields, selector));
    match total {
        0 => 1.0,
        _ => f64::from(filled.map(|(_, weight)| weight).sum::<u32>()) / f64::from(total),
    }
}

/// The level that a record has reached.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Standing {
    /// The level's name, or `none`.
    pub name: String,
    pub label: String,
    /// The next level's label, and what the record lacks for it.
    pub next: Option<(String, Vec<String>)>,
}

/// Nothing, for a profile without levels. Marking a field not applicable counts as filling it.
pub fn standing(profile: &Profile, fields: &Fields) -> Option<Standing> {
    let lacking = |level: &Level| -> Vec<String> {
        let unmet =
            level.needs.iter().filter(|need| !need.any.iter().any(|each| is_filled(fields, each)));
        let label = |each: &Selector| profile.label(&each.field).to_owned();
        unmet
            .filter_map(|need| need.label.clone().or_else(|| need.any.first().map(label)))
            .collect()
    };
    profile.levels.first()?;
    let reached = profile.levels.iter().take_while(|level| lacking(level).is_empty()).count();
    let (name, label) = match profile.levels[..reached].last() {
        Some(level) => (level.name.clone(), level.label.clone()),
        None => ("none".to_owned(), "None".to_owned()),
    };
    let next = profile.levels.get(reached).map(|level| (level.label.clone(), lacking(level)));
    Some(Standing { name, label, next })
}
