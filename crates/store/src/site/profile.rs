//! A site's own profiles.

use std::collections::{BTreeMap, BTreeSet};

use catchword_rules::{Checker, Fields, Profile};
use uuid::Uuid;

use crate::search::{Paging, Query};
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, facet, job};

// Release 1's name.
pub use ProfileEffect as Effect;

/// How many records a profile's effect is tried on.
const SAMPLE: usize = 1_000;

/// What a new version of a profile would make of the records that have it.
#[derive(Clone, Debug, Default)]
pub struct ProfileEffect {
    pub records: i64,
    pub tried: usize,
    /// For each rule whose count would change, the tried records that it flags now and then.
    pub by_rule: BTreeMap<&'static str, (usize, usize)>,
}

fn broken_rules(checker: &Checker, fields: &Fields) -> BTreeSet<&'static str> {
    checker
        .check(fields)
        .iter()
        .map(|finding| finding.rule)
        .collect()
}

impl Store {
    /// Tries a new version on the latest records that have the profile. It stores nothing.
    pub async fn profile_effect(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        profile: &Profile,
    ) -> Result<ProfileEffect> {
        actor.require(Action::Administer)?;
        let Ok(current) = catalog.profile(&profile.name) else {
            return Ok(ProfileEffect::default());
        };
        let query = Query::default().and(facet::PROFILE, &profile.name);
        let results = self
            .search(actor, catalog, &query, Paging::first(SAMPLE))
            .await?;
        let ids: Vec<Uuid> = results.hits.iter().map(|hit| hit.id).collect();
        let records = self.records(actor, &ids).await?;

        let mut contents = Vec::new();
        for record in &records {
            contents.push((current.as_ref(), &record.fields));
            contents.push((profile, &record.fields));
        }
        let mut connection = self.pool.acquire().await?;
        let vocabularies = catalog.vocabularies_for(&mut connection, &contents).await?;
        drop(connection);

        let now = Checker::new(current, &vocabularies);
        let then = Checker::new(profile, &vocabularies);
        let mut effect = ProfileEffect {
            records: results.total,
            tried: records.len(),
            ..Default::default()
        };
        for record in &records {
            for rule in broken_rules(&now, &record.fields) {
                effect.by_rule.entry(rule).or_default().0 += 1;
            }
            for rule in broken_rules(&then, &record.fields) {
                effect.by_rule.entry(rule).or_default().1 += 1;
            }
        }
        effect.by_rule.retain(|_, (now, then)| now != then);
        Ok(effect)
    }

    /// Adds a profile, or a new version of one of the site's own. Its records are rechecked.
    pub async fn save_profile(&self, actor: &Actor, profile: &Profile) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        let is_shipped = sqlx::query_scalar!(
            "SELECT shipped FROM profiles WHERE name = $1 ORDER BY id DESC LIMIT 1",
            profile.name
        )
        .fetch_optional(&mut *change)
        .await?;
        if is_shipped == Some(true) {
            return Err(Error::Invalid(format!(
                "“{}” is a shipped profile, which releases keep up to date. Give your copy \
                 another name.",
                profile.name
            )));
        }
        sqlx::query!(
            "INSERT INTO profiles (name, source, shipped) VALUES ($1, $2, false)",
            profile.name,
            profile.source
        )
        .execute(&mut *change)
        .await?;
        // Whoever adds a profile means to use it.
        if is_shipped.is_none() {
            sqlx::query!(
                "UPDATE site SET profiles_in_use = profiles_in_use || $1::text
                 WHERE profiles_in_use <> '{}'",
                profile.name
            )
            .execute(&mut *change)
            .await?;
        }
        job::recheck_and_restamp(
            &mut change,
            Query::default().and(facet::PROFILE, &profile.name),
        )
        .await?;
        let event = format!("Saved the profile {}.", profile.name);
        audit::log(&mut change, Some(actor), "profile", &event).await?;
        self.commit_catalog(change).await
    }

    /// Chooses the profiles that menus offer. The default is always among them.
    pub async fn use_profiles(
        &self,
        actor: &Actor,
        default: &str,
        others: &[String],
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let catalog = self.catalog().await?;
        let mut names = vec![catalog.profile(default)?.name.clone()];
        for name in others {
            catalog.profile(name)?;
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        let mut change = self.change_catalog().await?;
        sqlx::query!("UPDATE site SET profiles_in_use = $1", &names)
            .execute(&mut *change)
            .await?;
        let event = format!(
            "Chose the profiles in use, the default first: {}.",
            names.join(", ")
        );
        audit::log(&mut change, Some(actor), "profile", &event).await?;
        self.commit_catalog(change).await
    }

    /// Makes these, and only these, the collections whose new records take a profile.
    pub async fn assign_profile(
        &self,
        actor: &Actor,
        profile: &Profile,
        collections: &[String],
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        sqlx::query!(
            "DELETE FROM collection_profiles WHERE profile = $1 OR collection = ANY ($2)",
            profile.name,
            collections
        )
        .execute(&mut *change)
        .await?;
        sqlx::query!(
            "INSERT INTO collection_profiles SELECT DISTINCT unnest($2::text[]), $1",
            profile.name,
            collections
        )
        .execute(&mut *change)
        .await?;
        let event = format!(
            "Set the collections of {} to: {}.",
            profile.name,
            collections.join(", ")
        );
        audit::log(&mut change, Some(actor), "profile", &event).await?;
        self.commit_catalog(change).await
    }
}
