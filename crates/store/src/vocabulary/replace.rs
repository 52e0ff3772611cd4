//! Renaming a code and merging terms. The old term is retired in favour of the new, and a batch
//! brings the records after it.

use catchword_rules::operation::Operation;
use catchword_rules::{Checker, Fields, Term};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::replaced::{Replaced, relinked, renamed, retired, successor};
use super::{terms, topic, users_of};
use crate::job::{self, Task};
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, desk, facet, index};

/// Points every term that refers to `from` at `to`, or at nothing, and returns them as they were.
pub(super) async fn relink(
    change: &mut PgConnection,
    vocabulary: &str,
    from: &str,
    to: Option<&str>,
) -> Result<Vec<Term>> {
    let referring = sqlx::query_scalar!(
        r#"SELECT term AS "term: Json<Term>" FROM terms
           WHERE vocabulary = $1
             AND $2 IN (term ->> 'broader', term ->> 'reciprocal', term ->> 'replaced_by')"#,
        vocabulary,
        from
    );
    let referring: Vec<Term> =
        referring.fetch_all(&mut *change).await?.into_iter().map(|term| term.0).collect();
    let relinked: Vec<Term> = referring.iter().map(|term| relinked(term, from, to)).collect();
    terms::put(change, vocabulary, &relinked).await?;
    Ok(referring)
}

impl Replaced {
    /// Carries the change over to templates, account limits and profile assignments.
    async fn follow(
        &mut self,
        change: &mut PgConnection,
        actor: &Actor,
        catalog: &Catalog,
        operation: &Operation,
        from: &str,
        to: &str,
    ) -> Result<()> {
        let prepared = operation.prepare().map_err(Error::invalid)?;
        let templates = sqlx::query!(
            r#"SELECT id, profile, fields AS "fields: Json<Fields>", facets, account_id
               FROM templates FOR UPDATE"#
        );
        for row in templates.fetch_all(&mut *change).await? {
            let (profile, mut fields) = (catalog.profile(&row.profile)?, row.fields.0.clone());
            prepared.apply(&Checker::new(profile, &catalog.vocabularies), &mut fields);
            if fields != row.fields.0 {
                let facets = index::access_facets(profile, &fields, row.account_id);
                desk::add_template_version(change, row.id, actor, &fields, &facets).await?;
                self.templates.push((row.id, row.fields.0, row.facets));
            }
        }
        let kind = match self.vocabulary.as_str() {
            "collections" if !to.is_empty() => facet::COLLECTION,
            "institutions" if !to.is_empty() => facet::INSTITUTION,
            _ => return Ok(()),
        };
        let (old, new) = (facet::of(kind, from), facet::of(kind, to));
        let granted = sqlx::query_scalar!(
            "UPDATE accounts SET limits = array_append(limits, $2)
             WHERE $1 = ANY (limits) AND $2 <> ALL (limits) RETURNING id",
            old,
            new
        );
        self.granted = Some((new.clone(), granted.fetch_all(&mut *change).await?));
        sqlx::query!(
            "INSERT INTO collection_profiles SELECT $2, profile
             FROM collection_profiles WHERE collection = $1 AND $3
             ON CONFLICT DO NOTHING",
            from,
            to,
            kind == facet::COLLECTION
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
    replaced.follow(change, actor, catalog, &operation, from, to).await?;
    audit::log(change, Some(actor), &topic(&vocabulary), &format!("{title}.")).await?;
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
        let old =
            terms::get(&mut change, vocabulary, code).await?.ok_or(Error::NotFound("term"))?;
        let new = renamed(&old, new_code)?;
        if new_code.trim().is_empty() {
            return Err(Error::invalid("Type the new code."));
        } else if terms::get(&mut change, vocabulary, &new.code).await?.is_some() {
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
        let (title, replaced) = (
            format!("Rename “{code}” to “{}”", new.code),
            Replaced { created: Some(new.code.clone()), ..Replaced::of(vocabulary) },
        );
        let batch = supersede(&mut change, actor, catalog, replaced, (old, new), &title).await?;
        self.commit_catalog(change).await.map(|()| batch)
    }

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
        let old =
            terms::get(&mut change, vocabulary, code).await?.ok_or(Error::NotFound("term"))?;
        let new = terms::get(&mut change, vocabulary, into)
            .await?
            .filter(|new| !new.retired && new.code != old.code);
        let new = new.ok_or_else(|| {
            Error::Invalid(format!(
                "“{into}” is not another term in use in this vocabulary, so nothing can be merged \
                 into it."
            ))
        })?;
        let (title, replaced) = (
            format!("Merge “{}” into “{}”", old.label, new.label),
            Replaced { terms: vec![new.clone()], ..Replaced::of(vocabulary) },
        );
        let batch = supersede(&mut change, actor, catalog, replaced, (old, new), &title).await?;
        self.commit_catalog(change).await.map(|()| batch)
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
    // The rules and the form know these codes by name. Renaming one would quietly switch them off.
    let declares = |field: &catchword_rules::Field| {
        field.qualifiers.as_deref() == Some(&vocabulary)
            && field.by_qualifier.contains_key(&old.code)
    };
    let dependent = catalog
        .profiles()
        .find(|profile| vocabulary == "systems" || profile.fields.iter().any(declares));
    if let Some(profile) = dependent {
        return Err(Error::Invalid(format!(
            "The profile {} depends on the code “{}”, so it cannot be replaced. You can change \
             its label.",
            profile.label, old.code
        )));
    }
    let new = successor(&old, new)?;
    let left = retired(&old, &new.code);
    terms::put(change, &vocabulary, &[new.clone(), left.clone()]).await?;
    // The batch may be cancelled, or skip a record, and findings must follow the terms even so.
    terms::recheck_users(change, catalog, &vocabulary, Some(&old), Some(&left)).await?;
    if replaced.created.is_some() {
        terms::recheck_users(change, catalog, &vocabulary, None, Some(&new)).await?;
    }
    let relinked = relink(change, &vocabulary, &old.code, Some(&new.code)).await?;
    replaced.terms.extend(relinked.into_iter().filter(|term| term.code != new.code));
    replaced.terms.push(old.clone());
    start(change, actor, catalog, replaced, (&old.code, &new.code), title).await
}
