//! Finding keys that are one typing slip apart, without comparing all with all.

use std::ops::RangeInclusive;

use foldhash::HashMap;

/// In letters. Shorter words differ by a letter all the time, and longer values are prose.
const LENGTHS: RangeInclusive<usize> = 5..=120;

/// A key, whole or less one letter.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    hash: u64,
    position: usize,
}

/// The positions of two keys that may be one slip apart.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    later: usize,
    earlier: usize,
}

/// Keys, ready to be searched for those that are one slip from a word.
pub(crate) struct SlipIndex<'a> {
    keys: Vec<&'a str>,
    variants: Vec<Variant>,
    /// Where the variants with each hash start.
    starts: HashMap<u64, usize>,
}

impl<'a> SlipIndex<'a> {
    pub(crate) fn new(keys: Vec<&'a str>) -> Self {
        let variants = sorted_variants(&keys);
        let mut starts = HashMap::default();
        for (at, variant) in variants.iter().enumerate() {
            starts.entry(variant.hash).or_insert(at);
        }
        Self {
            keys,
            variants,
            starts,
        }
    }

    /// The keys that a letter added, dropped, changed or swapped with the next would make of `word`.
    pub(crate) fn near(&self, word: &str) -> Vec<&'a str> {
        let mut near = Vec::new();
        for hash in shortened_hashes(word) {
            let Some(&first) = self.starts.get(&hash) else {
                continue;
            };
            let later = self.variants[first..].iter();
            for variant in later.take_while(|other| other.hash == hash) {
                near.push(self.keys[variant.position]);
            }
        }
        near.sort_unstable();
        near.dedup();
        near.retain(|key| strsim::osa_distance(key, word) == 1);
        near
    }
}

/// For each key, the position of the first earlier key that is one slip away, or its own.
pub(super) fn leaders_by_slip(keys: &[String]) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..keys.len()).collect();
    for Pair { later, earlier } in likely_pairs(keys) {
        // Joining only leaders keeps a chain of small steps from swallowing unlike values.
        let are_free = leaders[later] == later && leaders[earlier] == earlier;
        if are_free && strsim::osa_distance(&keys[later], &keys[earlier]) <= 1 {
            leaders[later] = earlier;
        }
    }
    leaders
}

/// Two keys one slip apart are equal once a letter is dropped from one or both, so they have a
/// variant in common.
fn likely_pairs(keys: &[String]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for alike in sorted_variants(keys).chunk_by(|one, other| one.hash == other.hash) {
        for (count, later) in alike.iter().enumerate() {
            for earlier in &alike[..count] {
                pairs.push(Pair {
                    later: later.position,
                    earlier: earlier.position,
                });
            }
        }
    }
    pairs.sort_unstable();
    pairs
}

fn sorted_variants(keys: &[impl AsRef<str>]) -> Vec<Variant> {
    let mut variants = Vec::new();
    for (position, key) in keys.iter().map(AsRef::as_ref).enumerate() {
        if LENGTHS.contains(&key.chars().count()) {
            let hashes = shortened_hashes(key).into_iter();
            variants.extend(hashes.map(|hash| Variant { hash, position }));
        }
    }
    variants.sort_unstable();
    variants.dedup();
    variants
}

/// Hashes of the key itself and of the key less each letter. Digits stay: 1901 is not 1902.
///
/// A hash reads the letters as the digits of a number, so it can be put together from the hashes
/// of what stands before and after the dropped letter.
fn shortened_hashes(key: &str) -> Vec<u64> {
    const BASE: u64 = 0x0100_0000_01B3;
    let letters: Vec<char> = key.chars().collect();
    let mut prefixes = Vec::new();
    let mut whole = 0_u64;
    for &letter in &letters {
        prefixes.push(whole);
        whole = whole.wrapping_mul(BASE).wrapping_add(letter.into());
    }
    let mut hashes = vec![whole];
    let mut suffix = 0_u64;
    let mut scale = 1_u64;
    for (at, &letter) in letters.iter().enumerate().rev() {
        if !letter.is_numeric() {
            hashes.push(prefixes[at].wrapping_mul(scale).wrapping_add(suffix));
        }
        suffix = suffix.wrapping_add(scale.wrapping_mul(letter.into()));
        scale = scale.wrapping_mul(BASE);
    }
    hashes
}
