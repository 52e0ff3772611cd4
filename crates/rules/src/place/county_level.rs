//! The level below an American state, which must be one of its counties.

use super::draft::{Draft, FaultKind, Step, Stop, choose};
use super::homes::{Home, readings};
use super::names::{JOINER, UNITED_STATES, is_miscased};
use super::states::{INDEPENDENT_CITY, State, county_stem};
use super::towns::{SOME_COUNTY, towns_in};
use crate::text::quoted;

const COUNTY: usize = 2;
const TOWN: usize = 3;

const NAME_THE_COUNTY: &str =
    "Below a state comes the county, with its descriptor, and then the city.";

pub(super) fn check(draft: &mut Draft, state: &'static State) -> Step {
    let typed = draft.levels[COUNTY].as_ref();
    if let Some(county) = state.county(typed) {
        let has_small_descriptor = typed.rsplit(' ').next().is_some_and(is_miscased);
        if typed != county
            && (is_miscased(typed) || has_small_descriptor || !typed.ends_with(char::is_alphabetic))
        {
            respell(draft, county);
        }
        return Ok(());
    }
    let typed = typed.to_owned();
    let city = typed
        .strip_prefix("City of ")
        .or(typed.strip_suffix(" City"))
        .or(typed.strip_suffix(" city"));
    if let Some(independent) = city.and_then(|city| state.independent_city(city)) {
        respell(draft, independent);
        return Ok(());
    }
    match county_stem(&typed).or(typed.strip_prefix("County of ")) {
        Some(stem) => check_unlisted(draft, state, stem),
        None if draft.levels.len() > TOWN => check_bare_name_above_town(draft, state, &typed),
        None => Err(place_last_name(draft, state, &typed)),
    }
}

fn respell(draft: &mut Draft, county: &'static str) {
    draft.note(FaultKind::Form, &format!("Write it as “{county}”."));
    draft.levels[COUNTY] = county.into();
}

/// It calls itself a county, but the state has none of that name and descriptor.
fn check_unlisted(draft: &mut Draft, state: &'static State, stem: &str) -> Step {
    if let Some(&county) = state.counties_called(stem).first() {
        // Alaska's boroughs go by several descriptors.
        if state.name != "Alaska" || !draft.levels[COUNTY].ends_with(" Borough") {
            respell(draft, county);
        }
        return Ok(());
    }
    let advice = format!(
        "{} has no {}. Check the spelling and the state. A former county is a historic place name.",
        state.name,
        quoted(&draft.levels[COUNTY])
    );
    draft.note(FaultKind::Unknown, &advice);
    let mut found = match draft.levels.get(TOWN) {
        Some(town) => readings(town, Some(Home::of_state(state)), &draft.site_places),
        None => Vec::new(),
    };
    if found.is_empty()
        && let Some(town) = draft.levels.get(TOWN)
    {
        // "Texas - Cook County - Chicago" has the wrong state, not a misspelled Cooke County.
        let ending = [draft.levels[COUNTY].as_ref(), town.as_ref()].join(JOINER);
        found = readings(town, None, &draft.site_places);
        found.retain(|reading| reading.ends_with(&ending));
    }
    if let Some(county) = state.nearest_county(stem) {
        draft.levels[COUNTY] = county.into();
        let fits_the_town = found
            .iter()
            .any(|reading| reading.contains(county) || reading.contains(SOME_COUNTY));
        if found.is_empty() || fits_the_town {
            return Ok(());
        }
        found.push(draft.text());
    }
    // The state may as well be the mistake, so the town's county is only mentioned.
    Err(Stop::Unsure(found))
}

/// `Wise - Decatur`, `Decatur - Wise County` or `Houston - Montrose`.
fn check_bare_name_above_town(draft: &mut Draft, state: &'static State, name: &str) -> Step {
    if state.county(&draft.levels[TOWN]).is_some() {
        draft.note(FaultKind::Form, NAME_THE_COUNTY);
        draft.levels.swap(COUNTY, TOWN);
        return Ok(());
    }
    let Some(&county) = state.counties_called(name).first() else {
        draft.note(FaultKind::Levels, NAME_THE_COUNTY);
        let home = Some(Home::of_state(state));
        let mut found = readings(name, home, &draft.site_places);
        found.extend(readings(&draft.levels[TOWN], home, &draft.site_places));
        return Err(Stop::Unsure(found));
    };
    respell(draft, county);
    let is_town_elsewhere = towns_in(state, name)
        .iter()
        .any(|town| town.county != Some(county));
    let holds_the_next = state.independent_city(&draft.levels[TOWN]).is_some()
        || towns_in(state, &draft.levels[TOWN])
            .iter()
            .any(|town| town.county == Some(county));
    if is_town_elsewhere && !holds_the_next {
        let mut found = vec![draft.text()];
        found.extend(readings(
            name,
            Some(Home::of_state(state)),
            &draft.site_places,
        ));
        return Err(Stop::Unsure(found));
    }
    Ok(())
}

/// A last level directly under the state: a town without its county, or a county without its
/// descriptor.
fn place_last_name(draft: &mut Draft, state: &'static State, name: &str) -> Stop {
    draft.note(FaultKind::Levels, NAME_THE_COUNTY);
    let mut found = readings(name, Some(Home::of_state(state)), &draft.site_places);
    let mut counties = state.counties_called(name);
    if !found.is_empty() {
        counties.retain(|county| !draft.was_smallest_first && !county.ends_with(INDEPENDENT_CITY));
    }
    // Small towns are not in the data, and an address most likely names one.
    if found.is_empty() && (draft.was_smallest_first || counties.is_empty()) {
        found.push([UNITED_STATES, state.name, SOME_COUNTY, name].join(JOINER));
    }
    for county in counties {
        found.push([UNITED_STATES, state.name, county].join(JOINER));
    }
    choose(found)
}
