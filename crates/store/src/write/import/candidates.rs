//! The versions of a record that an imported file may have been made from.
//!
//! A file changes only what differs from its base. That is what its source last gave or, for an
//! export that comes back, the revision that was exported, as far as the format could carry it.

use std::sync::Arc;

use catchword_formats::{Format, Outgoing, ReadOptions, oai, round_trip};
use catchword_rules::{Fields, Profile, Vocabularies, meta};

use crate::model::stable_hash;
use crate::write::context::{RevisionView, WriteContext};
use crate::write::source::{
    EditPolicy, ImportBase, ImportHistory, ImportedRecord, Provenance, exports_read_as, is_lossless,
};
use crate::{Record, Result};

pub(super) struct Candidate {
    pub base: ImportBase,
    /// The source under which the file is remembered, if this turns out to be its base.
    pub source: String,
    /// Whether a field that reads as this has it is no change, even when another is the base.
    pub always_counts: bool,
}

/// One record of a file, and the record that it is about.
pub(super) struct Reimport<'a> {
    pub context: &'a WriteContext<'a>,
    pub import: &'a ImportedRecord,
    pub provenance: &'a Provenance,
    pub profile: &'a Arc<Profile>,
    pub vocabularies: &'a Vocabularies,
    pub history: &'a ImportHistory,
    pub record: &'a Record,
    /// The record as the preview showed it, or else as it is.
    pub seen: RevisionView<'a>,
    /// The file's fields, with the identifiers that a new record would get.
    pub row: Fields,
}

