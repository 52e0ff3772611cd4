//! Pools of connections. Requests, exports and long work each have their own, so that none can
//! starve another.

use std::sync::Arc;
use std::time::Duration;

use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, PgConnection, PgPool};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::{Budgets, Options};
use crate::{Error, Result, Store};

/// A job's step holds one connection while it briefly needs a second.
const FEWEST_CONNECTIONS: u32 = 8;
const REPLICA_CONNECTIONS: u32 = 8;
/// A connection that was in use this recently is alive. An idler one may have outlived a restart.
const TRUSTED_IDLENESS: Duration = Duration::from_millis(250);

/// Connections to the primary, and to the replica or else the primary again.
#[derive(Clone)]
pub(crate) struct PoolPair {
    pub primary: PgPool,
    pub replica: PgPool,
}

impl PoolPair {
    fn new(options: &Options, connections: u32, time_outs: Option<&Budgets>) -> Self {
        let primary = pool(&options.database.0, connections, time_outs);
        let replica = match &options.replica {
            Some(replica) => pool(&replica.0, REPLICA_CONNECTIONS, time_outs),
            None => primary.clone(),
        };
        Self { primary, replica }
    }
}

/// None of them connects before it is used.
pub(crate) struct Pools {
    pub patient: PoolPair,
    requests: PoolPair,
    exports: PoolPair,
    export_turns: Arc<Semaphore>,
}

impl Pools {
    pub(crate) fn new(options: &Options, budgets: &Budgets) -> Self {
        let connections = options.connections.max(FEWEST_CONNECTIONS);
        // An export reads its rows on one connection, and looks their terms up on another.
        let for_exports = u32::try_from(2 * budgets.exports.max(1)).unwrap_or(u32::MAX);
        Self {
            patient: PoolPair::new(options, connections, None),
            requests: PoolPair::new(options, connections, Some(budgets)),
            exports: PoolPair::new(options, for_exports, None),
            export_turns: Arc::new(Semaphore::new(budgets.exports)),
        }
    }
}

fn pool(database: &PgConnectOptions, connections: u32, time_outs: Option<&Budgets>) -> PgPool {
    let time_outs = time_outs.cloned();
    PgPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(Budgets::ACQUIRE)
        .test_before_acquire(false)
        .before_acquire(|connection, facts| {
            Box::pin(async move {
                Ok(facts.idle_for < TRUSTED_IDLENESS || connection.ping().await.is_ok())
            })
        })
        .after_connect(move |connection, _| Box::pin(prepare(connection, time_outs.clone())))
        .after_release(|connection, _| Box::pin(is_at_rest(connection)))
        .connect_lazy_with(database.clone().disable_statement_logging())
}

/// A connection that is not at rest is closed, and PostgreSQL then abandons its statement.
async fn is_at_rest(connection: &mut PgConnection) -> sqlx::Result<bool> {
    let answer = tokio::time::timeout(Budgets::RELEASE, connection.ping()).await;
    Ok(matches!(answer, Ok(Ok(()))))
}

async fn prepare(connection: &mut PgConnection, time_outs: Option<Budgets>) -> sqlx::Result<()> {
    tune(connection).await?;
    let Some(budgets) = time_outs else {
        return Ok(());
    };
    sqlx::query!(
        "SELECT FROM set_config('statement_timeout', $1, false) AS statement,
                     set_config('lock_timeout', $2, false) AS lock,
                     set_config('idle_in_transaction_session_timeout', $3, false) AS idle",
        budgets.statement.as_millis().to_string(),
        budgets.lock.as_millis().to_string(),
        budgets.idle.as_millis().to_string()
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// Compiling a query, or starting workers for it, costs more than most of ours take; a plan kept
/// from when a table was small would cripple a bulk load; and a search's bitmap must fit in memory.
/// Not every platform can watch for a client that has gone.
pub(crate) async fn tune(connection: &mut PgConnection) -> sqlx::Result<()> {
    let settings = "
        SET jit = off;
        SET max_parallel_workers_per_gather = 0;
        SET plan_cache_mode = force_custom_plan;
        SET work_mem = '64MB';
        SET random_page_cost = 1.1;
        SET extra_float_digits = 2;
        SET client_min_messages = warning;
        SELECT set_config(name, 'lz4', false) FROM pg_settings
        WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals);
        DO $$ BEGIN
            SET client_connection_check_interval = '500ms';
        EXCEPTION WHEN invalid_parameter_value THEN
        END $$";
    sqlx::Executor::execute(connection, sqlx::raw_sql(settings)).await?;
    Ok(())
}

/// One of the few places for a streamed export. It is given up when this is dropped.
pub struct ExportTurn {
    store: Store,
    _permit: OwnedSemaphorePermit,
}

impl ExportTurn {
    /// The site, through the connections that are kept for exports.
    pub fn store(&self) -> &Store {
        &self.store
    }
}

impl Store {
    fn using(&self, pair: &PoolPair) -> Self {
        Self {
            pool: pair.primary.clone(),
            replica: pair.replica.clone(),
            shared: Arc::clone(&self.shared),
        }
    }

    /// Those that the site was opened with.
    pub fn budgets(&self) -> &Budgets {
        &self.shared.budgets
    }

    /// A handle on the same site whose statements and waits for locks time out.
    pub fn for_requests(&self) -> Self {
        self.using(&self.shared.pools.requests)
    }

    /// A handle on the same site without time-outs, like the one that [`Store::open`] gives.
    pub fn patient(&self) -> Self {
        self.using(&self.shared.pools.patient)
    }

    /// Waits in line for an export, but not for ever.
    pub async fn export_turn(&self) -> Result<ExportTurn> {
        let turns = Arc::clone(&self.shared.pools.export_turns);
        match tokio::time::timeout(self.budgets().export_wait, turns.acquire_owned()).await {
            Ok(Ok(permit)) => Ok(ExportTurn {
                store: self.using(&self.shared.pools.exports),
                _permit: permit,
            }),
            _ => Err(Error::TooManyExports),
        }
    }

    /// A handle for another runtime, as a connection works only while its own runtime does.
    pub(crate) fn with_own_connections(&self, connections: u32) -> Self {
        self.using(&PoolPair {
            primary: pool(&self.pool.connect_options(), connections, None),
            replica: pool(&self.replica.connect_options(), connections, None),
        })
    }

    /// Waits for the connections that are in use. Every handle on the site is of no use afterwards.
    pub async fn close(&self) {
        let pools = &self.shared.pools;
        for pair in [&pools.patient, &pools.requests, &pools.exports] {
            pair.primary.close().await;
            pair.replica.close().await;
        }
    }

    /// Open connections, and how many of them are idle.
    pub fn connections(&self) -> (u32, usize) {
        (self.pool.size(), self.pool.num_idle())
    }
}
