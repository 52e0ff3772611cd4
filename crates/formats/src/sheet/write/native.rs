//! Catchword's own columns, which carry a whole record: one for each part of each kind of entry.

use std::collections::HashMap;

use catchword_rules::crosswalk::settle_terms;
use catchword_rules::{Entry, Profile, Vocabularies};
use indexmap::IndexMap;

use super::table::{ColumnId, ColumnRank, SpooledTable};
use crate::column_target::ColumnTarget;
use crate::outgoing::Outgoing;
use crate::sheet::cell;
use crate::sheet::entry_order::{EntryKind, EntryOrder};
use crate::sheet::heading::HeadingSyntax;

/// After all of a profile's fields come the unknown ones, and then the order of entries.
const UNKNOWN_FIELD_RANK: usize = usize::MAX - 1;
const ENTRY_ORDER_RANK: ColumnRank = ColumnRank {
    field: usize::MAX,
    ..ColumnRank::FIRST
};

/// Remembers the column for each target, because working out a heading is slow.
#[derive(Default)]
pub(super) struct NativeColumns {
    by_profile: HashMap<String, HashMap<ColumnTarget, ColumnId>>,
    /// For a field's name and an [`EntryKind::key`], how many such pairs appeared before it.
    kind_ranks: HashMap<(String, String), usize>,
}

impl NativeColumns {
    pub(super) fn add_cells(
        &mut self,
        table: &mut SpooledTable,
        record: &Outgoing,
        vocabularies: &Vocabularies,
    ) {
        add_identifying_cells(table, record, vocabularies);
        let syntax = HeadingSyntax {
            profile: record.profile,
            vocabularies,
        };
        let mut order = EntryOrder::new();
        for (field, entries) in record.fields.iter() {
            let ranks = self.add_field(table, field, entries, &syntax);
            let columns_keep_order =
                entries.is_sorted_by_key(|entry| ranks.get(&EntryKind::of(entry)));
            if !columns_keep_order {
                let keys = entries
                    .iter()
                    .map(|entry| EntryKind::of(entry).key())
                    .collect();
                order.insert(field.to_owned(), keys);
            }
        }
        if !order.is_empty() {
            let column = table.column("entry order", ENTRY_ORDER_RANK);
            table.set_cell(column, serde_json::json!(order).to_string());
        }
    }

    /// Adds one field's cells, and returns where the columns of each kind of entry stand.
    fn add_field<'a>(
        &mut self,
        table: &mut SpooledTable,
        field: &str,
        entries: &'a [Entry],
        syntax: &HeadingSyntax,
    ) -> HashMap<EntryKind<'a>, ColumnRank> {
        let mut by_kind: IndexMap<EntryKind, Vec<&Entry>> = IndexMap::new();
        for entry in entries {
            by_kind.entry(EntryKind::of(entry)).or_default().push(entry);
        }
        let mut ranks = HashMap::new();
        for (kind, alike) in by_kind {
            for part in parts_in(&alike) {
                let column =
                    self.column(table, ColumnTarget::of_entry(field, alike[0], part), syntax);
                table.set_cell(column, cell_for(part, &alike));
                ranks.insert(
                    kind,
                    ColumnRank {
                        part: 0,
                        ..table.rank_of(column)
                    },
                );
            }
        }
        ranks
    }

    fn column(
        &mut self,
        table: &mut SpooledTable,
        target: ColumnTarget,
        syntax: &HeadingSyntax,
    ) -> ColumnId {
        let profile = syntax.profile;
        if let Some(columns) = self.by_profile.get(&profile.name)
            && let Some(&column) = columns.get(&target)
        {
            return column;
        }
        let column = table.column(&syntax.write(&target), self.rank(&target, profile));
        self.by_profile
            .entry(profile.name.clone())
            .or_default()
            .insert(target, column);
        column
    }

    /// Fields and parts stand in the profile's order, and kinds of entry as they appeared.
    fn rank(&mut self, target: &ColumnTarget, profile: &Profile) -> ColumnRank {
        let kind = EntryKind {
            qualifier: target.qualifier.as_deref(),
            lang: target.lang.as_deref(),
        };
        let next_rank = self.kind_ranks.len();
        let kind = *self
            .kind_ranks
            .entry((target.field.clone(), kind.key()))
            .or_insert(next_rank);

        let Some(index) = profile
            .fields
            .iter()
            .position(|field| field.name == target.field)
        else {
            return ColumnRank {
                field: UNKNOWN_FIELD_RANK,
                kind,
                part: usize::MAX,
            };
        };
        let parts = &profile.fields[index].parts;
        let part = parts
            .iter()
            .position(|part| Some(&part.name) == target.part.as_ref());
        ColumnRank {
            field: index + 1,
            kind,
            part: part.unwrap_or(usize::MAX),
        }
    }
}

/// Whether a reader that took the sheet for another system's would change the record.
fn would_be_interpreted(record: &Outgoing, vocabularies: &Vocabularies) -> bool {
    if record
        .fields
        .names()
        .any(|name| record.profile.field(name).is_none())
    {
        return true;
    }
    let mut settled = record.fields.clone();
    settle_terms(record.profile, vocabularies, &mut settled);
    settled != *record.fields
}

/// The cells that stand before any field. A UNTL record that was never stored has none, unless
/// the sheet must be known as Catchword's for it to come back exactly.
fn add_identifying_cells(table: &mut SpooledTable, record: &Outgoing, vocabularies: &Vocabularies) {
    if let Some(id) = record.id {
        let column = table.column("id", ColumnRank::FIRST);
        table.set_cell(column, id.to_owned());
    }
    if let Some(revision) = record.revision {
        let column = table.column(
            "revision",
            ColumnRank {
                kind: 1,
                ..ColumnRank::FIRST
            },
        );
        table.set_cell(column, revision.to_string());
    }
    if record.revision.is_some()
        || record.profile.name != Profile::untl().name
        || would_be_interpreted(record, vocabularies)
    {
        let column = table.column(
            "profile",
            ColumnRank {
                kind: 2,
                ..ColumnRank::FIRST
            },
        );
        table.set_cell(column, record.profile.name.clone());
    }
}

/// Each part that any of the entries has. None among them stands for plain text.
fn parts_in<'a>(entries: &[&'a Entry]) -> Vec<Option<&'a str>> {
    let texts = entries.iter().flat_map(|entry| entry.content.texts());
    let mut parts: Vec<_> = texts.map(|(part, _)| part).collect();
    parts.sort_unstable();
    parts.dedup();
    parts
}

/// An entry that lacks the part leaves an empty value, so that those after it still line up.
fn cell_for(part: Option<&str>, entries: &[&Entry]) -> String {
    let mut values: Vec<&str> = entries
        .iter()
        .map(|entry| entry.content.get(part).unwrap_or_default())
        .collect();
    while values.last() == Some(&"") {
        values.pop();
    }
    cell::join(&values)
}
