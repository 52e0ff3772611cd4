//! The columns of DSpace's batch CSV: `id`, `collection`, and one for each name and language.

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::LeftOut;
use indexmap::IndexMap;

use super::table::{ColumnRank, SpooledTable};
use crate::dspace::{DspaceItem, ItemValue, LoadingAdvice};
use crate::outgoing::Outgoing;
use crate::summary::ExportSummary;

/// The id that tells DSpace to make a new item.
const NEW_ITEM: &str = "+";
const VALUE_RANK: ColumnRank = ColumnRank {
    field: 1,
    ..ColumnRank::FIRST
};

#[derive(Default)]
pub(super) struct DspaceColumns {
    advice: LoadingAdvice,
    has_collection_column: bool,
}

impl DspaceColumns {
    pub(super) fn add_cells(
        &mut self,
        table: &mut SpooledTable,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        left_out: &mut LeftOut,
    ) {
        let mut item = DspaceItem::of(record, vocabularies, left_out);
        let column = table.column("id", ColumnRank::FIRST);
        table.set_cell(column, item.id.as_deref().unwrap_or(NEW_ITEM).to_owned());
        self.add_collections(table, &item);
        if item.id.is_some() {
            for heading in self.advice.add_update(&item) {
                table.column(heading, VALUE_RANK);
            }
        } else {
            item.add_ark(record);
            self.advice.add_item(&item);
        }

        let mut by_heading: IndexMap<&str, Vec<String>> = IndexMap::new();
        for value in &item.values {
            let texts = by_heading.entry(&value.heading).or_default();
            texts.push(guarded(value, left_out));
        }
        for (heading, texts) in by_heading {
            let column = table.column(heading, VALUE_RANK);
            table.set_cell(column, texts.join("||"));
        }
    }

    /// Without the column, DSpace leaves its items where they are.
    fn add_collections(&mut self, table: &mut SpooledTable, item: &DspaceItem) {
        // A code is refused, but shows the user which handle to put in its place.
        let collections = if item.handles.is_empty() {
            &item.without_handle
        } else {
            &item.handles
        };
        if item.id.is_none() || !collections.is_empty() {
            self.has_collection_column = true;
            let column = table.column("collection", ColumnRank::FIRST);
            table.set_cell(column, collections.join("||"));
        }
    }

    pub(super) fn report(&self, summary: &mut ExportSummary) {
        self.advice.report(self.has_collection_column, summary);
    }
}

/// DSpace has no escapes. It splits a cell at `||`, and cuts a value short at `::`.
fn guarded(value: &ItemValue, left_out: &mut LeftOut) -> String {
    let mut text = value.text.clone();
    for (separator, parted) in [("||", "| |"), ("::", ": :")] {
        if text.contains(separator) {
            // Twice, for a run of three or more.
            text = text.replace(separator, parted).replace(separator, parted);
            left_out.insert(format!(
                "“{separator}” in {} (written as “{parted}”)",
                value.name()
            ));
        }
    }
    // A space, which is trimmed on reading, keeps a sign apart from the separator beside it.
    if text.starts_with('|') {
        text.insert(0, ' ');
    }
    if text.ends_with(['|', '\\']) {
        text.push(' ');
    }
    text + &value.authority
}
