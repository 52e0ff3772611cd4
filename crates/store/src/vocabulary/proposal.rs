//! Values that records have and their vocabulary lacks, whether proposed or merely there.

use catchword_rules::Term;
use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::terms::add;
use super::{replace, topic, users_of};
use crate::catalog::terms;
use crate::job::{self, Replaced};
use crate::{Action, Actor, Catalog, Error, Result, Store, audit};

/// A value that a closed vocabulary lacks, and that records have or someone has proposed.
#[derive(Clone, Debug)]
pub struct UnlistedValue {
    pub vocabulary: String,
    pub text: String,
    pub records: i32,
    pub proposed_by: Option<String>,
    pub proposed_at: Option<DateTime<Utc>>,
}

/// What an administrator makes of an [`UnlistedValue`].
#[derive(Clone, Debug)]
pub enum Decision {
    Approve(Box<Term>),
    MapTo(String),
    /// Takes the value out of the records.
    Decline,
}

impl Store {
    /// While a proposal waits, its text is a warning in records and not an error.
    pub async fn propose_term(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        text: &str,
    ) -> Result<()> {
        catalog.about(vocabulary)?;
        let mut change = self.change_catalog().await?;
        let code = terms::tidied(Term::new(text, text))?.code;
        if terms::get(&mut change, vocabulary, &code).await?.is_some() {
            return Ok(());
        }
        let proposed = sqlx::query!(
            "INSERT INTO proposals (vocabulary, text, account_id) VALUES ($1, $2, $3)
             ON CONFLICT DO NOTHING",
            vocabulary,
            text,
            actor.id
        )
        .execute(&mut *change)
        .await?;
        if proposed.rows_affected() == 0 {
            return Ok(());
        }
        job::recheck(&mut change, users_of(vocabulary, text)).await?;
        audit::log(
            &mut change,
            Some(actor),
            &topic(vocabulary),
            &format!("Proposed “{text}”."),
        )
        .await?;
        self.commit_catalog(change).await
    }

    /// Proposals, oldest first, and then the commonest codes that are in no vocabulary.
    pub async fn strays(&self, actor: &Actor) -> Result<Vec<UnlistedValue>> {
        actor.require(Action::Administer)?;
        self.fold_values().await?;
        let strays = sqlx::query_as!(
            UnlistedValue,
            r#"WITH unknown AS (
                   SELECT name AS vocabulary, value AS text, records
                   FROM vocabularies JOIN value_counts ON pool = 'term:' || name AND scope = 0
                   WHERE closed AND records > 0
                     AND NOT EXISTS (SELECT FROM terms WHERE vocabulary = name AND code = value)
               )
               SELECT vocabulary AS "vocabulary!", text AS "text!",
                      coalesce(records, 0) AS "records!",
                      accounts.name AS "proposed_by?", at AS "proposed_at?"
               FROM unknown FULL JOIN proposals USING (vocabulary, text)
               LEFT JOIN accounts ON accounts.id = account_id
               ORDER BY at, 3 DESC, 1, 2 LIMIT 200"#
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(strays)
    }

    /// Settles an unlisted value. If records have to change, returns the batch that changes them.
    pub async fn decide(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        vocabulary: &str,
        text: &str,
        decision: Decision,
    ) -> Result<Option<Uuid>> {
        actor.require(Action::Administer)?;
        catalog.about(vocabulary)?;
        let mut change = self.change_catalog().await?;
        if text.is_empty() || terms::get(&mut change, vocabulary, text).await?.is_some() {
            return Err(Error::Outdated(format!(
                "“{text}” is a term by now, so there is nothing to decide."
            )));
        }
        terms::drop_proposals(&mut change, vocabulary, &[text.to_owned()]).await?;
        let (code, title) = match decision {
            Decision::Approve(term) => {
                let term = terms::tidied(*term)?;
                add(&mut change, actor, catalog, vocabulary, &term).await?;
                (
                    term.code.clone(),
                    format!("Approve “{text}” as “{}”", term.code),
                )
            }
            Decision::MapTo(name) => {
                let known = catalog
                    .vocabularies
                    .get(vocabulary)
                    .and_then(|terms| terms.resolve(&name))
                    .map_or(name.trim(), |term| &term.code);
                let term = terms::get(&mut change, vocabulary, known)
                    .await?
                    .ok_or_else(|| {
                        Error::Invalid(format!("There is no term “{name}” to map it to."))
                    })?;
                (term.code, format!("Map “{text}” to “{}”", term.label))
            }
            Decision::Decline => (String::new(), format!("Decline “{text}”")),
        };
        let mut batch = None;
        if code != text {
            let replaced = Replaced::of(vocabulary);
            let codes = (text, code.as_str());
            batch =
                Some(replace::start(&mut change, actor, catalog, replaced, codes, &title).await?);
            // Where the batch is refused, the value stays, and is an error again.
            job::recheck(&mut change, users_of(vocabulary, text)).await?;
        }
        self.commit_catalog(change).await?;
        Ok(batch)
    }
}
