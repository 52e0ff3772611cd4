//! What is odd about one member of a series, seen beside the others.

use std::ops::RangeInclusive;

use super::membership::Numbering;

/// How many of the nearest members show what is usual in a series.
pub const NEAREST: usize = 12;
/// Fewer dated members than this are no "rest of the series".
const FEWEST_OTHERS: usize = 3;
/// A date nearer than this to another of its series is never far.
const FAR_IN_YEARS: i64 = 15;
/// The issues of a volume come out within this many years.
const VOLUME_IN_YEARS: i64 = 2;

/// Another issue of the same serial.
#[derive(Clone, Debug, Default)]
pub struct Issue {
    pub numbering: Numbering,
    pub year: Option<i64>,
    pub title: String,
    pub ark: String,
}

/// The numbers that no record has, just before an issue's own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    Volumes(RangeInclusive<u32>),
    Issues(RangeInclusive<u32>),
}

impl Numbering {
    /// Another record of this same issue.
    pub fn double_among(self, others: &[Issue]) -> Option<&Issue> {
        others.iter().find(|other| self.overlaps(other.numbering))
    }

    fn overlaps(self, other: Self) -> bool {
        self.volume == other.volume
            && self.edition == other.edition
            && self.first_issue <= other.last_issue
            && other.first_issue <= self.last_issue
    }

    /// What is missing between this issue and the one before it. The first that a library holds
    /// follows no gap.
    pub fn gap_among(self, others: &[Issue]) -> Option<Gap> {
        let earlier = others.iter().map(|other| other.numbering);
        let previous = earlier
            .filter(|other| (other.volume, other.first_issue) < (self.volume, self.first_issue))
            .filter(|other| (other.volume == 0) == (self.volume == 0))
            .max_by_key(|other| (other.volume, other.last_issue))?;
        if previous.volume + 1 < self.volume {
            return Some(Gap::Volumes(previous.volume + 1..=self.volume - 1));
        }
        // A record of a whole volume has all of its issues.
        if previous.last_issue == 0 {
            return None;
        }
        let starts_again = previous.volume < self.volume && self.first_issue <= previous.last_issue;
        let expected = if starts_again {
            1
        } else {
            previous.last_issue + 1
        };
        (expected < self.first_issue).then(|| Gap::Issues(expected..=self.first_issue - 1))
    }

    /// The years of the volume's other issues, if they agree and `year` is not near them.
    pub fn volume_far_from(self, year: i64, others: &[Issue]) -> Option<RangeInclusive<i64>> {
        let of_volume = others
            .iter()
            .filter(|other| self.volume > 0 && other.numbering.volume == self.volume);
        let years: Vec<i64> = of_volume.filter_map(|other| other.year).collect();
        let span = span_of(&years)?;
        let is_far = years.len() >= 2
            && span.end() - span.start() <= VOLUME_IN_YEARS
            && years
                .iter()
                .all(|other| (other - year).abs() > VOLUME_IN_YEARS);
        is_far.then_some(span)
    }
}

/// The years of the nearest members, if `year` is much farther from them than they are from each
/// other. The farthest of them is not counted, as it may be a slip too.
pub fn series_far_from(year: i64, others: &[i64]) -> Option<RangeInclusive<i64>> {
    if others.len() < FEWEST_OTHERS {
        return None;
    }
    let mut nearest = others.to_vec();
    nearest.sort_unstable_by_key(|other| ((other - year).abs(), *other));
    nearest.truncate(NEAREST);
    if nearest.len() > FEWEST_OTHERS + 1 {
        nearest.pop();
    }
    let distance = (nearest[0] - year).abs();
    let span = span_of(&nearest)?;
    let is_far = distance >= FAR_IN_YEARS && distance > 2 * (span.end() - span.start());
    is_far.then_some(span)
}

fn span_of(years: &[i64]) -> Option<RangeInclusive<i64>> {
    Some(*years.iter().min()?..=*years.iter().max()?)
}
