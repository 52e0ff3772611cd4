//! Sharing one cluster between processes.
//!
//! Two lock files order them. Each holds `users.lock` shared for as long as it needs the cluster,
//! so whoever can take it alone is the last one and stops the server. `control.lock` is held while
//! starting or stopping. The system drops both if a process dies.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::directory::Directory;
use crate::programs::Programs;
use crate::{DATABASE, Error, PORT, Result, USER, create, server};

/// A claim on the running cluster. Dropping the last claim stops it.
pub struct Cluster {
    data_dir: PathBuf,
    directory: Directory,
    programs: Programs,
    users: File,
}

impl Cluster {
    /// Whether one has been created there. It need not be running.
    pub fn exists_in(data_dir: &Path) -> bool {
        data_dir.join("postgres").exists()
    }

    /// Creates, starts, recovers or simply joins the cluster, whichever it needs. This blocks.
    pub fn join(data_dir: &Path) -> Result<Self> {
        fs::create_dir_all(data_dir).map_err(|error| unusable(data_dir, &error))?;
        let _control = take_control(data_dir).map_err(|error| unusable(data_dir, &error))?;
        let data_dir = data_dir.canonicalize()?;
        let users = open_lock_file(&data_dir, "users.lock")?;
        users.lock_shared()?;

        let path = data_dir.join("postgres");
        let version = fs::read_to_string(path.join("PG_VERSION")).ok();
        let programs = Programs::find(version.as_deref().map(str::trim))?;
        if version.is_none() {
            create::cluster(&programs, &path)?;
        }
        let directory = Directory::open(&path)?;
        server::start(&programs, &directory)?;
        Ok(Self {
            data_dir,
            directory,
            programs,
            users,
        })
    }

    /// Starts the server again if it has died. This blocks.
    pub fn revive(&self) -> Result<()> {
        if !server::is_listening(&self.directory) {
            let _control = take_control(&self.data_dir)?;
            server::start(&self.programs, &self.directory)?;
        }
        Ok(())
    }

    /// A short path to the folder of the server's socket, good for as long as this claim lasts.
    pub fn socket_dir(&self) -> &Path {
        self.directory.socket_dir()
    }

    /// An address for other programs, good for as long as this claim lasts.
    pub fn url(&self) -> String {
        let socket_dir = self.socket_dir().as_os_str().as_encoded_bytes();
        let host: String = form_urlencoded::byte_serialize(socket_dir).collect();
        let host = host.replace('+', "%20");
        format!("postgres://{USER}@localhost:{PORT}/{DATABASE}?host={host}")
    }

    fn leave(&self) -> Result<()> {
        let _control = take_control(&self.data_dir)?;
        self.users.unlock()?;
        let is_last = self.users.try_lock().is_ok();
        if is_last {
            server::stop(&self.programs, &self.directory)?;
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

fn open_lock_file(data_dir: &Path, name: &str) -> io::Result<File> {
    File::options()
        .create(true)
        .append(true)
        .open(data_dir.join(name))
}

/// Waits until no other process is starting or stopping the server. Dropping the file lets go.
fn take_control(data_dir: &Path) -> io::Result<File> {
    let control = open_lock_file(data_dir, "control.lock")?;
    control.lock()?;
    Ok(control)
}

fn unusable(data_dir: &Path, error: &io::Error) -> Error {
    Error::Setup(format!(
        "The data directory {} cannot be used: {error}. Choose another with --data-dir.",
        data_dir.display()
    ))
}
