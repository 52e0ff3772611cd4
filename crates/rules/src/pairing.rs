//! Pairing the items of two lists, by ever looser tests.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;

/// Beyond this many pairs of items, a test that must try each pair is skipped.
const MOST_COMPARISONS: usize = 250_000;

/// Finds each of `seekers` a partner among `candidates`. A pair, once made, stays.
pub(crate) struct Pairing<'a, T> {
    candidates: &'a [T],
    seekers: &'a [T],
    is_taken: Vec<bool>,
    partners: Vec<Option<usize>>,
}

impl<'a, T> Pairing<'a, T> {
    pub(crate) fn new(candidates: &'a [T], seekers: &'a [T]) -> Self {
        Self {
            candidates,
            seekers,
            is_taken: vec![false; candidates.len()],
            partners: vec![None; seekers.len()],
        }
    }

    /// Pairs, in order, those that are left and have the same key.
    pub(crate) fn by_key<K: Hash + Eq>(&mut self, key: impl Fn(&'a T) -> K) {
        let mut free = HashMap::<K, VecDeque<usize>>::default();
        for candidate in self.free() {
            free.entry(key(&self.candidates[candidate]))
                .or_default()
                .push_back(candidate);
        }
        for seeker in self.unpaired() {
            let same = free.get_mut(&key(&self.seekers[seeker]));
            if let Some(candidate) = same.and_then(VecDeque::pop_front) {
                self.pair(seeker, candidate);
            }
        }
    }

    /// Pairs each seeker that is left with the first free candidate that `fits(candidate, seeker)`.
    pub(crate) fn by_test(&mut self, fits: impl Fn(&T, &T) -> bool) {
        let free = self.free();
        let unpaired = self.unpaired();
        if free.len() * unpaired.len() > MOST_COMPARISONS {
            return;
        }
        for seeker in unpaired {
            for &candidate in &free {
                if !self.is_taken[candidate]
                    && fits(&self.candidates[candidate], &self.seekers[seeker])
                {
                    self.pair(seeker, candidate);
                    break;
                }
            }
        }
    }

    /// For each seeker, its partner's index among the candidates.
    pub(crate) fn into_partners(self) -> Vec<Option<usize>> {
        self.partners
    }

    fn free(&self) -> Vec<usize> {
        (0..self.candidates.len())
            .filter(|&index| !self.is_taken[index])
            .collect()
    }

    fn unpaired(&self) -> Vec<usize> {
        (0..self.seekers.len())
            .filter(|&index| self.partners[index].is_none())
            .collect()
    }

    fn pair(&mut self, seeker: usize, candidate: usize) {
        self.is_taken[candidate] = true;
        self.partners[seeker] = Some(candidate);
    }
}
