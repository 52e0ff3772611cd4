//! What an import's preview has found, summed over its chunks.

use std::collections::{BTreeMap, BTreeSet};

use catchword_rules::remedy::Problems;
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use super::Job;
use crate::write::{AcceptedWrite, Write};
use crate::{Action, Actor, Catalog, Result, Store};

/// For each vocabulary. A file with more has something else in that column.
const MOST_NEW_TERMS: usize = 200;

/// What the records of an import would be like, and what else it would do to the site.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Forecast {
    pub problems: Problems,
    /// The first of the codes that it would add to each vocabulary.
    pub new_terms: BTreeMap<String, BTreeSet<String>>,
}

impl Forecast {
    pub(super) fn of_chunk(
        catalog: &Catalog,
        actor: &Actor,
        writes: &[Write],
        outcomes: &[Result<AcceptedWrite>],
    ) -> Result<Self> {
        let mut forecast = Self::default();
        for AcceptedWrite { written, .. } in outcomes.iter().flatten() {
            let profile = catalog.profile(&written.record.profile)?;
            let fields = &written.record.fields;
            forecast
                .problems
                .add(profile, &catalog.vocabularies, fields, &written.findings);
        }
        if actor.may(Action::Administer) {
            let imports = writes.iter().filter_map(|write| write.change.import());
            for (vocabulary, code) in imports.flat_map(|import| import.new_terms(catalog)) {
                forecast.add_term(vocabulary, code);
            }
        }
        Ok(forecast)
    }

    fn add_term(&mut self, vocabulary: &str, code: &str) {
        let codes = self.new_terms.entry(vocabulary.to_owned()).or_default();
        if codes.len() < MOST_NEW_TERMS {
            codes.insert(code.to_owned());
        }
    }

    /// Adds it to that of a job that is locked.
    pub(super) async fn add_to(self, connection: &mut PgConnection, job: Uuid) -> Result<()> {
        let mut sum = Self::load(connection, job).await?;
        sum.problems.merge(self.problems);
        for (vocabulary, codes) in &self.new_terms {
            for code in codes {
                sum.add_term(vocabulary, code);
            }
        }
        sum.store(connection, job).await
    }

    async fn load(connection: &mut PgConnection, job: Uuid) -> Result<Self> {
        let json = sqlx::query_scalar!("SELECT forecast FROM jobs WHERE id = $1", job)
            .fetch_one(connection)
            .await?;
        Ok(serde_json::from_str(&json)?)
    }

    pub(super) async fn store(&self, connection: &mut PgConnection, job: Uuid) -> Result<()> {
        let json = serde_json::to_string(self)?;
        sqlx::query!("UPDATE jobs SET forecast = $2 WHERE id = $1", job, json)
            .execute(connection)
            .await?;
        Ok(())
    }
}

impl Store {
    /// It quotes records, so it is empty for an account that has lost sight of some.
    pub async fn forecast(&self, actor: &Actor, job: &Job) -> Result<Forecast> {
        if !job.is_within_limits_of(actor) {
            return Ok(Forecast::default());
        }
        let mut connection = self.pool.acquire().await?;
        Forecast::load(&mut connection, job.id).await
    }
}
