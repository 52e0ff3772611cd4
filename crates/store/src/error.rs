//! Everything that can go wrong, in words for the person it happened to.

use std::collections::BTreeSet;
use std::io;

use catchword_rules::text::{counted, listed};
use catchword_rules::{Fields, Finding, limits};

use crate::Record;

pub type Result<T, E = Error> = std::result::Result<T, E>;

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
    let messages = findings.iter().take(MOST).map(|finding| finding.message.clone());
    let rest = (findings.len() > MOST).then(|| format!("And {} more.", findings.len() - MOST));
    messages.chain(rest).collect::<Vec<_>>().join(" ")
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

    pub(crate) fn sql_state(&self) -> Option<String> {
        match self {
            Self::Database(error) => Some(error.as_database_error()?.code()?.into_owned()),
            _ => None,
        }
    }

    /// Whether PostgreSQL could not take a value that it was given, such as a year out of range.
    pub fn is_bad_value(&self) -> bool {
        self.sql_state().is_some_and(|state| state.starts_with("22"))
    }

    /// Whether another transaction got in first, so that running this one again will work.
    pub(crate) fn is_race(&self) -> bool {
        matches!(self.sql_state().as_deref(), Some("23505" | "40001" | "40P01"))
    }

    /// Whether the cause lies outside the request and may pass.
    pub(crate) fn is_passing(&self) -> bool {
        matches!(self, Self::Unreachable(_) | Self::DiskFull)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let state = error.as_database_error().and_then(|error| error.code()).unwrap_or_default();
        match &error {
            _ if state == "53100" => Self::DiskFull,
            _ if state == "57014" || state == "25P03" => Self::TimedOut,
            _ if state == "55P03" => Self::Locked,
            _ if state == "22021" || state == "22P05" => {
                Self::invalid("The text has a NUL character in it, which cannot be stored.")
            }
            _ if state.starts_with("57P") || state.starts_with("08") || state == "53300" => {
                Self::Unreachable(error.to_string())
            }
            sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut | sqlx::Error::PoolClosed => {
                Self::Unreachable(error.to_string())
            }
            _ => Self::Database(error),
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
        let mut causes =
            std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
        let kind = causes.find_map(|cause| cause.downcast_ref::<io::Error>()).map(io::Error::kind);
        match error {
            object_store::Error::NotFound { .. } => Self::NotFound("stored file"),
            _ => io::Error::new(kind.unwrap_or(io::ErrorKind::Other), error).into(),
        }
    }
}

impl From<limits::Exceeded> for Error {
    fn from(exceeded: limits::Exceeded) -> Self {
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
