//! The schema's migrations, which are built into the program.

use sqlx::migrate::{MigrateError, Migrator};

use crate::Error;

pub(crate) static MIGRATOR: Migrator = sqlx::migrate!("../../migrations");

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

/// The latest that this release knows.
pub(crate) fn schema_version() -> i64 {
    MIGRATOR
        .iter()
        .map(|migration| migration.version)
        .max()
        .unwrap_or(0)
}
