//! Connecting to the database and bringing it up to date.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use sqlx::migrate::{MigrateError, Migrator};
use sqlx::postgres::PgConnectOptions;
use sqlx::{ConnectOptions, Connection, PgConnection, Postgres, Transaction};
use tokio::sync::Semaphore;

use crate::cluster::Cluster;
use crate::pool::{Pools, tune};
use crate::{Budgets, Error, Result, Shared, Store, ark_serial, file, job};

pub(crate) static MIGRATOR: Migrator = sqlx::migrate!("../../migrations");

/// Where a database is, and how to sign in to it.
#[derive(Clone, Debug)]
pub struct Database(pub(crate) PgConnectOptions);

impl Database {
    pub fn from_url(url: &str) -> Result<Self> {
        let refuse = |cause: String| {
            Error::Setup(format!(
                "The database address is not like postgres://user:password@host/name: {cause}."
            ))
        };
        if !url.starts_with("postgres://") && !url.starts_with("postgresql://") {
            return Err(refuse("it does not start with postgres://".to_owned()));
        }
        PgConnectOptions::from_str(url).map(Self).map_err(|error| refuse(error.to_string()))
    }

    pub fn in_cluster(cluster: &Cluster) -> Self {
        Self(cluster.options())
    }

    /// The place, without the password.
    fn describe(&self) -> String {
        let place = self
            .0
            .get_socket()
            .map_or(format!("{}:{}", self.0.get_host(), self.0.get_port()), |socket| {
                socket.display().to_string()
            });
        format!("“{}” at {place}", self.0.get_database().unwrap_or_default())
    }

    /// One connection. Unlike a pool, it fails at once and says why.
    pub(crate) async fn connect(&self) -> Result<PgConnection> {
        let cause = match tokio::time::timeout(Duration::from_secs(10), self.0.connect()).await {
            Ok(Ok(connection)) => return Ok(connection),
            Ok(Err(sqlx::Error::Io(error))) => error.to_string(),
            Ok(Err(sqlx::Error::Database(error))) => error.message().to_owned(),
            Ok(Err(error)) => error.to_string(),
            Err(_) => "it did not answer in 10 seconds".to_owned(),
        };
        Err(Error::Setup(format!(
            "Cannot connect to the database {}: {cause}. Check DATABASE_URL, and that PostgreSQL \
             is running.",
            self.describe()
        )))
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    pub database: Database,
    pub replica: Option<Database>,
    pub connections: u32,
    /// Holds files, and uploads while they arrive.
    pub data_dir: PathBuf,
    /// `s3://bucket/prefix`, to keep files there instead. The `AWS_*` variables say how.
    pub storage_url: Option<String>,
    pub max_file_bytes: u64,
}

impl Options {
    pub fn new(database: Database, data_dir: impl Into<PathBuf>) -> Self {
        Self {
            database,
            replica: None,
            connections: 16,
            data_dir: data_dir.into(),
            storage_url: None,
            max_file_bytes: 4 << 30,
        }
    }
}

pub(crate) fn migration_error(error: MigrateError) -> Error {
    Error::Setup(match error {
        MigrateError::VersionMissing(version) => format!(
            "The database was upgraded by a newer Catchword: it is at schema version {version}, \
             and this one ({}) knows up to {}. Run the newer release.",
            env!("CARGO_PKG_VERSION"),
            schema_version()
        ),
        MigrateError::VersionMismatch(version) => format!(
            "The database's migration {version} is not this release's. It belongs to another \
             program or a modified build."
        ),
        other => format!("The database could not be brought up to date: {other}."),
    })
}

pub(crate) fn schema_version() -> i64 {
    MIGRATOR.iter().map(|migration| migration.version).max().unwrap_or(0)
}

impl Store {
    /// Connects, migrates, and adds whatever profiles and terms this release brings.
    pub async fn open(options: &Options) -> Result<Self> {
        Self::open_within(options, Budgets::default()).await
    }

    /// As [`Self::open`], with other budgets than the usual ones.
    pub async fn open_within(options: &Options, budgets: Budgets) -> Result<Self> {
        let mut connection = options.database.connect().await?;
        let encoding = sqlx::query_scalar!("SELECT current_setting('server_encoding')")
            .fetch_one(&mut connection)
            .await?;
        if encoding.as_deref() != Some("UTF8") {
            return Err(Error::Setup(
                "The database must be in UTF-8. Create it with ENCODING 'UTF8'.".to_owned(),
            ));
        }
        tune(&mut connection).await?;
        MIGRATOR.run(&mut connection).await.map_err(migration_error)?;
        ark_serial::catch_up_with_clock(&mut connection).await?;
        connection.close().await?;
        if let Some(replica) = &options.replica {
            replica.connect().await?.close().await?;
        }

        let pools = Pools::new(options, &budgets);
        let store = Self {
            pool: pools.patient.primary.clone(),
            replica: pools.patient.replica.clone(),
            shared: Arc::new(Shared {
                catalog: Default::default(),
                facets: Default::default(),
                storage: file::Storage::open(options)?,
                work: Default::default(),
                exporting: Semaphore::new(job::EXPORTING_WORKERS),
                hashing: Semaphore::new(2),
                budgets,
                pools,
            }),
        };
        store.adopt_release().await?;
        Ok(store)
    }

    /// A transaction for reading a large part of a table, on as many cores as the server allows.
    pub(crate) async fn begin_scan(&self) -> Result<Transaction<'static, Postgres>> {
        let begin = "BEGIN READ ONLY; SET LOCAL max_parallel_workers_per_gather TO DEFAULT";
        Ok(self.pool.begin_with(begin).await?)
    }

    /// The private cluster stops when it has no room for its log, and then seems merely away.
    pub fn explained(&self, error: Error) -> Error {
        match error {
            Error::Unreachable(_) if self.shared.storage.is_disk_full() => Error::DiskFull,
            error => error,
        }
    }

    pub async fn is_healthy(&self) -> bool {
        let probe = sqlx::query_scalar!("SELECT catalog_version FROM site").fetch_one(&self.pool);
        matches!(tokio::time::timeout(Duration::from_secs(2), probe).await, Ok(Ok(_)))
    }
}
