//! The private PostgreSQL cluster in the data directory.
//!
//! Two lock files order the processes that share it. Each holds `users.lock` shared for as long
//! as it needs the cluster, so whoever can take it alone is the last one and stops the server.
//! `control.lock` is held while starting or stopping. The system drops both if a process dies.

mod home;
mod programs;

use std::fs::{self, File};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use sqlx::postgres::PgConnectOptions;

use crate::{Error, Result};
use home::Home;
use programs::Programs;

const USER: &str = "catchword";
/// The database that every cluster is born with, so that none has to be created.
const DATABASE: &str = "postgres";

/// An eighth of the machine's memory, within reason. The system's own cache does the rest.
fn buffer_megabytes() -> u64 {
    #[cfg(target_os = "linux")]
    if let Ok(machine) = nix::sys::sysinfo::sysinfo() {
        return (machine.ram_total() / 8 / (1 << 20)).clamp(128, 4_096);
    }
    1_024
}

/// Durability is left at PostgreSQL's defaults, which are the safe ones.
const SETTINGS: &str = "
# Set by Catchword when it created this cluster. Edit freely.
effective_cache_size = 4GB
maintenance_work_mem = 256MB
wal_buffers = 64MB
max_wal_size = 8GB
checkpoint_timeout = 15min
max_connections = 200
dynamic_shared_memory_type = mmap
timezone = 'UTC'
log_checkpoints = off
";

/// A claim on the running cluster. Dropping the last claim stops it.
pub struct Cluster {
    data_dir: PathBuf,
    home: Home,
    programs: Programs,
    users: File,
}

fn lock_file(data_dir: &Path, name: &str) -> Result<File> {
    Ok(File::options().create(true).append(true).open(data_dir.join(name))?)
}

impl Cluster {
    pub fn exists_in(data_dir: &Path) -> bool {
        data_dir.join("postgres").exists()
    }
    /// Creates, starts, recovers or simply joins the cluster, whichever it needs. This blocks.
    pub fn join(data_dir: &Path) -> Result<Self> {
        let unusable = |error: &dyn std::fmt::Display| {
            Error::Setup(format!(
                "The data directory {} cannot be used: {error}. Choose another with --data-dir.",
                data_dir.display()
            ))
        };
        fs::create_dir_all(data_dir).map_err(|error| unusable(&error))?;
        let data_dir = data_dir.canonicalize()?;
        let control = lock_file(&data_dir, "control.lock").map_err(|error| unusable(&error))?;
        control.lock()?;
        let users = lock_file(&data_dir, "users.lock")?;
        users.lock_shared()?;

        let path = data_dir.join("postgres");
        let version = fs::read_to_string(path.join("PG_VERSION")).ok();
        let programs = Programs::find(version.as_deref().map(str::trim))?;
        if version.is_none() {
            create(&programs, &path)?;
        }
        let home = Home::open(&path)?;
        start(&programs, &home)?;
        Ok(Self { data_dir, home, programs, users })
    }

    /// Starts the server again if it has died. This blocks.
    pub fn revive(&self) -> Result<()> {
        if !is_listening(&self.home) {
            let control = lock_file(&self.data_dir, "control.lock")?;
            control.lock()?;
            start(&self.programs, &self.home)?;
        }
        Ok(())
    }

    pub(crate) fn options(&self) -> PgConnectOptions {
        let options =
            PgConnectOptions::new_without_pgpass().socket(self.home.socket_dir()).port(5432);
        options.username(USER).database(DATABASE).ssl_mode(sqlx::postgres::PgSslMode::Disable)
    }

    /// An address for other programs, good for as long as this claim lasts.
    pub fn url(&self) -> String {
        let host: String =
            form_urlencoded::byte_serialize(self.home.socket_dir().as_os_str().as_encoded_bytes())
                .collect();
        format!("postgres://{USER}@localhost:5432/{DATABASE}?host={}", host.replace('+', "%20"))
    }

    fn leave(&self) -> Result<()> {
        let control = lock_file(&self.data_dir, "control.lock")?;
        control.lock()?;
        self.users.unlock()?;
        if self.users.try_lock().is_ok() {
            if is_listening(&self.home) {
                self.home.run(self.programs.command("pg_ctl").args([
                    "stop",
                    "--mode=fast",
                    "--timeout=600",
                ]))?;
            }
            self.users.unlock()?;
        }
        Ok(())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if let Err(error) = self.leave() {
            tracing::warn!("The private database did not stop cleanly: {error}");
        }
    }
}

/// Builds the cluster aside and then moves it into place, so an interruption leaves no half of one.
fn create(programs: &Programs, path: &Path) -> Result<()> {
    let unfinished = path.with_extension("new");
    if unfinished.exists() {
        fs::remove_dir_all(&unfinished)?;
    }
    let home = Home::create(&unfinished)?;
    let arguments =
        ["--username", USER, "--auth=trust", "--encoding=UTF8", "--locale=C", "--data-checksums"];
    home.run(programs.command("initdb").args(arguments))?;
    let configuration = unfinished.join("postgresql.conf");
    let settings = format!("{SETTINGS}shared_buffers = {}MB\n", buffer_megabytes());
    fs::write(&configuration, fs::read_to_string(&configuration)? + &settings)?;
    Ok(fs::rename(unfinished, path)?)
}

fn is_listening(home: &Home) -> bool {
    UnixStream::connect(home.socket_dir().join(".s.PGSQL.5432")).is_ok()
}

/// The server writes `ready` to its pid file once any recovery is over.
fn is_ready(home: &Home) -> bool {
    let status = fs::read_to_string(home.path().join("postmaster.pid")).unwrap_or_default();
    is_listening(home) && status.lines().nth(7).is_some_and(|line| line.trim() == "ready")
}

fn start(programs: &Programs, home: &Home) -> Result<()> {
    let log_path = home.path().join("server.log");
    let mut server = None;
    let mut patience = Instant::now() + Duration::from_secs(20);
    while !is_ready(home) {
        match server.as_mut().map(std::process::Child::try_wait).transpose()? {
            // It is recovering. That takes as long as it takes.
            Some(None) => {}
            None if is_listening(home) => patience = Instant::now() + Duration::from_secs(20),
            // After a crash, the old server's children may take a moment to notice and go.
            Some(Some(_))
                if Instant::now() < patience
                    && fs::read_to_string(&log_path)
                        .unwrap_or_default()
                        .contains("still in use") =>
            {
                server = None
            }
            Some(Some(_)) => {
                let log = fs::read_to_string(&log_path).unwrap_or_default();
                let cause = log
                    .lines()
                    .rfind(|line| line.contains("FATAL") || line.contains("PANIC"))
                    .unwrap_or("it gave no reason");
                return Err(Error::Setup(format!(
                    "The private database did not start: {cause}. Its log is {}.",
                    log_path.display()
                )));
            }
            None => {
                home.forget_dead_server()?;
                let _ = fs::rename(&log_path, log_path.with_extension("log.old"));
                let mut command = programs.command("postgres");
                // Only those who can enter the data directory reach the socket, hence no password.
                command
                    .args(["-p", "5432", "-c", "listen_addresses=", "-c"])
                    .arg(home.socket_setting());
                server = Some(home.spawn(&mut command, File::create(&log_path)?)?);
            }
        }
        std::thread::sleep(Duration::from_millis(15));
    }
    // Collects its exit status, so that it does not linger as a zombie while this process lives.
    if let Some(mut server) = server {
        std::thread::spawn(move || server.wait());
    }
    Ok(())
}
