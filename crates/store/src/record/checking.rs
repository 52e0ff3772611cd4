//! Gathering what the rules need to know about the rest of the site.

use std::sync::Arc;

use catchword_rules::rule::{Accepted, SiteFacts};
use catchword_rules::{Checker, Entry, Fields, Finding, Meaning, Profile, Vocabularies, ark};
use chrono::{DateTime, NaiveDate, Utc};
use foldhash::HashMap;
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::Record;
use crate::{Catalog, Result, Store};

/// A warning that a supervisor accepted.
#[derive(Clone, Debug)]
pub struct Acceptance {
    pub id: i64,
    pub warning: Accepted,
    pub reason: String,
    pub by: String,
    pub at: DateTime<Utc>,
}

/// What lies around some records: the terms they use, the records they name, what was accepted.
#[derive(Debug)]
pub(crate) struct Surroundings {
    pub vocabularies: Vocabularies,
    site: SiteFacts,
    accepted: HashMap<Uuid, Vec<Accepted>>,
}

impl Surroundings {
    pub async fn of(
        connection: &mut PgConnection,
        catalog: &Catalog,
        ids: &[Uuid],
        contents: &[(&Profile, &Fields)],
    ) -> Result<Self> {
        let mut accepted = HashMap::<_, Vec<_>>::default();
        for (id, acceptance) in acceptances(connection, ids).await? {
            accepted.entry(id).or_default().push(acceptance.warning);
        }
        let site = SiteFacts {
            naan: catalog.settings.naan.clone(),
            related: HashMap::default(),
            proposals: Arc::clone(&catalog.proposals),
        };
        let mut surroundings = Self { vocabularies: Vocabularies::default(), site, accepted };
        surroundings.look_again(connection, catalog, contents).await?;
        Ok(surroundings)
    }

    /// Fetches the terms and related records for other contents of the same records.
    pub async fn look_again(
        &mut self,
        connection: &mut PgConnection,
        catalog: &Catalog,
        contents: &[(&Profile, &Fields)],
    ) -> Result<()> {
        self.vocabularies = catalog.vocabularies_for(connection, contents.iter().copied()).await?;
        let relations = contents
            .iter()
            .flat_map(|(profile, fields)| profile.meaning(Meaning::Relation, fields));
        let arks = relations.flat_map(|value| ark::find(value.text)).map(|(_, ark)| ark);
        let arks: Vec<String> = arks.filter(|ark| !self.site.related.contains_key(ark)).collect();
        if !arks.is_empty() {
            let related = sqlx::query!(
                r#"SELECT ark,
                          ARRAY(SELECT target FROM record_links WHERE record_id = id) AS "targets!"
                   FROM records WHERE ark = ANY ($1) AND NOT removed"#,
                &arks
            );
            self.site.related.extend(
                related.fetch_all(connection).await?.into_iter().map(|row| (row.ark, row.targets)),
            );
        }
        Ok(())
    }

    pub fn checker<'a>(&'a self, profile: &'a Profile, id: Uuid, today: NaiveDate) -> Checker<'a> {
        let accepted = self.accepted.get(&id).map_or(&[][..], Vec::as_slice);
        Checker {
            profile,
            vocabularies: &self.vocabularies,
            site: Some(&self.site),
            today: Some(today),
            accepted,
        }
    }

    /// A stored record's findings. They are as of its last change, so they never drift by
    /// themselves.
    pub fn findings(&self, profile: &Profile, record: &Record) -> Vec<Finding> {
        self.checker(profile, record.id, record.changed_at.date_naive()).check(&record.fields)
    }
}

async fn acceptances(
    connection: &mut PgConnection,
    ids: &[Uuid],
) -> Result<Vec<(Uuid, Acceptance)>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    let rows = sqlx::query!(
        r#"SELECT accepted_warnings.id, record_id, rule, field, entry AS "entry: Json<Entry>",
               reason, accounts.name, at
           FROM accepted_warnings JOIN accounts ON accounts.id = account_id
           WHERE record_id = ANY ($1) ORDER BY 1"#,
        ids
    );
    let acceptances = rows.fetch_all(connection).await?.into_iter().map(|row| {
        let warning =
            Accepted { rule: row.rule, field: row.field, entry: row.entry.map(|entry| entry.0) };
        (
            row.record_id,
            Acceptance { id: row.id, warning, reason: row.reason, by: row.name, at: row.at },
        )
    });
    Ok(acceptances.collect())
}

/// Everything needed to check one record's content, saved or not.
#[derive(Debug)]
pub struct Checking {
    pub profile: Arc<Profile>,
    id: Uuid,
    surroundings: Surroundings,
}

impl Checking {
    pub fn checker(&self) -> Checker<'_> {
        self.surroundings.checker(&self.profile, self.id, Utc::now().date_naive())
    }

    pub fn vocabularies(&self) -> &Vocabularies {
        &self.surroundings.vocabularies
    }
}

impl Store {
    /// For content that is, or is to become, the `record`'s.
    pub async fn checking(
        &self,
        catalog: &Catalog,
        profile: &Arc<Profile>,
        record: Option<&Record>,
        fields: &Fields,
    ) -> Result<Checking> {
        let id = record.map(|record| record.id);
        let mut connection = self.pool.acquire().await?;
        let surroundings =
            Surroundings::of(&mut connection, catalog, id.as_slice(), &[(profile, fields)]).await?;
        Ok(Checking { profile: Arc::clone(profile), id: id.unwrap_or_default(), surroundings })
    }

    /// Each record's findings.
    pub async fn findings(
        &self,
        catalog: &Catalog,
        records: &[Record],
    ) -> Result<Vec<Vec<Finding>>> {
        let ids: Vec<Uuid> = records.iter().map(|record| record.id).collect();
        let contents = records
            .iter()
            .map(|record| Ok((catalog.profile(&record.profile)?.as_ref(), &record.fields)));
        let contents = contents.collect::<Result<Vec<_>>>()?;
        let surroundings =
            Surroundings::of(&mut *self.pool.acquire().await?, catalog, &ids, &contents).await?;
        Ok(records
            .iter()
            .zip(contents)
            .map(|(record, (profile, _))| surroundings.findings(profile, record))
            .collect())
    }

    /// The accepted warnings whose values the record still has.
    pub async fn acceptances(&self, record: &Record) -> Result<Vec<Acceptance>> {
        let all = acceptances(&mut *self.pool.acquire().await?, &[record.id])
            .await?
            .into_iter()
            .map(|(_, acceptance)| acceptance);
        let still_holds = |Acceptance { warning, .. }: &Acceptance| {
            warning
                .entry
                .as_ref()
                .is_none_or(|entry| record.fields.get(&warning.field).contains(entry))
        };
        Ok(all.filter(still_holds).collect())
    }
}