impl Reimport<'_> {
    pub(super) fn format(&self) -> Format {
        self.provenance.format(self.import)
    }

    fn source(&self) -> String {
        self.provenance.source(self.import)
    }

    fn export_source(&self) -> String {
        format!("{} export", self.source())
    }

    fn is_by_own_id(&self) -> bool {
        self.import.own_id() == Some(self.record.id)
    }

    /// A revision of the record, unless it had another profile then.
    fn version(&self, number: i32) -> Option<RevisionView<'_>> {
        let version = self.context.version(self.record, number).ok()?;
        Some(version).filter(|version| version.profile == self.profile.name)
    }

    /// A revision number means something only on the site that gave the id.
    pub(super) fn named_revision(&self) -> Option<(i32, RevisionView<'_>)> {
        let number = self.import.revision.filter(|_| self.is_by_own_id())?;
        Some((number, self.context.version(self.record, number).ok()?))
    }

    /// For a sheet that gives our id and no revision, the source that its columns make it.
    pub(super) fn corrections_source(&self) -> Option<String> {
        if !self.is_by_own_id() || self.named_revision().is_some() {
            return None;
        }
        let columns = serde_json::to_string(self.import.coverage.as_ref()?).ok()?;
        Some(format!("corrections {:x}", stable_hash([columns.as_str()])))
    }

    /// At least one. Among those that are equally like the file, the first is the likeliest.
    pub(super) fn candidates(&self) -> Result<Vec<Candidate>> {
        if self.provenance.edits == EditPolicy::Overwrite {
            let source = self
                .named_revision()
                .map_or(self.source(), |(number, _)| sheet_of(number));
            let base = self.as_it_would_export()?.without_files();
            return Ok(vec![Candidate {
                base,
                source,
                always_counts: false,
            }]);
        }
        if let Some((number, version)) = self.named_revision() {
            let source = sheet_of(number);
            let given = self.history.given.get(&source);
            let base = given.cloned().unwrap_or_else(|| version.as_base());
            return Ok(vec![Candidate {
                base,
                source,
                always_counts: false,
            }]);
        }
        let mut candidates = self.given_by_source();
        let is_known_source = !candidates.is_empty();
        if is_known_source && self.provenance.provider.is_some() {
            return Ok(candidates);
        }
        candidates.append(&mut self.exports()?);
        let is_sheet = self.format() == Format::Csv;
        if !is_known_source && is_sheet {
            candidates.insert(0, self.candidate(self.seen.as_base(), false));
        } else if candidates.is_empty() {
            // It may come from the public pages, or from before exports were noted.
            candidates = self.recent_revisions()?;
        }
        Ok(candidates)
    }

    fn candidate(&self, base: ImportBase, always_counts: bool) -> Candidate {
        Candidate {
            base,
            source: self.source(),
            always_counts,
        }
    }

    /// What this source has given, latest first.
    pub(super) fn given_by_source(&self) -> Vec<Candidate> {
        if let Some(given) = self.history.given.get(&self.source()) {
            return vec![self.candidate(given.clone(), true)];
        }
        let mut bases = Vec::new();
        if self.may_have_created_it()
            && let Some(first) = self.version(1)
        {
            bases.push(first.as_base());
        }
        for update in self.history.unnamed_updates() {
            let versions = self
                .version(update.number - 1)
                .zip(self.version(update.number));
            if let Some((before, after)) = versions {
                bases.push(after_update(bases.last(), before, after));
            }
        }
        bases
            .into_iter()
            .rev()
            .map(|base| self.candidate(base, true))
            .collect()
    }

    fn may_have_created_it(&self) -> bool {
        let Some(creation) = self.history.creating_import() else {
            return false;
        };
        let identifier = foreign_identifier(&self.import.source_id);
        let has_its_id =
            identifier.is_some() && identifier == foreign_identifier(&self.record.source_id);
        has_its_id
            || creation
                .source
                .as_ref()
                .is_none_or(|source| *source == self.source())
    }

    /// A whole export says when its record was last changed, which tells its revision.
    fn has_stamp_of(&self, fields: &Fields) -> bool {
        let stamp = meta::get(&self.import.fields, meta::MODIFIED);
        stamp.is_some() && stamp == meta::get(fields, meta::MODIFIED)
    }

    pub(super) fn is_stamped_export(&self, candidate: &Candidate) -> bool {
        candidate.source == self.export_source() && self.has_stamp_of(&candidate.base.said)
    }

    /// The exported revisions that may have come back, newest first, each with its format.
    fn exported_versions(&self) -> Vec<(RevisionView<'_>, Format)> {
        let formats = exports_read_as(self.format());
        let mut exports = Vec::new();
        for entry in self.history.exported() {
            let Some(version) = self.version(entry.number) else {
                continue;
            };
            let own = entry
                .exported_as
                .iter()
                .filter(|format| formats.contains(format));
            exports.extend(own.map(|format| (version, *format)));
        }
        if self.format() != Format::Untl {
            return exports;
        }
        let has_stamp = meta::get(&self.import.fields, meta::MODIFIED).is_some();
        if exports
            .iter()
            .any(|(version, _)| self.has_stamp_of(version.fields))
            || !has_stamp
        {
            exports.retain(|(version, _)| self.has_stamp_of(version.fields));
            return exports;
        }
        // It was not exported, so it may have come through the API. An import's stamp may be the
        // source's own, and says nothing.
        let stamped_here = self.history.recent().filter(|entry| !entry.is_import());
        let versions = stamped_here.filter_map(|entry| self.version(entry.number));
        let stamped = versions.filter(|version| self.has_stamp_of(version.fields));
        stamped.map(|version| (version, Format::Untl)).collect()
    }

    /// The exports that may have come back, as they would be read.
    fn exports(&self) -> Result<Vec<Candidate>> {
        let mut bases = Vec::new();
        bases.extend(self.history.given.get(&self.export_source()).cloned());
        for (version, format) in self.exported_versions() {
            bases.append(&mut self.round_trips(version, format)?);
        }
        let source = self.export_source();
        let candidates = bases.into_iter();
        Ok(candidates
            .map(|base| Candidate {
                base,
                source: source.clone(),
                always_counts: false,
            })
            .collect())
    }

    fn recent_revisions(&self) -> Result<Vec<Candidate>> {
        let mut candidates = Vec::new();
        let numbers = self.history.recent().map(|entry| entry.number).chain([1]);
        for version in numbers.filter_map(|number| self.version(number)) {
            for (rank, base) in self
                .round_trips(version, self.format())?
                .into_iter()
                .enumerate()
            {
                candidates.push(self.candidate(base, rank == 0));
            }
        }
        if candidates.is_empty() {
            candidates.push(self.candidate(self.seen.as_base(), false));
        }
        Ok(candidates)
    }

    /// A revision as its export would be read, and then as the public's would, if that is less.
    fn round_trips(&self, version: RevisionView, format: Format) -> Result<Vec<ImportBase>> {
        let mut bases = Vec::from_iter(self.round_trip(version, version.fields, format)?);
        let mut public = self.profile.public(version.fields);
        catchword_rules::hub::add_rights_address(self.profile, self.vocabularies, &mut public);
        let may_be_public = meta::get(&self.import.fields, meta::CREATOR).is_none()
            && self.import.coverage.is_none()
            && self.record.public_at.is_some();
        if may_be_public && !meta::same_description(&public, version.fields) {
            bases.extend(self.round_trip(version, &public, format)?);
        }
        Ok(bases)
    }

    fn round_trip(
        &self,
        version: RevisionView,
        shown: &Fields,
        format: Format,
    ) -> Result<Option<ImportBase>> {
        let mut said = shown.clone();
        if !is_lossless(format) {
            let source_id = self.record.source_id.as_deref();
            said.set_original(self.history.original.clone());
            let outgoing = Outgoing {
                source_id,
                ..Outgoing::new(self.profile, &said)
            };
            let vocabularies = self.vocabularies.clone();
            // Another row's columns can be what made the file read as DSpace's.
            let dialect = Some(self.format()).filter(|format| *format == Format::Dspace);
            let options = ReadOptions {
                vocabularies,
                dialect,
                ..ReadOptions::new(self.profile)
            };
            let Some(incoming) = round_trip(format, &outgoing, &options)? else {
                return Ok(None);
            };
            said = ImportedRecord::new(incoming, Vec::new()).fields_for(self.profile, self.record);
        }
        Ok(Some(ImportBase::new(
            said,
            version.fields.clone(),
            version.files.to_vec(),
        )))
    }

    /// The record as it would come back in the file's format.
    pub(super) fn as_it_would_export(&self) -> Result<ImportBase> {
        let exported = self.round_trip(self.seen, self.seen.fields, self.format())?;
        Ok(exported.unwrap_or_else(|| self.seen.as_base()))
    }
}

fn foreign_identifier(source_id: &Option<String>) -> Option<&str> {
    let (identifier, _) = oai::split_source_id(source_id.as_deref()?);
    Some(identifier)
}

fn sheet_of(revision: i32) -> String {
    format!("sheet of revision {revision}")
}

/// What a source had given after an update, judging by the fields that the update changed.
fn after_update(
    earlier: Option<&ImportBase>,
    before: RevisionView,
    after: RevisionView,
) -> ImportBase {
    let mut said = earlier
        .map_or(after.fields, |earlier| &earlier.said)
        .clone();
    for field in before.fields.names_with(after.fields) {
        if before.fields.get(field) != after.fields.get(field) {
            said.set(field, after.fields.get(field).to_vec());
        }
    }
    ImportBase::whole(said, after.files)
}
