//! Gathering what the rules need to know about the rest of the site.

use std::collections::BTreeSet;
use std::sync::Arc;

use catchword_rules::rule::{AcceptedWarning, RESTRICTED, SiteFacts, closing_address};
use catchword_rules::{Checker, Entry, Fields, Finding, Meaning, Profile, Vocabularies, ark};
use chrono::{DateTime, NaiveDate, Utc};
use foldhash::HashMap;
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::usage;
use crate::catalog::QuietRules;
use crate::model::derived::{access_facets, related_arks};
use crate::{Actor, Catalog, Record, Result, Store, account};

/// A warning that a supervisor accepted.
#[derive(Clone, Debug)]
pub struct Acceptance {
    pub id: i64,
    pub warning: AcceptedWarning,
    pub reason: String,
    pub by: String,
    pub at: DateTime<Utc>,
}

/// A record that a relation names.
#[derive(Debug)]
struct RelatedRecord {
    /// What it refers to in turn.
    targets: Vec<String>,
    facets: Vec<String>,
    is_public: bool,
}

impl RelatedRecord {
    fn is_seen_by(&self, actor: &Actor) -> bool {
        self.is_public || actor.sees(&self.facets)
    }
}

/// What the rules need besides some records: the terms that they use, the records that they name,
/// and the warnings that were accepted.
#[derive(Debug)]
pub(crate) struct CheckContext {
    pub vocabularies: Vocabularies,
    naan: String,
    proposals: Arc<BTreeSet<(String, String)>>,
    /// Whom the findings are for.
    viewer: Actor,
    related: HashMap<String, RelatedRecord>,
    /// The ARKs of the records that were imported from addresses that relations name.
    imported_from: HashMap<String, String>,
    limited: Option<Vec<Actor>>,
    accepted: HashMap<Uuid, Vec<AcceptedWarning>>,
    quiet_rules: Arc<QuietRules>,
}

/// What the rules may know about one record.
#[derive(Debug)]
pub(crate) struct RecordFacts {
    site: SiteFacts,
    /// Its own, and those that its collections have turned off.
    accepted: Vec<AcceptedWarning>,
}

impl CheckContext {
    pub(crate) async fn of(
        connection: &mut PgConnection,
        catalog: &Catalog,
        viewer: &Actor,
        ids: &[Uuid],
        contents: &[(&Profile, &Fields)],
    ) -> Result<Self> {
        let mut accepted = HashMap::<_, Vec<_>>::default();
        for (id, acceptance) in acceptances(connection, ids).await? {
            accepted.entry(id).or_default().push(acceptance.warning);
        }
        let mut checks = Self {
            vocabularies: Vocabularies::default(),
            naan: catalog.settings.naan.clone(),
            proposals: Arc::clone(&catalog.proposals),
            viewer: viewer.clone(),
            related: HashMap::default(),
            imported_from: HashMap::default(),
            limited: None,
            accepted,
            quiet_rules: Arc::clone(&catalog.quiet_rules),
        };
        checks.look_again(connection, catalog, contents).await?;
        Ok(checks)
    }

    /// Fetches the terms and related records for other contents of the same records.
    pub(crate) async fn look_again(
        &mut self,
        connection: &mut PgConnection,
        catalog: &Catalog,
        contents: &[(&Profile, &Fields)],
    ) -> Result<()> {
        self.vocabularies = catalog.vocabularies_for(connection, contents).await?;
        self.find_imported(connection, contents).await?;
        let arks = contents
            .iter()
            .flat_map(|(profile, fields)| related_arks(profile, fields));
        let arks: Vec<String> = arks.filter(|ark| !self.related.contains_key(ark)).collect();
        if arks.is_empty() {
            return Ok(());
        }
        let rows = sqlx::query!(
            r#"SELECT ark, facets, status = 'published' AS "is_public!",
                      ARRAY(SELECT target FROM record_links WHERE record_id = id) AS "targets!"
               FROM records WHERE ark = ANY ($1) AND NOT removed"#,
            &arks
        )
        .fetch_all(&mut *connection)
        .await?;
        for row in rows {
            let related = RelatedRecord {
                targets: row.targets,
                facets: row.facets,
                is_public: row.is_public,
            };
            self.related.insert(row.ark, related);
        }
        if self.related.values().any(|related| !related.is_public) {
            self.load_limited_accounts(connection).await?;
        }
        Ok(())
    }

    async fn find_imported(
        &mut self,
        connection: &mut PgConnection,
        contents: &[(&Profile, &Fields)],
    ) -> Result<()> {
        let addresses: Vec<&str> = contents
            .iter()
            .flat_map(|(profile, fields)| related_addresses(profile, fields))
            .collect();
        if addresses.is_empty() {
            return Ok(());
        }
        let rows = sqlx::query!(
            r#"SELECT source_id AS "address!", ark, facets, status = 'published' AS "is_public!"
               FROM records WHERE source_id = ANY ($1) AND NOT removed"#,
            &addresses as _
        )
        .fetch_all(connection)
        .await?;
        for row in rows {
            if row.is_public || self.viewer.sees(&row.facets) {
                self.imported_from.insert(row.address, row.ark);
            }
        }
        Ok(())
    }

