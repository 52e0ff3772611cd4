//! Renaming a code and merging terms. The old term is retired in favour of the new, and a batch
//! brings the records after it.

use catchword_rules::operation::Operation;
use catchword_rules::{Checker, Fields, Term};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::terms::recheck_users;
use super::{topic, users_of};
use crate::catalog::terms::{self, relink};
use crate::job::{self, Replaced, Task, renamed, retired, successor};
use crate::model::derived::access_facets;
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, desk, facet};

impl Replaced {
    async fn carry_to_templates(
        &mut self,
        change: &mut PgConnection,
        actor: &Actor,
        catalog: &Catalog,
        operation: &Operation,
    ) -> Result<()> {
        let prepared = operation.prepare().map_err(Error::invalid)?;
        let templates = sqlx::query!(
            r#"SELECT id, profile, fields AS "fields: Json<Fields>", facets, account_id
               FROM templates FOR UPDATE"#
        )
        .fetch_all(&mut *change)
        .await?;
        for row in templates {
            let profile = catalog.profile(&row.profile)?;
            let mut fields = row.fields.0.clone();
            prepared.apply(&Checker::new(profile, &catalog.vocabularies), &mut fields);
            if fields != row.fields.0 {
                let facets = access_facets(profile, &fields, row.account_id);
                desk::add_template_version(change, row.id, actor, &fields, &facets).await?;
                self.templates.push((row.id, row.fields.0, row.facets));
            }
        }
        Ok(())
    }

    /// Whoever was limited to the old code, and whatever profile it had, goes with the new one too.
    async fn carry_to_limits_and_profiles(
        &mut self,
        change: &mut PgConnection,
        from: &str,
        to: &str,
    ) -> Result<()> {
        let kind = match self.vocabulary.as_str() {
            "collections" if !to.is_empty() => facet::COLLECTION,
            "institutions" if !to.is_empty() => facet::INSTITUTION,
            _ => return Ok(()),
        };
        let old = facet::of(kind, from);
        let new = facet::of(kind, to);
        let granted = sqlx::query_scalar!(
            "UPDATE accounts SET limits = array_append(limits, $2)
             WHERE $1 = ANY (limits) AND $2 <> ALL (limits) RETURNING id",
            old,
            new
        )
        .fetch_all(&mut *change)
        .await?;
        self.granted = Some((new.clone(), granted));
        sqlx::query!(
            "INSERT INTO collection_profiles SELECT $2, profile
             FROM collection_profiles WHERE collection = $1 AND $3
             ON CONFLICT DO NOTHING",
            from,
            to,
            kind == facet::COLLECTION
        )
        .execute(&mut *change)
        .await?;
        // A collection that has records of its own keeps its own warnings.
        sqlx::query!(
            "INSERT INTO quiet_warnings SELECT $2, rule, reason, account_id, at
             FROM quiet_warnings WHERE collection = $1 AND $3
               AND NOT EXISTS (SELECT FROM records WHERE facets @> ARRAY[$4] AND NOT removed)
             ON CONFLICT DO NOTHING",
            from,
            to,
            kind == facet::COLLECTION,
            new
        )
        .execute(change)
        .await?;
        Ok(())
    }
}

/// Starts the batch that replaces `from` in records, as part of a change to the catalog.
pub(super) async fn start(
    change: &mut PgConnection,
    actor: &Actor,
    catalog: &Catalog,
    mut replaced: Replaced,
    (from, to): (&str, &str),
    title: &str,
) -> Result<Uuid> {
    let vocabulary = replaced.vocabulary.clone();
    let operation = Operation::ReplaceTerm {
        vocabulary: vocabulary.clone(),
        from: from.to_owned(),
        to: to.to_owned(),
    };
    replaced
        .carry_to_templates(change, actor, catalog, &operation)
        .await?;
    replaced
        .carry_to_limits_and_profiles(change, from, to)
        .await?;
    audit::log(
        change,
        Some(actor),
        &topic(&vocabulary),
        &format!("{title}."),
    )
    .await?;
    let task = Task::Batch {
        query: users_of(&vocabulary, from),
        operation,
        replaced: Some(Box::new(replaced)),
    };
    job::create(change, actor, title, &task, true).await
}

