//! What is not a place name: waters, landmarks, regions and political groups.

use std::sync::LazyLock;

use super::countries::{Standing, country, names_of};
use super::draft::{Draft, FaultKind, Mend, Step, Stop};
use super::names::{Index, UNITED_STATES, column, rows};
use super::states::{american_state, county_stem, state_in, states_called};
use super::towns::towns_called;
use crate::text::{listed, quoted};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Excluded {
    Water,
    /// Also a park, a neighborhood or a military post.
    Landmark,
    Region,
    Group,
}

/// Endings that no town's name has.
const LANDMARK_ENDINGS: [&str; 21] = [
    " National Park",
    " State Park",
    " National Forest",
    " State Forest",
    " National Monument",
    " National Seashore",
    " Historic Site",
    " Historical Park",
    " Historic District",
    " Wildlife Refuge",
    " Neighborhood",
    " Subdivision",
    " Airport",
    " Cemetery",
    " Naval Air Station",
    " Army Airfield",
    " Army Air Field",
    " County Park",
    " Army Depot",
    " Naval Base",
    " Mountain Range",
];

/// Words that towns have too, as in Pearl River and Deer Park, so they count only higher up.
const WATER_WORDS: [&str; 11] = [
    "Ocean",
    "Sea",
    "Gulf",
    "Bay",
    "River",
    "Lake",
    "Creek",
    "Bayou",
    "Reservoir",
    "Strait",
    "Canal",
];
const LANDMARK_WORDS: [&str; 10] = [
    "Mount",
    "Mountain",
    "Mountains",
    "Peak",
    "Canyon",
    "Desert",
    "Forest",
    "Park",
    "Base",
    "AFB",
];
const DIRECTIONS: [&str; 17] = [
    "North",
    "South",
    "East",
    "West",
    "Central",
    "Northern",
    "Southern",
    "Eastern",
    "Western",
    "Northeast",
    "Northwest",
    "Southeast",
    "Southwest",
    "Northeastern",
    "Northwestern",
    "Southeastern",
    "Southwestern",
];

static WELL_KNOWN: LazyLock<Index<Excluded>> = LazyLock::new(|| {
    let mut index = Index::new();
    for row in rows(include_str!("data/excluded.txt")) {
        let kind = match column(row, 0) {
            "water" => Excluded::Water,
            "region" => Excluded::Region,
            "group" => Excluded::Group,
            _ => Excluded::Landmark,
        };
        index.insert(column(row, 1), kind);
    }
    index
});

/// Judges a first level that is no country or state.
pub(super) fn check_first(draft: &mut Draft) -> Step {
    let first = draft.levels[0].as_ref();
    if country(first).is_some() || !states_called(first).is_empty() {
        return Ok(());
    }
    if first == "Asia" {
        return start_without_region(draft);
    }
    let is_alone = draft.levels.len() == 1 && !first.contains([',', '(']);
    let kind = match WELL_KNOWN.get(first) {
        None if is_alone && towns_called(first).is_empty() => by_wording(first),
        kind => kind,
    };
    let Some(kind) = kind else {
        return Ok(());
    };
    if draft.levels.len() > 1 && country(&draft.levels[1]).is_some() {
        return start_without_region(draft);
    }
    // Smallest first, as in "Brazos River - Texas": it is judged again once it is in order.
    if draft.levels.len() > 1 && !states_called(draft.last()).is_empty() {
        return Ok(());
    }
    let is_open_water = kind == Excluded::Water && is_open_water(first);
    note(draft, 0, kind);
    if is_open_water {
        return Err(Stop::Settled(Mend::Remove));
    }
    Err(Stop::Unsure(Vec::new()))
}

fn start_without_region(draft: &mut Draft) -> Step {
    if draft.levels.len() > 1 {
        draft.note(
            FaultKind::Levels,
            "Start with the country, with nothing above it.",
        );
        draft.levels.remove(0);
        return Ok(());
    }
    let mut parts: Vec<&str> = names_of(Standing::Continent)
        .filter(|name| name.ends_with("Asia"))
        .collect();
    parts.push("Middle East");
    let advice = format!(
        "Asia is divided in the list of continents. Use {}.",
        listed(&parts, "or")
    );
    draft.note(FaultKind::Excluded, &advice);
    Err(Stop::Unsure(Vec::new()))
}

