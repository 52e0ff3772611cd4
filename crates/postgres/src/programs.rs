//! Finding PostgreSQL's server programs, which packages rarely put on the path.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use crate::{Error, Result};

const OLDEST: u32 = 14;

/// The folder that holds `initdb`, `postgres` and `pg_ctl`.
pub(crate) struct Programs(PathBuf);

fn candidates() -> Vec<PathBuf> {
    if let Some(chosen) = env::var_os("CATCHWORD_POSTGRES_BIN") {
        return vec![chosen.into()];
    }
    let mut folders = Vec::new();
    for version in (OLDEST..40).rev() {
        folders.push(format!("/usr/lib/postgresql/{version}/bin").into());
        folders.push(format!("/usr/pgsql-{version}/bin").into());
        folders.push(format!("/opt/homebrew/opt/postgresql@{version}/bin").into());
        folders.push(format!("/usr/local/opt/postgresql@{version}/bin").into());
    }
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    folders
}

fn not_installed(wanted: Option<&str>) -> Error {
    Error::Setup(match wanted {
        Some(version) => format!(
            "The private database was made by PostgreSQL {version}, which is not installed. \
             Install it, or see “A new PostgreSQL version” in docs/operations.md."
        ),
        None => format!(
            "PostgreSQL's server (version {OLDEST} or later) is not installed. Install it, or set \
             DATABASE_URL to use an existing one."
        ),
    })
}

impl Programs {
    /// The programs of the `wanted` major version, or else the newest.
    pub(crate) fn find(wanted: Option<&str>) -> Result<Self> {
        for folder in candidates() {
            let programs = Self(folder);
            if programs.0.join("initdb").is_file() && programs.suit(wanted) {
                return Ok(programs);
            }
        }
        Err(not_installed(wanted))
    }

    fn suit(&self, wanted: Option<&str>) -> bool {
        match (self.major_version(), wanted) {
            (Some(version), Some(wanted)) => version.to_string() == wanted,
            (Some(version), None) => version >= OLDEST,
            (None, _) => false,
        }
    }

    fn major_version(&self) -> Option<u32> {
        let output = self.command("postgres").arg("--version").output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        text.split(|letter: char| !letter.is_ascii_digit())
            .find_map(|number| number.parse().ok())
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        Command::new(self.0.join(program))
    }
}
