//! Facets: the `kind:value` tags that filter records, and their exact counts.
//!
//! Records that have the same facets form a set, and there are far fewer sets than records. Each
//! server keeps the sets and their sizes in memory and tallies any filter from them.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::{Actor, Result, Store, index};
use foldhash::HashMap;
use indexmap::IndexSet;

pub const STATUS: &str = "status";
pub const COLLECTION: &str = "collection";
pub const INSTITUTION: &str = "institution";
pub const TYPE: &str = "type";
pub const SYSTEM: &str = "system";
pub const PROFILE: &str = "profile";
pub const LEVEL: &str = "level";
/// `yes` or `no`.
pub const COMPLETE: &str = "complete";
/// `errors`, `warnings` or `none`: the worst that a record has.
pub const FINDINGS: &str = "findings";
pub const ERROR: &str = "error";
pub const WARNING: &str = "warning";
/// `place`, `coordinates` or `files`.
pub const HAS: &str = "has";
/// `edited`, on a published record that has changed since it was approved.
pub const APPROVAL: &str = "approval";
pub const EDITOR: &str = "editor";
pub const ASSIGNEE: &str = "assignee";
/// The creator of a record that is in no collection or institution yet.
pub(crate) const UNFILED: &str = "unfiled";

/// The kinds that a query can filter by.
pub const KINDS: [&str; 15] = [
    STATUS,
    FINDINGS,
    APPROVAL,
    COLLECTION,
    INSTITUTION,
    TYPE,
    ERROR,
    WARNING,
    COMPLETE,
    LEVEL,
    HAS,
    SYSTEM,
    PROFILE,
    ASSIGNEE,
    EDITOR,
];

/// For each kind, its values with their numbers of records, most first.
pub type Counts = BTreeMap<String, Vec<(String, i64)>>;

pub fn of(kind: &str, value: impl Display) -> String {
    let mut facet = format!("{kind}:{value}");
    // An index cannot hold long text. Only a faulty record has such a code.
    facet.truncate(facet.floor_char_boundary(600));
    facet
}

pub(crate) fn set_id<'a>(facets: impl IntoIterator<Item = &'a String>) -> i64 {
    index::stable_hash(facets.into_iter().map(String::as_str))
}

pub(crate) fn decides_access(facet: &str) -> bool {
    matches!(facet.split_once(':'), Some((COLLECTION | INSTITUTION | UNFILED, _)))
}

/// The id shared by all records that the same accounts can see.
pub(crate) fn scope_id(facets: &[String]) -> i64 {
    set_id(facets.iter().filter(|facet| decides_access(facet)))
}

struct Set {
    /// Where its facets are in [`Cache::members`].
    members: std::ops::Range<u32>,
    records: i32,
}

#[derive(Default)]
pub(crate) struct Cache {
    generation: i64,
    names: IndexSet<String, foldhash::fast::RandomState>,
    /// Positions in `names`, set after set.
    members: Vec<u32>,
    sets: Vec<Set>,
    positions: HashMap<i64, u32>,
    /// Changes not yet folded in, by position in `sets`, as of the last refresh.
    waiting: Vec<(u32, i32)>,
    /// Each scope's facets.
    pub scopes: HashMap<i64, Vec<String>>,
}

/// Sets, by position, each with a number of records.
pub(crate) struct Sizes(Vec<(u32, i32)>);

impl Cache {
    fn position(&mut self, id: i64, facets: Vec<String>) -> u32 {
        if let Some(&known) = self.positions.get(&id) {
            return known;
        }
        self.scopes.entry(scope_id(&facets)).or_insert_with(|| {
            facets.iter().filter(|facet| decides_access(facet)).cloned().collect()
        });
        let (start, position) = (self.members.len() as u32, self.sets.len() as u32);
        for facet in facets {
            self.members.push(self.names.insert_full(facet).0 as u32);
        }
        self.sets.push(Set { members: start..self.members.len() as u32, records: 0 });
        self.positions.insert(id, position);
        position
    }

    fn facets(&self, position: u32) -> &[u32] {
        let members = &self.sets[position as usize].members;
        &self.members[members.start as usize..members.end as usize]
    }

