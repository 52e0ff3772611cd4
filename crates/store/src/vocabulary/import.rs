//! Loading many terms at once.

use catchword_rules::Term;
use catchword_rules::text::counted;
use sqlx::PgConnection;
use sqlx::types::Json;

use super::topic;
use crate::catalog::terms;
use crate::search::Query;
use crate::write::Mode;
use crate::{Action, Actor, Catalog, Result, Store, audit, job};

const MOST_SHOWN: usize = 100;
const TERMS_AT_ONCE: usize = 5_000;

/// What loading a list does. A term that the list lacks is left alone.
#[derive(Clone, Debug, Default)]
pub struct TermChanges {
    pub added: usize,
    pub changed: usize,
    pub unchanged: usize,
    /// The first changes, each with the term as it was, if it was.
    pub sample: Vec<(Option<Term>, Term)>,
}

impl TermChanges {
    /// Counts a term of the list, and returns whether it has to be stored.
    fn count(&mut self, old: Option<Term>, new: &Term) -> bool {
        match &old {
            Some(old) if old == new => {
                self.unchanged += 1;
                return false;
            }
            Some(_) => self.changed += 1,
            None => self.added += 1,
        }
        if self.sample.len() < MOST_SHOWN {
            self.sample.push((old, new.clone()));
        }
        true
    }
}

/// A term of the list, tidied.
struct ListedTerm {
    term: Term,
    /// Otherwise tidying has made its code its label.
    has_label: bool,
}

/// The term with whatever the list says about it. What the list leaves blank stays.
fn updated(old: &Term, listed: ListedTerm) -> Result<Term> {
    let new = listed.term;
    let mut term = old.clone();
    if listed.has_label {
        term.label = new.label;
    }
    if !new.definition.is_empty() {
        term.definition = new.definition;
    }
    // UNT's files give every term an address, which must not displace a standard one.
    if term.uri.is_empty() {
        term.uri = new.uri;
    }
    term.former_labels.extend(new.former_labels);
    term.former_labels.push(old.label.clone());
    term.identifiers.extend(new.identifiers);
    term.broader = new.broader.or(term.broader);
    term.reciprocal = new.reciprocal.or(term.reciprocal);
    term.replaced_by = new.replaced_by.or(term.replaced_by);
    term.kind = new.kind.or(term.kind);
    term.retired |= new.retired;
    terms::tidied(term)
}

/// For each listed term, the one that has its code already.
async fn known_terms(
    connection: &mut PgConnection,
    vocabulary: &str,
    batch: &[ListedTerm],
) -> Result<Vec<Option<Term>>> {
    let codes: Vec<&str> = batch
        .iter()
        .map(|listed| listed.term.code.as_str())
        .collect();
    let known = sqlx::query_scalar!(
        r#"SELECT (
               SELECT term FROM terms WHERE vocabulary = $1 AND code = wanted
           ) AS "term: Json<Term>"
           FROM unnest($2::text[]) AS wanted"#,
        vocabulary,
        &codes as _
    )
    .fetch_all(connection)
    .await?;
    Ok(known.into_iter().map(|term| Some(term?.0)).collect())
}

async fn load(
    connection: &mut PgConnection,
    vocabulary: &str,
    list: Vec<Term>,
    mode: Mode,
) -> Result<TermChanges> {
    let mut changes = TermChanges::default();
    let mut codes = foldhash::HashSet::default();
    let mut list = list.into_iter().peekable();
    while list.peek().is_some() {
        let mut batch = Vec::new();
        for term in list.by_ref().take(TERMS_AT_ONCE) {
            let has_label = !term.label.trim().is_empty();
            let term = terms::tidied(term)?;
            if codes.insert(term.code.clone()) {
                batch.push(ListedTerm { term, has_label });
            }
        }

        let known = known_terms(connection, vocabulary, &batch).await?;
        let mut stored = Vec::new();
        for (listed, old) in batch.into_iter().zip(known) {
            let new = match &old {
                Some(old) => updated(old, listed)?,
                None => listed.term,
            };
            if changes.count(old, &new) {
                stored.push(new);
            }
        }
        if mode == Mode::Commit {
            terms::put(connection, vocabulary, &stored).await?;
        }
    }
    Ok(changes)
}

impl Store {
    /// What [`Self::import_terms`] would do. It stores nothing.
    pub async fn preview_terms(
        &self,
        actor: &Actor,
        vocabulary: &str,
        list: Vec<Term>,
    ) -> Result<TermChanges> {
        actor.require(Action::Administer)?;
        let mut connection = self.pool.acquire().await?;
        load(&mut connection, vocabulary, list, Mode::Preview).await
    }

    /// Adds the new terms and updates the known ones, all or none. Of two with one code, the first
    /// counts.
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
        let changes = load(&mut change, vocabulary, list, Mode::Commit).await?;
        sqlx::query!(
            "DELETE FROM proposals
             WHERE vocabulary = $1 AND text IN (SELECT code FROM terms WHERE vocabulary = $1)",
            vocabulary
        )
        .execute(&mut *change)
        .await?;
        if changes.added + changes.changed > 0 && catalog.governs_records(vocabulary) {
            job::recheck_and_restamp(&mut change, Query::default()).await?;
        }
        let description = format!(
            "Imported a list: added {}, changed {}.",
            counted(changes.added, "term"),
            changes.changed
        );
        audit::log(&mut change, Some(actor), &topic(vocabulary), &description).await?;
        self.commit_catalog(change).await?;
        if changes.added > 10_000 {
            sqlx::raw_sql("VACUUM (ANALYZE, SKIP_LOCKED) terms")
                .execute(&self.pool)
                .await?;
        }
        Ok(changes)
    }
}
