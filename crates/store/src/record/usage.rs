//! Looking up how the site's own records write the places and words in faulty values.

use std::collections::BTreeSet;

use catchword_rules::text::Usage;
use catchword_rules::text::{fold, is_mostly_capitals, words_to_look_up, written_words};
use catchword_rules::{Checker, Fields, Profile, Vocabularies, place};
use sqlx::PgConnection;
use sqlx::types::Json;

use super::rollup::ValueChange;
use crate::model::derived::search_words;
use crate::{Actor, Result, Store, facet};

/// The pool of suggestions that holds the site's places.
const PLACES: &str = "places";
/// Of places, and of words, for one lot of records.
const MOST_QUESTIONS: usize = 500;
/// More places than share any real name.
const MOST_NAMESAKES: i64 = 100;
/// How many records are read to see how a word is written.
const RECORDS_A_WORD: i64 = 8;

/// What is worth asking about some records. For most there is nothing.
#[derive(Default)]
struct Questions {
    /// Towns and counties, in lower case.
    places: BTreeSet<String>,
    /// In lower case.
    words: BTreeSet<String>,
}

impl Questions {
    fn add_record(&mut self, checker: &Checker, fields: &Fields) {
        for finding in checker.check_rules(&["all-caps"], fields) {
            self.words.extend(words_to_look_up(&finding.cause));
        }
        for finding in checker.check_rules(place::RULES, fields) {
            let names = place::names_to_look_up(&finding.cause);
            self.places
                .extend(names.iter().map(|name| name.to_lowercase()));
        }
    }
}

/// Only records that the viewer sees have a say.
pub(super) async fn for_fixes(
    connection: &mut PgConnection,
    viewer: &Actor,
    vocabularies: &Vocabularies,
    contents: &[(&Profile, &Fields)],
) -> Result<Usage> {
    let mut questions = Questions::default();
    for (profile, fields) in contents {
        questions.add_record(&Checker::new(profile, vocabularies), fields);
    }
    let mut usage = Usage::default();
    if !questions.places.is_empty() {
        add_places(connection, viewer, &questions.places, &mut usage).await?;
    }
    if !questions.words.is_empty() {
        add_words(connection, viewer, &questions.words, &mut usage).await?;
    }
    Ok(usage)
}

async fn add_places(
    connection: &mut PgConnection,
    viewer: &Actor,
    names: &BTreeSet<String>,
    usage: &mut Usage,
) -> Result<()> {
    let scopes = scopes_of(connection, viewer).await?;
    let mut searches = Vec::new();
    let mut endings = Vec::new();
    for name in names.iter().take(MOST_QUESTIONS) {
        let folded = fold(name);
        let terms = Vec::from_iter(search_words(&folded).map(|word| format!("{PLACES}:{word}")));
        if !terms.is_empty() {
            searches.push(format!("'{}'", terms.join("' & '")));
            endings.push(format!("% {}", terms.join(" ")));
        }
    }
    let mut places = sqlx::query_scalar!(
        r#"SELECT value AS "value!"
           FROM unnest($1::text[], $2::text[]) AS wanted (search, ending) CROSS JOIN LATERAL (
               SELECT pool, value, kind FROM value_counts
               WHERE scope = 0 AND words IS NOT NULL AND records > 0
                 AND lexemes(words) @@ search::tsquery AND words LIKE ending
               LIMIT $4
           ) AS site
           WHERE $3 = '{0}'::bigint[] OR EXISTS (
               SELECT FROM value_counts
               WHERE (pool, value, kind) = (site.pool, site.value, site.kind)
                 AND scope = ANY ($3) AND records > 0
           )
           ORDER BY value"#,
        &searches,
        &endings,
        &scopes,
        MOST_NAMESAKES
    )
    .fetch_all(&mut *connection)
    .await?;
    places.extend(places_just_saved(connection, &scopes).await?);
    for place in places {
        let last_level = place.rsplit(" - ").next().unwrap_or_default();
        if names.contains(&last_level.to_lowercase()) {
            usage.add_place(&place);
        }
    }
    Ok(())
}

