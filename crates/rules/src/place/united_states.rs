//! The state and the town of a place in the United States, and the guidelines' exceptions.

use super::county_level;
use super::draft::{Draft, FaultKind, Step, Stop, choose};
use super::homes::{Home, readings};
use super::names::{CAPITAL, JOINER, NEW_YORK_CITY, UNITED_STATES, key, nearest};
use super::states::{State, american_states, county_stem, state_in, without_state_word};
use super::towns::{BOROUGHS, towns_called, towns_in, within_new_york_city};
use crate::text::quoted;

const STATE: usize = 1;
const COUNTY: usize = 2;
const TOWN: usize = 3;

pub(super) fn check(draft: &mut Draft) -> Step {
    if draft.levels.len() == 1 || is_colonia_without_state(draft) {
        return Ok(());
    }
    let state = check_state(draft)?;
    if draft.levels.len() == COUNTY || (state.name == "New York" && check_new_york_city(draft)) {
        return Ok(());
    }
    county_level::check(draft, state)?;
    check_below_county(draft, state)?;
    check_town(draft, state);
    check_independent_city(draft, state);
    Ok(())
}

/// The guidelines write a colonia directly under `United States - Webb County`.
fn is_colonia_without_state(draft: &Draft) -> bool {
    let [_, county, town] = &draft.levels[..] else {
        return false;
    };
    county.ends_with(" County")
        && state_in(UNITED_STATES, town).is_none()
        && towns_called(town).is_empty()
        && american_states()
            .filter(|state| state.county(county).is_some())
            .count()
            == 1
}

fn check_state(draft: &mut Draft) -> Result<&'static State, Stop> {
    let is_capital = draft.levels.get(COUNTY).is_some_and(|next| {
        draft.levels[STATE] == "Washington"
            && state_in(UNITED_STATES, next).is_some_and(|next| next.name == CAPITAL)
    });
    if is_capital {
        draft.levels.remove(STATE);
    }
    let typed = draft.levels[STATE].as_ref();
    let Some(state) = state_in(UNITED_STATES, typed) else {
        return supply_state(draft);
    };
    if state.name == CAPITAL && (typed != CAPITAL || draft.levels.len() > COUNTY || is_capital) {
        draft.note(
            FaultKind::Form,
            "Write the capital as “Washington D.C.”, with nothing below it.",
        );
        draft.levels.truncate(COUNTY);
    } else if typed != state.name {
        let advice = if without_state_word(typed) == typed {
            format!("Write the state as “{}”.", state.name)
        } else {
            "Leave out the word “State”.".to_owned()
        };
        draft.note(FaultKind::Form, &advice);
    }
    draft.levels[STATE] = state.name.into();
    Ok(state)
}

/// The second level is no state: the state is misspelled, misplaced or missing.
fn supply_state(draft: &mut Draft) -> Result<&'static State, Stop> {
    let typed = draft.levels[STATE].to_string();
    if let Some(state) = state_in(UNITED_STATES, draft.last()) {
        draft.note(
            FaultKind::Form,
            "After the country come the state, the county and the city.",
        );
        draft.levels[STATE..].reverse();
        draft.levels[STATE] = state.name.into();
        draft.was_smallest_first = true;
        return Ok(state);
    }
    let mut homes: Vec<&State> = american_states()
        .filter(|state| Home::of_state(state).has(&typed, &[]))
        .collect();
    if homes.is_empty() {
        let advice = format!("{} is not a state of the United States.", quoted(&typed));
        draft.note(FaultKind::Unknown, &advice);
        let meant = nearest(&typed, american_states().map(|state| state.name));
        let state = meant
            .and_then(|name| state_in(UNITED_STATES, name))
            .ok_or(Stop::Unsure(Vec::new()))?;
        draft.levels[STATE] = state.name.into();
        return Ok(state);
    }
    draft.note(FaultKind::Levels, "Name the state after the country.");
    if county_stem(&typed).is_none() {
        let home = Home::of_country(UNITED_STATES);
        return Err(choose(readings(&typed, Some(home), &draft.site_places)));
    }
    if homes
        .iter()
        .any(|state| has_town_in(state, &typed, draft.last()))
    {
        homes.retain(|state| has_town_in(state, &typed, draft.last()));
    }
    if let [state] = homes[..] {
        draft.levels.insert(STATE, state.name.into());
        return Ok(state);
    }
    let below = draft.levels[STATE..].join(JOINER);
    let readings = homes
        .iter()
        .map(|state| [UNITED_STATES, state.name, &below].join(JOINER));
    Err(Stop::Unsure(readings.collect()))
}

