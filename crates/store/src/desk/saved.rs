//! Saved searches and column mappings.

use std::collections::BTreeMap;

use crate::search::Query;
use crate::{Actor, Error, Result, Store};

/// One account's own. `query` is as [`Query::parse`] reads it.
#[derive(Clone, Debug)]
pub struct SavedSearch {
    pub name: String,
    pub query: String,
}

impl Store {
    /// By name, whatever its letter case.
    pub async fn saved_searches(&self, actor: &Actor) -> Result<Vec<SavedSearch>> {
        let searches = sqlx::query_as!(
            SavedSearch,
            "SELECT name, query FROM saved_searches WHERE account_id = $1 ORDER BY lower(name)",
            actor.id
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(searches)
    }

    /// Replaces any that the account has under this name.
    pub async fn save_search(&self, actor: &Actor, name: &str, query: &Query) -> Result<()> {
        if !(1..=100).contains(&name.trim().chars().count()) {
            return Err(Error::invalid(
                "Give the search a name of up to 100 characters.",
            ));
        }
        sqlx::query!(
            "INSERT INTO saved_searches VALUES ($1, $2, $3)
             ON CONFLICT (account_id, name) DO UPDATE SET query = $3",
            actor.id,
            name.trim(),
            query.to_string()
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// An unknown name is no error.
    pub async fn forget_search(&self, actor: &Actor, name: &str) -> Result<()> {
        sqlx::query!(
            "DELETE FROM saved_searches WHERE account_id = $1 AND name = $2",
            actor.id,
            name
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// Where the account has sent spreadsheet headings before.
    pub async fn saved_mapping(
        &self,
        actor: &Actor,
        profile: &str,
    ) -> Result<Vec<(String, String)>> {
        let rows = sqlx::query!(
            "SELECT heading, target FROM saved_mappings WHERE account_id = $1 AND profile = $2",
            actor.id,
            profile
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(rows
            .into_iter()
            .map(|row| (row.heading, row.target))
            .collect())
    }

    /// Lets these headings find their fields by themselves again.
    pub async fn forget_mapping(
        &self,
        actor: &Actor,
        profile: &str,
        headings: &[String],
    ) -> Result<()> {
        sqlx::query!(
            "DELETE FROM saved_mappings
             WHERE account_id = $1 AND profile = $2 AND heading = ANY ($3)",
            actor.id,
            profile,
            headings
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// Remembers where headings go, for the account's next import. Other headings keep their
    /// targets.
    pub async fn save_mapping(
        &self,
        actor: &Actor,
        profile: &str,
        map: &[(String, String)],
    ) -> Result<()> {
        let distinct: BTreeMap<_, _> = map
            .iter()
            .filter(|(heading, _)| heading.len() < 500)
            .cloned()
            .collect();
        let (headings, targets): (Vec<String>, Vec<String>) = distinct.into_iter().unzip();
        sqlx::query!(
            "INSERT INTO saved_mappings SELECT $1, $2, * FROM unnest($3::text[], $4::text[])
             ON CONFLICT (account_id, profile, heading) DO UPDATE SET target = excluded.target",
            actor.id,
            profile,
            &headings,
            &targets
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }
}