/// The scopes of `value_counts` that hold what the viewer sees.
async fn scopes_of(connection: &mut PgConnection, viewer: &Actor) -> Result<Vec<i64>> {
    let Some(admitting) = viewer.admitting_facets() else {
        return Ok(vec![0]);
    };
    let sets = sqlx::query_scalar!(
        r#"SELECT facets AS "facets!" FROM facet_counts WHERE facets && $1
           UNION SELECT facets FROM facet_changes WHERE facets && $1"#,
        &admitting
    )
    .fetch_all(connection)
    .await?;
    let scopes: BTreeSet<i64> = sets.iter().map(|facets| facet::scope_id(facets)).collect();
    Ok(Vec::from_iter(scopes))
}

/// A place that someone has just typed is not in the counts yet. One from a bulk load can wait.
async fn places_just_saved(connection: &mut PgConnection, scopes: &[i64]) -> Result<Vec<String>> {
    let waiting = sqlx::query_scalar!(
        r#"SELECT changes::json AS "changes!: Json<Vec<ValueChange>>"
           FROM (SELECT changes FROM value_changes ORDER BY id DESC LIMIT 50) AS latest
           WHERE octet_length(changes) < 20000"#
    )
    .fetch_all(connection)
    .await?;
    let mut places = Vec::new();
    for ((pool, value, _), steps) in waiting.into_iter().flat_map(|Json(changes)| changes) {
        let is_added = steps
            .iter()
            .any(|(scope, step)| *step > 0 && scopes.contains(scope));
        if pool == PLACES && is_added {
            places.push(value);
        }
    }
    Ok(places)
}

async fn add_words(
    connection: &mut PgConnection,
    viewer: &Actor,
    words: &BTreeSet<String>,
    usage: &mut Usage,
) -> Result<()> {
    let mut searches = Vec::new();
    for word in words.iter().take(MOST_QUESTIONS) {
        searches.extend(
            search_words(&fold(word))
                .next()
                .map(|word| format!("'{word}:':*")),
        );
    }
    let admitting = viewer.admitting_facets();
    // OFFSET 0 keeps the planner to the words' index, whatever it expects to find.
    let records = sqlx::query_scalar!(
        r#"SELECT fields::json AS "fields!: Json<Fields>" FROM revisions
           WHERE (record_id, number) IN (
               SELECT id, revision FROM unnest($1::text[]) AS search CROSS JOIN LATERAL (
                   SELECT id, revision FROM (
                       SELECT id, revision, title, removed, facets FROM records
                       WHERE lexemes(words) @@ search::tsquery OFFSET 0
                   ) AS matches
                   WHERE title ~ '[a-z]' AND NOT removed AND ($2::text[] IS NULL OR facets && $2)
                   LIMIT $3
               ) AS some_matches
           )"#,
        &searches,
        admitting.as_deref(),
        RECORDS_A_WORD
    )
    .fetch_all(connection)
    .await?;
    for Json(fields) in &records {
        let texts = fields
            .entries()
            .flat_map(|(_, entry)| entry.content.texts());
        for (_, text) in texts.filter(|(_, text)| shows_usage(text)) {
            for word in written_words(text).filter(|word| words.contains(&word.to_lowercase())) {
                usage.add_word(word, 1);
            }
        }
    }
    Ok(())
}

/// A code, an address or a text in capitals does not.
fn shows_usage(text: &str) -> bool {
    text.contains(' ') && !is_mostly_capitals(text)
}

impl Store {
    /// A text in title case, with its acronyms and names as the account's records write them.
    pub async fn title_case(&self, actor: &Actor, text: &str) -> Result<String> {
        let words = BTreeSet::from_iter(words_to_look_up(text));
        let mut usage = Usage::default();
        add_words(&mut *self.pool.acquire().await?, actor, &words, &mut usage).await?;
        Ok(catchword_rules::text::title_case_as_used(text, &usage))
    }
}
