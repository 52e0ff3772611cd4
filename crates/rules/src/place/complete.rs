//! Completing a place while it is typed.

use std::cmp::Reverse;
use std::sync::LazyLock;

use foldhash::HashMap;

use super::countries::{COUNTRIES, Standing};
use super::names::{JOINER, LONGEST_PLACE, NEW_YORK_CITY, UNITED_STATES, full_word};
use super::states::{STATES, State, state_in};
use super::towns::{SOME_COUNTY, TOWNS, Town};
use crate::text::{fold, words};

/// Countries come before states, and states before the largest town.
const COUNTRY_WEIGHT: u32 = u32::MAX;
const STATE_WEIGHT: u32 = u32::MAX - 1;

/// Something to offer, and the plain words by which it is found.
struct Candidate {
    text: String,
    /// Its own name: `decatur`.
    name: String,
    /// Its levels in order: `united states texas wise county decatur`.
    path: String,
    depth: usize,
    /// The names and abbreviations of its state or country, which may be typed after its own.
    homes: Vec<String>,
    /// Thousands of people, where known.
    weight: u32,
    /// How its name starts, and its path below the United States. These rule most candidates out
    /// without a look at their strings.
    openings: [Opening; 2],
}

/// The first three bytes of some plain words, padded with zeros.
type Opening = [u8; 3];

/// How what was typed fits a candidate, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The whole of a country's or a state's name, or a town's with its state.
    Whole,
    StartOfName,
    /// The start of the hierarchy. The fewer levels that leaves, the better.
    StartOfPath(usize),
    /// A town typed directly under its state.
    SkippingCounty,
}

/// The heaviest first.
static PLACES: LazyLock<Vec<Candidate>> = LazyLock::new(|| {
    let mut all = countries(|standing| standing != Standing::Dissolved);
    let mut county_weights = HashMap::<(&str, &str), u32>::default();
    for town in TOWNS.iter() {
        if let Some(state) = town.state
            && let Some(county) = town.county
        {
            *county_weights.entry((state.name, county)).or_default() += town.thousands;
        }
        let hierarchy = town.hierarchy();
        // "Poland - Łódź" would be read as the province.
        let is_read_as_a_state =
            town.state.is_none() && state_in(town.country, town.name).is_some();
        if !hierarchy.contains(SOME_COUNTY) && !is_read_as_a_state {
            all.push(Candidate::new(
                hierarchy,
                town.name,
                homes_of(town),
                town.thousands,
            ));
        }
    }
    for state in STATES.iter() {
        let above = [state.country, &state.level()].join(JOINER);
        for county in state.counties() {
            // Halved, so that a city comes before the county that is named for it.
            let weight = county_weights
                .get(&(state.name, *county))
                .map_or(0, |people| people / 2);
            all.push(Candidate::new(
                [&above, *county].join(JOINER),
                county,
                state_names(state),
                weight,
            ));
        }
        let weight = if state.is_american() {
            STATE_WEIGHT
        } else {
            STATE_WEIGHT - 1
        };
        all.push(Candidate::new(
            above,
            state.name,
            vec![plain(state.country)],
            weight,
        ));
    }
    all.sort_by_key(|candidate| Reverse(candidate.weight));
    all
});

/// The heaviest first.
static LOCATIONS: LazyLock<Vec<Candidate>> = LazyLock::new(|| {
    let mut all = countries(|standing| standing == Standing::Country);
    for state in STATES.iter().filter(|state| state.is_american()) {
        all.push(Candidate::new(
            state.name.to_owned(),
            state.name,
            Vec::new(),
            STATE_WEIGHT,
        ));
    }
    for town in TOWNS.iter() {
        let name = if town.name == NEW_YORK_CITY {
            "New York"
        } else {
            town.name
        };
        let home = town
            .state
            .filter(|state| state.is_american())
            .map_or(town.country, |state| state.name);
        all.push(Candidate::new(
            format!("{name}, {home}"),
            town.name,
            homes_of(town),
            town.thousands,
        ));
    }
    all.sort_by_key(|candidate| Reverse(candidate.weight));
    all
});

/// Full hierarchies for the start of a name (`wise`), of a hierarchy (`United States - Texas - W`)
/// or of an address (`decatur tx`), the best first.
///
/// ```
/// let found = catchword_rules::place::completions("decatur tx", 5);
/// assert_eq!(found, ["United States - Texas - Wise County - Decatur"]);
/// ```
pub fn completions(typed: &str, limit: usize) -> Vec<String> {
    best(&PLACES, typed, limit)
}

/// Places of publication such as `Decatur, Texas`, for what has been typed of one, the best first.
pub fn publisher_completions(typed: &str, limit: usize) -> Vec<String> {
    best(&LOCATIONS, typed, limit)
}

