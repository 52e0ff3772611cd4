//! The settings, vocabularies and profiles that records are checked against, held in memory.
//!
//! Every use compares one number with the database's, so no server ever works from an old copy.

mod cache;
mod load;
mod lookup;
pub(crate) mod terms;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use catchword_formats::ReadOptions;
use catchword_rules::vocabulary::{About, lookup_key};
use catchword_rules::{Field, Fields, Profile, Vocabularies, Vocabulary};
use serde::Deserialize;
use sqlx::PgConnection;

pub(crate) use cache::wait_for_writers;

use crate::{Error, Result, Store};

/// A larger vocabulary stays in the database, and only the terms in hand are fetched.
const MOST_CACHED_TERMS: i32 = 5_000;

/// By collection, the rules whose warnings are turned off.
pub(crate) type QuietRules = BTreeMap<String, Vec<String>>;

/// What an administrator sets for the whole site.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
pub struct Settings {
    pub name: String,
    /// The site's public address, without a final slash. Empty until it is set.
    pub base_url: String,
    pub contact_email: String,
    /// The number that begins this site's ARKs.
    pub naan: String,
    /// The system that a new record takes.
    pub default_system: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct VocabularyState {
    /// The catalog's version when the vocabulary last changed.
    version: i64,
    term_count: i32,
}

/// One version of the site's configuration. It never changes; [`Store::catalog`] gives the latest.
#[derive(Debug, Default)]
pub struct Catalog {
    pub version: i64,
    pub settings: Settings,
    /// A large vocabulary is here without its terms. See [`Store::vocabularies_for`].
    pub vocabularies: Vocabularies,
    vocabulary_states: HashMap<String, VocabularyState>,
    /// Every version of every profile, by id.
    profile_versions: BTreeMap<i32, Arc<Profile>>,
    /// The id of each profile's latest version, the default's first.
    latest_profiles: indexmap::IndexMap<String, i32>,
    /// The names of those that menus offer. Empty until an administrator has chosen.
    profiles_in_use: Vec<String>,
    /// Each proposed term that is waiting for a decision, as vocabulary and text.
    pub proposals: Arc<BTreeSet<(String, String)>>,
    /// The profile that new records in a collection take.
    pub collection_profiles: BTreeMap<String, String>,
    pub(crate) quiet_rules: Arc<QuietRules>,
}

impl Catalog {
    /// The latest version of each, the default first.
    pub fn profiles(&self) -> impl Iterator<Item = &Arc<Profile>> {
        self.latest_profiles
            .values()
            .filter_map(|id| self.profile_versions.get(id))
    }

    /// Those that menus offer, the default first. Records may have any other too.
    pub fn profiles_in_use(&self) -> impl Iterator<Item = &Arc<Profile>> {
        self.profiles()
            .filter(|profile| self.uses_profile(&profile.name))
    }

    /// Every profile is in use, until an administrator chooses some.
    pub fn uses_profile(&self, name: &str) -> bool {
        self.profiles_in_use.is_empty() || self.profiles_in_use.iter().any(|own| own == name)
    }

    /// What the pages take when no profile is named.
    pub fn default_profile(&self) -> &Arc<Profile> {
        self.profiles().next().unwrap_or(Profile::untl())
    }

    /// Its latest version, or a refusal that lists the profiles there are.
    pub fn profile(&self, name: &str) -> Result<&Arc<Profile>> {
        let (_, profile) = self.profile_with_id(name)?;
        Ok(profile)
    }

    /// The first profile that has a field of this name, or else the default one.
    pub fn profile_having(&self, field: &str) -> &Arc<Profile> {
        self.profiles()
            .find(|profile| profile.field(field).is_some())
            .unwrap_or(self.default_profile())
    }

    /// The field of this name in the first profile that has one.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.profiles().find_map(|profile| profile.field(name))
    }

