//! Warnings that are turned off for a collection.

use catchword_rules::rule::{self, Rule};
use catchword_rules::text::excerpt;
use chrono::{DateTime, Utc};
use sqlx::{Postgres, Transaction};

use crate::catalog::terms;
use crate::search::Query;
use crate::{Action, Actor, Error, Result, Store, audit, facet, job};

const LONGEST_REASON: usize = 1_000;

/// A rule whose warnings a collection's records do not get. Its errors they still do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QuietWarning {
    pub collection: String,
    pub rule: String,
    pub reason: String,
    pub by: String,
    pub at: DateTime<Utc>,
}

impl Actor {
    /// An account that is limited to an institution does not see all of a collection's records, so
    /// it needs the collection itself among its limits.
    pub fn may_quiet_warnings_of(&self, collection: &str) -> bool {
        let needed = [facet::of(facet::COLLECTION, collection)];
        self.may(Action::Review) && self.reaches(Some(&needed))
    }
}

fn require_right(actor: &Actor, collection: &str) -> Result<()> {
    actor.require(Action::Review)?;
    if actor.may_quiet_warnings_of(collection) {
        return Ok(());
    }
    Err(Error::forbidden(
        "Only a supervisor of the whole collection may turn its warnings off and on.",
    ))
}

fn rule_named(name: &str) -> Result<&'static Rule> {
    rule::named(name)
        .ok_or_else(|| Error::Invalid(format!("There is no rule named “{}”.", excerpt(name, 60))))
}

impl Store {
    /// Those of the collections that the account has a say in, by collection and rule.
    pub async fn quiet_warnings(&self, actor: &Actor) -> Result<Vec<QuietWarning>> {
        actor.require(Action::Review)?;
        let mut quiet = sqlx::query_as!(
            QuietWarning,
            "SELECT collection, rule, reason, accounts.name AS by, at
             FROM quiet_warnings JOIN accounts ON accounts.id = account_id
             ORDER BY collection, rule"
        )
        .fetch_all(&self.pool)
        .await?;
        quiet.retain(|warning| actor.may_quiet_warnings_of(&warning.collection));
        Ok(quiet)
    }

    /// Quiets a rule's warnings in each of a collection's records, also those that are in other
    /// collections too. Returns false, and changes nothing, if it was off already.
    pub async fn turn_warning_off(
        &self,
        actor: &Actor,
        collection: &str,
        rule: &str,
        reason: &str,
    ) -> Result<bool> {
        require_right(actor, collection)?;
        let rule = rule_named(rule)?;
        let reason = reason.trim();
        if reason.is_empty() || reason.chars().count() > LONGEST_REASON {
            return Err(Error::invalid(
                "Say in up to 1,000 characters why it does not apply, for whoever looks next.",
            ));
        }
        let mut change = self.change_catalog().await?;
        if terms::get(&mut change, "collections", collection)
            .await?
            .is_none()
        {
            return Err(Error::NotFound("collection"));
        }
        let added = sqlx::query!(
            "INSERT INTO quiet_warnings (collection, rule, reason, account_id)
             VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
            collection,
            rule.name,
            reason,
            actor.id
        )
        .execute(&mut *change)
        .await?;
        if added.rows_affected() == 0 {
            return Ok(false);
        }
        let event = format!("Turned {} off for {collection}: {reason}", rule.name);
        self.commit_warnings(change, actor, collection, &event)
            .await?;
        Ok(true)
    }

    /// Lets a collection's records get a rule's warnings again.
    pub async fn turn_warning_on(&self, actor: &Actor, collection: &str, rule: &str) -> Result<()> {
        require_right(actor, collection)?;
        let mut change = self.change_catalog().await?;
        let removed = sqlx::query!(
            "DELETE FROM quiet_warnings WHERE collection = $1 AND rule = $2",
            collection,
            rule
        )
        .execute(&mut *change)
        .await?;
        if removed.rows_affected() == 0 {
            return Ok(());
        }
        let event = format!("Turned {rule} on again for {collection}.");
        self.commit_warnings(change, actor, collection, &event)
            .await
    }

    async fn commit_warnings(
        &self,
        mut change: Transaction<'_, Postgres>,
        actor: &Actor,
        collection: &str,
        event: &str,
    ) -> Result<()> {
        job::recheck(
            &mut change,
            Query::default().and(facet::COLLECTION, collection),
        )
        .await?;
        audit::log(&mut change, Some(actor), "profile", event).await?;
        self.commit_catalog(change).await
    }
}