fn is_open_water(name: &str) -> bool {
    name.split(' ')
        .any(|word| ["Ocean", "Sea", "Gulf", "Atlantic", "Pacific"].contains(&word))
}

/// Drops the first level below the country that is excluded, and all below that.
pub(super) fn check_lower(draft: &mut Draft) {
    for at in 1..draft.levels.len() {
        if let Some(kind) = kind_at(draft, at) {
            note(draft, at, kind);
            let has_state_below = at == 1
                && draft
                    .levels
                    .get(2)
                    .is_some_and(|next| state_in(&draft.levels[0], next).is_some());
            let has_county_below = draft
                .levels
                .get(at + 1)
                .is_some_and(|next| county_stem(next).is_some());
            if has_state_below || has_county_below {
                draft.levels.remove(at);
            } else {
                draft.levels.truncate(at);
            }
            return;
        }
    }
}

fn kind_at(draft: &Draft, at: usize) -> Option<Excluded> {
    let name = draft.levels[at].as_ref();
    let is_american = draft.levels[0] == UNITED_STATES;
    let is_above_towns = is_american && at <= 2;
    let kind = if is_above_towns {
        if (at == 1 && american_state(name).is_some()) || county_stem(name).is_some() {
            return None;
        }
        WELL_KNOWN.get(name).or_else(|| by_wording(name))?
    } else {
        // Many a hamlet and foreign district is called South or Hill Country.
        let well_known = WELL_KNOWN
            .exactly(name)
            .filter(|kind| *kind != Excluded::Region);
        well_known.or_else(|| by_ending(name))?
    };
    let state = state_in(&draft.levels[0], &draft.levels[1]);
    let is_town = at > 1
        && towns_called(name)
            .iter()
            .any(|town| state.is_some_and(|state| town.is_in(state)));
    let is_county = at == 2 && state.is_some_and(|state| !state.counties_called(name).is_empty());
    // "Bear Creek, Texas" is the address of a hamlet.
    let is_address = at == 2
        && draft.was_smallest_first
        && WELL_KNOWN
            .get(name)
            .is_none_or(|kind| kind == Excluded::Region)
        && by_ending(name).is_none();
    if is_town || is_county || is_address || (at == 1 && state.is_some()) {
        return None;
    }
    Some(kind)
}

fn by_ending(name: &str) -> Option<Excluded> {
    let is_landmark = LANDMARK_ENDINGS.iter().any(|ending| name.ends_with(ending));
    is_landmark.then_some(Excluded::Landmark)
}

fn by_wording(name: &str) -> Option<Excluded> {
    if county_stem(name).is_some() {
        return None;
    }
    let (first, rest) = name.split_once(' ')?;
    let last = rest.rsplit(' ').next()?;
    let is_larger_place =
        rest == "Asia" || country(rest).is_some() || american_state(rest).is_some();
    if DIRECTIONS.contains(&first) && is_larger_place {
        Some(Excluded::Region)
    } else if WATER_WORDS.contains(&first) || WATER_WORDS.contains(&last) {
        Some(Excluded::Water)
    } else if LANDMARK_WORDS.contains(&first) || LANDMARK_WORDS.contains(&last) {
        Some(Excluded::Landmark)
    } else {
        by_ending(name)
    }
}

fn note(draft: &mut Draft, at: usize, kind: Excluded) {
    let name = quoted(&draft.levels[at]);
    let advice = match kind {
        Excluded::Water => format!(
            "{name} reads as a body of water. Add it as a keyword, and here give the place that it lies \
             in, if any."
        ),
        Excluded::Landmark => format!(
            "{name} is not a city or a larger political place. Add it as a keyword, and here give the \
             place that it lies in."
        ),
        Excluded::Region => format!(
            "{name} is a region, and the only regions used are continents. Add it as a keyword, and here \
             give the countries, states or counties."
        ),
        Excluded::Group => "Name the member countries, not the political group.".to_owned(),
    };
    draft.note(FaultKind::Excluded, &advice);
}
