//! Putting a place's levels in order, under their country.

use std::borrow::Cow;

use super::countries::{Naming, Standing, country, country_and_naming, is_name_of, names_of};
use super::draft::{Draft, FaultKind, Mend, Step, Stop, choose};
use super::homes::{Home, homes, readings};
use super::levels::address_parts;
use super::names::{CAPITAL, JOINER, NEW_YORK_CITY, UNITED_STATES, is_miscased, key, nearest};
use super::states::{american_state, american_states, county_stem, state_in, states_called};
use crate::text::quoted;

const LARGEST_FIRST: &str = "Start with the country and work down, with “ - ” between the levels.";
const UNITED_KINGDOM: &str = "United Kingdom";

/// Takes an address apart, and turns the levels around if they run from the smallest.
pub(super) fn largest_first(draft: &mut Draft) -> Step {
    let is_address = split_address(draft)?;
    if draft.levels.len() > 1 && is_reversed(draft, is_address) {
        draft.note(FaultKind::Form, LARGEST_FIRST);
        draft.levels.reverse();
        draft.was_smallest_first = true;
    }
    Ok(())
}

fn split_address(draft: &mut Draft) -> Result<bool, Stop> {
    let [only] = &draft.levels[..] else {
        return Ok(false);
    };
    if country(only).is_some() || !states_called(only).is_empty() {
        return Ok(false);
    }
    if is_list(only) {
        draft.note(FaultKind::Form, "Give each place an entry of its own.");
        return Err(Stop::Unsure(Vec::new()));
    }
    let parts: Vec<String> = address_parts(only).into_iter().map(str::to_owned).collect();
    if parts.len() < 2 {
        return Ok(false);
    }
    draft.note(FaultKind::Form, LARGEST_FIRST);
    draft.replace_after(0, parts);
    Ok(true)
}

/// `France and Spain`, or `France, Spain`, but not `Wales, United Kingdom`.
fn is_list(text: &str) -> bool {
    if let Some((first, second)) = text.split_once(" and ") {
        return is_country_or_state(first) && is_country_or_state(second);
    }
    text.split(',').count() > 1 && text.split(',').all(is_sovereign)
}

fn is_sovereign(name: &str) -> bool {
    // Lebanon, Georgia is a town.
    states_called(name).iter().all(|state| !state.is_american())
        && country(name).is_some_and(|country| {
            country.standing == Standing::Country && country.nation.is_empty()
        })
}

fn is_country_or_state(name: &str) -> bool {
    country(name).is_some() || !states_called(name).is_empty()
}

fn is_reversed(draft: &Draft, is_address: bool) -> bool {
    let first = draft.levels[0].as_ref();
    let last = draft.last();
    let first_country = country(first);
    if let Some(country) = first_country {
        let starts_rightly = country.name == UNITED_STATES || country.standing != Standing::Country;
        if starts_rightly || state_in(country.name, last).is_some() {
            return false;
        }
    }
    if is_name_of(UNITED_STATES, last) {
        return true;
    }
    if is_address {
        return is_country_or_state(last) || !is_country_or_state(first);
    }
    if first_country.is_some() {
        return false;
    }
    match states_called(first) {
        [] => is_country_or_state(last) && nearest(first, [UNITED_STATES].into_iter()).is_none(),
        states => states.iter().any(|state| is_name_of(state.country, last)),
    }
}

/// Makes the first level a country or a continent, by its right name.
pub(super) fn country_first(draft: &mut Draft) -> Step {
    drop_continent(draft);
    if country(&draft.levels[0]).is_none() || may_be_the_state_of_georgia(draft) {
        supply_country(draft)?;
    }
    drop_nation(draft)?;
    check_country_name(draft)
}

fn drop_continent(draft: &mut Draft) {
    let [first, second, ..] = &draft.levels[..] else {
        return;
    };
    let is_continent = country(first).is_some_and(|first| first.standing == Standing::Continent);
    // Antarctica has places but no countries.
    if is_continent && (first != "Antarctica" || country(second).is_some()) {
        draft.note(
            FaultKind::Levels,
            "A continent stands alone. Start with the country.",
        );
        draft.levels.remove(0);
    }
}

fn may_be_the_state_of_georgia(draft: &Draft) -> bool {
    let [first, second, ..] = &draft.levels[..] else {
        return false;
    };
    let Some(state) = american_state(first) else {
        return false;
    };
    let fits_the_state = Home::of_state(state).has(second, &[]);
    draft.was_smallest_first || (fits_the_state && !Home::of_country(state.name).has(second, &[]))
}

fn supply_country(draft: &mut Draft) -> Step {
    let smaller = draft.levels.get(1).map(AsRef::as_ref);
    let homes = homes(&draft.levels[0], smaller, &draft.site_places);
    if homes.is_empty() {
        return place_by_last_level(draft);
    }
    draft.note(FaultKind::Form, LARGEST_FIRST);
    let below: Vec<String> = draft.levels[1..].iter().map(Cow::to_string).collect();
    let mut candidates: Vec<Vec<String>> = homes
        .iter()
        .map(|home| [home.levels(), below.clone()].concat())
        .collect();
    let namesakes = if below.is_empty() {
        namesakes(draft, homes[0])
    } else {
        Vec::new()
    };
    if candidates.len() == 1 && namesakes.is_empty() {
        draft.replace_after(0, candidates.remove(0));
        return Ok(());
    }
    let readings = candidates
        .iter()
        .map(|levels| levels.join(JOINER))
        .chain(namesakes);
    Err(Stop::Unsure(readings.collect()))
}

