//! Adding, changing and deleting terms.

use std::collections::{BTreeSet, HashMap};

use catchword_rules::merge::merge_terms;
use catchword_rules::text::{counted, listed, plain_words};
use catchword_rules::vocabulary::NAMES;
use catchword_rules::{Meaning, Term};
use sqlx::PgConnection;

use super::{topic, users_of};
use crate::catalog::terms::{drop_proposals, get, put, relink, remove, tidied};
use crate::model::derived::term_pool;
use crate::search::Query;
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, job};

/// How far up the broader terms a circle is looked for.
const MOST_LEVELS: usize = 100;

/// Has the records rechecked whose findings a term's change can alter.
pub(super) async fn recheck_users(
    change: &mut PgConnection,
    catalog: &Catalog,
    vocabulary: &str,
    old: Option<&Term>,
    new: Option<&Term>,
) -> Result<()> {
    let Some(term) = old.or(new).filter(|_| catalog.governs_records(vocabulary)) else {
        return Ok(());
    };
    if vocabulary == NAMES {
        return recheck_names(change, old.into_iter().chain(new).collect()).await;
    }
    let is_alike = match (old, new) {
        (Some(old), Some(new)) => {
            old.retired == new.retired
                && old.reciprocal.is_some() == new.reciprocal.is_some()
                && (old.label == new.label || !holds_resource_types(catalog, vocabulary))
        }
        _ => false,
    };
    let reads_alike = old
        .zip(new)
        .is_some_and(|(old, new)| old.label == new.label && old.uri == new.uri);
    if !reads_alike {
        job::recheck_and_restamp(change, users_of(vocabulary, &term.code)).await?;
    } else if !is_alike {
        job::recheck(change, users_of(vocabulary, &term.code)).await?;
    }
    Ok(())
}

/// Names are free text in records, so their users are found by searching.
async fn recheck_names(change: &mut PgConnection, terms: Vec<&Term>) -> Result<()> {
    let mut names = BTreeSet::new();
    for term in terms {
        let own = term.former_labels.iter().chain([&term.code, &term.label]);
        names.extend(own.map(|name| plain_words(name)));
    }
    names.remove("");
    for name in names {
        job::recheck(change, Query::default().and("q", format!("\"{name}\""))).await?;
    }
    Ok(())
}

/// Keywords are compared with the resource type's label. No other label is ever judged.
fn holds_resource_types(catalog: &Catalog, vocabulary: &str) -> bool {
    let fields = catalog.profiles().flat_map(|profile| &profile.fields);
    fields.flat_map(|field| field.specs()).any(|spec| {
        spec.means(Meaning::ResourceType) && spec.vocabulary.as_deref() == Some(vocabulary)
    })
}

async fn check_links(change: &mut PgConnection, vocabulary: &str, term: &Term) -> Result<()> {
    let links = [&term.broader, &term.reciprocal, &term.replaced_by];
    for code in links.into_iter().flatten() {
        if *code != term.code && get(change, vocabulary, code).await?.is_none() {
            let cause = format!("This vocabulary has no term with the code “{code}”.");
            return Err(Error::Invalid(cause));
        }
    }
    let mut above = term.broader.clone();
    for _ in 0..MOST_LEVELS {
        let Some(code) = above else { break };
        if code == term.code {
            return Err(Error::invalid(
                "A term cannot be broader than itself, even by way of others.",
            ));
        }
        above = get(change, vocabulary, &code)
            .await?
            .and_then(|term| term.broader);
    }
    if term.replaced_by.as_ref() == Some(&term.code) {
        Err(Error::invalid("A term cannot replace itself."))
    } else {
        Ok(())
    }
}

pub(super) async fn add(
    change: &mut PgConnection,
    actor: &Actor,
    catalog: &Catalog,
    vocabulary: &str,
    term: &Term,
) -> Result<()> {
    if get(change, vocabulary, &term.code).await?.is_some() {
        return Err(Error::Outdated(format!(
            "There is already a term with the code “{}”.",
            term.code
        )));
    }
    check_links(change, vocabulary, term).await?;
    put(change, vocabulary, std::slice::from_ref(term)).await?;
    drop_proposals(change, vocabulary, std::slice::from_ref(&term.code)).await?;
    recheck_users(change, catalog, vocabulary, None, Some(term)).await?;
    let event = format!("Added “{}” ({}).", term.label, term.code);
    audit::log(change, Some(actor), &topic(vocabulary), &event).await
}

