//! Where a name may lie, by the data and by the site's own records.

use super::countries::{COUNTRIES, Standing, country};
use super::names::{JOINER, UNITED_STATES, key};
use super::states::{State, states_called};
use super::towns::{SOME_COUNTY, Town, towns_called};

/// A state, or a whole country.
#[derive(Clone, Copy)]
pub(super) struct Home {
    pub country: &'static str,
    pub state: Option<&'static State>,
}

impl Home {
    pub(super) fn of_state(state: &'static State) -> Self {
        Self {
            country: state.country,
            state: Some(state),
        }
    }

    pub(super) fn of_country(country: &'static str) -> Self {
        Self {
            country,
            state: None,
        }
    }

    /// Its own name, without its country's.
    pub(super) fn name(self) -> &'static str {
        self.state.map_or(self.country, |state| state.name)
    }

    pub(super) fn levels(self) -> Vec<String> {
        let mut levels = vec![self.country.to_owned()];
        levels.extend(self.state.map(State::level));
        levels
    }

    fn holds(self, town: &Town) -> bool {
        town.country == self.country && self.state.is_none_or(|state| town.is_in(state))
    }

    /// Whether it has a county or a town of this name.
    pub(super) fn has(self, name: &str, site_places: &[&str]) -> bool {
        let is_county = self
            .state
            .is_some_and(|state| state.is_american() && state.county(name).is_some());
        is_county || !readings(name, Some(self), site_places).is_empty()
    }
}

/// What `name` may stand for, given the smaller place that was typed with it.
///
/// `WA` is Washington after Spokane, Western Australia after Perth, and either after a town that
/// is not known. `DE` is Germany, but only after a German city.
pub(super) fn homes(name: &str, smaller: Option<&str>, site_places: &[&str]) -> Vec<Home> {
    let mut homes: Vec<Home> = states_called(name)
        .iter()
        .copied()
        .map(Home::of_state)
        .collect();
    if let Some(country) = country(name) {
        // "Mexico" is the country, though one of its states has the name too.
        homes.retain(|home| home.country != country.name);
        homes.push(Home::of_country(country.name));
    }
    let Some(smaller) = smaller.filter(|_| !homes.is_empty()) else {
        return homes;
    };
    let coded = COUNTRIES
        .iter()
        .filter(|country| country.standing == Standing::Country && country.code == name)
        .map(|country| Home::of_country(country.name));
    let mut fitting: Vec<Home> = homes.iter().copied().chain(coded).collect();
    fitting.retain(|home| home.has(smaller, site_places));
    fitting.dedup_by_key(|home| home.name());
    if fitting.is_empty() { homes } else { fitting }
}

/// Every hierarchy that ends with a town of this name: the site's, then the data's by size.
pub(super) fn readings(name: &str, within: Option<Home>, site_places: &[&str]) -> Vec<String> {
    let wanted = key(name);
    let prefix = within
        .map(|home| home.levels().join(JOINER) + JOINER)
        .unwrap_or_default();
    let mut readings: Vec<String> = Vec::new();
    for place in site_places {
        if let Some((_, last)) = place.rsplit_once(JOINER)
            && place.starts_with(&prefix)
            && key(last) == wanted
        {
            add(&mut readings, (*place).to_owned());
        }
    }
    let from_site = readings.len();
    for town in towns_called(name) {
        let hierarchy = town.hierarchy();
        let is_told_better = readings[..from_site]
            .iter()
            .any(|known| tells_more(known, town, &hierarchy));
        if within.is_none_or(|home| home.holds(town)) && !is_told_better {
            add(&mut readings, hierarchy);
        }
    }
    readings
}

/// Whether a site's place gives the levels that the data lacks for a town.
fn tells_more(site_place: &str, town: &Town, hierarchy: &str) -> bool {
    match hierarchy.split_once(SOME_COUNTY) {
        Some((above, _)) => site_place.starts_with(above),
        None => {
            town.country != UNITED_STATES && site_place.split(JOINER).next() == Some(town.country)
        }
    }
}

/// Adds a reading, unless it is only another spelling of one that is there.
fn add(readings: &mut Vec<String>, reading: String) {
    let wanted = key(&reading);
    if !readings.iter().any(|known| key(known) == wanted) {
        readings.push(reading);
    }
}
