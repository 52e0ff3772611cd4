//! Suggestions while typing: terms, authorized names, and values already in use.

use catchword_rules::profile::Spec;
use catchword_rules::text::{counted, fold};
use catchword_rules::vocabulary::NAMES;
use catchword_rules::{Meaning, Term, place};
use serde::Serialize;

use crate::model::derived::search_words;
use crate::{Actor, Catalog, Result, Store};

const MOST: usize = 12;
/// How many of a pool's most used values are looked through first.
const POPULAR: usize = 1_000;
/// How many of the other matches are ranked. Each letter typed leaves fewer to choose from.
const CANDIDATES: i64 = 120;

struct InUse {
    value: String,
    kind: String,
    records: i64,
}

/// A line in the list that opens under a control.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Suggestion {
    /// What the record stores.
    pub value: String,
    pub label: String,
    /// A code, a former label or a number of records.
    pub hint: String,
    /// For a name, its agent type.
    pub kind: Option<String>,
}

/// Says why a term is offered, where its label does not show that.
fn hint_for(term: &Term, vocabulary: &str, folded: &str) -> String {
    let is_evident = fold(&term.label).contains(folded) || fold(&term.code).contains(folded);
    if !is_evident
        && let Some(former) = term
            .former_labels
            .iter()
            .find(|label| fold(label).contains(folded))
    {
        return format!("also “{former}”");
    }
    if vocabulary == NAMES {
        "authorized".to_owned()
    } else if term.code == term.label {
        String::new()
    } else {
        term.code.clone()
    }
}

/// Fills the list with places from the shipped data.
fn add_known_places(suggestions: &mut Vec<Suggestion>, spec: &Spec, typed: &str) {
    let places = if spec.means(Meaning::PlaceName) {
        place::completions(typed, MOST)
    } else if spec.means(Meaning::PublisherPlace) {
        place::publisher_completions(typed, MOST)
    } else {
        return;
    };
    for place in places {
        if suggestions.len() < MOST && suggestions.iter().all(|known| known.value != place) {
            suggestions.push(Suggestion {
                label: place.clone(),
                value: place,
                ..Suggestion::default()
            });
        }
    }
}

impl Store {
    /// The terms of a vocabulary that match what has been typed, best first.
    pub async fn suggest_terms(
        &self,
        catalog: &Catalog,
        vocabulary: &str,
        typed: &str,
        most: usize,
    ) -> Result<Vec<Suggestion>> {
        let folded = fold(typed.trim());
        let mut suggestions = Vec::new();
        for term in self
            .matching_terms(catalog, vocabulary, typed, 0..most, false)
            .await?
        {
            let hint = hint_for(&term, vocabulary, &folded);
            suggestions.push(Suggestion {
                value: term.code,
                label: term.label,
                hint,
                kind: term.kind,
            });
        }
        Ok(suggestions)
    }

    /// For free text: authorized names first, then values in use where the account can see them,
    /// then known places.
    pub async fn suggest_values(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        spec: &Spec,
        typed: &str,
    ) -> Result<Vec<Suggestion>> {
        let folded = fold(typed);
        let words: Vec<&str> = search_words(&folded).take(8).collect();
        // One letter matches too much to be either quick or useful.
        if words.concat().len() < 2 {
            return Ok(Vec::new());
        }
        let mut suggestions = if spec.is_name() {
            self.suggest_terms(catalog, NAMES, typed, MOST / 2).await?
        } else {
            Vec::new()
        };
        let in_use = match &spec.suggest {
            Some(pool) => self.values_in_use(actor, pool, &words).await?,
            None => Vec::new(),
        };
        for InUse {
            value,
            kind,
            records,
        } in in_use
        {
            if suggestions.len() < MOST && suggestions.iter().all(|known| known.value != value) {
                let hint = counted(records, "record");
                suggestions.push(Suggestion {
                    label: value.clone(),
                    value,
                    hint,
                    kind: Some(kind).filter(|kind| !kind.is_empty()),
                });
            }
        }
        if suggestions.len() < MOST {
            add_known_places(&mut suggestions, spec, typed);
        }
        Ok(suggestions)
    }

    /// The pool's most used values that have words starting with each of `words`.
    async fn values_in_use(&self, actor: &Actor, pool: &str, words: &[&str]) -> Result<Vec<InUse>> {
        let patterns: Vec<String> = words.iter().map(|word| format!("%:{word}%")).collect();
        let scopes = match actor.limits {
            Some(_) => self.facet_sets().await?.scopes_of(actor),
            None => vec![0],
        };
        // A few letters match a great many values, but then the popular ones already fill the list.
        let popular = sqlx::query_as!(
            InUse,
            r#"SELECT value, kind, sum(records) AS "records!"
               FROM unnest($2::bigint[]) AS scopes (id) CROSS JOIN LATERAL (
                   SELECT value, kind, records, words FROM value_counts
                   WHERE pool = $1 AND scope = id AND words IS NOT NULL
                   ORDER BY magnitude DESC LIMIT $4
               ) AS popular
               WHERE records > 0 AND words LIKE ALL ($3)
               GROUP BY value, kind ORDER BY 3 DESC, value LIMIT 20"#,
            pool,
            &scopes,
            &patterns,
            (POPULAR / scopes.len().max(1)).max(10) as i64
        )
        .fetch_all(&self.pool)
        .await?;
        if popular.len() >= MOST {
            return Ok(popular);
        }
        // The index takes the longest word, which has the fewest matches.
        let longest = words.iter().max_by_key(|word| word.len()).unwrap_or(&"");
        let others = sqlx::query_as!(
            InUse,
            r#"WITH matches AS MATERIALIZED (
                   SELECT pool, value, kind, records FROM value_counts
                   WHERE scope = 0 AND words IS NOT NULL AND records > 0
                     AND lexemes(words) @@ $1::text::tsquery AND words LIKE ALL ($2)
               ), seen AS MATERIALIZED (
                   -- Whichever are fewer are looked through: the account's scopes or the value's.
                   SELECT value, kind, CASE
                       WHEN $3 = '{0}'::bigint[] THEN records
                       WHEN records > 2 * cardinality($3) THEN (
                           SELECT sum((
                               SELECT records FROM value_counts
                               WHERE (pool, value, kind) = (site.pool, site.value, site.kind)
                                 AND scope = own
                           )) FROM unnest($3) AS own
                       ) ELSE (
                           SELECT sum(records) FILTER (WHERE scope = ANY ($3)) FROM value_counts
                           WHERE (pool, value, kind) = (site.pool, site.value, site.kind)
                       ) END AS records
                   FROM (SELECT * FROM matches LIMIT $4) AS site
               )
               SELECT value, kind, records AS "records!" FROM seen
               WHERE records > 0 ORDER BY records DESC, value LIMIT 20"#,
            format!("'{pool}:{longest}':*"),
            &patterns,
            &scopes,
            CANDIDATES
        );
        // A value that both found is dropped by the caller.
        let mut found = popular;
        found.extend(others.fetch_all(&self.pool).await?);
        found.sort_by_key(|value| std::cmp::Reverse(value.records));
        Ok(found)
    }
}
