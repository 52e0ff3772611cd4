//! The levels of places outside the United States, of which only a few are known.

use super::countries::country;
use super::draft::{Draft, FaultKind};
use super::homes::{Home, readings};
use super::names::JOINER;
use super::states::{state_in, without_state_word};
use crate::text::{fold, quoted};

/// An English descriptor, and the words by which a name may already say the same.
const COGNATES: [(&str, &[&str]); 6] = [
    (" National District", &["distrito"]),
    (" District", &["distrito", "distretto"]),
    (" Department", &["departement", "departamento"]),
    (" Province", &["provincia", "provincie"]),
    (" Region", &["region", "regione"]),
    (" Municipality", &["municipio"]),
];

pub(super) fn check(draft: &mut Draft) {
    if draft.levels.len() == 1 {
        return;
    }
    check_state(draft);
    for at in 1..draft.levels.len() {
        drop_doubled_descriptor(draft, at);
    }
    if draft.was_smallest_first && draft.levels.len() == 2 {
        fill_in_levels(draft);
    }
}

fn check_state(draft: &mut Draft) {
    let typed = draft.levels[1].to_string();
    let bare = without_state_word(&typed);
    if bare != typed && !typed.starts_with("Commonwealth") {
        draft.note(FaultKind::Form, "Leave out the word “State”.");
        draft.levels[1] = bare.to_owned().into();
    }
    let Some(state) = state_in(&draft.levels[0], bare) else {
        return;
    };
    if !state.is_named(bare) {
        draft.note(FaultKind::Form, "Write the state's or province's name out.");
        draft.levels[1] = state.level().into();
    } else if !state.descriptor.is_empty() {
        let advice = format!("Write “{}” after {}.", state.descriptor, quoted(bare));
        draft.note(FaultKind::Form, &advice);
        draft.levels[1] = state.level().into();
    }
}

fn drop_doubled_descriptor(draft: &mut Draft, at: usize) {
    for (descriptor, cognates) in COGNATES {
        if let Some(name) = draft.levels[at].strip_suffix(descriptor)
            && fold(name).split(' ').any(|word| cognates.contains(&word))
        {
            let name = name.to_owned();
            let advice = format!(
                "{} needs no “{}” after it.",
                quoted(&name),
                descriptor.trim_start()
            );
            draft.note(FaultKind::Form, &advice);
            draft.levels[at] = name.into();
            return;
        }
    }
}

/// `Lyon, France` gets the levels between, if they are known in only one way.
fn fill_in_levels(draft: &mut Draft) {
    let Some(country) = country(&draft.levels[0]) else {
        return;
    };
    if state_in(country.name, draft.last()).is_some() {
        return;
    }
    let home = Home::of_country(country.name);
    if let [only] = &readings(draft.last(), Some(home), &draft.site_places)[..] {
        draft.replace_after(0, only.split(JOINER).map(str::to_owned));
    }
}
