//! What must be put right, here or in DSpace, before DSpace will take an export.

use std::collections::BTreeSet;

use catchword_rules::text::{counted, listed};

use super::item::DspaceItem;
use super::registry::{is_stock, split_heading};
use crate::summary::ExportSummary;

/// Gathered over all the items of an export.
#[derive(Default)]
pub(crate) struct LoadingAdvice {
    headings: BTreeSet<String>,
    without_handle: BTreeSet<String>,
    without_collection: u64,
    /// Items that DSpace has, whose columns there were not kept when they were imported.
    without_source: u64,
    /// The headings under which we know all that each of DSpace's own items has.
    known_headings: Option<BTreeSet<String>>,
    /// The headings under which some item came with values, and goes back with none.
    emptied: BTreeSet<String>,
}

impl LoadingAdvice {
    pub(crate) fn add_item(&mut self, item: &DspaceItem) {
        for value in &item.values {
            self.add_heading(&value.heading);
        }
        self.without_handle
            .extend(item.without_handle.iter().cloned());
        if item.handles.is_empty() && item.without_handle.is_empty() {
            self.without_collection += 1;
        }
    }

    /// As [`Self::add_item`] for an item that a CSV updates, and returns the headings that it needs
    /// even where it has no value: a blank cell is what removes one from DSpace.
    pub(crate) fn add_update<'a>(&mut self, item: &'a DspaceItem) -> &'a [String] {
        self.add_item(item);
        if item.source_headings.is_empty() {
            self.without_source += 1;
            return &[];
        }
        for heading in &item.source_headings {
            self.add_heading(heading);
        }
        for heading in &item.filled_headings {
            if item.values.iter().all(|value| value.heading != *heading) {
                self.emptied.insert(heading.clone());
            }
        }
        match &mut self.known_headings {
            Some(known) => known.retain(|heading| item.source_headings.contains(heading)),
            none => *none = Some(item.source_headings.iter().cloned().collect()),
        }
        &item.source_headings
    }

    fn add_heading(&mut self, heading: &str) {
        if !self.headings.contains(heading) {
            self.headings.insert(heading.to_owned());
        }
    }

    /// `needs_collections` is false if the export names no collection and DSpace wants none.
    pub(crate) fn report(&self, needs_collections: bool, summary: &mut ExportSummary) {
        let mut names: BTreeSet<&str> = self
            .headings
            .iter()
            .map(|heading| split_heading(heading).0)
            .collect();
        names.retain(|name| !is_stock(name));
        if !names.is_empty() {
            summary.advise(&format!(
                "Register {} in DSpace's metadata registry, unless yours has them. A new DSpace \
                 does not, and refuses the whole file.",
                listed(&Vec::from_iter(names), "and")
            ));
        }
        if !self.without_handle.is_empty() {
            summary.advise(&format!(
                "DSpace knows a collection only by its handle, and there is none for {}. Give each \
                 its handle, such as https://hdl.handle.net/123456789/42, as its URI in the \
                 Collections vocabulary, or use the handle as its code. Then export again.",
                listed(&Vec::from_iter(&self.without_handle), "and")
            ));
        }
        if needs_collections && self.without_collection > 0 {
            summary.advise(&format!(
                "DSpace needs a collection's handle for every item, and there is no collection \
                 for {}. Put each in one that has a handle.",
                counted(self.without_collection, "record")
            ));
        }
        if self.without_source > 0 {
            summary.advise(&format!(
                "The columns that {} had in DSpace are not known, so DSpace may double or remove \
                 values. Import DSpace's own CSV of them first, and export again.",
                counted(self.without_source, "item")
            ));
        }
        if !self.emptied.is_empty() {
            summary.advise(&format!(
                "This removes all that some items have under {}. If that is not meant, as after a \
                 change of profile, delete those columns.",
                listed(&Vec::from_iter(&self.emptied), "and")
            ));
        }
        if let Some(known) = &self.known_headings {
            let unknown = Vec::from_iter(self.headings.difference(known));
            if !unknown.is_empty() {
                summary.advise(&format!(
                    "DSpace replaces all that an item has under a heading, even by a blank cell. \
                     Some items are not known to have come with {}, so look for removals among \
                     the changes that DSpace lists, before you confirm them.",
                    listed(&unknown, "and")
                ));
            }
        }
    }
}
