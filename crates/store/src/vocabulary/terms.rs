//! Adding, changing, ordering and deleting terms.

use catchword_rules::merge::merge_terms;
use catchword_rules::text::{counted, fold, listed, plain_words};
use catchword_rules::vocabulary::NAMES;
use catchword_rules::{Meaning, Term};
use sqlx::PgConnection;
use sqlx::types::Json;

use super::{topic, users_of};
use crate::index::{array_literal, search_words};
use crate::search::Query;
use crate::{Action, Actor, Catalog, Error, Result, Store, audit, job};

/// An index cannot hold much more.
const LONGEST_NAME: usize = 600;

/// Trims a term, and refuses one that cannot be stored.
pub(super) fn tidied(mut term: Term) -> Result<Term> {
    let line = |text: &mut String| {
        *text = text
            .split(|letter: char| letter.is_whitespace() || letter.is_control())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    [&mut term.code, &mut term.label, &mut term.uri, &mut term.definition]
        .into_iter()
        .for_each(line);
    term.former_labels.iter_mut().chain(&mut term.identifiers).for_each(line);
    for link in [&mut term.broader, &mut term.reciprocal, &mut term.replaced_by, &mut term.kind] {
        link.iter_mut().for_each(line);
        link.take_if(|code| code.is_empty());
    }
    if term.code.is_empty() {
        term.code.clone_from(&term.label);
    } else if term.label.is_empty() {
        term.label.clone_from(&term.code);
    }
    let mut seen = foldhash::HashSet::from_iter([String::new(), term.label.clone()]);
    term.former_labels.retain(|label| seen.insert(label.clone()));
    term.identifiers.retain(|identifier| seen.insert(identifier.clone()));
    let too_long = [&term.code, &term.label, &term.uri]
        .into_iter()
        .chain(&term.former_labels)
        .find(|name| name.len() > LONGEST_NAME);
    match too_long {
        _ if term.code.is_empty() => Err(Error::invalid("A term needs a code or a label.")),
        Some(name) => Err(Error::Invalid(format!(
            "“{}” is longer than a term's limit of {LONGEST_NAME} bytes.",
            catchword_rules::text::excerpt(name, 40)
        ))),
        None => Ok(term),
    }
}

/// Marks a vocabulary as changed, with `added` more terms, so that every server reloads it.
pub(super) async fn touch(change: &mut PgConnection, vocabulary: &str, added: i32) -> Result<()> {
    sqlx::query!(
        "UPDATE vocabularies
         SET version = (SELECT catalog_version FROM site), term_count = term_count + $2
         WHERE name = $1",
        vocabulary,
        added
    )
    .execute(change)
    .await?;
    Ok(())
}

/// Stores terms. New ones go at the end; one that exists keeps its position.
pub(super) async fn put(change: &mut PgConnection, vocabulary: &str, terms: &[Term]) -> Result<()> {
    let clipped = |mut key: String| {
        key.truncate(key.floor_char_boundary(2 * LONGEST_NAME));
        key
    };
    let words = |term: &Term| {
        let names = [&term.code, &term.label].into_iter().chain(&term.former_labels);
        array_literal(search_words(&names.map(|name| fold(name)).collect::<Vec<_>>().join(" ")))
    };
    for terms in terms.chunks(5_000) {
        let added = sqlx::query_scalar!(
            r#"INSERT INTO terms (vocabulary, code, position, term, sort_key, names, words)
               SELECT $1, term ->> 'code',
                      (SELECT coalesce(max(position), 0) FROM terms WHERE vocabulary = $1) + place,
                      term, sort_key, names::text[], array_to_tsvector(words::text[])
               FROM unnest($2::jsonb[], $3::text[], $4::text[], $5::text[])
                   WITH ORDINALITY AS _ (term, sort_key, names, words, place)
               ON CONFLICT (vocabulary, code) DO UPDATE
               SET term = excluded.term, sort_key = excluded.sort_key, names = excluded.names,
                   words = excluded.words
               RETURNING xmax = 0 AS "is_new!""#,
            vocabulary,
            &terms.iter().map(Json).collect::<Vec<_>>() as _,
            &terms.iter().map(|term| clipped(fold(&term.label))).collect::<Vec<_>>(),
            &terms
                .iter()
                .map(|term| array_literal(term.lookup_keys().map(clipped)))
                .collect::<Vec<_>>(),
            &terms.iter().map(words).collect::<Vec<_>>()
        );
        let added =
            added.fetch_all(&mut *change).await?.into_iter().filter(|is_new| *is_new).count();
        touch(change, vocabulary, added as i32).await?;
    }
    Ok(())
}

pub(super) async fn get(
    connection: &mut PgConnection,
    vocabulary: &str,
    code: &str,
) -> Result<Option<Term>> {
    let term = sqlx::query_scalar!(
        r#"SELECT term AS "term: Json<Term>" FROM terms WHERE vocabulary = $1 AND code = $2"#,
        vocabulary,
        code
    );
    Ok(term.fetch_optional(connection).await?.map(|term| term.0))
}

pub(super) async fn remove(change: &mut PgConnection, vocabulary: &str, code: &str) -> Result<()> {
    let removed =
        sqlx::query!("DELETE FROM terms WHERE vocabulary = $1 AND code = $2", vocabulary, code)
            .execute(&mut *change)
            .await?;
    touch(change, vocabulary, -(removed.rows_affected() as i32)).await
}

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
        let names: std::collections::BTreeSet<_> = old
            .into_iter()
            .chain(new)
            .flat_map(|term| term.former_labels.iter().chain([&term.code, &term.label]))
            .map(|name| plain_words(name))
            .collect();
        for name in names.into_iter().filter(|name| !name.is_empty()) {
            job::recheck(change, Query::default().and("q", format!("\"{name}\""))).await?;
        }
        return Ok(());
    }
    // Keywords are compared with the resource type's label. No other label is ever judged.
    let mut specs =
        catalog.profiles().flat_map(|profile| &profile.fields).flat_map(|field| field.specs());
    let label_matters = specs.any(|spec| {
        spec.means(Meaning::ResourceType) && spec.vocabulary.as_deref() == Some(vocabulary)
    });
    let judged = |term: &Term| {
        (term.retired, term.reciprocal.is_some(), label_matters.then(|| term.label.clone()))
    };
    if old.map(judged) != new.map(judged) {
        job::recheck(change, users_of(vocabulary, &term.code)).await?;
    }
    Ok(())
}