impl Store {
    /// Returns it as it was stored: trimmed, and with its label as its code if it had none.
    pub async fn add_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        term: Term,
    ) -> Result<Term> {
        actor.require(Action::Administer)?;
        catalog.about(vocabulary)?;
        let term = tidied(term)?;
        let mut change = self.change_catalog().await?;
        add(&mut change, actor, catalog, vocabulary, &term).await?;
        self.commit_catalog(change).await?;
        Ok(term)
    }

    /// Changes all but a term's code. A label that is replaced becomes a former label.
    pub async fn update_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        term: Term,
    ) -> Result<Term> {
        self.update_term_from(actor, catalog, vocabulary, None, term)
            .await
    }

    /// As [`Self::update_term`], for an edit of `base`: what others have changed since then stays.
    pub async fn update_term_from(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        base: Option<&Term>,
        term: Term,
    ) -> Result<Term> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        let old = get(&mut change, vocabulary, &term.code)
            .await?
            .ok_or(Error::NotFound("term"))?;
        let merged = merge_terms(base.unwrap_or(&old), &tidied(term)?, &old);
        if !merged.clashes.is_empty() {
            return Err(Error::Outdated(format!(
                "Someone else has changed this term's {} in the meantime, so nothing was saved.",
                listed(&merged.clashes, "and")
            )));
        }
        let mut term = merged.term;
        term.former_labels.push(old.label.clone());
        let term = tidied(Term {
            local: old.local,
            ..term
        })?;
        check_links(&mut change, vocabulary, &term).await?;
        put(&mut change, vocabulary, std::slice::from_ref(&term)).await?;
        recheck_users(&mut change, catalog, vocabulary, Some(&old), Some(&term)).await?;
        let description = match (old.retired, term.retired) {
            (false, true) => format!("Retired “{}” ({}).", term.label, term.code),
            (true, false) => format!("Brought back “{}” ({}).", term.label, term.code),
            _ if old.label != term.label => {
                format!(
                    "Relabelled “{}” as “{}” ({}).",
                    old.label, term.label, term.code
                )
            }
            _ => format!("Edited “{}” ({}).", term.label, term.code),
        };
        audit::log(&mut change, Some(actor), &topic(vocabulary), &description).await?;
        self.commit_catalog(change).await?;
        Ok(term)
    }

    /// How many records use each of the codes. Those that none uses are left out.
    pub async fn term_usage(
        &self,
        vocabulary: &str,
        codes: &[&str],
    ) -> Result<HashMap<String, i64>> {
        self.fold_values().await?;
        let rows = sqlx::query!(
            "SELECT value, records FROM value_counts
             WHERE pool = $1 AND scope = 0 AND value = ANY ($2) AND records > 0",
            term_pool(vocabulary),
            codes as _
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(rows
            .into_iter()
            .map(|row| (row.value, row.records.into()))
            .collect())
    }

    /// Only one that no record uses. Other terms lose their links to it.
    pub async fn delete_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        code: &str,
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let term = self.term(vocabulary, code).await?;
        if let Some(&users) = self.term_usage(vocabulary, &[code]).await?.get(code) {
            return Err(Error::Invalid(format!(
                "“{}” is used by {}, so it cannot be deleted. Retire it, or merge it into another \
                 term.",
                term.label,
                counted(users, "record")
            )));
        }
        let mut change = self.change_catalog().await?;
        remove(&mut change, vocabulary, code).await?;
        relink(&mut change, vocabulary, code, None).await?;
        recheck_users(&mut change, catalog, vocabulary, Some(&term), None).await?;
        let event = format!("Deleted “{}” ({code}).", term.label);
        audit::log(&mut change, Some(actor), &topic(vocabulary), &event).await?;
        self.commit_catalog(change).await
    }
}
