//! Opening a site, and bringing it up to date with this release.

use std::sync::Arc;

use sqlx::Connection;
use tokio::sync::Semaphore;

use crate::database::{MIGRATOR, Pools, migration_error, tune};
use crate::file::Storage;
use crate::write::ark;
use crate::{Budgets, Database, Error, Options, Result, Shared, Store, job};

const HASHES_AT_ONCE: usize = 2;

async fn migrate(database: &Database) -> Result<()> {
    let mut connection = database.connect_to_own_session().await?;
    let encoding = sqlx::query_scalar!("SELECT current_setting('server_encoding')")
        .fetch_one(&mut connection)
        .await?;
    if encoding.as_deref() != Some("UTF8") {
        let advice = "The database must be in UTF-8. Create it with ENCODING 'UTF8'.";
        return Err(Error::Setup(advice.to_owned()));
    }
    tune(&mut connection).await?;
    MIGRATOR
        .run(&mut connection)
        .await
        .map_err(migration_error)?;
    ark::catch_up_with_clock(&mut connection).await?;
    connection.close().await?;
    Ok(())
}

impl Store {
    /// Connects, migrates, and adds whatever profiles and terms this release brings.
    pub async fn open(options: &Options) -> Result<Self> {
        Self::open_within(options, Budgets::default()).await
    }

    /// As [`Self::open`], with other budgets than the usual ones.
    pub async fn open_within(options: &Options, budgets: Budgets) -> Result<Self> {
        migrate(&options.database).await?;
        if let Some(replica) = &options.replica {
            let connection = replica.connect_to_own_session().await?;
            connection.close().await?;
        }

        let pools = Pools::new(options, &budgets);
        let patient = pools.patient.clone();
        let shared = Shared {
            catalog: Default::default(),
            facets: Default::default(),
            sitemap: Default::default(),
            storage: Storage::open(options)?,
            work: Default::default(),
            exporting: Semaphore::new(job::EXPORTING_WORKERS),
            hashing: Semaphore::new(HASHES_AT_ONCE),
            budgets,
            pools,
        };
        let store = Self {
            pool: patient.primary,
            replica: patient.replica,
            shared: Arc::new(shared),
        };
        store.adopt_release().await?;
        Ok(store)
    }
}
