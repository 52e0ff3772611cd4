//! Taking in what a new release brings, without undoing anything that the site has done.

use catchword_rules::{FINGERPRINT, Profile, Term, Vocabularies};
use sqlx::PgConnection;

use crate::catalog::terms;
use crate::search::Query;
use crate::{Result, Store, job};

async fn adopt_vocabularies(change: &mut PgConnection, shipped: &Vocabularies) -> Result<()> {
    for vocabulary in shipped.iter() {
        let about = &vocabulary.about;
        sqlx::query!(
            "INSERT INTO vocabularies (name, label, description, closed, per_site)
             VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING",
            about.name,
            about.label,
            about.description,
            about.closed,
            about.per_site
        )
        .execute(&mut *change)
        .await?;
        let new = sqlx::query_scalar!(
            "WITH offered AS (
                 INSERT INTO shipped_terms SELECT $1, unnest($2::text[]) ON CONFLICT DO NOTHING
                 RETURNING code
             )
             SELECT code FROM offered
             WHERE NOT EXISTS (
                 SELECT FROM terms WHERE vocabulary = $1 AND terms.code = offered.code
             )",
            about.name,
            &vocabulary
                .terms()
                .iter()
                .map(|term| term.code.as_str())
                .collect::<Vec<_>>() as _
        )
        .fetch_all(&mut *change)
        .await?;
        let new: foldhash::HashSet<String> = new.into_iter().collect();
        let new: Vec<Term> = vocabulary
            .terms()
            .iter()
            .filter(|term| new.contains(&term.code))
            .cloned()
            .collect();
        terms::put(change, &about.name, &new).await?;
    }
    Ok(())
}

impl Store {
    pub(crate) async fn adopt_release(&self) -> Result<()> {
        let adopted = sqlx::query_scalar!("SELECT rules_fingerprint FROM site")
            .fetch_one(&self.pool)
            .await?;
        if adopted == FINGERPRINT {
            return Ok(());
        }
        let mut change = self.change_catalog().await?;
        adopt_vocabularies(&mut change, Vocabularies::shipped()).await?;
        for profile in Profile::shipped() {
            // A site's own profile keeps its name, even if a later release ships one by the same.
            sqlx::query!(
                "INSERT INTO profiles (name, source, shipped) SELECT $1, $2, true
                 WHERE coalesce((
                     SELECT shipped AND source <> $2 FROM profiles
                     WHERE name = $1 ORDER BY id DESC LIMIT 1
                 ), true)",
                profile.name,
                profile.source
            )
            .execute(&mut *change)
            .await?;
        }
        sqlx::query!("UPDATE site SET rules_fingerprint = $1", FINGERPRINT)
            .execute(&mut *change)
            .await?;
        if self.has_records().await? {
            job::recheck_and_restamp(&mut change, Query::default()).await?;
        }
        self.commit_catalog(change).await
    }
}
