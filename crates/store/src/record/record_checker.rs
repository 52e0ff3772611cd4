//! Checking records for someone who is looking at them.

use std::sync::Arc;

use catchword_rules::neighbours::Neighbours;
use catchword_rules::{Checker, Fields, Finding, Profile, Vocabularies};
use chrono::Utc;
use uuid::Uuid;

use super::checking::{CheckContext, RecordFacts};
use super::neighbours;
use crate::{Actor, Catalog, Record, Result, Store};

/// Everything needed to check one record's content, saved or not.
#[derive(Debug)]
pub struct RecordChecker {
    pub profile: Arc<Profile>,
    facts: RecordFacts,
    checks: CheckContext,
    neighbours: Neighbours,
}

impl RecordChecker {
    /// The rules as of today, with the record's accepted warnings left quiet.
    pub fn checker(&self) -> Checker<'_> {
        self.checks
            .checker(&self.profile, &self.facts, Utc::now().date_naive())
    }

    /// The findings of the content that this was made for, those across records too.
    pub fn findings(&self, fields: &Fields) -> Vec<Finding> {
        self.checker().check_among(fields, &self.neighbours)
    }

    /// A large vocabulary has only those of its terms that the content mentions.
    pub fn vocabularies(&self) -> &Vocabularies {
        &self.checks.vocabularies
    }
}

impl Store {
    /// As [`Self::checking_for`] an account that sees every record.
    pub async fn checking(
        &self,
        catalog: &Catalog,
        profile: &Arc<Profile>,
        record: Option<&Record>,
        fields: &Fields,
    ) -> Result<RecordChecker> {
        self.checking_for(&Actor::system(), catalog, profile, record, fields)
            .await
    }

    /// For content that is, or is to become, the `record`'s. Its findings tell the viewer nothing
    /// of records outside their limits.
    pub async fn checking_for(
        &self,
        viewer: &Actor,
        catalog: &Catalog,
        profile: &Arc<Profile>,
        record: Option<&Record>,
        fields: &Fields,
    ) -> Result<RecordChecker> {
        let ids = Vec::from_iter(record.map(|record| record.id));
        let mut connection = self.pool.acquire().await?;
        let contents = [(profile.as_ref(), fields)];
        let mut checks =
            CheckContext::of(&mut connection, catalog, viewer, &ids, &contents).await?;
        checks.learn_usage(&mut connection, &contents).await?;
        let id = record.map_or(Uuid::nil(), |record| record.id);
        let creator = record.map_or(viewer.id, |record| record.created_by);
        Ok(RecordChecker {
            profile: Arc::clone(profile),
            facts: checks.facts(profile, fields, id, creator),
            checks,
            neighbours: neighbours::of(&mut connection, viewer, id, profile, fields).await?,
        })
    }

    /// All of one stored record's findings, those across records too.
    pub async fn findings_of(
        &self,
        viewer: &Actor,
        catalog: &Catalog,
        record: &Record,
    ) -> Result<Vec<Finding>> {
        let profile = catalog.profile(&record.profile)?;
        let checking = self
            .checking_for(viewer, catalog, profile, Some(record), &record.fields)
            .await?;
        let as_of_last_change = Checker {
            today: Some(record.changed_at.date_naive()),
            ..checking.checker()
        };
        Ok(as_of_last_change.check_among(&record.fields, &checking.neighbours))
    }

    /// As [`Self::findings_for`] an account that sees every record.
    pub async fn findings(
        &self,
        catalog: &Catalog,
        records: &[Record],
    ) -> Result<Vec<Vec<Finding>>> {
        self.findings_for(&Actor::system(), catalog, records).await
    }

    /// Each record's findings, apart from those across records. They tell the viewer nothing of
    /// records outside their limits.
    pub async fn findings_for(
        &self,
        viewer: &Actor,
        catalog: &Catalog,
        records: &[Record],
    ) -> Result<Vec<Vec<Finding>>> {
        let ids: Vec<Uuid> = records.iter().map(|record| record.id).collect();
        let contents = records
            .iter()
            .map(|record| Ok((catalog.profile(&record.profile)?.as_ref(), &record.fields)));
        let contents = contents.collect::<Result<Vec<_>>>()?;
        let mut connection = self.pool.acquire().await?;
        let mut checks =
            CheckContext::of(&mut connection, catalog, viewer, &ids, &contents).await?;
        checks.learn_usage(&mut connection, &contents).await?;
        Ok(records
            .iter()
            .zip(contents)
            .map(|(record, (profile, _))| checks.findings(profile, record))
            .collect())
    }
}
