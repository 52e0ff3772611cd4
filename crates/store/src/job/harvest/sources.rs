//! The providers that a site harvests from. Only administrators give addresses.

use catchword_rules::limits;
use sqlx::PgConnection;
use uuid::Uuid;

use super::runs;
use crate::job::{self, HarvestRequest, Task};
use crate::provider::{ListPosition, Provider};
use crate::{Action, Actor, Error, Result, Store, audit};

const LONGEST_URL: usize = 2_000;

/// A provider, and what to ask it for. Start from [`HarvestSource::new`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HarvestSource {
    pub id: Uuid,
    pub name: String,
    /// Its OAI-PMH base URL.
    pub url: String,
    /// Empty to take the richest that it offers.
    pub metadata_prefix: String,
    /// Empty for all of its records.
    pub set_spec: String,
    pub profile: String,
    /// The code of an [`crate::write::EditPolicy`].
    pub edits: String,
    pub is_nightly: bool,
    /// How often it has been saved, so 0 for a new one.
    pub version: i32,
}

impl HarvestSource {
    /// One that is yet to be filled in and saved.
    pub fn new(id: Uuid) -> Self {
        Self {
            id,
            edits: "merge".to_owned(),
            ..Self::default()
        }
    }

    fn asks_the_same(&self, other: &Self) -> bool {
        self.url == other.url
            && self.metadata_prefix == other.metadata_prefix
            && self.set_spec == other.set_spec
            && self.profile == other.profile
            && self.edits == other.edits
    }

    fn check(&self) -> Result<()> {
        if self.name.is_empty() {
            return Err(Error::invalid("Give the source a name."));
        }
        let names = [&self.name, &self.metadata_prefix, &self.set_spec];
        if names.iter().any(|text| text.len() > limits::NAME_BYTES) || self.url.len() > LONGEST_URL
        {
            return Err(Error::invalid(
                "A name, a prefix or a set may have 255 bytes, and a base URL 2,000.",
            ));
        }
        if names.iter().any(|text| text.contains(char::is_control)) {
            return Err(Error::invalid(
                "A name, a prefix or a set has a control character.",
            ));
        }
        self.edits
            .parse::<crate::write::EditPolicy>()
            .map_err(Error::Invalid)?;
        Ok(())
    }

    fn whole_list(&self) -> ListPosition {
        let mut start = ListPosition::default();
        start.prefix = Some(self.metadata_prefix.clone()).filter(|prefix| !prefix.is_empty());
        start.set = Some(self.set_spec.clone()).filter(|set| !set.is_empty());
        start
    }
}

async fn select(connection: &mut PgConnection, id: Option<Uuid>) -> Result<Vec<HarvestSource>> {
    let sources = sqlx::query_as!(
        HarvestSource,
        "SELECT id, name, url, metadata_prefix, set_spec, profile, edits, is_nightly, version
         FROM harvest_sources WHERE id = coalesce($1, id) ORDER BY lower(name)",
        id
    )
    .fetch_all(connection)
    .await?;
    Ok(sources)
}

/// Sources are few and seldom changed, so one lock serves for them all.
async fn lock(connection: &mut PgConnection, id: Uuid) -> Result<Option<HarvestSource>> {
    sqlx::query!("LOCK TABLE harvest_sources IN SHARE ROW EXCLUSIVE MODE")
        .execute(&mut *connection)
        .await?;
    Ok(select(connection, Some(id)).await?.pop())
}

async fn require_idle(connection: &mut PgConnection, source: Uuid) -> Result<()> {
    match runs::busy(connection, source).await? {
        Some(_) => Err(Error::outdated(
            "It is being harvested. Wait for that job to end, or cancel it.",
        )),
        None => Ok(()),
    }
}

async fn require_free_name(connection: &mut PgConnection, source: &HarvestSource) -> Result<()> {
    let others = select(connection, None).await?;
    let name = source.name.to_lowercase();
    if others
        .iter()
        .any(|other| other.id != source.id && other.name.to_lowercase() == name)
    {
        return Err(Error::Invalid(format!(
            "There is a source named “{}” already. Give this one another name.",
            source.name
        )));
    }
    Ok(())
}

