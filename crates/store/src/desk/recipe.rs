//! Named recipes for imports. Everyone may use any, as with templates.

use catchword_formats::Recipe;
use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{Action, Actor, Error, Result, Store};

/// A recipe with its name and its owner.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedRecipe {
    pub id: Uuid,
    pub name: String,
    pub account_id: i64,
    pub author: String,
    pub changed_at: DateTime<Utc>,
}

impl SavedRecipe {
    /// Whether the account may replace or delete it.
    pub fn is_changeable_by(&self, actor: &Actor) -> bool {
        self.account_id == actor.id || actor.may(Action::Administer)
    }
}

impl Store {
    /// By name, whatever its letter case.
    pub async fn recipes(&self) -> Result<Vec<SavedRecipe>> {
        let recipes = sqlx::query_as!(
            SavedRecipe,
            "SELECT recipes.id, recipes.name, account_id, accounts.name AS author, changed_at
             FROM recipes JOIN accounts ON accounts.id = account_id ORDER BY lower(recipes.name)"
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(recipes)
    }

    /// The name is taken in any letter case. A refusal lists the recipes there are.
    pub async fn recipe(&self, name: &str) -> Result<Recipe> {
        let stored = sqlx::query_scalar!(
            "SELECT recipe FROM recipes WHERE lower(name) = lower($1)",
            name.trim()
        )
        .fetch_optional(&self.pool)
        .await?;
        if let Some(json) = stored {
            return Ok(serde_json::from_str(&json)?);
        }
        let names: Vec<String> = self
            .recipes()
            .await?
            .into_iter()
            .map(|own| own.name)
            .collect();
        let advice = if names.is_empty() {
            "Save one from an import's preview.".to_owned()
        } else {
            format!("Use one of: {}.", names.join(", "))
        };
        Err(Error::Invalid(format!(
            "There is no recipe named “{name}”. {advice}"
        )))
    }

    /// Replaces the account's own recipe of that name, but never another person's.
    pub async fn save_recipe(&self, actor: &Actor, name: &str, recipe: &Recipe) -> Result<()> {
        let name = name.trim();
        if !(1..=100).contains(&name.chars().count()) || name.contains(char::is_control) {
            return Err(Error::invalid(
                "Give the recipe a name of up to 100 characters.",
            ));
        }
        let saved = sqlx::query!(
            "INSERT INTO recipes (id, name, account_id, recipe) VALUES ($1, $2, $3, $4)
             ON CONFLICT (lower(name)) DO UPDATE SET name = $2, recipe = $4, changed_at = now()
             WHERE recipes.account_id = $3",
            Uuid::now_v7(),
            name,
            actor.id,
            serde_json::to_string(recipe)?
        )
        .execute(&self.pool)
        .await?;
        if saved.rows_affected() == 0 {
            return Err(Error::Invalid(format!(
                "Someone else has a recipe named “{name}”. Choose another name."
            )));
        }
        Ok(())
    }

    /// One that is gone already is no error.
    pub async fn delete_recipe(&self, actor: &Actor, id: Uuid) -> Result<()> {
        let recipes = self.recipes().await?;
        if recipes
            .iter()
            .any(|own| own.id == id && !own.is_changeable_by(actor))
        {
            return Err(Error::forbidden(
                "Only whoever saved a recipe, or an administrator, may delete it.",
            ));
        }
        sqlx::query!("DELETE FROM recipes WHERE id = $1", id)
            .execute(&self.pool)
            .await?;
        Ok(())
    }
}
