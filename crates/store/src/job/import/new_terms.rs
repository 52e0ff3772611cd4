//! Adding the collections and institutions that an administrator's import names.

use std::collections::{BTreeMap, BTreeSet};

use catchword_rules::Term;
use catchword_rules::text::{excerpt, listed};
use sqlx::PgConnection;

use crate::audit::{self, vocabulary_topic};
use crate::catalog::terms;
use crate::search::Query;
use crate::{Actor, Catalog, Result, Store, facet, job};

impl Store {
    /// Takes vocabularies with codes, and returns a notice for each vocabulary that gained any.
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
            add(&mut change, vocabulary, &new).await?;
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

async fn add(change: &mut PgConnection, vocabulary: &str, codes: &[String]) -> Result<()> {
    let new: Vec<Term> = codes.iter().map(|code| Term::new(code, code)).collect();
    terms::put(change, vocabulary, &new).await?;
    terms::drop_proposals(change, vocabulary, codes).await?;

    // Only a record that already had the code, as an unknown term, can be affected.
    let kind = if vocabulary == "institutions" {
        facet::INSTITUTION
    } else {
        facet::COLLECTION
    };
    let users: Query = codes.iter().map(|code| (kind, code)).collect();
    for severity in [facet::ERROR, facet::WARNING] {
        job::recheck(change, users.with(severity, "unknown-term")).await?;
    }
    Ok(())
}
