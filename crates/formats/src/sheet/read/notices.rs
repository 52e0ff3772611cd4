//! What the user is told about a sheet's columns and rows.

use std::collections::BTreeMap;

use catchword_rules::text::{excerpt, listed};

use crate::read_error::ReadError;
use crate::sink::Sink;

const MOST_NAMED: usize = 40;
const MOST_PLACES: usize = 5;

pub(super) fn quoted(name: &str) -> String {
    format!("“{}”", excerpt(name, 40))
}

/// A list that ends with a count where it would be too long to read.
pub(super) fn bounded_list(items: &[String]) -> String {
    first_of(&items[..items.len().min(MOST_NAMED)], items.len())
}

fn first_of(first: &[String], total: usize) -> String {
    if total > first.len() {
        return format!("{} and {} more", first.join(", "), total - first.len());
    }
    listed(first, "and")
}

/// What may be true of any number of rows, and is told once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Oddity {
    Fence,
    RepeatedHeadings,
    HiddenRow,
    NoValue,
    Link,
    Unheaded,
    Authority,
}

impl Oddity {
    fn explanation(self) -> &'static str {
        match self {
            Self::Fence => "A code fence is no record, and was passed over",
            Self::RepeatedHeadings => "The headings are repeated, and were passed over",
            Self::HiddenRow => "Hidden rows were read like any other",
            Self::NoValue => {
                "A formula failed (as with #N/A) or was never calculated, so its cell gives no value and removes none"
            }
            Self::Link => "A link's address was read in place of its text",
            Self::Unheaded => "Values without a heading are kept as unknown fields",
            Self::Authority => "DSpace's authority keys were taken off the values that had them",
        }
    }
}

#[derive(Default)]
struct Sightings {
    count: usize,
    first: Vec<String>,
}

#[derive(Default)]
pub(super) struct Oddities(BTreeMap<Oddity, Sightings>);

impl Oddities {
    pub(super) fn add(&mut self, oddity: Oddity, row: u64, heading: Option<&str>) {
        let sightings = self.0.entry(oddity).or_default();
        sightings.count += 1;
        if sightings.first.len() < MOST_PLACES {
            sightings.first.push(match heading {
                Some(heading) => format!("{} in row {row}", quoted(heading)),
                None => format!("row {row}"),
            });
        }
    }

    pub(super) fn report(&self, file_name: &str, sink: &mut Sink) -> Result<(), ReadError> {
        for (oddity, sightings) in &self.0 {
            let places = first_of(&sightings.first, sightings.count);
            sink.notice(file_name, &format!("{}: {places}.", oddity.explanation()))?;
        }
        Ok(())
    }
}
