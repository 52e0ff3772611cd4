//! Towns of the United States and cities elsewhere. These tables are large, and are read only
//! when a faulty place is mended or someone types.

use std::cmp::Reverse;
use std::sync::LazyLock;

use foldhash::HashMap;

use super::names::{JOINER, NEW_YORK_CITY, UNITED_STATES, key, rows};
use super::states::{State, american_state, state_in};

/// Stands in a reading for a county that the data does not tell.
pub(super) const SOME_COUNTY: &str = "… County";

/// New York City's boroughs, each with its county.
pub(super) const BOROUGHS: [(&str, &str); 5] = [
    ("Bronx", "Bronx County"),
    ("Brooklyn", "Kings County"),
    ("Manhattan", "New York County"),
    ("Queens", "Queens County"),
    ("Staten Island", "Richmond County"),
];

pub(super) struct Town {
    pub name: &'static str,
    pub country: &'static str,
    pub state: Option<&'static State>,
    pub county: Option<&'static str>,
    /// Of people. Nought for fewer than two thousand.
    pub thousands: u32,
}

impl Town {
    /// As a place name, with [`SOME_COUNTY`] for an American county that is not known.
    pub(super) fn hierarchy(&self) -> String {
        let mut levels = vec![self.country.to_owned()];
        levels.extend(self.state.map(State::level));
        let is_in_new_york = self.state.is_some_and(|state| state.name == "New York");
        if is_in_new_york && let Some(below) = within_new_york_city(self.name) {
            levels.extend(below);
            return levels.join(JOINER);
        }
        if self.country == UNITED_STATES {
            levels.push(self.county.unwrap_or(SOME_COUNTY).to_owned());
        }
        levels.push(self.name.to_owned());
        levels.join(JOINER)
    }

    pub(super) fn is_in(&self, state: &State) -> bool {
        self.state.is_some_and(|own| std::ptr::eq(own, state))
    }
}

/// The levels below the state, for a name of New York City or of one of its boroughs.
pub(super) fn within_new_york_city(name: &str) -> Option<Vec<String>> {
    let key_typed = key(name);
    if ["newyorkcity", "newyork", "nyc"].contains(&key_typed.as_str()) {
        return Some(vec![NEW_YORK_CITY.to_owned()]);
    }
    let stem = key_typed.trim_end_matches("borough");
    let (borough, county) = BOROUGHS.iter().find(|(borough, _)| key(borough) == stem)?;
    Some(vec![
        (*county).to_owned(),
        NEW_YORK_CITY.to_owned(),
        format!("{borough} Borough"),
    ])
}

/// The largest first.
pub(super) static TOWNS: LazyLock<Vec<Town>> = LazyLock::new(|| {
    let mut towns = parse(include_str!("data/towns.txt"), american_town);
    towns.extend(parse(include_str!("data/cities.txt"), city_abroad));
    towns.sort_by_key(|town| Reverse(town.thousands));
    towns
});

static BY_KEY: LazyLock<HashMap<String, Vec<&Town>>> = LazyLock::new(|| {
    let mut by_key = HashMap::<String, Vec<&Town>>::default();
    for town in TOWNS.iter() {
        by_key.entry(key(town.name)).or_default().push(town);
        if town.name == NEW_YORK_CITY {
            by_key.entry(key("New York")).or_default().push(town);
        }
    }
    by_key
});

/// Anywhere in the world, the largest first.
pub(super) fn towns_called(name: &str) -> &'static [&'static Town] {
    BY_KEY
        .get(&key(name))
        .map(Vec::as_slice)
        .unwrap_or_default()
}

pub(super) fn towns_in(state: &State, name: &str) -> Vec<&'static Town> {
    towns_called(name)
        .iter()
        .copied()
        .filter(|town| town.is_in(state))
        .collect()
}

/// `make` takes the section's heading, the row's first column and one of its other columns.
fn parse(
    file: &'static str,
    make: fn(&'static str, &'static str, &'static str) -> Town,
) -> Vec<Town> {
    let mut towns = Vec::new();
    let mut heading = "";
    for row in rows(file) {
        match row.split_once('|') {
            Some((first, rest)) => {
                towns.extend(rest.split('|').map(|town| make(heading, first, town)))
            }
            None => heading = row.trim_matches(['[', ']']),
        }
    }
    towns
}

fn american_town(state: &'static str, county: &'static str, town: &'static str) -> Town {
    Town {
        state: american_state(state),
        county: Some(county).filter(|county| !county.is_empty()),
        ..town_in(UNITED_STATES, town)
    }
}

fn city_abroad(country: &'static str, state: &'static str, city: &'static str) -> Town {
    Town {
        state: state_in(country, state),
        ..town_in(country, city)
    }
}

fn town_in(country: &'static str, town: &'static str) -> Town {
    let name = town.trim_end_matches(|sign: char| sign.is_ascii_digit());
    Town {
        name: name.trim_end(),
        country,
        state: None,
        county: None,
        thousands: town[name.len()..].parse().unwrap_or(0),
    }
}

/// Whether a town of ten thousand people or more has this name, as Grapevine does.
pub(crate) fn is_city(name: &str) -> bool {
    towns_called(name).iter().any(|town| town.thousands >= 10)
}
