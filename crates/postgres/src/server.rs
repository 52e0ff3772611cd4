//! Starting and stopping a cluster's server.

use std::fs::{self, File};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::Child;
use std::time::{Duration, Instant};

use crate::directory::Directory;
use crate::programs::Programs;
use crate::{Error, PORT, Result};

/// After a crash, the old server's children may take a moment to notice and go.
const WAIT_FOR_OLD_SERVER: Duration = Duration::from_secs(20);
const POLL: Duration = Duration::from_millis(15);

pub(crate) fn is_listening(directory: &Directory) -> bool {
    let socket = directory.socket_dir().join(format!(".s.PGSQL.{PORT}"));
    UnixStream::connect(socket).is_ok()
}

/// The server writes `ready` to its pid file once any recovery is over.
fn is_ready(directory: &Directory) -> bool {
    let pid_file = fs::read_to_string(directory.path().join("postmaster.pid")).unwrap_or_default();
    let status = pid_file.lines().nth(7).unwrap_or_default();
    is_listening(directory) && status.trim() == "ready"
}

/// Returns once the server takes connections. A recovery takes as long as it takes.
pub(crate) fn start(programs: &Programs, directory: &Directory) -> Result<()> {
    let mut server: Option<Child> = None;
    let mut deadline = Instant::now() + WAIT_FOR_OLD_SERVER;
    while !is_ready(directory) {
        if let Some(child) = &mut server {
            let has_exited = child.try_wait()?.is_some();
            if has_exited {
                require_worth_retrying(&log_path(directory), deadline)?;
                server = None;
            }
        } else if is_listening(directory) {
            deadline = Instant::now() + WAIT_FOR_OLD_SERVER;
        } else {
            server = Some(spawn(programs, directory)?);
        }
        std::thread::sleep(POLL);
    }
    // Collects its exit status, so that it does not linger as a zombie while this process lives.
    if let Some(mut server) = server {
        std::thread::spawn(move || server.wait());
    }
    Ok(())
}

pub(crate) fn stop(programs: &Programs, directory: &Directory) -> Result<()> {
    if !is_listening(directory) {
        return Ok(());
    }
    let mut pg_ctl = programs.command("pg_ctl");
    pg_ctl.args(["stop", "--mode=fast", "--timeout=600"]);
    directory.run(&mut pg_ctl)
}

fn log_path(directory: &Directory) -> PathBuf {
    directory.path().join("server.log")
}

fn spawn(programs: &Programs, directory: &Directory) -> Result<Child> {
    directory.forget_dead_server()?;
    let log = log_path(directory);
    let _ = fs::rename(&log, log.with_extension("log.old"));

    let mut postgres = programs.command("postgres");
    postgres.args(["-p", &PORT.to_string()]);
    postgres.args(["-c", "listen_addresses="]);
    postgres.args(["-c", &directory.socket_setting()]);
    directory.spawn(&mut postgres, File::create(&log)?)
}

/// Fails with the cause from the log, unless the server only met what is left of an older one.
fn require_worth_retrying(log_path: &Path, deadline: Instant) -> Result<()> {
    let log = fs::read_to_string(log_path).unwrap_or_default();
    if Instant::now() < deadline && log.contains("still in use") {
        return Ok(());
    }
    let cause = log
        .lines()
        .rfind(|line| line.contains("FATAL") || line.contains("PANIC"));
    Err(Error::Setup(format!(
        "The private database did not start: {}. Its log is {}.",
        cause.unwrap_or("it gave no reason"),
        log_path.display()
    )))
}
