//! Finding a term by any of its names, or by a slip for one.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::term::{Term, lookup_key};
use crate::word_list;

/// For each name, the position of its term. `None` marks a name that several terms share, which
/// therefore finds none.
#[derive(Clone, Debug, Default)]
pub(super) struct NameIndex(HashMap<String, Option<usize>>);

/// The lower rank wins a name: a live term before a retired one, then a code before a label, and
/// a label before any other name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_retired: bool,
    kind_of_name: usize,
}

/// The best claim to a name so far.
#[derive(Clone, Copy)]
struct Claim {
    rank: Rank,
    position: Option<usize>,
}

/// How far a name is from what was typed. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    edits: usize,
    unshared_letters: usize,
    position: usize,
}

impl NameIndex {
    pub(super) fn new(terms: &[Term]) -> Self {
        let mut claims: HashMap<String, Claim> = HashMap::default();
        for (position, term) in terms.iter().enumerate() {
            for (place, key) in term.lookup_keys().enumerate() {
                let rank = Rank {
                    is_retired: term.retired,
                    kind_of_name: place.min(2),
                };
                let claim = Claim {
                    rank,
                    position: Some(position),
                };
                let best = claims.entry(key).or_insert(claim);
                match rank.cmp(&best.rank) {
                    Ordering::Less => *best = claim,
                    Ordering::Equal if best.position != claim.position => best.position = None,
                    Ordering::Equal | Ordering::Greater => {}
                }
            }
        }
        Self(
            claims
                .into_iter()
                .map(|(key, claim)| (key, claim.position))
                .collect(),
        )
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        *self.0.get(&lookup_key(name))?
    }

    /// The position of the live term, among the `terms` that were indexed, with the closest name.
    pub(super) fn nearest(&self, name: &str, terms: &[Term]) -> Option<usize> {
        let typed = lookup_key(name);
        let most_edits = (typed.len() / 4).clamp(1, 4);
        let is_word = word_list::has(&typed);
        let mut nearest: Option<Distance> = None;
        for (key, &position) in &self.0 {
            let Some(position) = position else { continue };
            let is_comparable = key.len() > 2 && key.len().abs_diff(typed.len()) <= most_edits;
            if !is_comparable || terms[position].retired {
                continue;
            }
            let edits = strsim::osa_distance(key, &typed);
            if edits > most_edits || (is_word && !differ_in_ending(key, &typed)) {
                continue;
            }
            let unshared_letters = key
                .chars()
                .filter(|&letter| !typed.contains(letter))
                .count();
            let distance = Distance {
                edits,
                unshared_letters,
                position,
            };
            if nearest.as_ref().is_none_or(|nearest| distance < *nearest) {
                nearest = Some(distance);
            }
        }
        Some(nearest?.position)
    }
}

/// As "author" and "authors" do.
fn differ_in_ending(one: &str, other: &str) -> bool {
    one.len().min(other.len()) > 3 && (one.starts_with(other) || other.starts_with(one))
}
