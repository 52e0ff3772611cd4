//! A record's place in its series, as targets in `record_links`.
//!
//! They sort by series and then by number or year, so a member's neighbours are next to it in
//! that table's index however long the series is.

use catchword_rules::neighbours::{Membership, Numbering};

use crate::model::stable_hash;

/// Starts `issue:SERIES:VOLUME:FIRST:LAST:EDITION:YEAR`.
pub(crate) const BY_NUMBER: &str = "issue:";
/// Starts `year:SERIES:YEAR`.
pub(crate) const BY_YEAR: &str = "year:";
/// Added to a year, so that those before the common era sort too.
const YEAR_OFFSET: i64 = 100_000;

/// One of a member's targets.
pub(crate) struct SeriesKey {
    /// How the targets of all members start.
    pub series: String,
    pub target: String,
}

pub(crate) fn series_keys(membership: &Membership) -> Vec<SeriesKey> {
    let hash = stable_hash([membership.series.as_str()]);
    let year = membership
        .year
        .map(|year| format!("{:06}", year + YEAR_OFFSET));
    let mut keys = Vec::new();
    if let Some(numbering) = membership.numbering {
        let Numbering {
            volume,
            first_issue,
            last_issue,
            edition,
        } = numbering;
        let series = format!("{BY_NUMBER}{hash:016x}:");
        let year = year.as_deref().unwrap_or_default();
        let target =
            format!("{series}{volume:05}:{first_issue:05}:{last_issue:05}:{edition:05}:{year}");
        keys.push(SeriesKey { series, target });
    }
    if let Some(year) = year {
        let series = format!("{BY_YEAR}{hash:016x}:");
        let target = format!("{series}{year}");
        keys.push(SeriesKey { series, target });
    }
    keys
}

/// What a target says of its record.
pub(crate) struct SeriesPlace<'a> {
    /// The same for all targets of one kind in one series.
    pub series: &'a str,
    pub numbering: Option<Numbering>,
    pub year: Option<i64>,
}

impl<'a> SeriesPlace<'a> {
    pub(crate) fn read(target: &'a str) -> Option<Self> {
        let (second_colon, _) = target.match_indices(':').nth(1)?;
        let (series, place) = target.split_at(second_colon);
        let (numbers, year) = place.rsplit_once(':')?;
        let numbers: Vec<u32> = numbers.split(':').flat_map(str::parse).collect();
        let numbering = match numbers[..] {
            [volume, first_issue, last_issue, edition] => Some(Numbering {
                volume,
                first_issue,
                last_issue,
                edition,
            }),
            _ => None,
        };
        Some(Self {
            series,
            numbering,
            year: year.parse::<i64>().ok().map(|year| year - YEAR_OFFSET),
        })
    }
}
