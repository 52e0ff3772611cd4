//! Named starting records.

use catchword_rules::{Fields, Profile, limits, meta};
use sqlx::types::Json;
use uuid::Uuid;

use crate::{Action, Actor, Error, Result, Store, index};

#[derive(Clone, Debug)]
pub struct Template {
    pub id: Uuid,
    pub name: String,
    pub profile: String,
    pub fields: Json<Fields>,
    pub owner_id: i64,
    pub owner: String,
}

impl Template {
    pub fn may_be_changed_by(&self, actor: &Actor) -> bool {
        self.owner_id == actor.id || actor.may(Action::Review)
    }

    fn require_changeable(&self, actor: &Actor) -> Result<()> {
        let refusal = || {
            Error::Forbidden(
                "Only a supervisor, or whoever made a template, may change it.".to_owned(),
            )
        };
        self.may_be_changed_by(actor).then_some(()).ok_or_else(refusal)
    }
}

impl Store {
    /// The templates of the account's collections, by name.
    pub async fn templates(&self, actor: &Actor) -> Result<Vec<Template>> {
        self.select_templates(actor, None).await
    }

    pub async fn template(&self, actor: &Actor, id: Uuid) -> Result<Template> {
        self.select_templates(actor, Some(id)).await?.pop().ok_or(Error::NotFound("template"))
    }

    async fn select_templates(&self, actor: &Actor, id: Option<Uuid>) -> Result<Vec<Template>> {
        let admitting = actor.admitting_facets();
        let templates = sqlx::query_as!(
            Template,
            r#"SELECT templates.id, templates.name, profile, fields AS "fields: Json<Fields>",
                      account_id AS owner_id, accounts.name AS owner
               FROM templates JOIN accounts ON accounts.id = account_id
               WHERE ($1::text[] IS NULL OR facets && $1)
                 AND ($2::uuid IS NULL OR templates.id = $2)
               ORDER BY lower(templates.name)"#,
            admitting.as_deref(),
            id
        );
        Ok(templates.fetch_all(&self.pool).await?)
    }

    pub async fn save_template(
        &self,
        actor: &Actor,
        id: Uuid,
        name: &str,
        profile: &Profile,
        mut fields: Fields,
    ) -> Result<()> {
        fields.take(meta::FIELD);
        profile.arrange(&mut fields);
        limits::check(&fields)?;
        if name.trim().is_empty() {
            return Err(Error::invalid("Give the template a name."));
        }
        let existing = self.select_templates(&Actor::system(), Some(id)).await?.pop();
        if existing.is_some() {
            self.template(actor, id).await?.require_changeable(actor)?;
        }
        let owner = existing.map_or(actor.id, |template| template.owner_id);
        let facets = index::access_facets(profile, &fields, owner);
        if !actor.sees(&facets) {
            return Err(Error::Forbidden(
                "Choose one of your own collections for the template.".to_owned(),
            ));
        }
        sqlx::query!(
            "INSERT INTO templates (id, name, profile, fields, facets, account_id)
             VALUES ($1, $2, $3, $4, $5, $6)
             ON CONFLICT (id) DO UPDATE
             SET name = $2, fields = $4, facets = $5, changed_at = now()",
            id,
            name.trim(),
            profile.name,
            Json(&fields) as _,
            &facets,
            owner
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    pub async fn delete_template(&self, actor: &Actor, id: Uuid) -> Result<()> {
        self.template(actor, id).await?.require_changeable(actor)?;
        sqlx::query!("DELETE FROM templates WHERE id = $1", id).execute(&self.pool).await?;
        Ok(())
    }
}
