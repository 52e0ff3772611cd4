//! Countries, territories and continents: what stands first in a place.

use std::sync::LazyLock;

use super::names::{Index, column, list, rows};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// Or a territory.
    Country,
    Continent,
    /// A country that is no more, and has no single successor.
    Dissolved,
}

/// How a name stands to the country that it names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Right,
    /// An abbreviation, a nickname, or part of a continent.
    Other,
    Former,
}

pub(super) struct Country {
    pub name: &'static str,
    pub standing: Standing,
    /// Its two letters in ISO 3166, if it has them.
    pub code: &'static str,
    /// The nation that it belongs to, if any.
    pub nation: &'static str,
    row: &'static str,
}

impl Country {
    /// Its right names beside the usual one.
    pub(super) fn other_right_names(&self) -> impl Iterator<Item = &'static str> {
        list(self.row, 4)
    }
}

pub(super) static COUNTRIES: LazyLock<Vec<Country>> = LazyLock::new(|| {
    rows(include_str!("data/countries.txt"))
        .map(parse)
        .collect()
});

static BY_NAME: LazyLock<Index<(&Country, Naming)>> = LazyLock::new(|| {
    let mut index = Index::new();
    for country in COUNTRIES.iter() {
        index.insert(country.name, (country, Naming::Right));
    }
    for country in COUNTRIES.iter() {
        for (number, naming) in [(4, Naming::Right), (5, Naming::Other), (6, Naming::Former)] {
            for name in list(country.row, number) {
                index.insert(name, (country, naming));
            }
        }
    }
    index
});

fn parse(row: &'static str) -> Country {
    let standing = match column(row, 1) {
        "continent" => Standing::Continent,
        "dissolved" => Standing::Dissolved,
        _ => Standing::Country,
    };
    Country {
        name: column(row, 0),
        standing,
        code: column(row, 2),
        nation: column(row, 3),
        row,
    }
}

pub(super) fn country_and_naming(name: &str) -> Option<(&'static Country, Naming)> {
    BY_NAME.get(name)
}

/// By any of its names.
pub(super) fn country(name: &str) -> Option<&'static Country> {
    let (country, _) = BY_NAME.get(name)?;
    Some(country)
}

/// Whether `name` is one of the names of the country usually called `usual`.
pub(super) fn is_name_of(usual: &str, name: &str) -> bool {
    country(name).is_some_and(|country| country.name == usual)
}

pub(super) fn names_of(standing: Standing) -> impl Iterator<Item = &'static str> {
    COUNTRIES
        .iter()
        .filter(move |country| country.standing == standing)
        .map(|country| country.name)
}
