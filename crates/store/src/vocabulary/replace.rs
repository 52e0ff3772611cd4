//! Renaming a code and merging terms. The old term is retired in favour of the new, and a batch
//! brings the records after it.

use catchword_rules::operation::Operation;
use catchword_rules::{Checker, Fields, Term};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::{terms, topic, users_of};
use crate::job::{self, Task};
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, facet, index};

/// What a replacement changed besides records, so that undoing it can put that back too.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Replaced {
    vocabulary: String,
    /// Terms as they were.
    terms: Vec<Term>,
    /// The code that a rename created.
    created: Option<String>,
    templates: Vec<(Uuid, Fields, Vec<String>)>,
    /// A facet, and the accounts that were granted it because they had the old one.
    granted: Option<(String, Vec<i64>)>,
}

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
    let mut relinked = referring.clone();
    for term in &mut relinked {
        for link in [&mut term.broader, &mut term.reciprocal, &mut term.replaced_by]
            .into_iter()
            .filter(|link| link.as_deref() == Some(from))
        {
            *link = to.filter(|&to| to != term.code).map(str::to_owned);
        }
    }
    terms::put(change, vocabulary, &relinked).await?;
    Ok(referring)
}

impl Replaced {
    /// Carries the change over to templates, account limits and profile assignments.
    async fn follow(
        &mut self,
        change: &mut PgConnection,
        catalog: &Catalog,
        operation: &Operation,
        from: &str,
        to: &str,
    ) -> Result<()> {
        let prepared = operation.prepare().map_err(Error::invalid)?;
        let templates = sqlx::query!(
            r#"SELECT id, profile, fields AS "fields: Json<Fields>", facets, account_id
               FROM templates"#
        );
        for row in templates.fetch_all(&mut *change).await? {
            let (profile, mut fields) = (catalog.profile(&row.profile)?, row.fields.0.clone());
            prepared.apply(&Checker::new(profile, &catalog.vocabularies), &mut fields);
            if fields != row.fields.0 {
                set_template(
                    change,
                    row.id,
                    &fields,
                    &index::access_facets(profile, &fields, row.account_id),
                )
                .await?;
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

    pub(crate) async fn restore(&self, change: &mut PgConnection, actor: &Actor) -> Result<()> {
        actor.require(Action::Administer)?;
        let vocabulary = &self.vocabulary;
        if let Some(created) = &self.created {
            terms::remove(change, vocabulary, created).await?;
        }
        for term in &self.terms {
            terms::put(change, vocabulary, std::slice::from_ref(term)).await?;
        }
        // Records that the batch never reached, or that took the new code since, change findings
        // too.
        for code in self.created.iter().chain(self.terms.last().map(|term| &term.code)) {
            job::recheck(change, users_of(vocabulary, code)).await?;
        }
        for (id, fields, facets) in &self.templates {
            set_template(change, *id, fields, facets).await?;
        }
        if let Some((facet, accounts)) = &self.granted {
            sqlx::query!(
                "UPDATE accounts SET limits = array_remove(limits, $1) WHERE id = ANY ($2)",
                facet,
                accounts
            )
            .execute(&mut *change)
            .await?;
        }
        audit::log(change, Some(actor), &topic(vocabulary), "Undid a replacement of terms.").await
    }
}

async fn set_template(
    change: &mut PgConnection,
    id: Uuid,
    fields: &Fields,
    facets: &[String],
) -> Result<()> {
    sqlx::query!(
        "UPDATE templates SET fields = $2, facets = $3 WHERE id = $1",
        id,
        Json(fields) as _,
        facets
    )
    .execute(change)
    .await?;
    Ok(())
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
    replaced.follow(change, catalog, &operation, from, to).await?;
    audit::log(change, Some(actor), &topic(&vocabulary), &format!("{title}.")).await?;
    let task = Task::Batch {
        query: users_of(&vocabulary, from),
        operation,
        replaced: Some(Box::new(replaced)),
    };
    job::create(change, actor, title, &task, true).await
}

impl Replaced {
    pub(super) fn of(vocabulary: &str) -> Self {
        Self { vocabulary: vocabulary.to_owned(), ..Self::default() }
    }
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
        let label = if old.label == old.code { new_code } else { &old.label };
        let new = terms::tidied(Term {
            code: new_code.to_owned(),
            label: label.to_owned(),
            local: false,
            ..old.clone()
        })?;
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
    (old, mut new): (Term, Term),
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
    new.former_labels
        .extend([old.label.clone(), old.code.clone()].into_iter().chain(old.former_labels.clone()));
    let new = terms::tidied(new)?;
    let retired = Term { retired: true, replaced_by: Some(new.code.clone()), ..old.clone() };
    terms::put(change, &vocabulary, &[new.clone(), retired]).await?;
    let relinked = relink(change, &vocabulary, &old.code, Some(&new.code)).await?;
    replaced.terms.extend(relinked.into_iter().filter(|term| term.code != new.code));
    replaced.terms.push(old.clone());
    start(change, actor, catalog, replaced, (&old.code, &new.code), title).await
}