fn has_town_in(state: &State, county: &str, town: &str) -> bool {
    let county = state.county(county);
    county.is_some()
        && towns_in(state, town)
            .iter()
            .any(|town| town.county == county)
}

/// True if the place is New York City or one of its boroughs, and so needs no other check.
fn check_new_york_city(draft: &mut Draft) -> bool {
    let below = &draft.levels[COUNTY..];
    let has_city = below.iter().any(|level| level == NEW_YORK_CITY);
    let has_its_county = BOROUGHS.iter().any(|(_, county)| below[0] == *county);
    if !has_city && !has_its_county && below.len() > 1 {
        return false;
    }
    let Some(right) = below
        .iter()
        .rev()
        .find_map(|level| within_new_york_city(level))
    else {
        return false;
    };
    if below != right {
        let advice = if right.len() == 1 {
            "Write “New York City” directly under the state, as it spans five counties. Only a \
             borough may stand below it."
        } else {
            "A borough stands below its county and “New York City”."
        };
        draft.note(FaultKind::Form, advice);
        draft.replace_after(COUNTY, right);
    }
    true
}

/// Leaves one level below the county.
fn check_below_county(draft: &mut Draft, state: &State) -> Step {
    if draft.levels.len() <= TOWN + 1 {
        return Ok(());
    }
    let upper = draft.levels[TOWN].to_string();
    let lower = draft.levels[TOWN + 1].to_string();
    if upper == "Los Angeles" && lower == "Hollywood" {
        draft.note(
            FaultKind::Form,
            "Hollywood stands directly under its county.",
        );
        draft.replace_after(TOWN, [lower]);
        return Ok(());
    }
    let is_between = [" Township", " Twp.", " Island", " Precinct"]
        .iter()
        .any(|ending| upper.ends_with(ending));
    if is_between {
        draft.note(
            FaultKind::Form,
            "In the United States nothing stands between county and city.",
        );
        draft.replace_after(TOWN, [lower]);
        return Ok(());
    }
    let advice = "Only the city stands below the county. Make a neighborhood, park or other part \
        of it a keyword.";
    draft.note(FaultKind::Levels, advice);
    let county = draft.levels[COUNTY].to_string();
    if has_town_in(state, &county, &upper) {
        draft.replace_after(TOWN, [upper]);
    } else if has_town_in(state, &county, &lower) {
        draft.replace_after(TOWN, [lower]);
    } else {
        let above = draft.levels[..TOWN].join(JOINER);
        let readings = [upper, lower].map(|town| format!("{above}{JOINER}{town}"));
        return Err(Stop::Unsure(readings.into()));
    }
    Ok(())
}

/// Most towns are not in the data, so only their form can be judged.
fn check_town(draft: &mut Draft, state: &State) {
    let Some(typed) = draft.levels.get(TOWN) else {
        return;
    };
    let mut town = typed.as_ref();
    if let Some((name, after)) = town.split_once(", ")
        && state_in(UNITED_STATES, after).is_some_and(|named| named.name == state.name)
    {
        town = name;
    }
    // A stop after a short word may end an abbreviation.
    if town.ends_with('.')
        && town
            .rsplit([' ', '.'])
            .nth(1)
            .is_some_and(|word| word.len() > 3)
    {
        town = town.trim_end_matches('.');
    }
    if town.starts_with(char::is_lowercase)
        && let Some(known) = towns_in(state, town).first()
    {
        town = known.name;
    }
    if town != typed {
        let town = town.to_owned();
        draft.note(
            FaultKind::Form,
            &format!("Write the town as {}.", quoted(&town)),
        );
        draft.levels[TOWN] = town.into();
    }
}

fn check_independent_city(draft: &mut Draft, state: &State) {
    let Some(town) = draft.levels.get(TOWN) else {
        return;
    };
    if let Some(independent) = state.independent_city(town)
        && key(independent) != key(&draft.levels[COUNTY])
    {
        let advice = format!("{} is an independent city, in no county.", quoted(town));
        draft.note(FaultKind::Form, &advice);
        draft.levels[COUNTY] = independent.into();
    }
}