    /// Reads them once, however often it is asked.
    pub(crate) async fn load_limited_accounts(
        &mut self,
        connection: &mut PgConnection,
    ) -> Result<()> {
        if self.limited.is_none() {
            self.limited = Some(account::limited(connection).await?);
        }
        Ok(())
    }

    /// None until they have been loaded.
    pub(crate) fn limited_accounts(&self) -> &[Actor] {
        self.limited.as_deref().unwrap_or_default()
    }

    /// Lets fixes follow what the site's records hold. It lasts until [`Self::look_again`].
    pub(crate) async fn learn_usage(
        &mut self,
        connection: &mut PgConnection,
        contents: &[(&Profile, &Fields)],
    ) -> Result<()> {
        let usage =
            usage::for_fixes(connection, &self.viewer, &self.vocabularies, contents).await?;
        self.vocabularies.set_usage(usage);
        Ok(())
    }

    /// What the rules may know when they check these fields, of the record `id`, for the viewer.
    pub(crate) fn facts(
        &self,
        profile: &Profile,
        fields: &Fields,
        id: Uuid,
        creator: i64,
    ) -> RecordFacts {
        let mut accepted = self.accepted.get(&id).cloned().unwrap_or_default();
        if !self.quiet_rules.is_empty() {
            for collection in profile.meaning(Meaning::Collection, fields) {
                let rules = self.quiet_rules.get(collection.text).into_iter().flatten();
                accepted.extend(rules.map(|rule| AcceptedWarning::whole_rule(rule)));
            }
        }
        RecordFacts {
            site: self.site_facts(profile, fields, creator),
            accepted,
        }
    }

    /// A record that the viewer cannot see is left out, as if it did not exist. Lists show everyone
    /// the same count of warnings, so a relation that gets one for anybody gets one for all.
    fn site_facts(&self, profile: &Profile, fields: &Fields, creator: i64) -> SiteFacts {
        let mut visible = HashMap::default();
        for ark in related_arks(profile, fields) {
            let Some(related) = self.related.get(&ark) else {
                continue;
            };
            if !related.is_seen_by(&self.viewer) {
                continue;
            }
            let mut targets = related.targets.clone();
            if self.is_hidden_from_any(related, &access_facets(profile, fields, creator)) {
                // Another library's ARK gets no warning for being unknown.
                if ark::naan(&ark) != Some(&self.naan) {
                    continue;
                }
                targets.push(RESTRICTED.to_owned());
            }
            visible.insert(ark, targets);
        }
        for address in related_addresses(profile, fields) {
            if let Some(ark) = self.imported_from.get(address) {
                visible.insert(address.to_owned(), vec![ark.clone()]);
            }
        }
        let proposals = Arc::clone(&self.proposals);
        SiteFacts {
            naan: self.naan.clone(),
            related: visible,
            proposals,
        }
    }

    /// Whether an account that sees a record with these facets cannot see the related one.
    fn is_hidden_from_any(&self, related: &RelatedRecord, facets: &[String]) -> bool {
        let mut limited = self.limited_accounts().iter();
        limited.any(|account| !related.is_seen_by(account) && account.sees(facets))
    }

    pub(crate) fn checker<'a>(
        &'a self,
        profile: &'a Profile,
        facts: &'a RecordFacts,
        today: NaiveDate,
    ) -> Checker<'a> {
        Checker {
            profile,
            vocabularies: &self.vocabularies,
            site: Some(&facts.site),
            today: Some(today),
            accepted: &facts.accepted,
        }
    }

    /// A stored record's findings. They are as of its last change, so they never drift by
    /// themselves.
    pub(crate) fn findings(&self, profile: &Profile, record: &Record) -> Vec<Finding> {
        let facts = self.facts(profile, &record.fields, record.id, record.created_by);
        self.checker(profile, &facts, record.changed_at.date_naive())
            .check(&record.fields)
    }
}

fn related_addresses<'a>(
    profile: &'a Profile,
    fields: &'a Fields,
) -> impl Iterator<Item = &'a str> {
    profile
        .meaning(Meaning::Relation, fields)
        .filter_map(|relation| closing_address(relation.text))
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
    let mut acceptances = Vec::new();
    for row in rows.fetch_all(connection).await? {
        let entry = row.entry.map(|Json(entry)| entry);
        let warning = AcceptedWarning {
            rule: row.rule,
            field: row.field,
            entry,
        };
        let acceptance = Acceptance {
            id: row.id,
            warning,
            reason: row.reason,
            by: row.name,
            at: row.at,
        };
        acceptances.push((row.record_id, acceptance));
    }
    Ok(acceptances)
}

impl Store {
    /// The accepted warnings whose values the record still has.
    pub async fn acceptances(&self, record: &Record) -> Result<Vec<Acceptance>> {
        let mut connection = self.pool.acquire().await?;
        let mut standing = Vec::new();
        for (_, acceptance) in acceptances(&mut connection, &[record.id]).await? {
            let AcceptedWarning { field, entry, .. } = &acceptance.warning;
            if entry
                .as_ref()
                .is_none_or(|entry| record.fields.get(field).contains(entry))
            {
                standing.push(acceptance);
            }
        }
        Ok(standing)
    }
}
