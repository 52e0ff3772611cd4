//! Changing a template without losing anyone's work on it.

use catchword_rules::merge::merge;
use catchword_rules::{Fields, Profile};
use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::Template;
use super::template::NextTemplate;
use crate::{Actor, Catalog, Error, Result, Store};

/// Who saved a template, and when. Versions are numbered from 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TemplateVersion {
    pub template_id: Uuid,
    pub number: i32,
    pub by: String,
    pub at: DateTime<Utc>,
}

/// A form that is to be kept as a template, under a name.
#[derive(Clone, Debug)]
pub struct TemplateForm<'a> {
    pub name: &'a str,
    pub profile: &'a Profile,
    pub fields: Fields,
    /// The template and version that the form started from.
    pub base: Option<(Uuid, i32)>,
    /// The template and version that the user has agreed to replace.
    pub replacing: Option<(Uuid, i32)>,
}

/// What came of [`Store::keep_template`].
#[derive(Clone, Debug)]
pub enum TemplateSave {
    /// `fields` has any changes that others made since the form's base.
    Saved {
        id: Uuid,
        version: i32,
        fields: Fields,
        is_new: bool,
    },
    /// Nothing was saved, as that would replace what someone else did. `by` did it.
    Taken {
        id: Uuid,
        version: i32,
        by: String,
        may_replace: bool,
    },
}

/// A template's latest version.
struct LatestVersion {
    version: i32,
    fields: Json<Fields>,
    author_id: i64,
    author: String,
}

async fn lock_latest(connection: &mut PgConnection, id: Uuid) -> Result<LatestVersion> {
    sqlx::query!("SELECT FROM templates WHERE id = $1 FOR UPDATE", id)
        .execute(&mut *connection)
        .await?;
    let latest = sqlx::query_as!(
        LatestVersion,
        r#"SELECT version, fields AS "fields: Json<Fields>", account_id AS author_id,
                  accounts.name AS author
           FROM template_versions JOIN accounts ON accounts.id = account_id
           WHERE template_id = $1 ORDER BY version DESC LIMIT 1"#,
        id
    )
    .fetch_optional(connection)
    .await?;
    latest.ok_or(Error::NotFound("template"))
}

async fn fields_of(connection: &mut PgConnection, id: Uuid, version: i32) -> Result<Fields> {
    let fields = sqlx::query_scalar!(
        r#"SELECT fields AS "fields: Json<Fields>" FROM template_versions
           WHERE template_id = $1 AND version = $2"#,
        id,
        version
    )
    .fetch_optional(connection)
    .await?;
    Ok(fields.ok_or(Error::NotFound("version"))?.0)
}

/// What the template is to hold, unless the user has to be asked first.
async fn unless_in_the_way(
    connection: &mut PgConnection,
    actor: &Actor,
    form: &TemplateForm<'_>,
    template: &Template,
    latest: &LatestVersion,
) -> Result<Option<Fields>> {
    if !template.may_be_changed_by(actor) {
        return Ok(None);
    }
    if form.replacing == Some((template.id, latest.version)) {
        return Ok(Some(form.fields.clone()));
    }
    if template.owner_id != actor.id && latest.author_id != actor.id {
        return Ok(None);
    }
    match form.base.filter(|(id, _)| *id == template.id) {
        Some((_, version)) => {
            let base = fields_of(connection, template.id, version).await?;
            let merged = merge(&base, &form.fields, &latest.fields);
            Ok(Some(merged.fields).filter(|_| merged.clashes.is_empty()))
        }
        None if template.owner_id == actor.id && latest.author_id == actor.id => {
            Ok(Some(form.fields.clone()))
        }
        None => Ok(None),
    }
}

impl Store {
    /// Saves a new template, or the next version of the one that has this name and profile.
    pub async fn keep_template(
        &self,
        actor: &Actor,
        form: TemplateForm<'_>,
    ) -> Result<TemplateSave> {
        let TemplateForm { name, profile, .. } = form;
        let mut namesakes = self.templates(actor).await?;
        namesakes.retain(|known| {
            known.profile == profile.name && known.name.to_lowercase() == name.trim().to_lowercase()
        });
        let namesake = namesakes
            .into_iter()
            .min_by_key(|known| known.owner_id != actor.id);

        let mut transaction = self.pool.begin().await?;
        let mut next = NextTemplate {
            id: Uuid::now_v7(),
            owner_id: actor.id,
            name,
            profile,
            fields: form.fields.clone(),
        };
        if let Some(template) = &namesake {
            let latest = lock_latest(&mut transaction, template.id).await?;
            let fields = unless_in_the_way(&mut transaction, actor, &form, template, &latest);
            let Some(fields) = fields.await? else {
                let is_own = template.owner_id == actor.id;
                return Ok(TemplateSave::Taken {
                    id: template.id,
                    version: latest.version,
                    by: if is_own {
                        latest.author
                    } else {
                        template.owner.clone()
                    },
                    may_replace: template.may_be_changed_by(actor),
                });
            };
            next = NextTemplate {
                id: template.id,
                owner_id: template.owner_id,
                fields,
                ..next
            };
        }
        let id = next.id;
        let fields = next.fields.clone();
        let version = next.put(&mut transaction, actor).await?;
        transaction.commit().await?;
        Ok(TemplateSave::Saved {
            id,
            version,
            fields,
            is_new: namesake.is_none(),
        })
    }

    /// The versions of each of these templates, newest first.
    pub async fn template_versions(&self, templates: &[Template]) -> Result<Vec<TemplateVersion>> {
        let ids: Vec<Uuid> = templates.iter().map(|template| template.id).collect();
        let versions = sqlx::query_as!(
            TemplateVersion,
            "SELECT template_id, versions.version AS number, accounts.name AS by, at
             FROM template_versions AS versions JOIN accounts ON accounts.id = account_id
             WHERE template_id = ANY ($1) ORDER BY versions.version DESC",
            &ids
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(versions)
    }

    /// A template with the fields of its latest version, and that version's number.
    pub async fn versioned_template(&self, actor: &Actor, id: Uuid) -> Result<(Template, i32)> {
        let template = self.template(actor, id).await?;
        let mut connection = self.pool.acquire().await?;
        let latest = lock_latest(&mut connection, id).await?;
        Ok((
            Template {
                fields: latest.fields,
                ..template
            },
            latest.version,
        ))
    }

    /// Makes an earlier version the latest again. The one that it replaces is kept too.
    pub async fn restore_template(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        id: Uuid,
        version: i32,
    ) -> Result<()> {
        let template = self.template(actor, id).await?;
        template.require_changeable(actor)?;
        let mut connection = self.pool.acquire().await?;
        let fields = fields_of(&mut connection, id, version).await?;
        drop(connection);
        let profile = catalog.profile(&template.profile)?;
        self.save_template(actor, id, &template.name, profile, fields)
            .await
    }
}
