//! Keeping a server's catalog current, and changing it while records are being saved.

use std::sync::{Arc, PoisonError};

use sqlx::{PgConnection, Postgres, Transaction};

use super::Catalog;
use crate::{Result, Store};

/// Returns once the records being saved are in, and holds up more until the transaction ends.
pub(crate) async fn wait_for_writers(change: &mut PgConnection) -> Result<()> {
    sqlx::query!("SELECT FROM pg_advisory_xact_lock(hashtext('catchword catalog'))")
        .execute(change)
        .await?;
    Ok(())
}

impl Store {
    /// As it is this instant. That costs one small query, unless it has changed.
    pub async fn catalog(&self) -> Result<Arc<Catalog>> {
        let version = sqlx::query_scalar!("SELECT catalog_version FROM site")
            .fetch_one(&self.pool)
            .await?;
        self.catalog_at(version).await
    }

    /// The catalog, given its version as read along with something else.
    pub(crate) async fn catalog_at(&self, version: i64) -> Result<Arc<Catalog>> {
        let cached = self.cached_catalog();
        if cached.version >= version {
            return Ok(cached);
        }
        let mut transaction = self.pool.begin().await?;
        let catalog = self.hold_catalog(&mut transaction).await?;
        transaction.commit().await?;
        Ok(catalog)
    }

    /// The catalog as it was last seen, for when the database cannot be asked.
    pub fn cached_catalog(&self) -> Arc<Catalog> {
        Arc::clone(
            &self
                .shared
                .catalog
                .read()
                .unwrap_or_else(PoisonError::into_inner),
        )
    }

    /// The catalog, which then cannot change until the transaction ends.
    pub(crate) async fn hold_catalog(
        &self,
        transaction: &mut PgConnection,
    ) -> Result<Arc<Catalog>> {
        let version = sqlx::query_scalar!(r#"SELECT hold_catalog() AS "version!""#)
            .fetch_one(&mut *transaction)
            .await?;
        let cached = self.cached_catalog();
        if cached.version == version {
            return Ok(cached);
        }
        let catalog = Arc::new(cached.reloaded(transaction).await?);
        let mut cache = self
            .shared
            .catalog
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        *cache = Arc::clone(&catalog);
        Ok(catalog)
    }

    /// Begins a change to the catalog. Changes take turns, but records can still be saved.
    pub(crate) async fn change_catalog(&self) -> Result<Transaction<'static, Postgres>> {
        let mut change = self.pool.begin().await?;
        sqlx::query!("UPDATE site SET catalog_version = catalog_version + 1")
            .execute(&mut *change)
            .await?;
        Ok(change)
    }

    /// Waits for the records being saved against the old catalog, and commits the new one.
    pub(crate) async fn commit_catalog(&self, mut change: Transaction<'_, Postgres>) -> Result<()> {
        wait_for_writers(&mut change).await?;
        change.commit().await?;
        self.shared.work.notify_waiters();
        Ok(())
    }
}
