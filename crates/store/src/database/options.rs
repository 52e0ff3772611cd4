//! Where a site is: its database, and its files.

use std::path::PathBuf;
use std::str::FromStr;

use sqlx::postgres::{PgConnectOptions, PgSslMode};
use sqlx::{ConnectOptions, PgConnection};

use super::Budgets;
use super::cluster::Cluster;
use crate::{Error, Result};

/// Where a database is, and how to sign in to it.
#[derive(Clone, Debug)]
pub struct Database(pub(crate) PgConnectOptions);

impl Database {
    /// Reads `postgres://user:password@host/name`. A refusal does not repeat the password.
    pub fn from_url(url: &str) -> Result<Self> {
        if !url.starts_with("postgres://") && !url.starts_with("postgresql://") {
            return Err(bad_address("it does not start with postgres://"));
        }
        match PgConnectOptions::from_str(url) {
            // PgBouncer refuses a connection that starts with this setting, so it is set later.
            Ok(options) => Ok(Self(options.extra_float_digits(None))),
            Err(error) => Err(bad_address(&error.to_string())),
        }
    }

    /// It can be reached for as long as the claim on the cluster lasts.
    pub fn in_cluster(cluster: &Cluster) -> Self {
        let options = PgConnectOptions::new_without_pgpass()
            .socket(cluster.socket_dir())
            .port(catchword_postgres::PORT)
            .username(catchword_postgres::USER)
            .database(catchword_postgres::DATABASE)
            .ssl_mode(PgSslMode::Disable);
        Self(options)
    }

    /// The place, without the password.
    pub(super) fn describe(&self) -> String {
        let Self(options) = self;
        let place = match options.get_socket() {
            Some(socket) => socket.display().to_string(),
            None => format!("{}:{}", options.get_host(), options.get_port()),
        };
        format!(
            "“{}” at {place}",
            options.get_database().unwrap_or_default()
        )
    }

    /// One connection. Unlike a pool, it fails at once and says why.
    pub(crate) async fn connect(&self) -> Result<PgConnection> {
        let cause = match tokio::time::timeout(Budgets::CONNECT, self.0.connect()).await {
            Ok(Ok(connection)) => return Ok(connection),
            Ok(Err(sqlx::Error::Io(error))) => error.to_string(),
            Ok(Err(sqlx::Error::Database(error))) => error.message().to_owned(),
            Ok(Err(error)) => error.to_string(),
            Err(_) => format!(
                "it did not answer in {} seconds",
                Budgets::CONNECT.as_secs()
            ),
        };
        Err(Error::Setup(format!(
            "Cannot connect to the database {}: {cause}. Check DATABASE_URL, and that PostgreSQL \
             is running.",
            self.describe()
        )))
    }
}

fn bad_address(cause: &str) -> Error {
    Error::Setup(format!(
        "The database address is not like postgres://user:password@host/name: {cause}."
    ))
}

/// What [`crate::Store::open`] needs.
#[derive(Clone, Debug)]
pub struct Options {
    pub database: Database,
    /// A read-only copy, for exports and harvests.
    pub replica: Option<Database>,
    /// For requests, and as many again for other work. Fewer than 8 count as 8.
    pub connections: u32,
    /// Holds files, and uploads while they arrive.
    pub data_dir: PathBuf,
    /// `s3://bucket/prefix`, to keep files there instead. The `AWS_*` variables say how.
    pub storage_url: Option<String>,
    pub max_file_bytes: u64,
}

impl Options {
    /// With no replica, 16 connections, and files of up to 4 GB in the data directory.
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