    /// The records that have one facet from each group.
    pub fn matching(&self, groups: &[Vec<String>]) -> Sizes {
        // Each facet gets a bit for each group that it is in; a set must collect every bit.
        let mut bits = vec![0_u64; self.names.len()];
        for (group, bit) in groups.iter().zip(0..u64::BITS) {
            group
                .iter()
                .filter_map(|facet| self.names.get_index_of(facet))
                .for_each(|at| bits[at] |= 1 << bit);
        }
        let is_match = |position| {
            self.facets(position).iter().fold(0, |all, &at| all | bits[at as usize]).count_ones()
                as usize
                == groups.len()
        };
        let folded = self.sets.iter().zip(0..).map(|(set, position)| (position, set.records));
        Sizes(
            folded
                .chain(self.waiting.iter().copied())
                .filter(|&(position, records)| records != 0 && is_match(position))
                .collect(),
        )
    }

    /// The records that a query found, given as set ids with their numbers.
    pub fn found(&self, sets: impl Iterator<Item = (i64, i64)>) -> Sizes {
        let placed = |(id, records)| Some((*self.positions.get(&id)?, records as i32));
        Sizes(sets.filter_map(placed).collect())
    }

    pub fn tally(&self, sizes: &Sizes) -> (i64, Counts) {
        let (mut total, mut sums) = (0, vec![0_i64; self.names.len()]);
        for &(position, records) in &sizes.0 {
            total += i64::from(records);
            self.facets(position).iter().for_each(|&at| sums[at as usize] += i64::from(records));
        }
        let mut counts = Counts::new();
        for (facet, sum) in self.names.iter().zip(sums).filter(|(_, sum)| *sum > 0) {
            if let Some((kind, value)) = facet.split_once(':').filter(|(kind, _)| *kind != UNFILED)
            {
                counts.entry(kind.to_owned()).or_default().push((value.to_owned(), sum));
            }
        }
        counts
            .values_mut()
            .for_each(|values| values.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0))));
        (total, counts)
    }

    /// How many records have each pair of a `rows` value and a `columns` value.
    pub fn crossed(
        &self,
        sizes: &Sizes,
        rows: &str,
        columns: &str,
    ) -> BTreeMap<(String, String), i64> {
        let values = |kind: &str| -> Vec<Option<&str>> {
            self.names
                .iter()
                .map(|facet| {
                    facet.split_once(':').filter(|(own, _)| *own == kind).map(|(_, value)| value)
                })
                .collect()
        };
        let (rows, columns, mut cells) =
            (values(rows), values(columns), HashMap::<_, i64>::default());
        for &(position, records) in &sizes.0 {
            for row in self.facets(position).iter().filter_map(|&at| rows[at as usize]) {
                for column in self.facets(position).iter().filter_map(|&at| columns[at as usize]) {
                    *cells.entry((row, column)).or_default() += i64::from(records);
                }
            }
        }
        cells
            .into_iter()
            .filter(|(_, sum)| *sum > 0)
            .map(|((row, column), sum)| ((row.to_owned(), column.to_owned()), sum))
            .collect()
    }

    /// The scopes whose records an account may see.
    pub fn scopes_of(&self, actor: &Actor) -> Vec<i64> {
        let admitting = actor.admitting_facets();
        let is_seen = |facets: &[String]| {
            admitting
                .as_ref()
                .is_none_or(|admitting| facets.iter().any(|facet| admitting.contains(facet)))
        };
        self.scopes.iter().filter(|(_, facets)| is_seen(facets)).map(|(id, _)| *id).collect()
    }
}

impl Store {
    /// The sets as they are this instant. The lock keeps a later refresh from mixing with this one.
    pub(crate) async fn facet_sets(&self) -> Result<tokio::sync::MutexGuard<'_, Cache>> {
        use futures_util::TryStreamExt;

        let mut cache = self.shared.facets.lock().await;
        // One statement sees one moment, so a change is either folded in or waiting, never both.
        let mut rows = sqlx::query!(
            r#"SELECT facet_set AS "id!", facets AS "facets!", records AS "records!", generation
               FROM facet_counts WHERE generation > $1
               UNION ALL
               SELECT facet_set, facets, records, NULL FROM facet_changes"#,
            cache.generation
        )
        .fetch(&self.pool);
        let (mut waiting, mut generation) = (Vec::new(), cache.generation);
        while let Some(row) = rows.try_next().await? {
            let position = cache.position(row.id, row.facets);
            match row.generation {
                Some(own) => {
                    (cache.sets[position as usize].records, generation) =
                        (row.records, generation.max(own))
                }
                None => waiting.push((position, row.records)),
            }
        }
        (cache.waiting, cache.generation) = (waiting, generation);
        Ok(cache)
    }
}