/// The towns that a state's name may mean when it stands alone.
fn namesakes(draft: &Draft, home: Home) -> Vec<String> {
    match draft.last() {
        "Washington" => vec![[UNITED_STATES, CAPITAL].join(JOINER)],
        "New York" => vec![[UNITED_STATES, "New York", NEW_YORK_CITY].join(JOINER)],
        _ if home.country == UNITED_STATES => Vec::new(),
        name => readings(name, None, &draft.site_places),
    }
}

/// For a place that starts with no country or state: a town, a county, or a slip.
fn place_by_last_level(draft: &mut Draft) -> Step {
    let first = draft.levels[0].to_string();
    let is_known = !readings_anywhere(&first, &[]).is_empty();
    if is_known {
        draft.note(FaultKind::Form, LARGEST_FIRST);
    } else {
        let advice = format!(
            "{} is not a known country, territory or continent.",
            quoted(&first)
        );
        draft.note(FaultKind::Unknown, &advice);
    }
    let mut found = readings_anywhere(draft.last(), &draft.site_places);
    let first_key = key(&first);
    found.retain(|reading| {
        reading
            .split(JOINER)
            .any(|level| key(level).starts_with(&first_key))
    });
    let larger = names_of(Standing::Country)
        .chain(names_of(Standing::Continent))
        .chain(american_states().map(|state| state.name));
    if found.is_empty()
        && !is_known
        && let Some(meant) = nearest(&first, larger)
    {
        draft.levels[0] = meant.into();
        if country(meant).is_none() {
            draft.levels.insert(0, UNITED_STATES.into());
        }
        return Ok(());
    }
    draft.note(FaultKind::Form, LARGEST_FIRST);
    Err(choose(found))
}

fn readings_anywhere(name: &str, site_places: &[&str]) -> Vec<String> {
    if county_stem(name).is_none() {
        return readings(name, None, site_places);
    }
    american_states()
        .filter_map(|state| Some([UNITED_STATES, state.name, state.county(name)?].join(JOINER)))
        .collect()
}

/// A territory, or a country of the United Kingdom, stands first.
fn drop_nation(draft: &mut Draft) -> Step {
    let [first, second, ..] = &draft.levels[..] else {
        return Ok(());
    };
    if american_state(second).is_some() {
        return Ok(());
    }
    let part =
        country(second).filter(|part| !part.nation.is_empty() && is_name_of(part.nation, first));
    if let Some(part) = part {
        let advice = format!(
            "{} stands as a country, with no nation above it.",
            part.name
        );
        draft.note(FaultKind::Levels, &advice);
        draft.levels.remove(0);
    } else if is_name_of(UNITED_KINGDOM, first) {
        let advice = "“United Kingdom” stands alone, for the whole nation. Start with England, \
            Scotland, Wales or Northern Ireland.";
        draft.note(FaultKind::Levels, advice);
        let mut found = readings(draft.last(), None, &draft.site_places);
        found.retain(|reading| is_british(reading));
        return Err(choose(found));
    }
    Ok(())
}

fn is_british(place: &str) -> bool {
    let first = place.split(JOINER).next().and_then(country);
    first.is_some_and(|country| country.nation == UNITED_KINGDOM)
}

fn check_country_name(draft: &mut Draft) -> Step {
    let typed = draft.levels[0].as_ref();
    let Some((country, naming)) = country_and_naming(typed) else {
        return Ok(());
    };
    let name = country.name;
    if country.standing == Standing::Dissolved {
        let advice = format!(
            "{} is no longer a country. Make it a historic place name, and add the current one.",
            quoted(typed)
        );
        draft.note(FaultKind::Former, &advice);
        return Err(Stop::Settled(Mend::MakeHistoric(draft.text())));
    }
    if naming == Naming::Former {
        let advice = format!(
            "Use the current name, “{name}”. {} can be added as a historic place name.",
            quoted(typed)
        );
        draft.note(FaultKind::Former, &advice);
    } else if naming == Naming::Other || is_miscased(typed) || is_misspelled(typed, name) {
        draft.note(FaultKind::Form, &format!("Write it as “{name}”."));
    } else {
        return Ok(());
    }
    draft.levels[0] = name.into();
    Ok(())
}

/// Keys are blind to brackets and stops, and to "and" for "&". The levels below depend on the
/// United States being spelled one way, and continents come from a closed list.
fn is_misspelled(typed: &str, name: &str) -> bool {
    if typed == name {
        return false;
    }
    let is_continent = names_of(Standing::Continent).any(|continent| continent == name);
    name == UNITED_STATES || is_continent || typed.ends_with(['.', ']', '?', ','])
}
