//! Exact counts for any filter by facets, without reading records.
//!
//! Records that have the same facets form a set, and there are far fewer sets than records. Each
//! server keeps the sets and their sizes in memory and tallies any filter from them.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;
use futures_util::TryStreamExt;
use indexmap::IndexSet;
use tokio::sync::MutexGuard;

use crate::facet::{self, Counts};
use crate::{Actor, Result, Store};

struct FacetSet {
    /// Where its facets are in [`FacetCache::members`].
    members: Range<u32>,
    records: i32,
}

/// Some of the records of a set.
#[derive(Clone, Copy)]
pub(crate) struct SetSize {
    /// In [`FacetCache::sets`].
    position: u32,
    records: i32,
}

#[derive(Default)]
pub(crate) struct FacetCache {
    generation: i64,
    names: IndexSet<String, foldhash::fast::RandomState>,
    /// Positions in `names`, set after set.
    members: Vec<u32>,
    sets: Vec<FacetSet>,
    /// Where each set is in `sets`, by its id.
    positions: HashMap<i64, u32>,
    /// Changes not yet folded in, as of the last refresh.
    waiting: Vec<SetSize>,
    /// Each scope's facets.
    pub scopes: HashMap<i64, Vec<String>>,
}

impl FacetCache {
    /// Where the set is, adding it if it is new.
    fn position_of(&mut self, id: i64, facets: Vec<String>) -> u32 {
        if let Some(&known) = self.positions.get(&id) {
            return known;
        }
        self.scopes
            .entry(facet::scope_id(&facets))
            .or_insert_with(|| {
                facets
                    .iter()
                    .filter(|facet| facet::decides_access(facet))
                    .cloned()
                    .collect()
            });
        let start = self.members.len() as u32;
        for facet in facets {
            let (name, _) = self.names.insert_full(facet);
            self.members.push(name as u32);
        }
        let position = self.sets.len() as u32;
        self.sets.push(FacetSet {
            members: start..self.members.len() as u32,
            records: 0,
        });
        self.positions.insert(id, position);
        position
    }

    /// A set's facets, as positions in `names`.
    fn names_in(&self, position: u32) -> impl Iterator<Item = usize> {
        let members = &self.sets[position as usize].members;
        let names = &self.members[members.start as usize..members.end as usize];
        names.iter().map(|&name| name as usize)
    }

    /// The records that have one facet from each group.
    pub(crate) fn matching(&self, groups: &[Vec<String>]) -> Vec<SetSize> {
        // Each facet gets a bit for each group that it is in; a set must collect every bit.
        let mut bits = vec![0_u64; self.names.len()];
        for (group, bit) in groups.iter().zip(0..u64::BITS) {
            for name in group
                .iter()
                .filter_map(|facet| self.names.get_index_of(facet))
            {
                bits[name] |= 1 << bit;
            }
        }
        let numbered = self.sets.iter().zip(0..);
        let folded = numbered.map(|(set, position)| SetSize {
            position,
            records: set.records,
        });

        let mut matches = Vec::new();
        for size in folded.chain(self.waiting.iter().copied()) {
            if size.records == 0 {
                continue;
            }
            let collected = self
                .names_in(size.position)
                .fold(0, |all, name| all | bits[name]);
            if collected.count_ones() as usize == groups.len() {
                matches.push(size);
            }
        }
        matches
    }

    /// The records that a query found, given as set ids with their numbers.
    pub(crate) fn found(&self, sets: impl Iterator<Item = (i64, i64)>) -> Vec<SetSize> {
        let mut sizes = Vec::new();
        for (id, records) in sets {
            if let Some(&position) = self.positions.get(&id) {
                sizes.push(SetSize {
                    position,
                    records: records as i32,
                });
            }
        }
        sizes
    }

    /// How many records these are, and how many of them have each facet.
    pub(crate) fn tally(&self, sizes: &[SetSize]) -> (i64, Counts) {
        let mut total = 0;
        let mut sums = vec![0_i64; self.names.len()];
        for size in sizes {
            total += i64::from(size.records);
            for name in self.names_in(size.position) {
                sums[name] += i64::from(size.records);
            }
        }

        let mut counts = Counts::new();
        for (facet, sum) in self.names.iter().zip(sums) {
            if sum > 0
                && let Some((kind, value)) = facet.split_once(':')
                && kind != facet::UNFILED
            {
                counts
                    .entry(kind.to_owned())
                    .or_default()
                    .push((value.to_owned(), sum));
            }
        }
        for values in counts.values_mut() {
            values.sort_by(|(a, a_sum), (b, b_sum)| b_sum.cmp(a_sum).then_with(|| a.cmp(b)));
        }
        (total, counts)
    }

    /// For each of `names`, its value if it is of this kind.
    fn values_of(&self, kind: &str) -> Vec<Option<&str>> {
        self.names
            .iter()
            .map(|facet| facet.strip_prefix(kind)?.strip_prefix(':'))
            .collect()
    }

    /// How many records have each pair of a `rows` value and a `columns` value.
    pub(crate) fn crossed(
        &self,
        sizes: &[SetSize],
        rows: &str,
        columns: &str,
    ) -> BTreeMap<(String, String), i64> {
        let rows = self.values_of(rows);
        let columns = self.values_of(columns);
        let mut cells = HashMap::<_, i64>::default();
        for size in sizes {
            for row in self.names_in(size.position).filter_map(|name| rows[name]) {
                for column in self
                    .names_in(size.position)
                    .filter_map(|name| columns[name])
                {
                    *cells.entry((row, column)).or_default() += i64::from(size.records);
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
    pub(crate) fn scopes_of(&self, actor: &Actor) -> Vec<i64> {
        let Some(admitting) = actor.admitting_facets() else {
            return self.scopes.keys().copied().collect();
        };
        self.scopes
            .iter()
            .filter(|(_, facets)| facets.iter().any(|facet| admitting.contains(facet)))
            .map(|(id, _)| *id)
            .collect()
    }
}

impl Store {
    /// The sets as they are this instant. The lock keeps a later refresh from mixing with this one.
    pub(crate) async fn facet_sets(&self) -> Result<MutexGuard<'_, FacetCache>> {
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

        let mut waiting = Vec::new();
        let mut newest = cache.generation;
        while let Some(row) = rows.try_next().await? {
            let position = cache.position_of(row.id, row.facets);
            if let Some(generation) = row.generation {
                cache.sets[position as usize].records = row.records;
                newest = newest.max(generation);
            } else {
                waiting.push(SetSize {
                    position,
                    records: row.records,
                });
            }
        }
        cache.waiting = waiting;
        cache.generation = newest;
        Ok(cache)
    }
}
