//! The settings, vocabularies and profiles that records are checked against, held in memory.
//!
//! Every use compares one number with the database's, so no server ever works from an old copy.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Arc, PoisonError};

use catchword_rules::vocabulary::{About, lookup_key};
use catchword_rules::{Field, Fields, Profile, Term, Vocabularies, Vocabulary};
use sqlx::types::Json;
use sqlx::{PgConnection, Postgres, Transaction};

use crate::{Error, Result, Settings, Store};

/// A larger vocabulary stays in the database, and only the terms in hand are fetched.
const MOST_CACHED_TERMS: i32 = 5_000;

#[derive(Debug, Default)]
pub struct Catalog {
    pub version: i64,
    pub settings: Settings,
    /// A large vocabulary is here without its terms. See [`Store::vocabularies_for`].
    pub vocabularies: Vocabularies,
    /// Each vocabulary's version and number of terms.
    sizes: HashMap<String, (i64, i32)>,
    /// Every version of every profile, by id.
    versions: BTreeMap<i32, Arc<Profile>>,
    /// The id of each profile's latest version, the default's first.
    latest: indexmap::IndexMap<String, i32>,
    /// Each proposed term that is waiting for a decision, as vocabulary and text.
    pub proposals: Arc<BTreeSet<(String, String)>>,
    /// The profile that new records in a collection take.
    pub collection_profiles: BTreeMap<String, String>,
}

impl Catalog {
    pub fn profiles(&self) -> impl Iterator<Item = &Arc<Profile>> {
        self.latest.values().filter_map(|id| self.versions.get(id))
    }

    pub fn profile(&self, name: &str) -> Result<&Arc<Profile>> {
        Ok(self.profile_with_id(name)?.1)
    }

    /// The first profile that has a field of this name, or else the default one.
    pub fn profile_having(&self, field: &str) -> &Arc<Profile> {
        self.profiles().find(|profile| profile.field(field).is_some()).unwrap_or(Profile::untl())
    }

    /// The field of this name in the first profile that has one.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.profiles().find_map(|profile| profile.field(name))
    }

    pub(crate) fn profile_with_id(&self, name: &str) -> Result<(i32, &Arc<Profile>)> {
        let found = self.latest.get(name).and_then(|id| Some((*id, self.versions.get(id)?)));
        found.ok_or_else(|| {
            let known: Vec<&str> = self.latest.keys().map(String::as_str).collect();
            Error::Invalid(format!(
                "There is no profile named “{name}”. Use one of: {}.",
                known.join(", ")
            ))
        })
    }

    pub(crate) fn profile_version(&self, id: i32) -> Result<&Arc<Profile>> {
        self.versions.get(&id).ok_or(Error::NotFound("profile"))
    }

    pub fn term_count(&self, vocabulary: &str) -> i32 {
        self.sizes.get(vocabulary).map_or(0, |(_, count)| *count)
    }

    pub(crate) fn is_large(&self, vocabulary: &str) -> bool {
        self.term_count(vocabulary) > MOST_CACHED_TERMS
    }

    /// The vocabularies, with those terms of the large ones that the records mention.
    pub(crate) async fn vocabularies_for<'a>(
        &self,
        connection: &mut PgConnection,
        records: impl Iterator<Item = (&'a Profile, &'a Fields)>,
    ) -> Result<Vocabularies> {
        let mut vocabularies = self.vocabularies.clone();
        let mut wanted: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        if self.sizes.values().any(|(_, count)| *count > MOST_CACHED_TERMS) {
            let uses = records.flat_map(|(profile, fields)| profile.term_uses(fields));
            for (vocabulary, text) in uses.filter(|(vocabulary, _)| self.is_large(vocabulary)) {
                wanted.entry(vocabulary).or_default().insert(lookup_key(text));
            }
        }
        for (name, keys) in wanted {
            let keys: Vec<String> = keys.into_iter().collect();
            let terms = sqlx::query_scalar!(
                r#"WITH named AS MATERIALIZED (
                       SELECT vocabulary, code, term FROM terms WHERE names && $2
                   )
                   SELECT term AS "term!: Json<Term>" FROM terms
                   WHERE vocabulary = $1 AND code IN (
                       SELECT unnest(ARRAY[code, term ->> 'replaced_by']) FROM named
                       WHERE vocabulary = $1
                   )"#,
                name,
                &keys
            );
            let terms =
                terms.fetch_all(&mut *connection).await?.into_iter().map(|term| term.0).collect();
            let about =
                self.vocabularies.get(name).map(|whole| whole.about.clone()).unwrap_or_default();
            vocabularies.insert(Vocabulary::new(about, terms));
        }
        Ok(vocabularies)
    }

    /// Loads what has changed since `self`.
    async fn reloaded(&self, connection: &mut PgConnection) -> Result<Self> {
        let site = sqlx::query!(
            "SELECT name, base_url, contact_email, naan, default_system, catalog_version FROM site"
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
        let mut next = Self { version: site.catalog_version, settings, ..Self::default() };

        for row in sqlx::query!("SELECT * FROM vocabularies").fetch_all(&mut *connection).await? {
            let size = (row.version, row.term_count);
            next.sizes.insert(row.name.clone(), size);
            if let Some(cached) = self
                .vocabularies
                .get(&row.name)
                .filter(|_| self.sizes.get(&row.name) == Some(&size))
            {
                next.vocabularies.insert(Arc::clone(cached));
                continue;
            }
            let terms = sqlx::query_scalar!(
                r#"SELECT term AS "term: Json<Term>" FROM terms
                   WHERE vocabulary = $1 AND $2 ORDER BY position, code"#,
                row.name,
                row.term_count <= MOST_CACHED_TERMS
            );
            let terms =
                terms.fetch_all(&mut *connection).await?.into_iter().map(|term| term.0).collect();
            let about = About {
                name: row.name,
                label: row.label,
                description: row.description,
                closed: row.closed,
                per_site: row.per_site,
            };
            next.vocabularies.insert(Vocabulary::new(about, terms));
        }

        for row in sqlx::query!("SELECT id, name, source FROM profiles ORDER BY id")
            .fetch_all(&mut *connection)
            .await?
        {
            let shipped = || Profile::shipped().iter().find(|profile| profile.source == row.source);
            let profile = match self.versions.get(&row.id).or_else(shipped) {
                Some(parsed) => Arc::clone(parsed),
                None => Arc::new(Profile::parse(&row.source, &next.vocabularies).map_err(
                    |mistakes| {
                        Error::Setup(format!(
                            "The stored profile “{}” can no longer be read: {}",
                            row.name, mistakes[0]
                        ))
                    },
                )?),
            };
            next.versions.insert(row.id, profile);
            next.latest.insert(row.name, row.id);
        }
        let proposals = sqlx::query!("SELECT vocabulary, text FROM proposals")
            .fetch_all(&mut *connection)
            .await?;
        next.proposals =
            Arc::new(proposals.into_iter().map(|row| (row.vocabulary, row.text)).collect());
        let assigned = sqlx::query!("SELECT collection, profile FROM collection_profiles")
            .fetch_all(connection)
            .await?;
        next.collection_profiles =
            assigned.into_iter().map(|row| (row.collection, row.profile)).collect();
        Ok(next)
    }
}

