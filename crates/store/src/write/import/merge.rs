//! Merging an imported record into one that exists, from the base that the file is most like.

use catchword_formats::Format;
use catchword_rules::carry::{carry_over, distance};
use catchword_rules::{Fields, meta};

use super::candidates::{Candidate, Reimport};
use crate::Result;
use crate::write::context::{OnClash, complete_edit, merge_fields};
use crate::write::source::{EditPolicy, ImportBase};

/// What a file asks of a record.
pub(super) struct RequestedChange {
    /// What it is merged from.
    pub base: ImportBase,
    /// The base's record, with the file's changes.
    pub wanted: Fields,
    pub source: String,
    /// The file, as the base of the next import from that source.
    pub given: ImportBase,
    /// Whether that is news.
    pub is_new: bool,
}

impl Reimport<'_> {
    pub(super) fn request(&self) -> Result<RequestedChange> {
        if let Some(source) = self.corrections_source() {
            return Ok(self.corrections(source));
        }
        // Most files are as they were last time, and need no export to be compared with.
        if let Some(candidate) = self.unchanged_source() {
            return Ok(self.request_from(&candidate, &[]));
        }
        let candidates = self.candidates()?;
        let distances: Vec<usize> = candidates
            .iter()
            .map(|candidate| self.distance_from(&candidate.base))
            .collect();
        let least = distances.iter().copied().min().unwrap_or(0);
        let nearest = (0..candidates.len())
            .min_by_key(|&at| (distances[at], !self.is_stamped_export(&candidates[at])))
            .unwrap_or(0);

        let mut others = Vec::new();
        for (candidate, distance) in candidates.iter().zip(distances) {
            if candidate.always_counts || distance == least {
                others.push(&candidate.base);
            }
        }
        // Whatever the base, a field that says what our own export would is no change.
        let may_be_export = self.provenance.provider.is_none() && least > 0;
        let as_exported = if may_be_export {
            Some(self.as_it_would_export()?)
        } else {
            None
        };
        others.splice(..0, &as_exported);
        Ok(self.request_from(&candidates[nearest], &others))
    }

    fn unchanged_source(&self) -> Option<Candidate> {
        if self.provenance.edits == EditPolicy::Overwrite || self.named_revision().is_some() {
            return None;
        }
        let latest = self.given_by_source().into_iter().next()?;
        let said = self.said_over(&latest.base);
        meta::same_description(&said, &latest.base.said).then_some(latest)
    }

    /// The whole record as the file has it. What a sheet has no column for is as in the base.
    fn said_over(&self, base: &ImportBase) -> Fields {
        let mut said = match &self.import.coverage {
            None => return self.row.clone(),
            Some(coverage) if self.format() == Format::Csv => coverage.apply(&base.said, &self.row),
            Some(coverage) => coverage.widened_to(&self.row).apply(&base.said, &self.row),
        };
        self.profile.arrange(&mut said);
        said
    }

    fn distance_from(&self, base: &ImportBase) -> usize {
        distance(&base.said, &self.said_over(base))
    }

    /// A field that reads as one of the `others` has it was not changed in the file either.
    fn request_from(&self, nearest: &Candidate, others: &[&ImportBase]) -> RequestedChange {
        let base = &nearest.base;
        let said = self.said_over(base);
        let mut changed = said.clone();
        let mut inherited = Vec::new();
        for field in said
            .names_with(&base.said)
            .filter(|&field| field != meta::FIELD)
        {
            if said.get(field) != base.said.get(field)
                && let Some(other) = others
                    .iter()
                    .find(|other| other.said.get(field) == said.get(field))
            {
                changed.set(field, base.said.get(field).to_vec());
                inherited.push((field, other.meant().get(field)));
            }
        }
        let wanted = carry_over(base.meant(), &base.said, &changed);
        let mut meant = wanted.clone();
        for (field, entries) in inherited {
            meant.set(field, entries.to_vec());
        }
        let mut files = base.files.clone();
        for file in self
            .import
            .files
            .iter()
            .filter(|file| !file.is_among(&base.files))
        {
            files.retain(|old| old.name != file.name);
            files.push(file.clone());
        }
        let given = ImportBase::new(said, meant, files);
        // A base for overwriting is the record itself, so what the source last gave is not in hand.
        let is_new = given.differs_from(base) || self.provenance.edits == EditPolicy::Overwrite;
        RequestedChange {
            base: base.clone(),
            wanted,
            source: nearest.source.clone(),
            given,
            is_new,
        }
    }

    /// Whoever writes our ids into a sheet means the records as they are. Only the cells that the
    /// same columns have given before are passed over, so that running it again undoes no edit.
    fn corrections(&self, source: String) -> RequestedChange {
        let mut base = self.seen.as_base().without_files();
        let coverage = self.import.coverage.clone().unwrap_or_default();
        let mut wanted = coverage.apply(&base.said, &self.row);
        let given = ImportBase::new(self.row.clone(), wanted.clone(), self.import.files.clone());
        if let Some(earlier) = self.history.given.get(&source)
            && self.provenance.edits != EditPolicy::Overwrite
        {
            for field in base.said.names_with(&self.row) {
                if self.row.get(field) == earlier.said.get(field) {
                    wanted.set(field, base.said.get(field).to_vec());
                }
            }
            base.files.clone_from(&earlier.files);
        }
        let earlier = self.history.given.get(&source);
        let is_new = earlier.is_none_or(|earlier| given.differs_from(earlier));
        RequestedChange {
            base,
            wanted,
            source,
            given,
            is_new,
        }
    }

    /// The record as the preview showed it, with the file's changes.
    pub(super) fn merged(&self, request: &RequestedChange) -> Result<Fields> {
        let base = request.base.meant();
        let mut wanted = request.wanted.clone();
        complete_edit(self.profile, base, &mut wanted);
        merge_fields(
            base,
            &wanted,
            self.seen.fields,
            self.record,
            self.profile,
            self.on_clash(),
        )
    }

    pub(super) fn on_clash(&self) -> OnClash {
        match self.provenance.edits {
            EditPolicy::Keep => OnClash::KeepTheirs,
            EditPolicy::Merge | EditPolicy::Overwrite => OnClash::Refuse,
        }
    }
}