impl Store {
    /// Gives a term a new code, and perhaps a new label. Returns the batch that records follow by.
    pub async fn rename_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        code: &str,
        new_code: &str,
    ) -> Result<Uuid> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        let old = terms::get(&mut change, vocabulary, code)
            .await?
            .ok_or(Error::NotFound("term"))?;
        let new = renamed(&old, new_code)?;
        if new_code.trim().is_empty() {
            return Err(Error::invalid("Type the new code."));
        }
        if terms::get(&mut change, vocabulary, &new.code)
            .await?
            .is_some()
        {
            return Err(Error::Invalid(format!(
                "There is already a term with the code “{}”. Merge the two instead.",
                new.code
            )));
        }
        terms::put(&mut change, vocabulary, std::slice::from_ref(&new)).await?;
        sqlx::query!(
            "UPDATE terms
             SET position = (
                 SELECT sum(position) FROM terms WHERE vocabulary = $1 AND code IN ($2, $3)
             ) - position
             WHERE vocabulary = $1 AND code IN ($2, $3)",
            vocabulary,
            code,
            new.code
        )
        .execute(&mut *change)
        .await?;
        let title = format!("Rename “{code}” to “{}”", new.code);
        let replaced = Replaced {
            created: Some(new.code.clone()),
            ..Replaced::of(vocabulary)
        };
        let batch = supersede(&mut change, actor, catalog, replaced, (old, new), &title).await?;
        self.commit_catalog(change).await?;
        Ok(batch)
    }

    /// Retires `code` in favour of `into`. Returns the batch that records follow by, whose undo
    /// brings the term back too.
    pub async fn merge_terms(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        code: &str,
        into: &str,
    ) -> Result<Uuid> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        let old = terms::get(&mut change, vocabulary, code)
            .await?
            .ok_or(Error::NotFound("term"))?;
        let new = terms::get(&mut change, vocabulary, into)
            .await?
            .filter(|new| !new.retired && new.code != old.code);
        let new = new.ok_or_else(|| {
            Error::Invalid(format!(
                "“{into}” is not another term in use in this vocabulary, so nothing can be merged \
                 into it."
            ))
        })?;
        let title = format!("Merge “{}” into “{}”", old.label, new.label);
        let replaced = Replaced {
            terms: vec![new.clone()],
            ..Replaced::of(vocabulary)
        };
        let batch = supersede(&mut change, actor, catalog, replaced, (old, new), &title).await?;
        self.commit_catalog(change).await?;
        Ok(batch)
    }
}

async fn supersede(
    change: &mut PgConnection,
    actor: &Actor,
    catalog: &Catalog,
    mut replaced: Replaced,
    (old, new): (Term, Term),
    title: &str,
) -> Result<Uuid> {
    let vocabulary = replaced.vocabulary.clone();
    require_replaceable(catalog, &vocabulary, &old.code)?;
    let new = successor(&old, new)?;
    let left = retired(&old, &new.code);
    terms::put(change, &vocabulary, &[new.clone(), left.clone()]).await?;
    // The batch may be cancelled, or skip a record, and findings must follow the terms even so.
    recheck_users(change, catalog, &vocabulary, Some(&old), Some(&left)).await?;
    if replaced.created.is_some() {
        recheck_users(change, catalog, &vocabulary, None, Some(&new)).await?;
    }
    let relinked = relink(change, &vocabulary, &old.code, Some(&new.code)).await?;
    replaced
        .terms
        .extend(relinked.into_iter().filter(|term| term.code != new.code));
    replaced.terms.push(old.clone());
    start(
        change,
        actor,
        catalog,
        replaced,
        (&old.code, &new.code),
        title,
    )
    .await
}

/// The rules and the form know some codes by name. Replacing one would quietly switch them off.
fn require_replaceable(catalog: &Catalog, vocabulary: &str, code: &str) -> Result<()> {
    for profile in catalog.profiles() {
        let declares_it = profile.fields.iter().any(|field| {
            field.qualifiers.as_deref() == Some(vocabulary) && field.by_qualifier.contains_key(code)
        });
        if declares_it || vocabulary == "systems" {
            return Err(Error::Invalid(format!(
                "The profile {} depends on the code “{code}”, so it cannot be replaced. You can \
                 change its label.",
                profile.label
            )));
        }
    }
    Ok(())
}
