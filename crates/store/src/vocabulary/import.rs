//! Loading many terms at once.

use std::collections::{BTreeSet, HashMap};

use catchword_rules::Term;
use catchword_rules::text::{counted, excerpt, listed};
use sqlx::PgConnection;
use sqlx::types::Json;

use super::{terms, topic};
use crate::search::Query;
use crate::{Action, Actor, Catalog, Result, Store, audit, job};

const MOST_SHOWN: usize = 100;

/// What loading a list does. A term that the list lacks is left alone.
#[derive(Clone, Debug, Default)]
pub struct TermChanges {
    pub added: usize,
    pub changed: usize,
    pub unchanged: usize,
    /// The first changes, each with the term as it was, if it was.
    pub sample: Vec<(Option<Term>, Term)>,
}

/// The term with whatever the list says about it. What the list leaves blank stays.
fn updated(old: &Term, new: Term) -> Result<Term> {
    let text = |new: String, old: &String| if new.is_empty() { old.clone() } else { new };
    terms::tidied(Term {
        label: text(new.label, &old.label),
        definition: text(new.definition, &old.definition),
        // UNT's files give every term an address, which must not displace a standard one.
        uri: text(old.uri.clone(), &new.uri),
        former_labels: [
            &old.former_labels[..],
            &new.former_labels,
            std::slice::from_ref(&old.label),
        ]
        .concat(),
        identifiers: [&old.identifiers[..], &new.identifiers].concat(),
        broader: new.broader.or(old.broader.clone()),
        reciprocal: new.reciprocal.or(old.reciprocal.clone()),
        replaced_by: new.replaced_by.or(old.replaced_by.clone()),
        kind: new.kind.or(old.kind.clone()),
        retired: old.retired || new.retired,
        ..old.clone()
    })
}

async fn load(
    connection: &mut PgConnection,
    vocabulary: &str,
    list: Vec<Term>,
    is_preview: bool,
) -> Result<TermChanges> {
    let (mut changes, mut list, mut codes) =
        (TermChanges::default(), list.into_iter().peekable(), foldhash::HashSet::default());
    while list.peek().is_some() {
        let mut batch = Vec::new();
        for term in list.by_ref().take(5_000) {
            let has_label = !term.label.trim().is_empty();
            let term = terms::tidied(term)?;
            if codes.insert(term.code.clone()) {
                batch.push((has_label, term));
            }
        }
        let known = sqlx::query_scalar!(
            r#"SELECT (
                   SELECT term FROM terms WHERE vocabulary = $1 AND code = wanted
               ) AS "term: Json<Term>"
               FROM unnest($2::text[]) AS wanted"#,
            vocabulary,
            &batch.iter().map(|(_, term)| term.code.as_str()).collect::<Vec<_>>() as _
        );
        let mut stored = Vec::new();
        for ((has_label, new), old) in
            batch.into_iter().zip(known.fetch_all(&mut *connection).await?)
        {
            let old = old.map(|old| old.0);
            let new = match &old {
                Some(old) => updated(
                    old,
                    Term { label: if has_label { new.label } else { String::new() }, ..new },
                )?,
                None => new,
            };
            match &old {
                Some(old) if *old == new => {
                    changes.unchanged += 1;
                    continue;
                }
                Some(_) => changes.changed += 1,
                None => changes.added += 1,
            }
            if changes.sample.len() < MOST_SHOWN {
                changes.sample.push((old, new.clone()));
            }
            stored.push(new);
        }
        if !is_preview {
            terms::put(connection, vocabulary, &stored).await?;
        }
    }
    Ok(changes)
}

impl Store {
    pub async fn preview_terms(
        &self,
        actor: &Actor,
        vocabulary: &str,
        list: Vec<Term>,
    ) -> Result<TermChanges> {
        actor.require(Action::Administer)?;
        load(&mut *self.pool.acquire().await?, vocabulary, list, true).await
    }

    pub async fn import_terms(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        list: Vec<Term>,
    ) -> Result<TermChanges> {
        actor.require(Action::Administer)?;
        catalog.about(vocabulary)?;
        let mut change = self.change_catalog().await?;
        let changes = load(&mut change, vocabulary, list, false).await?;
        sqlx::query!(
            "DELETE FROM proposals
             WHERE vocabulary = $1 AND text IN (SELECT code FROM terms WHERE vocabulary = $1)",
            vocabulary
        )
        .execute(&mut *change)
        .await?;
        if changes.added + changes.changed > 0 && catalog.governs_records(vocabulary) {
            job::recheck(&mut change, Query::default()).await?;
        }
        let description = format!(
            "Imported a list: added {}, changed {}.",
            counted(changes.added, "term"),
            changes.changed
        );
        audit::log(&mut change, Some(actor), &topic(vocabulary), &description).await?;
        self.commit_catalog(change).await?;
        if changes.added > 10_000 {
            sqlx::raw_sql("VACUUM (ANALYZE, SKIP_LOCKED) terms").execute(&self.pool).await?;
        }
        Ok(changes)
    }

    /// Adds the collections and institutions that an import names, and says which were new.
    pub(crate) async fn adopt_terms(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        codes: BTreeSet<(&str, &str)>,
    ) -> Result<Vec<String>> {
        let mut notices = Vec::new();
        if codes.is_empty() {
            return Ok(notices);
        }
        let mut change = self.change_catalog().await?;
        let mut by_vocabulary: HashMap<&str, Vec<&str>> = HashMap::new();
        codes
            .into_iter()
            .for_each(|(vocabulary, code)| by_vocabulary.entry(vocabulary).or_default().push(code));
        for (vocabulary, codes) in by_vocabulary {
            let new = sqlx::query_scalar!(
                r#"SELECT wanted AS "code!" FROM unnest($2::text[]) AS wanted
                   WHERE NOT EXISTS (SELECT FROM terms WHERE vocabulary = $1 AND code = wanted)"#,
                vocabulary,
                &codes as _
            );
            let new = new.fetch_all(&mut *change).await?;
            if new.is_empty() {
                continue;
            }
            terms::put(
                &mut change,
                vocabulary,
                &new.iter().map(|code| Term::new(code, code)).collect::<Vec<_>>(),
            )
            .await?;
            sqlx::query!(
                "DELETE FROM proposals WHERE vocabulary = $1 AND text = ANY ($2)",
                vocabulary,
                &new
            )
            .execute(&mut *change)
            .await?;
            // Only a record that already had the code, as an unknown term, can be affected.
            let kind = if vocabulary == "institutions" {
                crate::facet::INSTITUTION
            } else {
                crate::facet::COLLECTION
            };
            let flagged = new.iter().fold(Query::default(), |query, code| query.and(kind, code));
            for severity in [crate::facet::ERROR, crate::facet::WARNING] {
                job::recheck(&mut change, flagged.with(severity, "unknown-term")).await?;
            }
            let notice = format!(
                "Added to {}: {}.",
                catalog.about(vocabulary)?.label,
                excerpt(&listed(&new, "and"), 600)
            );
            let event = format!("By an import. {notice}");
            audit::log(&mut change, Some(actor), &topic(vocabulary), &event).await?;
            notices.push(notice);
        }
        self.commit_catalog(change).await.map(|()| notices)
    }
}
