//! States and provinces, and the counties of those in the United States.

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;

use super::names::{Index, JOINER, Speller, UNITED_STATES, column, key, list, rows};
use crate::geocode::Bounds;

pub(super) const INDEPENDENT_CITY: &str = " Independent City";

/// What follows the name of a county or its like, the longer of two that overlap first.
const COUNTY_DESCRIPTORS: [&str; 7] = [
    " County",
    " Parish",
    INDEPENDENT_CITY,
    " City and Borough",
    " Borough",
    " Census Area",
    " Municipality",
];

pub(super) struct State {
    pub country: &'static str,
    pub name: &'static str,
    /// The word that follows its name in a hierarchy, such as `Province`, if any.
    pub descriptor: &'static str,
    row: &'static str,
    counties: OnceLock<Counties>,
}

struct Counties {
    all: Vec<&'static str>,
    by_name: Index<&'static str>,
    /// By the key of the name without its descriptor.
    by_stem: HashMap<String, Vec<&'static str>>,
    stems: Speller,
    has_independent_cities: bool,
}

impl State {
    pub(super) fn is_american(&self) -> bool {
        self.country == UNITED_STATES
    }

    /// As it stands in a hierarchy.
    pub(super) fn level(&self) -> String {
        format!("{} {}", self.name, self.descriptor)
            .trim_end()
            .to_owned()
    }

    pub(super) fn abbreviations(&self) -> impl Iterator<Item = &'static str> {
        list(self.row, 3)
    }

    /// True for its name however it is spelled, and false for an abbreviation.
    pub(super) fn is_named(&self, name: &str) -> bool {
        name == self.name || key(name) == key(self.name)
    }

    pub(super) fn counties(&self) -> &[&'static str] {
        &self.parsed_counties().all
    }

    /// Takes the name with its descriptor.
    pub(super) fn county(&self, name: &str) -> Option<&'static str> {
        self.parsed_counties().by_name.get(name)
    }

    /// Takes the name without its descriptor. `Richmond` is a county and an independent city.
    pub(super) fn counties_called(&self, stem: &str) -> Vec<&'static str> {
        let counties = self.parsed_counties().by_stem.get(&key(stem));
        counties.cloned().unwrap_or_default()
    }

    /// The county whose name, without its descriptor, `stem` is a slip for.
    pub(super) fn nearest_county(&self, stem: &str) -> Option<&'static str> {
        let meant = self.parsed_counties().stems.nearest(stem)?;
        self.counties_called(meant).first().copied()
    }

    /// The level that stands for a county above this town, if the town is in none.
    pub(super) fn independent_city(&self, town: &str) -> Option<&'static str> {
        if !self.parsed_counties().has_independent_cities {
            return None;
        }
        self.county(&format!("{town}{INDEPENDENT_CITY}"))
    }

    fn parsed_counties(&self) -> &Counties {
        self.counties.get_or_init(|| parse_counties(self.name))
    }
}

fn parse_counties(state: &str) -> Counties {
    let row = rows(include_str!("data/counties.txt")).find(|row| column(row, 0) == state);
    let all: Vec<&str> = row.unwrap_or("").split('|').skip(1).collect();
    let mut by_name = Index::new();
    for &county in &all {
        by_name.insert(county, county);
    }
    let mut by_stem = HashMap::<_, Vec<_>>::default();
    for descriptor in COUNTY_DESCRIPTORS {
        for &county in &all {
            if let Some(stem) = county.strip_suffix(descriptor) {
                by_stem.entry(key(stem)).or_default().push(county);
            }
        }
    }
    let stems = Speller::new(all.iter().filter_map(|county| county_stem(county)));
    let has_independent_cities = all.iter().any(|county| county.ends_with(INDEPENDENT_CITY));
    Counties {
        all,
        by_name,
        by_stem,
        stems,
        has_independent_cities,
    }
}

pub(super) static STATES: LazyLock<Vec<State>> =
    LazyLock::new(|| rows(include_str!("data/states.txt")).map(parse).collect());

fn parse(row: &'static str) -> State {
    State {
        country: column(row, 0),
        name: column(row, 1),
        descriptor: column(row, 2),
        row,
        counties: OnceLock::new(),
    }
}

/// By the key of a name or an abbreviation, which several states may share.
static BY_KEY: LazyLock<HashMap<String, Vec<&State>>> = LazyLock::new(|| {
    let mut by_key = HashMap::<String, Vec<&State>>::default();
    for state in STATES.iter() {
        for name in state.abbreviations().chain([state.name]) {
            by_key.entry(key(name)).or_default().push(state);
        }
    }
    by_key
});

static AMERICAN: LazyLock<HashMap<&str, &State>> =
    LazyLock::new(|| american_states().map(|state| (state.name, state)).collect());

pub(super) fn american_states() -> impl Iterator<Item = &'static State> {
    STATES.iter().filter(|state| state.is_american())
}

/// Takes only the name as the data spells it, and so is quick.
pub(super) fn american_state(name: &str) -> Option<&'static State> {
    AMERICAN.get(name).copied()
}

/// The states of any country that a name or an abbreviation may stand for.
pub(super) fn states_called(name: &str) -> &'static [&'static State] {
    let key = key(without_state_word(name));
    BY_KEY.get(&key).map(Vec::as_slice).unwrap_or_default()
}

pub(super) fn state_in(country: &str, name: &str) -> Option<&'static State> {
    if country == UNITED_STATES
        && let Some(state) = american_state(name)
    {
        return Some(state);
    }
    states_called(name)
        .iter()
        .copied()
        .find(|state| state.country == country)
}

/// `Ohio` for `Ohio State`, `Ohio (State)` and `State of Ohio`.
pub(super) fn without_state_word(name: &str) -> &str {
    // A province of South Africa.
    if name.ends_with("Free State") {
        return name;
    }
    name.strip_suffix(" State")
        .or_else(|| name.strip_suffix(" state"))
        .or_else(|| name.strip_suffix(" (State)"))
        .or_else(|| name.strip_prefix("State of "))
        .or_else(|| name.strip_prefix("Commonwealth of "))
        .unwrap_or(name)
}

/// `Wise` for `Wise County`. `None` for a name that has no county's descriptor.
pub(super) fn county_stem(name: &str) -> Option<&str> {
    COUNTY_DESCRIPTORS.iter().find_map(|descriptor| {
        let (stem, ending) = name.split_at_checked(name.len().checked_sub(descriptor.len())?)?;
        ending.eq_ignore_ascii_case(descriptor).then_some(stem)
    })
}

/// Roughly where the state of a well-formed place lies, in the contiguous United States.
pub(crate) fn state_bounds(place: &str) -> Option<Bounds> {
    let mut levels = place.split(JOINER);
    if levels.next() != Some(UNITED_STATES) {
        return None;
    }
    let state = american_state(levels.next()?)?;
    let mut limits = column(state.row, 4).split(' ');
    Some(Bounds {
        north: limits.next()?.parse().ok()?,
        east: limits.next()?.parse().ok()?,
        south: limits.next()?.parse().ok()?,
        west: limits.next()?.parse().ok()?,
    })
}

/// Whether it is the name of a state of the United States, or one of its abbreviations.
pub(crate) fn is_state(name: &str) -> bool {
    states_called(name).iter().any(|state| state.is_american())
}