fn best(candidates: &[Candidate], typed: &str, limit: usize) -> Vec<String> {
    if typed.len() > LONGEST_PLACE {
        return Vec::new();
    }
    // A last word may be unfinished: "st" starts Stanton as well as St. Louis.
    let mut queries = vec![plain(typed), with_last_word_as_typed(typed)];
    queries.dedup();
    queries.retain(|query| !query.is_empty());
    let wants_lower_level = typed.trim_end().ends_with(" -");
    let mut fitting = Vec::new();
    let openings: Vec<Opening> = queries
        .iter()
        .map(|query| opening(without_country(query)))
        .collect();
    for candidate in candidates {
        if !openings.iter().any(|&typed| candidate.may_fit(typed)) {
            continue;
        }
        let fit = queries
            .iter()
            .filter_map(|query| candidate.fit(query, wants_lower_level))
            .min();
        if let Some(fit) = fit {
            fitting.push((fit, candidate));
        }
    }
    fitting.sort_by(|(one, _), (other, _)| one.cmp(other));
    let mut texts = Vec::new();
    for (_, candidate) in fitting {
        if texts.len() == limit {
            break;
        }
        if !texts.contains(&candidate.text) {
            texts.push(candidate.text.clone());
        }
    }
    texts
}

impl Candidate {
    fn new(text: String, name: &str, homes: Vec<String>, weight: u32) -> Self {
        let name = plain(name);
        let path = plain(&text);
        Self {
            openings: [opening(&name), opening(without_country(&path))],
            depth: text.matches(JOINER).count(),
            name,
            path,
            text,
            homes,
            weight,
        }
    }

    fn may_fit(&self, typed: Opening) -> bool {
        let agrees = self.openings.iter().any(|own| {
            own.iter()
                .zip(typed)
                .all(|(&own, typed)| own == typed || own == 0 || typed == 0)
        });
        // A state follows "United States", whatever it starts with.
        agrees || self.weight == STATE_WEIGHT
    }

    fn fit(&self, query: &str, wants_lower_level: bool) -> Option<Fit> {
        let below_country = without_country(&self.path);
        if wants_lower_level {
            let is_below = after_words(&self.path, query)
                .or(after_words(below_country, query))
                .is_some();
            return (is_below && self.depth > 0).then_some(Fit::StartOfPath(self.depth));
        }
        if self.name.starts_with(query) {
            let is_whole = self.name == query && self.weight >= STATE_WEIGHT;
            return Some(if is_whole {
                Fit::Whole
            } else {
                Fit::StartOfName
            });
        }
        if let Some(home) = after_words(query, &self.name) {
            if self.homes.iter().any(|known| known == home) {
                return Some(Fit::Whole);
            }
            if self.homes.iter().any(|known| known.starts_with(home)) {
                return Some(Fit::StartOfName);
            }
        }
        if self.path.starts_with(query) || below_country.starts_with(query) {
            return Some(Fit::StartOfPath(self.depth));
        }
        let town = after_words(without_country(query), self.homes.first()?)?;
        self.name.starts_with(town).then_some(Fit::SkippingCounty)
    }
}

fn opening(text: &str) -> Opening {
    std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0))
}

fn without_country(path: &str) -> &str {
    path.strip_prefix("united states ").unwrap_or(path)
}

/// What follows some first words and a space.
fn after_words<'a>(text: &'a str, first: &str) -> Option<&'a str> {
    text.strip_prefix(first)?.strip_prefix(' ')
}

fn countries(is_wanted: fn(Standing) -> bool) -> Vec<Candidate> {
    let mut all = Vec::new();
    for country in COUNTRIES
        .iter()
        .filter(|country| is_wanted(country.standing))
    {
        all.push(Candidate::new(
            country.name.to_owned(),
            country.name,
            Vec::new(),
            COUNTRY_WEIGHT,
        ));
        // Lightest, or "republic" and "state" would bury the towns of those names.
        for name in country.other_right_names() {
            all.push(Candidate::new(country.name.to_owned(), name, Vec::new(), 0));
        }
    }
    all
}

fn homes_of(town: &Town) -> Vec<String> {
    let mut homes = town.state.map(state_names).unwrap_or_default();
    if town.country != UNITED_STATES {
        homes.push(plain(town.country));
    }
    homes
}

fn state_names(state: &State) -> Vec<String> {
    std::iter::once(state.name)
        .chain(state.abbreviations())
        .map(plain)
        .collect()
}

/// Folded words, written out, with single spaces between them. `N.Y.` is one word.
fn plain(text: &str) -> String {
    let folded = without_stops(text);
    words(&folded).map(full_word).collect::<Vec<_>>().join(" ")
}

fn with_last_word_as_typed(text: &str) -> String {
    let folded = without_stops(text);
    let typed: Vec<&str> = words(&folded).collect();
    let Some((last, earlier)) = typed.split_last() else {
        return String::new();
    };
    let mut words: Vec<&str> = earlier.iter().copied().map(full_word).collect();
    words.push(last);
    words.join(" ")
}

fn without_stops(text: &str) -> String {
    fold(text).replace(['.', '\'', '’'], "")
}
