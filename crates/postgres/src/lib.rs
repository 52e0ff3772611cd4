//! The private PostgreSQL cluster in a data directory, which lets a site run with nothing set up.
//!
//! [`Cluster::join`] creates, starts, recovers or simply joins it. This crate runs PostgreSQL's own
//! programs and speaks no SQL.

#![warn(unreachable_pub)]

mod cluster;
mod create;
mod directory;
mod programs;
mod server;

pub use cluster::Cluster;

/// The cluster's one role. It has no password, as only the data directory leads to the socket.
pub const USER: &str = "catchword";
/// The database that every cluster is born with, so that none has to be created.
pub const DATABASE: &str = "postgres";
/// It only names the socket. The server listens on no network.
pub const PORT: u16 = 5432;

/// Why the cluster cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Something that an operator can mend, in words that say how.
    #[error("{0}")]
    Setup(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

type Result<T> = std::result::Result<T, Error>;
