//! Finding and listing terms, in vocabularies of any size.

use std::ops::Range;

use catchword_rules::Term;
use catchword_rules::text::fold;
use catchword_rules::vocabulary::lookup_key;
use sqlx::types::Json;

use super::{Catalog, terms};
use crate::model::derived::search_words;
use crate::{Error, Result, Store};

/// A search of a large vocabulary ranks no more than this many matches.
const MOST_CANDIDATES: usize = 300;

/// How well a term matches, lower being better: a whole name, its start, then any of its words.
fn rank(term: &Term, typed: &str, words: &[&str]) -> Option<u8> {
    if typed.is_empty() {
        return Some(0);
    }
    let names = [&term.label, &term.code]
        .into_iter()
        .chain(&term.former_labels);
    let names: Vec<String> = names.map(|name| lookup_key(name)).collect();
    let label = &names[0];
    let code = &names[1];
    if label == typed || code == typed {
        Some(0)
    } else if label.starts_with(typed) {
        Some(1)
    } else if names.iter().any(|name| name.starts_with(typed)) {
        Some(2)
    } else if !words.is_empty() && names.iter().any(|name| has_words_starting(name, words)) {
        Some(3)
    } else {
        None
    }
}

fn has_words_starting(name: &str, starts: &[&str]) -> bool {
    starts
        .iter()
        .all(|start| search_words(name).any(|word| word.starts_with(start)))
}

impl Store {
    /// By its exact code, in a vocabulary of any size. It may be a retired one.
    pub async fn term(&self, vocabulary: &str, code: &str) -> Result<Term> {
        let mut connection = self.pool.acquire().await?;
        let term = terms::get(&mut connection, vocabulary, code).await?;
        term.ok_or(Error::NotFound("term"))
    }

    /// The terms that match `typed`, best first, or with nothing typed all of them in their order.
    pub async fn matching_terms(
        &self,
        catalog: &Catalog,
        vocabulary: &str,
        typed: &str,
        wanted: Range<usize>,
        with_retired: bool,
    ) -> Result<Vec<Term>> {
        let cached = catalog
            .vocabularies
            .get(vocabulary)
            .ok_or(Error::NotFound("vocabulary"))?;
        let typed = lookup_key(typed);
        let words: Vec<&str> = search_words(&typed).take(8).collect();
        let fetched;
        let (terms, skipped) = match (catalog.is_large(vocabulary), typed.is_empty()) {
            (false, _) => (cached.terms(), wanted.start),
            (true, true) => {
                fetched = self.terms_in_order(vocabulary, wanted.clone()).await?;
                (fetched.as_slice(), 0)
            }
            (true, false) => {
                fetched = self
                    .candidates(vocabulary, &typed, &words, wanted.end.max(MOST_CANDIDATES))
                    .await?;
                (fetched.as_slice(), wanted.start)
            }
        };
        let offered = terms.iter().filter(|term| with_retired || !term.retired);
        let mut ranked: Vec<_> = offered
            .filter_map(|term| Some((rank(term, &typed, &words)?, term)))
            .collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        Ok(ranked
            .into_iter()
            .skip(skipped)
            .take(wanted.len())
            .map(|(_, term)| term.clone())
            .collect())
    }

    async fn terms_in_order(&self, vocabulary: &str, wanted: Range<usize>) -> Result<Vec<Term>> {
        // The offset is counted off in the index alone.
        let terms = sqlx::query_scalar!(
            r#"SELECT term AS "term: Json<Term>"
               FROM (
                   SELECT position, code FROM terms WHERE vocabulary = $1
                   ORDER BY position, code OFFSET $2 LIMIT $3
               ) AS page
               JOIN terms ON vocabulary = $1 AND terms.code = page.code
               ORDER BY page.position, page.code"#,
            vocabulary,
            i64::try_from(wanted.start).unwrap_or(i64::MAX),
            wanted.len() as i64
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(terms.into_iter().map(|term| term.0).collect())
    }

    /// A page of terms for writing out, after the position that the last page ended at.
    pub async fn terms_after(&self, vocabulary: &str, position: i32) -> Result<Vec<(i32, Term)>> {
        let rows = sqlx::query!(
            r#"SELECT position, term AS "term: Json<Term>" FROM terms
               WHERE vocabulary = $1 AND position > $2 ORDER BY position LIMIT 5000"#,
            vocabulary,
            position
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(rows
            .into_iter()
            .map(|row| (row.position, row.term.0))
            .collect())
    }

    async fn candidates(
        &self,
        vocabulary: &str,
        typed: &str,
        words: &[&str],
        most: usize,
    ) -> Result<Vec<Term>> {
        // A prefix of one or two letters matches too many words to be worth asking the index.
        let query: Vec<String> = words
            .iter()
            .filter(|word| word.len() > 2)
            .map(|word| format!("'{word}':*"))
            .collect();
        let terms = sqlx::query_scalar!(
            r#"SELECT term AS "term!: Json<Term>" FROM (
                   SELECT DISTINCT ON (code) * FROM (
                       (SELECT code, sort_key, term FROM terms
                        WHERE vocabulary = $1 AND sort_key >= $2 AND sort_key < $2 || chr(1114111)
                        ORDER BY sort_key LIMIT $4)
                       UNION ALL
                       SELECT code, sort_key, term
                       FROM (SELECT * FROM terms WHERE names && ARRAY[$2] OFFSET 0) AS named
                       WHERE vocabulary = $1
                       UNION ALL
                       (SELECT code, sort_key, term
                        FROM (
                            SELECT * FROM terms WHERE $3 <> '' AND words @@ $3::tsquery OFFSET 0
                        ) AS worded
                        WHERE vocabulary = $1 LIMIT $4)
                   ) AS found
               ) AS distinct_terms ORDER BY sort_key"#,
            vocabulary,
            fold(typed),
            query.join(" & "),
            most as i64
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(terms.into_iter().map(|term| term.0).collect())
    }
}
