//! What a replacement of terms changed besides records, and taking that back.
//!
//! Each thing is merged from how the replacement left it, so that what was done since stays.

use catchword_rules::merge::{merge, merge_terms};
use catchword_rules::operation::Operation;
use catchword_rules::{Checker, Fields, Term};
use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use sqlx::{PgConnection, QueryBuilder};
use uuid::Uuid;

use crate::audit::{self, vocabulary_topic};
use crate::catalog::terms::{self, relinked};
use crate::model::derived::access_facets;
use crate::search::{Filter, users_of};
use crate::{Actor, Catalog, Error, Result, desk, job};

/// What an undo needs in order to put a vocabulary back. Only the store makes one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Replaced {
    pub(crate) vocabulary: String,
    /// Terms as they were. The one that was replaced is the last.
    pub(crate) terms: Vec<Term>,
    /// The code that a rename created.
    pub(crate) created: Option<String>,
    /// Templates as they were, with their facets.
    pub(crate) templates: Vec<(Uuid, Fields, Vec<String>)>,
    /// A facet, and the accounts that were granted it because they had the old one.
    pub(crate) granted: Option<(String, Vec<i64>)>,
}

pub(crate) fn retired(old: &Term, successor: &str) -> Term {
    Term {
        retired: true,
        replaced_by: Some(successor.to_owned()),
        ..old.clone()
    }
}

/// The term that takes the old one's place, and answers to its names too.
pub(crate) fn successor(old: &Term, mut new: Term) -> Result<Term> {
    new.former_labels
        .extend([old.label.clone(), old.code.clone()]);
    new.former_labels.extend(old.former_labels.iter().cloned());
    terms::tidied(new)
}

/// The old term under a new code.
pub(crate) fn renamed(old: &Term, code: &str) -> Result<Term> {
    let label = if old.label == old.code {
        code
    } else {
        &old.label
    };
    terms::tidied(Term {
        code: code.to_owned(),
        label: label.to_owned(),
        local: false,
        ..old.clone()
    })
}

/// A term as it was left when `old` gave way to the code `to`.
fn as_left(term: &Term, old: &Term, to: &str) -> Result<Term> {
    let changed = match &term.code {
        code if *code == old.code => retired(term, to),
        code if code == to => successor(old, term.clone())?,
        _ => term.clone(),
    };
    Ok(relinked(&changed, &old.code, Some(to)))
}

impl Replaced {
    pub(crate) fn of(vocabulary: &str) -> Self {
        Self {
            vocabulary: vocabulary.to_owned(),
            ..Self::default()
        }
    }

    pub(super) async fn restore(
        &self,
        change: &mut PgConnection,
        actor: &Actor,
        catalog: &Catalog,
        operation: &Operation,
        job: Uuid,
    ) -> Result<()> {
        let Operation::ReplaceTerm { from, to, .. } = operation else {
            return Ok(());
        };
        let successor = terms::get(change, &self.vocabulary, to).await?;
        if let Some(later) = successor.and_then(|term| term.replaced_by) {
            return Err(Error::Outdated(format!(
                "“{to}” has since been replaced by “{later}”. Undo that first, under Jobs."
            )));
        }
        if let Some(old) = self.terms.last() {
            self.restore_terms(change, old, to).await?;
            // Records that the batch never reached change findings too.
            job::recheck(change, users_of(&self.vocabulary, &old.code)).await?;
        }
        self.restore_templates(change, actor, catalog, operation)
            .await?;
        if let (Some(old), Some(created)) = (self.terms.last(), &self.created) {
            self.remove_unless_adopted(change, catalog, old, created, job)
                .await?;
        }
        if let Some((facet, accounts)) = &self.granted {
            // An account that has lost the old facet has been given its limits anew since.
            sqlx::query!(
                "UPDATE accounts SET limits = array_remove(limits, $1)
                 WHERE id = ANY ($2) AND split_part($1, ':', 1) || ':' || $3 = ANY (limits)",
                facet,
                accounts,
                from
            )
            .execute(&mut *change)
            .await?;
        }
        let topic = vocabulary_topic(&self.vocabulary);
        audit::log(change, Some(actor), &topic, "Undid a replacement of terms.").await
    }

    async fn restore_terms(&self, change: &mut PgConnection, old: &Term, to: &str) -> Result<()> {
        for term in &self.terms {
            let restored = match terms::get(change, &self.vocabulary, &term.code).await? {
                Some(current) => merge_terms(&as_left(term, old, to)?, term, &current).term,
                // Records are about to use the replaced term again. Any other was deleted for good.
                None if term.code == old.code => term.clone(),
                None => continue,
            };
            terms::put(change, &self.vocabulary, &[terms::tidied(restored)?]).await?;
        }
        Ok(())
    }

    /// A field that has been edited since stays as it is.
    async fn restore_templates(
        &self,
        change: &mut PgConnection,
        actor: &Actor,
        catalog: &Catalog,
        operation: &Operation,
    ) -> Result<()> {
        let operation = operation.prepare().map_err(Error::invalid)?;
        for (id, before, _) in &self.templates {
            let current = sqlx::query!(
                r#"SELECT profile, fields AS "fields: Json<Fields>", account_id FROM templates
                   WHERE id = $1 FOR UPDATE"#,
                id
            )
            .fetch_optional(&mut *change)
            .await?;
            let Some(current) = current else { continue };
            let profile = catalog.profile(&current.profile)?;
            let mut left = before.clone();
            operation.apply(&Checker::new(profile, &catalog.vocabularies), &mut left);
            let fields = merge(&left, &current.fields, before).fields;
            let facets = access_facets(profile, &fields, current.account_id);
            desk::add_template_version(change, *id, actor, &fields, &facets).await?;
        }
        Ok(())
    }

    /// The term that a rename made stays if it has been edited, or a record that has it
    /// has been.
    async fn remove_unless_adopted(
        &self,
        change: &mut PgConnection,
        catalog: &Catalog,
        old: &Term,
        created: &str,
        job: Uuid,
    ) -> Result<()> {
        let left = as_left(&renamed(old, created)?, old, created)?;
        if terms::get(change, &self.vocabulary, created).await? != Some(left) {
            return Ok(());
        }
        let users = users_of(&self.vocabulary, created);
        let mut sql = QueryBuilder::new("SELECT FROM records WHERE ");
        Filter::new(&Actor::system(), catalog, &users)?.push(&mut sql);
        sql.push(" AND NOT EXISTS (SELECT FROM revisions WHERE record_id = id");
        sql.push(" AND number = revision AND job_id = ")
            .push_bind(job)
            .push(") LIMIT 1");
        if sql
            .build()
            .persistent(false)
            .fetch_optional(&mut *change)
            .await?
            .is_none()
        {
            terms::remove(change, &self.vocabulary, created).await?;
            job::recheck(change, users).await?;
        }
        Ok(())
    }
}
