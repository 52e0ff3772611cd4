//! A site's own profiles.

use std::collections::BTreeMap;

use catchword_rules::{Checker, Profile};

use crate::search::{Paging, Query};
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, facet, job};

/// How many records a profile's effect is tried on.
const SAMPLE: usize = 1_000;

/// What a new version of a profile would make of the records that have it.
#[derive(Clone, Debug, Default)]
pub struct Effect {
    pub records: i64,
    pub tried: usize,
    /// For each rule whose count would change, the tried records that it flags now and then.
    pub by_rule: BTreeMap<&'static str, (usize, usize)>,
}

impl Store {
    pub async fn profile_effect(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        profile: &Profile,
    ) -> Result<Effect> {
        actor.require(Action::Administer)?;
        let Ok(current) = catalog.profile(&profile.name) else { return Ok(Effect::default()) };
        let results = self
            .search(
                actor,
                catalog,
                &Query::default().and(facet::PROFILE, &profile.name),
                Paging::first(SAMPLE),
            )
            .await?;
        let records =
            self.records(actor, &results.hits.iter().map(|hit| hit.id).collect::<Vec<_>>()).await?;
        let contents = records
            .iter()
            .flat_map(|record| [(current.as_ref(), &record.fields), (profile, &record.fields)]);
        let vocabularies = catalog
            .vocabularies_for(
                &mut *self.pool.acquire().await?,
                contents.collect::<Vec<_>>().into_iter(),
            )
            .await?;
        let mut effect =
            Effect { records: results.total, tried: records.len(), ..Effect::default() };
        for record in &records {
            let rules = |profile| {
                Checker::new(profile, &vocabularies)
                    .check(&record.fields)
                    .iter()
                    .map(|finding| finding.rule)
                    .collect::<std::collections::BTreeSet<_>>()
            };
            rules(current)
                .into_iter()
                .for_each(|rule| effect.by_rule.entry(rule).or_default().0 += 1);
            rules(profile)
                .into_iter()
                .for_each(|rule| effect.by_rule.entry(rule).or_default().1 += 1);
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
        );
        if is_shipped.fetch_optional(&mut *change).await? == Some(true) {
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
        job::recheck(&mut change, Query::default().and(facet::PROFILE, &profile.name)).await?;
        let event = format!("Saved the profile {}.", profile.name);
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
        let event =
            format!("Set the collections of {} to: {}.", profile.name, collections.join(", "));
        audit::log(&mut change, Some(actor), "profile", &event).await?;
        self.commit_catalog(change).await
    }
}