impl Store {
    pub async fn catalog(&self) -> Result<Arc<Catalog>> {
        let version =
            sqlx::query_scalar!("SELECT catalog_version FROM site").fetch_one(&self.pool).await?;
        self.catalog_at(version).await
    }

    /// The catalog, given its version as read along with something else.
    pub(crate) async fn catalog_at(&self, version: i64) -> Result<Arc<Catalog>> {
        let cached = self.cached_catalog();
        if cached.version >= version {
            return Ok(cached);
        }
        let mut transaction = self.pool.begin().await?;
        let catalog = self.hold_catalog(&mut transaction).await?;
        transaction.commit().await?;
        Ok(catalog)
    }

    /// The catalog as it was last seen, for when the database cannot be asked.
    pub fn cached_catalog(&self) -> Arc<Catalog> {
        Arc::clone(&self.shared.catalog.read().unwrap_or_else(PoisonError::into_inner))
    }

    /// The catalog, which then cannot change until the transaction ends.
    pub(crate) async fn hold_catalog(
        &self,
        transaction: &mut PgConnection,
    ) -> Result<Arc<Catalog>> {
        let version = sqlx::query_scalar!(r#"SELECT hold_catalog() AS "version!""#)
            .fetch_one(&mut *transaction)
            .await?;
        let cached = self.cached_catalog();
        if cached.version == version {
            return Ok(cached);
        }
        let catalog = Arc::new(cached.reloaded(transaction).await?);
        *self.shared.catalog.write().unwrap_or_else(PoisonError::into_inner) = Arc::clone(&catalog);
        Ok(catalog)
    }

    /// Begins a change to the catalog. Changes take turns, but records can still be saved.
    pub(crate) async fn change_catalog(&self) -> Result<Transaction<'static, Postgres>> {
        let mut change = self.pool.begin().await?;
        sqlx::query!("UPDATE site SET catalog_version = catalog_version + 1")
            .execute(&mut *change)
            .await?;
        Ok(change)
    }

    /// Waits for the records being saved against the old catalog, and commits the new one.
    pub(crate) async fn commit_catalog(&self, mut change: Transaction<'_, Postgres>) -> Result<()> {
        sqlx::query!("SELECT FROM pg_advisory_xact_lock(hashtext('catchword catalog'))")
            .execute(&mut *change)
            .await?;
        change.commit().await?;
        self.shared.work.notify_waiters();
        Ok(())
    }

    /// The vocabularies, with every term that a record mentions.
    pub async fn vocabularies_for(
        &self,
        catalog: &Catalog,
        profile: &Profile,
        fields: &Fields,
    ) -> Result<Vocabularies> {
        if !profile.term_uses(fields).any(|(vocabulary, _)| catalog.is_large(vocabulary)) {
            return Ok(catalog.vocabularies.clone());
        }
        catalog
            .vocabularies_for(&mut *self.pool.acquire().await?, std::iter::once((profile, fields)))
            .await
    }
}
