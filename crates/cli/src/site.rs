//! Finding, starting and opening a site's database.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use catchword_store::cluster::Cluster;
use catchword_store::{Budgets, Database, Options, Store};
use clap::Args;
use tokio::signal::unix::{SignalKind, signal};

use crate::exit::FAILED;

#[derive(Args)]
#[command(next_help_heading = "Where the site is")]
pub struct SiteArguments {
    /// Holds files and the private cluster [default: ~/.local/share/catchword; for root,
    /// /var/lib/catchword]
    #[arg(long, global = true, env = "CATCHWORD_DATA_DIR", value_name = "DIR")]
    data_dir: Option<String>,
    /// Use this PostgreSQL database, and not the private cluster
    #[arg(
        long,
        global = true,
        env = "DATABASE_URL",
        hide_env_values = true,
        value_name = "URL"
    )]
    database_url: Option<String>,
    /// A read replica, for exports and harvests
    #[arg(
        long,
        global = true,
        env = "CATCHWORD_REPLICA_URL",
        hide_env_values = true,
        value_name = "URL"
    )]
    replica_url: Option<String>,
    /// Keep files at s3://BUCKET/PREFIX, as the AWS_* variables say
    #[arg(long, global = true, env = "CATCHWORD_STORAGE_URL", value_name = "URL")]
    storage_url: Option<String>,
    /// How long the file storage may stay silent before a read is given up
    #[arg(
        long,
        global = true,
        env = "CATCHWORD_STORAGE_TIMEOUT",
        default_value_t = Budgets::default().storage.as_secs(),
        value_parser = seconds(),
        value_name = "SECONDS"
    )]
    storage_timeout: u64,
    /// The most database connections to hold
    #[arg(
        long,
        global = true,
        env = "CATCHWORD_CONNECTIONS",
        default_value_t = 16,
        value_name = "N"
    )]
    connections: u32,
    /// The largest file that a record may have
    #[arg(
        long,
        global = true,
        env = "CATCHWORD_MAX_FILE_MB",
        default_value_t = 4096,
        value_name = "MB"
    )]
    max_file_mb: u32,
}

pub fn seconds() -> clap::builder::RangedU64ValueParser {
    clap::value_parser!(u64).range(1..=86_400)
}

/// An empty variable, as a compose file leaves it, counts as not set.
pub fn given(value: &Option<String>) -> Option<&str> {
    value.as_deref().filter(|value| !value.is_empty())
}

pub struct Site {
    pub options: Options,
    /// Stops the private cluster when the last process lets go of it.
    pub cluster: Option<Arc<Cluster>>,
}

/// Resolves on Ctrl-C, a request to terminate or a closed terminal. Signals are caught from the
/// call on.
pub fn stop_signal() -> Result<impl Future<Output = ()> + use<>> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    let mut hangup = signal(SignalKind::hangup())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
            _ = hangup.recv() => {}
        }
    })
}

fn path_variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// Where this user's programs keep their data.
fn data_home() -> Option<PathBuf> {
    if nix::unistd::geteuid().is_root() {
        return Some(PathBuf::from("/var/lib"));
    }
    path_variable("XDG_DATA_HOME").or_else(|| Some(path_variable("HOME")?.join(".local/share")))
}

impl SiteArguments {
    pub fn budgets(&self) -> Budgets {
        let mut budgets = Budgets::default();
        budgets.storage = Duration::from_secs(self.storage_timeout);
        budgets
    }

    pub fn data_dir(&self) -> Result<PathBuf> {
        let chosen = match given(&self.data_dir) {
            Some(chosen) => PathBuf::from(chosen),
            None => data_home()
                .context("There is no home directory. Give --data-dir.")?
                .join("catchword"),
        };
        Ok(std::path::absolute(chosen)?)
    }

    /// A slip in the path would otherwise look like a site that has lost everything.
    fn say_if_new(&self) -> Result<()> {
        let data_dir = self.data_dir()?;
        if given(&self.database_url).is_none() && !Cluster::exists_in(&data_dir) {
            eprintln!(
                "note: There was no site in {}, so this is a new, empty one. To use another, give \
                 --data-dir.",
                data_dir.display()
            );
        }
        Ok(())
    }

    pub fn join(&self) -> Result<Site> {
        let data_dir = self.data_dir()?;
        let (database, cluster) = match given(&self.database_url) {
            Some(url) => (Database::from_url(url)?, None),
            None => {
                let cluster = Cluster::join(&data_dir)?;
                (Database::in_cluster(&cluster), Some(Arc::new(cluster)))
            }
        };
        let options = Options {
            replica: given(&self.replica_url)
                .map(Database::from_url)
                .transpose()?,
            storage_url: given(&self.storage_url).map(str::to_owned),
            connections: self.connections,
            max_file_bytes: u64::from(self.max_file_mb) << 20,
            ..Options::new(database, data_dir)
        };
        Ok(Site { options, cluster })
    }

    /// Runs a command on the site. An interruption rolls back what is under way, and leaves
    /// cleanly.
    pub fn run(&self, command: impl AsyncFnOnce(Store) -> Result<u8>) -> Result<u8> {
        self.say_if_new()?;
        let runtime = catchword_store::bulk_runtime()?;
        let stop = runtime.block_on(async { stop_signal() })?;
        let site = self.join()?;
        let opening = Store::open_within(&site.options, self.budgets());
        let outcome = runtime.block_on(async {
            tokio::select! {
                outcome = async { command(opening.await?).await } => outcome,
                () = stop => bail!("Interrupted. What had been finished by then is kept."),
            }
        });
        runtime.shutdown_timeout(Duration::from_secs(2));
        outcome
    }

    pub fn lend_database(&self, program: &[String]) -> Result<u8> {
        let runtime = tokio::runtime::Runtime::new()?;
        // Ctrl-C is the program's to act on. This process must outlive it, to stop the cluster.
        let _caught = runtime.block_on(async { stop_signal() })?;
        let site = self.join()?;
        let url = site
            .cluster
            .as_ref()
            .map(|cluster| cluster.url())
            .or(self.database_url.clone());
        let mut command = std::process::Command::new(&program[0]);
        let status = command
            .args(&program[1..])
            .env("DATABASE_URL", url.unwrap_or_default())
            .status();
        let status = status.with_context(|| format!("Cannot run {}", program[0]))?;
        Ok(status
            .code()
            .and_then(|code| u8::try_from(code).ok())
            .unwrap_or(FAILED))
    }
}

/// Such a code is allowed, as its term may be added later, but is more often a slip.
pub async fn say_if_unknown(store: &Store, vocabulary: &str, codes: &[String]) -> Result<()> {
    let catalog = store.catalog().await?;
    for code in codes {
        let near = store
            .matching_terms(&catalog, vocabulary, code, 0..1, true)
            .await?
            .pop();
        if near.as_ref().is_none_or(|term| term.code != *code) {
            let hint = near.map(|term| format!(" Did you mean “{}”?", term.code));
            let hint = hint.unwrap_or_default();
            eprintln!("note: None of the site's {vocabulary} has the code “{code}”.{hint}");
        }
    }
    Ok(())
}