async fn check_links(change: &mut PgConnection, vocabulary: &str, term: &Term) -> Result<()> {
    for code in [&term.broader, &term.reciprocal, &term.replaced_by]
        .into_iter()
        .flatten()
        .filter(|&code| *code != term.code)
    {
        get(change, vocabulary, code).await?.ok_or_else(|| {
            Error::Invalid(format!("This vocabulary has no term with the code “{code}”."))
        })?;
    }
    let mut above = term.broader.clone();
    for _ in 0..100 {
        let Some(code) = above else { break };
        if code == term.code {
            return Err(Error::invalid(
                "A term cannot be broader than itself, even by way of others.",
            ));
        }
        above = get(change, vocabulary, &code).await?.and_then(|term| term.broader);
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
    sqlx::query!(
        "DELETE FROM proposals WHERE vocabulary = $1 AND text = $2",
        vocabulary,
        term.code
    )
    .execute(&mut *change)
    .await?;
    recheck_users(change, catalog, vocabulary, None, Some(term)).await?;
    audit::log(
        change,
        Some(actor),
        &topic(vocabulary),
        &format!("Added “{}” ({}).", term.label, term.code),
    )
    .await
}

impl Store {
    pub async fn add_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        term: Term,
    ) -> Result<Term> {
        actor.require(Action::Administer)?;
        catalog.about(vocabulary)?;
        let (term, mut change) = (tidied(term)?, self.change_catalog().await?);
        add(&mut change, actor, catalog, vocabulary, &term).await?;
        self.commit_catalog(change).await.map(|()| term)
    }

    /// Changes all but a term's code. A label that is replaced becomes a former label.
    pub async fn update_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        term: Term,
    ) -> Result<Term> {
        self.update_term_from(actor, catalog, vocabulary, None, term).await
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
        let old = get(&mut change, vocabulary, &term.code).await?.ok_or(Error::NotFound("term"))?;
        let merged = merge_terms(base.unwrap_or(&old), &tidied(term)?, &old);
        if !merged.clashes.is_empty() {
            return Err(Error::Outdated(format!(
                "Someone else has changed this term's {} in the meantime, so nothing was saved.",
                listed(&merged.clashes, "and")
            )));
        }
        let mut term = merged.term;
        term.former_labels.push(old.label.clone());
        let term = tidied(Term { local: old.local, ..term })?;
        check_links(&mut change, vocabulary, &term).await?;
        put(&mut change, vocabulary, std::slice::from_ref(&term)).await?;
        recheck_users(&mut change, catalog, vocabulary, Some(&old), Some(&term)).await?;
        let description = match (old.retired, term.retired) {
            (false, true) => format!("Retired “{}” ({}).", term.label, term.code),
            (true, false) => format!("Brought back “{}” ({}).", term.label, term.code),
            _ if old.label != term.label => {
                format!("Relabelled “{}” as “{}” ({}).", old.label, term.label, term.code)
            }
            _ => format!("Edited “{}” ({}).", term.label, term.code),
        };
        audit::log(&mut change, Some(actor), &topic(vocabulary), &description).await?;
        self.commit_catalog(change).await.map(|()| term)
    }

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
        super::replace::relink(&mut change, vocabulary, code, None).await?;
        recheck_users(&mut change, catalog, vocabulary, Some(&term), None).await?;
        let event = format!("Deleted “{}” ({code}).", term.label);
        audit::log(&mut change, Some(actor), &topic(vocabulary), &event).await?;
        self.commit_catalog(change).await
    }

    /// Swaps a term with the one before or after it in pick lists.
    pub async fn move_term(
        &self,
        actor: &Actor,
        vocabulary: &str,
        code: &str,
        is_upward: bool,
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        sqlx::query!(
            "WITH own AS (SELECT position FROM terms WHERE vocabulary = $1 AND code = $2),
             other AS (
                 SELECT CASE WHEN $3
                     THEN (SELECT max(terms.position) FROM terms
                           WHERE vocabulary = $1 AND terms.position < own.position)
                     ELSE (SELECT min(terms.position) FROM terms
                           WHERE vocabulary = $1 AND terms.position > own.position)
                 END AS position FROM own
             )
             UPDATE terms SET position = own.position + other.position - terms.position
             FROM own, other
             WHERE vocabulary = $1 AND other.position IS NOT NULL
               AND terms.position IN (own.position, other.position)",
            vocabulary,
            code,
            is_upward
        )
        .execute(&mut *change)
        .await?;
        touch(&mut change, vocabulary, 0).await?;
        let event = format!("Moved {code} {}.", if is_upward { "up" } else { "down" });
        audit::log(&mut change, Some(actor), &topic(vocabulary), &event).await?;
        self.commit_catalog(change).await
    }

    pub async fn sort_terms(&self, actor: &Actor, vocabulary: &str) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        sqlx::query!(
            "UPDATE terms SET position = sorted.place
             FROM (
                 SELECT code, row_number() OVER (ORDER BY sort_key, code) AS place
                 FROM terms WHERE vocabulary = $1
             ) AS sorted
             WHERE vocabulary = $1 AND terms.code = sorted.code AND position <> sorted.place",
            vocabulary
        )
        .execute(&mut *change)
        .await?;
        touch(&mut change, vocabulary, 0).await?;
        audit::log(&mut change, Some(actor), &topic(vocabulary), "Sorted the terms by label.")
            .await?;
        self.commit_catalog(change).await
    }
}
