//! The problems of a search's records, grouped by cause.

use catchword_rules::remedy::Problems;
use uuid::Uuid;

use super::{Paging, Query};
use crate::{Action, Actor, Catalog, Result, Store, facet};

/// Findings are not stored, so each of these records is read and checked.
const MOST_EXAMINED: usize = 10_000;
const READ_AT_ONCE: usize = 500;

/// The problems of the first records that have any, those with errors before the rest.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ProblemSample {
    pub problems: Problems,
    /// Whether there are more such records than were examined.
    pub is_partial: bool,
}

impl Store {
    /// Groups the findings of a search's records.
    pub async fn problems(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
    ) -> Result<ProblemSample> {
        actor.require(Action::Batch)?;
        let mut ids: Vec<Uuid> = Vec::new();
        for severity in ["errors", "warnings"] {
            let is_asked = query.get(facet::FINDINGS).is_none()
                || query.all(facet::FINDINGS).any(|asked| asked == severity);
            if is_asked && ids.len() <= MOST_EXAMINED {
                let flagged = query.with(facet::FINDINGS, severity);
                let paging = Paging::first(MOST_EXAMINED + 1 - ids.len());
                let hits = self.find(actor, catalog, &flagged, paging).await?;
                ids.extend(hits.iter().map(|hit| hit.id));
            }
        }
        let mut sample = ProblemSample {
            is_partial: ids.len() > MOST_EXAMINED,
            ..ProblemSample::default()
        };
        ids.truncate(MOST_EXAMINED);
        for ids in ids.chunks(READ_AT_ONCE) {
            let records = self.records(actor, ids).await?;
            let findings = self.findings_for(actor, catalog, &records).await?;
            for (record, findings) in records.iter().zip(findings) {
                let profile = catalog.profile(&record.profile)?;
                sample
                    .problems
                    .add(profile, &catalog.vocabularies, &record.fields, &findings);
            }
        }
        Ok(sample)
    }
}
