//! Everything that can go wrong, in words for the person it happened to.

use std::collections::BTreeSet;
use std::io;

use catchword_rules::text::{counted, listed};
use catchword_rules::{Fields, Finding, limits};

use super::Record;

// PostgreSQL's error codes, and the prefixes of three classes of them.
const CONNECTION_EXCEPTIONS: &str = "08";
const DATA_EXCEPTIONS: &str = "22";
const SHUTDOWNS: &str = "57P";
const CHARACTER_NOT_IN_REPERTOIRE: &str = "22021";
const UNTRANSLATABLE_CHARACTER: &str = "22P05";
const UNIQUE_VIOLATION: &str = "23505";
const IDLE_IN_TRANSACTION_TIMEOUT: &str = "25P03";
const UNKNOWN_PREPARED_STATEMENT: &str = "26000";
const SERIALIZATION_FAILURE: &str = "40001";
const DEADLOCK: &str = "40P01";
const DUPLICATE_PREPARED_STATEMENT: &str = "42P05";
const DISK_FULL: &str = "53100";
const TOO_MANY_CONNECTIONS: &str = "53300";
const LOCK_NOT_AVAILABLE: &str = "55P03";
const QUERY_CANCELED: &str = "57014";

/// What every method of the store returns.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Its text can be shown as it is, except that of `Database` and `Io`, which is for the log.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Also for a record outside an account's limits, which must not be seen to exist.
    #[error("There is no such {0}.")]
    NotFound(&'static str),
    #[error("{0}")]
    Forbidden(String),
    #[error("{0}")]
    Invalid(String),
    /// The request was for a state of affairs that has since changed.
    #[error("{0}")]
    Outdated(String),
    #[error("{0}")]
    TooLarge(String),
    /// The errors that a save would add, or that stand in the way of a new status.
    #[error("{} must be mended first: {}", counted(.0.len(), "error"), first_messages(.0))]
    Errors(Vec<Finding>),
    #[error("Someone else has changed {} in the meantime.", listed(&Vec::from_iter(&.0.fields), "and"))]
    Clash(Box<Clash>),
    #[error("Too many wrong passwords. Try again in {}.", counted(*.0, "second"))]
    Throttled(i64),
    #[error(
        "That took too long, so it was stopped. If it was a search, try fewer words and phrases, \
         or add a filter."
    )]
    TimedOut,
    #[error("Other work is holding what this needs, so nothing was done. Try again in a moment.")]
    Locked,
    #[error("The server is busy with other exports. Try again in a minute.")]
    TooManyExports,
    /// The site cannot start or carry on, for a reason that an operator can mend.
    #[error("{0}")]
    Setup(String),
    #[error(
        "The server's disk is full, so nothing was saved. Ask an administrator to free some \
         space, then try again."
    )]
    DiskFull,
    #[error("The database cannot be reached just now ({0}). Try again in a moment.")]
    Unreachable(String),
    #[error("The database failed: {0}")]
    Database(sqlx::Error),
    #[error("Reading or writing a file failed: {0}")]
    Io(io::Error),
}

pub(crate) fn first_messages(findings: &[Finding]) -> String {
    const MOST: usize = 5;
    let shown = findings
        .iter()
        .take(MOST)
        .map(|finding| finding.message.as_str());
    let messages = shown.collect::<Vec<_>>().join(" ");
    if findings.len() <= MOST {
        return messages;
    }
    format!("{messages} And {} more.", findings.len() - MOST)
}

/// Two editors changed the same fields, differently.
#[derive(Debug)]
pub struct Clash {
    pub fields: BTreeSet<String>,
    /// Both editors' changes, with the second's version of the fields that clash.
    pub merged: Fields,
    /// The record as the first editor left it.
    pub current: Record,
}

impl Error {
    pub(crate) fn invalid(message: impl ToString) -> Self {
        Self::Invalid(message.to_string())
    }

    pub(crate) fn forbidden(message: impl ToString) -> Self {
        Self::Forbidden(message.to_string())
    }

    pub(crate) fn outdated(message: impl ToString) -> Self {
        Self::Outdated(message.to_string())
    }

    fn sql_state(&self) -> Option<String> {
        match self {
            Self::Database(error) => Some(error.as_database_error()?.code()?.into_owned()),
            _ => None,
        }
    }

    /// Whether PostgreSQL could not take a value that it was given, such as a year out of range.
    pub fn is_bad_value(&self) -> bool {
        self.sql_state()
            .is_some_and(|state| state.starts_with(DATA_EXCEPTIONS))
    }

    /// Whether another transaction got in first, so that running this one again will work.
    pub(crate) fn is_race(&self) -> bool {
        matches!(
            self.sql_state().as_deref(),
            Some(UNIQUE_VIOLATION | SERIALIZATION_FAILURE | DEADLOCK)
        )
    }

    /// Whether the cause lies outside the request and may pass.
    pub(crate) fn is_passing(&self) -> bool {
        matches!(self, Self::Unreachable(_) | Self::DiskFull)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let state = error
            .as_database_error()
            .and_then(|error| error.code())
            .unwrap_or_default();
        match &*state {
            DISK_FULL => Self::DiskFull,
            QUERY_CANCELED | IDLE_IN_TRANSACTION_TIMEOUT => Self::TimedOut,
            LOCK_NOT_AVAILABLE => Self::Locked,
            CHARACTER_NOT_IN_REPERTOIRE | UNTRANSLATABLE_CHARACTER => {
                Self::invalid("The text has a NUL character in it, which cannot be stored.")
            }
            UNKNOWN_PREPARED_STATEMENT | DUPLICATE_PREPARED_STATEMENT => Self::Setup(format!(
                "A connection pooler seems to share the database's sessions, or to hand them on \
                 uncleared ({error}). In PgBouncer, set pool_mode=session and \
                 server_reset_query = DISCARD ALL."
            )),
            _ if matches!(error, sqlx::Error::PoolTimedOut) => Self::Unreachable(
                "no connection was to be had; behind PgBouncer, its pool_size may be too small"
                    .to_owned(),
            ),
            _ if is_outage(&error, &state) => Self::Unreachable(error.to_string()),
            _ => Self::Database(error),
        }
    }
}

fn is_outage(error: &sqlx::Error, state: &str) -> bool {
    let is_unanswered = matches!(error, sqlx::Error::Io(_) | sqlx::Error::PoolClosed);
    is_unanswered
        || state == TOO_MANY_CONNECTIONS
        || state.starts_with(CONNECTION_EXCEPTIONS)
        || state.starts_with(SHUTDOWNS)
}

impl From<catchword_postgres::Error> for Error {
    fn from(error: catchword_postgres::Error) -> Self {
        match error {
            catchword_postgres::Error::Setup(advice) => Self::Setup(advice),
            catchword_postgres::Error::Io(error) => error.into(),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Io(error),
        }
    }
}

impl From<object_store::Error> for Error {
    fn from(error: object_store::Error) -> Self {
        let mut causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| {
            error.source()
        });
        let kind = causes
            .find_map(|cause| cause.downcast_ref::<io::Error>())
            .map(io::Error::kind);
        match error {
            object_store::Error::NotFound { .. } => Self::NotFound("stored file"),
            _ => io::Error::new(kind.unwrap_or(io::ErrorKind::Other), error).into(),
        }
    }
}

impl From<limits::LimitExceeded> for Error {
    fn from(exceeded: limits::LimitExceeded) -> Self {
        Self::TooLarge(exceeded.to_string())
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Database(sqlx::Error::Decode(error.into()))
    }
}

impl From<tokio::task::JoinError> for Error {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::Io(io::Error::other(error))
    }
}
