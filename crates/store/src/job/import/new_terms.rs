//! Adding the collections and institutions that an administrator's import names, and taking them
//! back when it is undone.

use std::collections::{BTreeMap, BTreeSet};

use catchword_rules::Term;
use catchword_rules::text::{excerpt, listed};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::audit::{self, vocabulary_topic};
use crate::catalog::{terms, wait_for_writers};
use crate::job::{Note, NoteKind, notes};
use crate::search::Query;
use crate::{Actor, Catalog, Result, Store, facet, job};

impl Store {
    /// Takes vocabularies with codes, and returns a notice for each vocabulary that gained any.
    pub(crate) async fn adopt_terms(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        job: Uuid,
        codes: BTreeSet<(&str, &str)>,
    ) -> Result<Vec<String>> {
        let mut notices = Vec::new();
        if codes.is_empty() {
            return Ok(notices);
        }
        let mut by_vocabulary: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (vocabulary, code) in codes {
            by_vocabulary.entry(vocabulary).or_default().push(code);
        }

        let mut change = self.change_catalog().await?;
        for (vocabulary, codes) in by_vocabulary {
            let new = not_yet_terms(&mut change, vocabulary, &codes).await?;
            if new.is_empty() {
                continue;
            }
            add(&mut change, job, vocabulary, &new).await?;
            let label = &catalog.about(vocabulary)?.label;
            let notice = format!("Added to {label}: {}.", excerpt(&listed(&new, "and"), 600));
            let event = format!("By an import. {notice}");
            audit::log(
                &mut change,
                Some(actor),
                &vocabulary_topic(vocabulary),
                &event,
            )
            .await?;
            notices.push(notice);
        }
        self.commit_catalog(change).await?;
        Ok(notices)
    }

    /// Deletes the terms that undone imports added, unless anyone has since put them to use.
    pub(crate) async fn take_back_unused_terms(&self) -> Result<()> {
        let is_due = sqlx::query_scalar!(
            r#"SELECT EXISTS (
                   SELECT FROM import_terms JOIN jobs ON jobs.id = job_id WHERE state = 'undone'
               ) AS "any!""#
        )
        .fetch_one(&self.pool)
        .await?;
        if !is_due {
            return Ok(());
        }
        let mut change = self.change_catalog().await?;
        // From here on nobody can save a record with one of them.
        wait_for_writers(&mut change).await?;
        let added = sqlx::query!(
            "DELETE FROM import_terms USING jobs WHERE jobs.id = job_id AND state = 'undone'
             RETURNING job_id, vocabulary, code"
        )
        .fetch_all(&mut *change)
        .await?;
        let mut taken_back = BTreeMap::<_, Vec<String>>::new();
        for term in added {
            if !is_in_use(&mut change, &term.vocabulary, &term.code).await? {
                terms::remove(&mut change, &term.vocabulary, &term.code).await?;
                taken_back
                    .entry((term.job_id, term.vocabulary))
                    .or_default()
                    .push(term.code);
            }
        }
        for ((job, vocabulary), codes) in taken_back {
            let codes = excerpt(&listed(&codes, "and"), 600);
            let notice =
                format!("Taken out of the {vocabulary} again, as nothing uses them: {codes}.");
            audit::log(&mut change, None, &vocabulary_topic(&vocabulary), &notice).await?;
            notes::add(&mut change, job, &[Note::new(NoteKind::Notice, "", notice)]).await?;
        }
        self.commit_catalog(change).await
    }
}

fn facet_kind(vocabulary: &str) -> &'static str {
    if vocabulary == "institutions" {
        facet::INSTITUTION
    } else {
        facet::COLLECTION
    }
}

/// A term that someone has given a label, or anything else, counts as in use.
async fn is_in_use(change: &mut PgConnection, vocabulary: &str, code: &str) -> Result<bool> {
    if terms::get(change, vocabulary, code).await? != Some(Term::new(code, code)) {
        return Ok(true);
    }
    let is_used = sqlx::query_scalar!(
        r#"SELECT EXISTS (SELECT FROM records WHERE facets @> ARRAY[$1] AND NOT removed)
               OR EXISTS (SELECT FROM accounts WHERE $1 = ANY (limits))
               OR EXISTS (SELECT FROM collection_profiles WHERE collection = $2)
               OR EXISTS (SELECT FROM quiet_warnings WHERE collection = $2)
               OR EXISTS (SELECT FROM templates WHERE strpos(fields::text, to_json($2)::text) > 0)
               OR EXISTS (SELECT FROM terms WHERE vocabulary = $3 AND term ->> 'broader' = $2)
               AS "any!""#,
        facet::of(facet_kind(vocabulary), code),
        code,
        vocabulary
    )
    .fetch_one(change)
    .await?;
    Ok(is_used)
}

async fn not_yet_terms(
    change: &mut PgConnection,
    vocabulary: &str,
    codes: &[&str],
) -> Result<Vec<String>> {
    let new = sqlx::query_scalar!(
        r#"SELECT wanted AS "code!" FROM unnest($2::text[]) AS wanted
           WHERE NOT EXISTS (SELECT FROM terms WHERE vocabulary = $1 AND code = wanted)"#,
        vocabulary,
        codes as _
    )
    .fetch_all(change)
    .await?;
    Ok(new)
}

async fn add(
    change: &mut PgConnection,
    job: Uuid,
    vocabulary: &str,
    codes: &[String],
) -> Result<()> {
    let new: Vec<Term> = codes.iter().map(|code| Term::new(code, code)).collect();
    terms::put(change, vocabulary, &new).await?;
    terms::drop_proposals(change, vocabulary, codes).await?;

    sqlx::query!(
        "INSERT INTO import_terms SELECT $1, $2, unnest($3::text[]) ON CONFLICT DO NOTHING",
        job,
        vocabulary,
        codes
    )
    .execute(&mut *change)
    .await?;

    // Only a record that already had the code, as an unknown term, can be affected.
    let kind = facet_kind(vocabulary);
    let users: Query = codes.iter().map(|code| (kind, code)).collect();
    for severity in [facet::ERROR, facet::WARNING] {
        job::recheck(change, users.with(severity, "unknown-term")).await?;
    }
    Ok(())
}
