//! Named starting records.

use catchword_rules::{Fields, Profile, limits, meta};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use crate::model::derived::access_facets;
use crate::{Action, Actor, Error, Result, Store};

/// Fields for new records to start from. Everyone who could see such a record can use it.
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
    /// Its owner may, and so may supervisors.
    pub fn may_be_changed_by(&self, actor: &Actor) -> bool {
        self.owner_id == actor.id || actor.may(Action::Review)
    }

    pub(super) fn require_changeable(&self, actor: &Actor) -> Result<()> {
        if self.may_be_changed_by(actor) {
            return Ok(());
        }
        Err(Error::forbidden(
            "Only a supervisor, or whoever made a template, may change it.",
        ))
    }
}

/// A template as it is about to be stored.
pub(super) struct NextTemplate<'a> {
    pub id: Uuid,
    pub owner_id: i64,
    pub name: &'a str,
    pub profile: &'a Profile,
    pub fields: Fields,
}

impl NextTemplate<'_> {
    /// Returns the number of its version.
    pub(super) async fn put(mut self, connection: &mut PgConnection, actor: &Actor) -> Result<i32> {
        self.fields.take(meta::FIELD);
        self.profile.arrange(&mut self.fields);
        limits::check(&self.fields)?;
        if self.name.trim().is_empty() {
            return Err(Error::invalid("Give the template a name."));
        }
        let facets = access_facets(self.profile, &self.fields, self.owner_id);
        if !actor.sees(&facets) {
            return Err(Error::forbidden(
                "Choose one of your own collections for the template.",
            ));
        }
        sqlx::query!(
            "INSERT INTO templates (id, name, profile, fields, facets, account_id, version)
             VALUES ($1, $2, $3, 'null', '{}', $4, 0)
             ON CONFLICT (id) DO UPDATE SET name = $2",
            self.id,
            self.name.trim(),
            self.profile.name,
            self.owner_id
        )
        .execute(&mut *connection)
        .await?;
        add_template_version(connection, self.id, actor, &self.fields, &facets).await
    }
}

/// Every change to a template's fields goes through here, so that none is without a version.
/// Returns the number of the latest, which is not a new one if nothing has changed.
pub(crate) async fn add_template_version(
    connection: &mut PgConnection,
    id: Uuid,
    actor: &Actor,
    fields: &Fields,
    facets: &[String],
) -> Result<i32> {
    let version = sqlx::query_scalar!(
        r#"WITH changed AS (
               UPDATE templates
               SET fields = $3, facets = $4, version = version + 1, changed_at = now()
               WHERE id = $1 AND fields <> $3
               RETURNING version
           ), kept AS (
               INSERT INTO template_versions (template_id, version, fields, account_id)
               SELECT $1, version, $3, $2 FROM changed
           )
           SELECT coalesce((SELECT version FROM changed), version) AS "version!"
           FROM templates WHERE id = $1"#,
        id,
        actor.id,
        Json(fields) as _,
        facets
    )
    .fetch_one(connection)
    .await?;
    Ok(version)
}

impl Store {
    /// The templates of the account's collections, by name.
    pub async fn templates(&self, actor: &Actor) -> Result<Vec<Template>> {
        self.select_templates(actor, None).await
    }

    /// One outside the account's limits is not found.
    pub async fn template(&self, actor: &Actor, id: Uuid) -> Result<Template> {
        self.select_templates(actor, Some(id))
            .await?
            .pop()
            .ok_or(Error::NotFound("template"))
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
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(templates)
    }

    /// Makes these fields the template's next version, or its first.
    pub async fn save_template(
        &self,
        actor: &Actor,
        id: Uuid,
        name: &str,
        profile: &Profile,
        fields: Fields,
    ) -> Result<()> {
        let existing = self
            .select_templates(&Actor::system(), Some(id))
            .await?
            .pop();
        if existing.is_some() {
            self.template(actor, id).await?.require_changeable(actor)?;
        }
        let owner_id = existing.map_or(actor.id, |template| template.owner_id);
        let mut transaction = self.pool.begin().await?;
        let next = NextTemplate {
            id,
            owner_id,
            name,
            profile,
            fields,
        };
        next.put(&mut transaction, actor).await?;
        transaction.commit().await?;
        Ok(())
    }

    /// With all of its versions. Records that were made from it stay.
    pub async fn delete_template(&self, actor: &Actor, id: Uuid) -> Result<()> {
        self.template(actor, id).await?.require_changeable(actor)?;
        sqlx::query!("DELETE FROM templates WHERE id = $1", id)
            .execute(&self.pool)
            .await?;
        Ok(())
    }
}