async fn put(connection: &mut PgConnection, source: &HarvestSource) -> Result<()> {
    sqlx::query!(
        "INSERT INTO harvest_sources
             (id, name, url, metadata_prefix, set_spec, profile, edits, is_nightly)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
         ON CONFLICT (id) DO UPDATE
         SET name = $2, url = $3, metadata_prefix = $4, set_spec = $5, profile = $6, edits = $7,
             is_nightly = $8, version = harvest_sources.version + 1, last_night = now()",
        source.id,
        source.name,
        source.url,
        source.metadata_prefix,
        source.set_spec,
        source.profile,
        source.edits,
        source.is_nightly
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// If one is under way already, that is the one that is returned.
async fn start(
    connection: &mut PgConnection,
    actor: &Actor,
    id: Uuid,
    takes_everything: bool,
) -> Result<Uuid> {
    let source = lock(connection, id)
        .await?
        .ok_or(Error::NotFound("source"))?;
    if let Some(job) = runs::busy(connection, id).await? {
        return Ok(job);
    }
    let after_last = runs::next_start(connection, id)
        .await?
        .filter(|_| !takes_everything);
    let task = Task::Harvest(HarvestRequest {
        start: after_last.unwrap_or_else(|| source.whole_list()),
        edits: source.edits.parse().map_err(Error::Invalid)?,
        url: source.url,
        profile: source.profile,
    });
    let title = format!("Harvest {}", source.name);
    let job = job::create(connection, actor, &title, &task, true).await?;
    runs::begin(connection, job, id).await?;
    Ok(job)
}

impl Store {
    /// In the order of their names.
    pub async fn harvest_sources(&self, actor: &Actor) -> Result<Vec<HarvestSource>> {
        actor.require(Action::Administer)?;
        select(&mut *self.pool.acquire().await?, None).await
    }

    /// One source, to show or to edit.
    pub async fn harvest_source(&self, actor: &Actor, id: Uuid) -> Result<HarvestSource> {
        actor.require(Action::Administer)?;
        let mut found = select(&mut *self.pool.acquire().await?, Some(id)).await?;
        found.pop().ok_or(Error::NotFound("source"))
    }

    /// Adds a source or changes one, unless it has been saved since its `version` was read.
    pub async fn save_harvest_source(
        &self,
        actor: &Actor,
        mut source: HarvestSource,
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        Provider::at(&source.url, self.budgets())?
            .base_url()
            .clone_into(&mut source.url);
        source.check()?;
        self.catalog().await?.profile(&source.profile)?;

        let mut transaction = self.pool.begin().await?;
        match lock(&mut transaction, source.id).await? {
            Some(old)
                if HarvestSource {
                    version: old.version,
                    ..source.clone()
                } == old =>
            {
                return Ok(());
            }
            Some(old) if old.version != source.version => {
                return Err(Error::outdated(
                    "Someone has changed this source in the meantime, so nothing was saved. Open \
                     it again to see how it is now.",
                ));
            }
            Some(old) if !old.asks_the_same(&source) => {
                require_idle(&mut transaction, source.id).await?;
                runs::forget_starts(&mut transaction, source.id).await?;
            }
            None if source.version > 0 => return Err(Error::NotFound("source")),
            _ => {}
        }
        require_free_name(&mut transaction, &source).await?;
        put(&mut transaction, &source).await?;
        let place = catchword_formats::oai::provider(&source.url);
        let event = format!("Saved the harvest source “{}” ({place}).", source.name);
        audit::log(&mut transaction, Some(actor), "site", &event).await?;
        Ok(transaction.commit().await?)
    }

    /// Its records and its jobs stay.
    pub async fn delete_harvest_source(&self, actor: &Actor, id: Uuid) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut transaction = self.pool.begin().await?;
        let Some(source) = lock(&mut transaction, id).await? else {
            return Ok(());
        };
        require_idle(&mut transaction, id).await?;
        sqlx::query!("DELETE FROM harvest_sources WHERE id = $1", id)
            .execute(&mut *transaction)
            .await?;
        let event = format!("Deleted the harvest source “{}”.", source.name);
        audit::log(&mut transaction, Some(actor), "site", &event).await?;
        Ok(transaction.commit().await?)
    }

    /// Starts a job that fetches what has changed since the last harvest, or else everything.
    pub async fn start_harvest(
        &self,
        actor: &Actor,
        source: Uuid,
        takes_everything: bool,
    ) -> Result<Uuid> {
        actor.require(Action::Administer)?;
        let mut transaction = self.pool.begin().await?;
        let job = start(&mut transaction, actor, source, takes_everything).await?;
        self.commit_job(transaction).await?;
        Ok(job)
    }

    /// Starts one nightly harvest that has not run since 02:00 UTC, and returns whether there was one.
    pub async fn start_nightly_harvest(&self) -> Result<bool> {
        let due = sqlx::query_scalar!(
            "SELECT id FROM harvest_sources
             WHERE is_nightly AND last_night < date_bin('1 day', now(), '2000-01-01 02:00+00') LIMIT 1"
        )
        .fetch_optional(&self.pool)
        .await?;
        let Some(source) = due else {
            return Ok(false);
        };
        // Another server may be here too. Whichever is second finds the first one's job.
        let mut transaction = self.pool.begin().await?;
        start(&mut transaction, &Actor::system(), source, false).await?;
        sqlx::query!(
            "UPDATE harvest_sources SET last_night = now() WHERE id = $1",
            source
        )
        .execute(&mut *transaction)
        .await?;
        self.commit_job(transaction).await?;
        Ok(true)
    }
}
