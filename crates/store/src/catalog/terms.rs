//! The rows of `terms`. Whoever changes them has begun a change to the catalog.

use catchword_rules::Term;
use catchword_rules::text::{excerpt, fold};
use sqlx::PgConnection;
use sqlx::types::Json;

use crate::database::array_literal;
use crate::model::derived::search_words;
use crate::{Error, Result};

/// An index cannot hold much more.
const LONGEST_NAME: usize = 600;

/// Trims a term, and refuses one that cannot be stored.
pub(crate) fn tidied(mut term: Term) -> Result<Term> {
    let texts = [
        &mut term.code,
        &mut term.label,
        &mut term.uri,
        &mut term.definition,
    ];
    for text in texts
        .into_iter()
        .chain(&mut term.former_labels)
        .chain(&mut term.identifiers)
    {
        *text = on_one_line(text);
    }
    for link in [
        &mut term.broader,
        &mut term.reciprocal,
        &mut term.replaced_by,
        &mut term.kind,
    ] {
        *link = link
            .as_deref()
            .map(on_one_line)
            .filter(|code| !code.is_empty());
    }
    if term.code.is_empty() {
        term.code.clone_from(&term.label);
    } else if term.label.is_empty() {
        term.label.clone_from(&term.code);
    }
    let mut seen = foldhash::HashSet::from_iter([String::new(), term.label.clone()]);
    term.former_labels
        .retain(|label| seen.insert(label.clone()));
    term.identifiers
        .retain(|identifier| seen.insert(identifier.clone()));

    if term.code.is_empty() {
        return Err(Error::invalid("A term needs a code or a label."));
    }
    let names = [&term.code, &term.label, &term.uri];
    let too_long = names
        .into_iter()
        .chain(&term.former_labels)
        .find(|name| name.len() > LONGEST_NAME);
    if let Some(name) = too_long {
        return Err(Error::Invalid(format!(
            "“{}” is longer than a term's limit of {LONGEST_NAME} bytes.",
            excerpt(name, 40)
        )));
    }
    Ok(term)
}

fn on_one_line(text: &str) -> String {
    let pieces = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    pieces
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Marks a vocabulary as changed, with `added` more terms, so that every server reloads it.
pub(crate) async fn touch(change: &mut PgConnection, vocabulary: &str, added: i32) -> Result<()> {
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
pub(crate) async fn put(change: &mut PgConnection, vocabulary: &str, terms: &[Term]) -> Result<()> {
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
            &terms.iter().map(sort_key).collect::<Vec<_>>(),
            &terms.iter().map(names_array).collect::<Vec<_>>(),
            &terms.iter().map(words_array).collect::<Vec<_>>()
        )
        .fetch_all(&mut *change)
        .await?;
        let added = added.into_iter().filter(|is_new| *is_new).count();
        touch(change, vocabulary, added as i32).await?;
    }
    Ok(())
}

fn clipped(mut key: String) -> String {
    key.truncate(key.floor_char_boundary(2 * LONGEST_NAME));
    key
}

fn sort_key(term: &Term) -> String {
    clipped(fold(&term.label))
}

fn names_array(term: &Term) -> String {
    array_literal(term.lookup_keys().map(clipped))
}

fn words_array(term: &Term) -> String {
    let names = [&term.code, &term.label]
        .into_iter()
        .chain(&term.former_labels);
    let folded: Vec<String> = names.map(|name| fold(name)).collect();
    array_literal(search_words(&folded.join(" ")))
}

/// The terms that answer to any of the lookup keys, and those that have replaced them.
pub(super) async fn named(
    connection: &mut PgConnection,
    vocabulary: &str,
    keys: &[String],
) -> Result<Vec<Term>> {
    let terms = sqlx::query_scalar!(
        r#"WITH named AS MATERIALIZED (
               SELECT vocabulary, code, term FROM terms WHERE names && $2
           )
           SELECT term AS "term!: Json<Term>" FROM terms
           WHERE vocabulary = $1 AND code IN (
               SELECT unnest(ARRAY[code, term ->> 'replaced_by']) FROM named WHERE vocabulary = $1
           )"#,
        vocabulary,
        keys
    )
    .fetch_all(connection)
    .await?;
    Ok(terms.into_iter().map(|Json(term)| term).collect())
}

/// Drops the proposals of these texts, now that they have been decided.
pub(crate) async fn drop_proposals(
    change: &mut PgConnection,
    vocabulary: &str,
    texts: &[String],
) -> Result<()> {
    sqlx::query!(
        "DELETE FROM proposals WHERE vocabulary = $1 AND text = ANY ($2)",
        vocabulary,
        texts
    )
    .execute(change)
    .await?;
    Ok(())
}

pub(crate) async fn get(
    connection: &mut PgConnection,
    vocabulary: &str,
    code: &str,
) -> Result<Option<Term>> {
    let term = sqlx::query_scalar!(
        r#"SELECT term AS "term: Json<Term>" FROM terms WHERE vocabulary = $1 AND code = $2"#,
        vocabulary,
        code
    )
    .fetch_optional(connection)
    .await?;
    Ok(term.map(|term| term.0))
}

pub(crate) async fn remove(change: &mut PgConnection, vocabulary: &str, code: &str) -> Result<()> {
    let removed = sqlx::query!(
        "DELETE FROM terms WHERE vocabulary = $1 AND code = $2",
        vocabulary,
        code
    )
    .execute(&mut *change)
    .await?;
    touch(change, vocabulary, -(removed.rows_affected() as i32)).await
}

/// Points every term that refers to `from` at `to`, or at nothing, and returns them as they were.
pub(crate) async fn relink(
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
    )
    .fetch_all(&mut *change)
    .await?;
    let referring: Vec<Term> = referring.into_iter().map(|term| term.0).collect();
    let relinked: Vec<Term> = referring
        .iter()
        .map(|term| relinked(term, from, to))
        .collect();
    put(change, vocabulary, &relinked).await?;
    Ok(referring)
}

/// The term with its links to `from` pointing at `to`, or at nothing.
pub(crate) fn relinked(term: &Term, from: &str, to: Option<&str>) -> Term {
    let mut relinked = term.clone();
    let to = to.filter(|&to| to != term.code);
    for link in [
        &mut relinked.broader,
        &mut relinked.reciprocal,
        &mut relinked.replaced_by,
    ] {
        if link.as_deref() == Some(from) {
            *link = to.map(str::to_owned);
        }
    }
    relinked
}
