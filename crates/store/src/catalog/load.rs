//! Reading the catalog from the database, but for what an older copy still has right.

use std::sync::Arc;

use catchword_rules::vocabulary::About;
use catchword_rules::{Profile, Term, Vocabularies, Vocabulary};
use sqlx::PgConnection;
use sqlx::types::Json;

use super::{Catalog, MOST_CACHED_TERMS, Settings, VocabularyState};
use crate::{Error, Result};

impl Catalog {
    pub(super) async fn reloaded(&self, connection: &mut PgConnection) -> Result<Self> {
        let site = sqlx::query!(
            "SELECT name, base_url, contact_email, naan, default_system, catalog_version,
                 profiles_in_use
             FROM site"
        )
        .fetch_one(&mut *connection)
        .await?;
        let settings = Settings {
            name: site.name,
            base_url: site.base_url,
            contact_email: site.contact_email,
            naan: site.naan,
            default_system: site.default_system,
        };
        let mut next = Self {
            version: site.catalog_version,
            settings,
            profiles_in_use: site.profiles_in_use,
            ..Self::default()
        };
        next.load_vocabularies(connection, self).await?;
        next.load_profiles(connection, self).await?;

        let proposals = sqlx::query!("SELECT vocabulary, text FROM proposals")
            .fetch_all(&mut *connection)
            .await?;
        next.proposals = Arc::new(
            proposals
                .into_iter()
                .map(|row| (row.vocabulary, row.text))
                .collect(),
        );
        let quiet = sqlx::query!(
            r#"SELECT collection, array_agg(rule) AS "rules!" FROM quiet_warnings GROUP BY 1"#
        )
        .fetch_all(&mut *connection)
        .await?;
        next.quiet_rules = Arc::new(
            quiet
                .into_iter()
                .map(|row| (row.collection, row.rules))
                .collect(),
        );
        let assigned = sqlx::query!("SELECT collection, profile FROM collection_profiles")
            .fetch_all(connection)
            .await?;
        next.collection_profiles = assigned
            .into_iter()
            .map(|row| (row.collection, row.profile))
            .collect();
        Ok(next)
    }

    async fn load_vocabularies(&mut self, connection: &mut PgConnection, old: &Self) -> Result<()> {
        let rows = sqlx::query!("SELECT * FROM vocabularies")
            .fetch_all(&mut *connection)
            .await?;
        for row in rows {
            let state = VocabularyState {
                version: row.version,
                term_count: row.term_count,
            };
            self.vocabulary_states.insert(row.name.clone(), state);
            if old.vocabulary_states.get(&row.name) == Some(&state)
                && let Some(unchanged) = old.vocabularies.get(&row.name)
            {
                self.vocabularies.insert(Arc::clone(unchanged));
                continue;
            }
            let mut terms = Vec::new();
            if row.term_count <= MOST_CACHED_TERMS {
                terms = all_terms(connection, &row.name).await?;
            }
            let about = About {
                name: row.name,
                label: row.label,
                description: row.description,
                closed: row.closed,
                per_site: row.per_site,
            };
            self.vocabularies.insert(Vocabulary::new(about, terms));
        }
        Ok(())
    }

    async fn load_profiles(&mut self, connection: &mut PgConnection, old: &Self) -> Result<()> {
        let rows = sqlx::query!("SELECT id, name, source FROM profiles ORDER BY id")
            .fetch_all(connection)
            .await?;
        for row in rows {
            let profile = match old.profile_versions.get(&row.id) {
                Some(parsed) => Arc::clone(parsed),
                None => parse_profile(&row.name, &row.source, &self.vocabularies)?,
            };
            self.profile_versions.insert(row.id, profile);
            self.latest_profiles.insert(row.name, row.id);
        }
        let in_use = &self.profiles_in_use;
        self.latest_profiles.sort_by_cached_key(|name, _| {
            in_use
                .iter()
                .position(|own| own == name)
                .unwrap_or(usize::MAX)
        });
        Ok(())
    }
}

async fn all_terms(connection: &mut PgConnection, vocabulary: &str) -> Result<Vec<Term>> {
    let terms = sqlx::query_scalar!(
        r#"SELECT term AS "term: Json<Term>" FROM terms
           WHERE vocabulary = $1 ORDER BY position, code"#,
        vocabulary
    )
    .fetch_all(connection)
    .await?;
    Ok(terms.into_iter().map(|Json(term)| term).collect())
}

fn parse_profile(name: &str, source: &str, vocabularies: &Vocabularies) -> Result<Arc<Profile>> {
    if let Some(shipped) = Profile::shipped()
        .iter()
        .find(|profile| profile.source == source)
    {
        return Ok(Arc::clone(shipped));
    }
    match Profile::parse(source, vocabularies) {
        Ok(profile) => Ok(Arc::new(profile)),
        Err(mistakes) => Err(Error::Setup(format!(
            "The stored profile “{name}” can no longer be read: {}",
            mistakes[0]
        ))),
    }
}
