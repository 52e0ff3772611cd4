//! Compound objects in sheets whose rows name their parents, as CollectionBuilder's do.

use std::collections::HashSet;

use catchword_rules::{Entry, Meaning};

use super::plan::ColumnPlan;
use crate::incoming::Incoming;
use crate::sheet::guess::Topic;
use crate::sheet::heading::Heading;
use crate::sheet::row::cell_at;

/// The columns that name a row's parent and the row itself.
pub(super) struct ParentColumns {
    parent: usize,
    key: usize,
    /// The keys that rows have named as their parents so far.
    named: HashSet<String>,
}

impl ParentColumns {
    pub(super) fn of(plan: &ColumnPlan) -> Option<Self> {
        let columns = &plan.columns;
        let parent = columns
            .iter()
            .position(|column| column.topic == Some(Topic::Parent) && column.target.is_some())?;
        let id = plan
            .meanings
            .iter()
            .position(|meaning| *meaning == Heading::Id);
        let identifier = columns
            .iter()
            .position(|column| column.topic == Some(Topic::Identifier));
        Some(Self {
            parent,
            key: id.or(identifier)?,
            named: HashSet::new(),
        })
    }

    pub(super) fn objects(&self) -> usize {
        self.named.len()
    }

    pub(super) fn note_parent_of(&mut self, record: &Incoming) {
        let key = cell_at(&record.row, self.parent);
        if !key.is_empty() {
            self.named.insert(key.to_owned());
        }
    }

    /// Gives an object the key that its items name.
    pub(super) fn mark_if_object(&self, record: &mut Incoming) {
        let key = cell_at(&record.row, self.key);
        if self.named.contains(key)
            && let Some(place) = record.profile.place_for(Meaning::CompoundKey)
        {
            record
                .fields
                .push(&place.field, Entry::new(place.qualifier(), key));
        }
    }
}
