//! Finding PostgreSQL's server programs, which packages rarely put on the path.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use crate::{Error, Result};

const OLDEST: u32 = 14;

pub(super) struct Programs(PathBuf);

fn candidates() -> Vec<PathBuf> {
    if let Some(chosen) = env::var_os("CATCHWORD_POSTGRES_BIN") {
        return vec![chosen.into()];
    }
    let packaged = (OLDEST..40).rev().flat_map(|version| {
        [
            format!("/usr/lib/postgresql/{version}/bin"),
            format!("/usr/pgsql-{version}/bin"),
            format!("/opt/homebrew/opt/postgresql@{version}/bin"),
            format!("/usr/local/opt/postgresql@{version}/bin"),
        ]
    });
    packaged
        .map(PathBuf::from)
        .chain(env::split_paths(&env::var_os("PATH").unwrap_or_default()))
        .collect()
}

impl Programs {
    /// The programs of the `wanted` major version, or else the newest.
    pub fn find(wanted: Option<&str>) -> Result<Self> {
        let mut installed =
            candidates().into_iter().filter(|folder| folder.join("initdb").is_file()).map(Self);
        let suits =
            |version: u32| wanted.map_or(version >= OLDEST, |wanted| wanted == version.to_string());
        installed.find(|programs| programs.major_version().is_some_and(suits)).ok_or_else(|| {
            Error::Setup(match wanted {
                Some(version) => format!(
                    "The private database was made by PostgreSQL {version}, which is not \
                     installed. Install it, or see “A new PostgreSQL version” in \
                     docs/operations.md."
                ),
                None => format!(
                    "PostgreSQL's server (version {OLDEST} or later) is not installed. Install \
                     it, or set DATABASE_URL to use an existing one."
                ),
            })
        })
    }

    fn major_version(&self) -> Option<u32> {
        let output = self.command("postgres").arg("--version").output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        text.split(|letter: char| !letter.is_ascii_digit()).find_map(|number| number.parse().ok())
    }

    pub fn command(&self, program: &str) -> Command {
        Command::new(self.0.join(program))
    }
}
