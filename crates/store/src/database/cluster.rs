//! The private cluster of `catchword-postgres`, with this crate's errors.

use std::path::Path;

use crate::Result;

/// A claim on the running cluster. Dropping the last claim stops it.
pub struct Cluster(catchword_postgres::Cluster);

impl Cluster {
    /// Whether one has been created there. It need not be running.
    pub fn exists_in(data_dir: &Path) -> bool {
        catchword_postgres::Cluster::exists_in(data_dir)
    }

    /// Creates, starts, recovers or simply joins the cluster, whichever it needs. This blocks.
    pub fn join(data_dir: &Path) -> Result<Self> {
        Ok(Self(catchword_postgres::Cluster::join(data_dir)?))
    }

    /// Starts the server again if it has died. This blocks.
    pub fn revive(&self) -> Result<()> {
        Ok(self.0.revive()?)
    }

    /// An address for other programs, good for as long as this claim lasts.
    pub fn url(&self) -> String {
        self.0.url()
    }

    pub(super) fn socket_dir(&self) -> &Path {
        self.0.socket_dir()
    }
}
