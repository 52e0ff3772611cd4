//! Compound objects in sheets whose rows name their parents, as CollectionBuilder's do.

use std::collections::BTreeMap;

use catchword_rules::text::counted;
use catchword_rules::{Entry, Meaning};

use super::notices::{bounded_list, quoted};
use super::plan::ColumnPlan;
use crate::incoming::Incoming;
use crate::sheet::guess::Topic;
use crate::sheet::heading::Heading;
use crate::sheet::row::cell_at;

/// The columns that name a row's parent and the row itself.
pub(super) struct ParentColumns {
    parent: usize,
    key: usize,
    /// The keys that rows have named as their parents so far, and whether each row has come.
    named: BTreeMap<String, bool>,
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
            named: BTreeMap::new(),
        })
    }

    /// How many objects there were, and which parents were named in vain.
    pub(super) fn notices(&self) -> Vec<String> {
        let absent = self.named.iter().filter(|(_, has_come)| !**has_come);
        let absent: Vec<String> = absent.map(|(key, _)| quoted(key)).collect();
        let mut notices = Vec::new();
        if self.named.len() > absent.len() {
            let objects = counted(self.named.len() - absent.len(), "compound object");
            notices.push(format!(
                "Found {objects}, which other rows name as their parents."
            ));
        }
        if !absent.is_empty() {
            let keys = bounded_list(&absent);
            notices.push(format!(
                "Rows name parents that are not in the sheet: {keys}."
            ));
        }
        notices
    }

    pub(super) fn note_parent_of(&mut self, record: &Incoming) {
        let key = cell_at(&record.row, self.parent);
        if !key.is_empty() {
            self.named.entry(key.to_owned()).or_default();
        }
    }

    /// Gives an object the key that its items name.
    pub(super) fn mark_if_object(&mut self, record: &mut Incoming) {
        let key = cell_at(&record.row, self.key);
        let Some(has_come) = self.named.get_mut(key) else {
            return;
        };
        *has_come = true;
        if let Some(place) = record.profile.place_for(Meaning::CompoundKey) {
            record
                .fields
                .push(&place.field, Entry::new(place.qualifier(), key));
        }
    }
}