    pub(crate) fn profile_with_id(&self, name: &str) -> Result<(i32, &Arc<Profile>)> {
        let Some(&id) = self.latest_profiles.get(name) else {
            let known: Vec<&str> = self.latest_profiles.keys().map(String::as_str).collect();
            return Err(Error::Invalid(format!(
                "There is no profile named “{name}”. Use one of: {}.",
                known.join(", ")
            )));
        };
        Ok((id, self.profile_version(id)?))
    }

    pub(crate) fn profile_version(&self, id: i32) -> Result<&Arc<Profile>> {
        self.profile_versions
            .get(&id)
            .ok_or(Error::NotFound("profile"))
    }

    /// Retired terms count too. It is 0 for a vocabulary that does not exist.
    pub fn term_count(&self, vocabulary: &str) -> i32 {
        self.vocabulary_states
            .get(vocabulary)
            .map_or(0, |state| state.term_count)
    }

    pub(crate) fn is_large(&self, vocabulary: &str) -> bool {
        self.term_count(vocabulary) > MOST_CACHED_TERMS
    }

    /// A vocabulary's label and settings, without its terms.
    pub fn about(&self, vocabulary: &str) -> Result<&About> {
        self.vocabularies
            .get(vocabulary)
            .map(|terms| &terms.about)
            .ok_or(Error::NotFound("vocabulary"))
    }

    /// Whether any profile draws on a vocabulary, so that changing it can change findings.
    pub(crate) fn governs_records(&self, vocabulary: &str) -> bool {
        let mut fields = self.profiles().flat_map(|profile| &profile.fields);
        fields.any(|field| {
            field.qualifiers.as_deref() == Some(vocabulary)
                || field.specs().any(|spec| spec.source() == Some(vocabulary))
        })
    }

    /// For reading files into a profile, with this site's other profiles and its terms at hand.
    pub fn read_options(&self, profile: &Arc<Profile>) -> ReadOptions {
        ReadOptions {
            profiles: self.profiles().cloned().collect(),
            vocabularies: self.vocabularies.clone(),
            ..ReadOptions::new(profile)
        }
    }

    /// The vocabularies, with those terms of the large ones that the records mention.
    pub(crate) async fn vocabularies_for(
        &self,
        connection: &mut PgConnection,
        records: &[(&Profile, &Fields)],
    ) -> Result<Vocabularies> {
        let mut vocabularies = self.vocabularies.clone();
        for (name, keys) in self.uncached_terms_in(records) {
            let terms = terms::named(connection, name, &Vec::from_iter(keys)).await?;
            vocabularies.insert(Vocabulary::new(self.about(name)?.clone(), terms));
        }
        Ok(vocabularies)
    }

    /// For each large vocabulary, the keys by which to look up what the records say.
    fn uncached_terms_in<'a>(
        &self,
        records: &[(&'a Profile, &'a Fields)],
    ) -> BTreeMap<&'a str, BTreeSet<String>> {
        let mut wanted: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        let mut states = self.vocabulary_states.values();
        if states.all(|state| state.term_count <= MOST_CACHED_TERMS) {
            return wanted;
        }
        for (profile, fields) in records {
            for (vocabulary, text) in profile.term_uses(fields) {
                if self.is_large(vocabulary) {
                    wanted
                        .entry(vocabulary)
                        .or_default()
                        .insert(lookup_key(text));
                }
            }
        }
        wanted
    }
}

impl Store {
    /// The vocabularies, with every term that a record mentions.
    pub async fn vocabularies_for(
        &self,
        catalog: &Catalog,
        profile: &Profile,
        fields: &Fields,
    ) -> Result<Vocabularies> {
        if !profile
            .term_uses(fields)
            .any(|(vocabulary, _)| catalog.is_large(vocabulary))
        {
            return Ok(catalog.vocabularies.clone());
        }
        let mut connection = self.pool.acquire().await?;
        catalog
            .vocabularies_for(&mut connection, &[(profile, fields)])
            .await
    }
}
