//! The cluster's directory, and running PostgreSQL's programs in it.
//!
//! PostgreSQL refuses to run as root, another account cannot walk into root's home, and a socket's
//! path may be only about 100 bytes. On Linux one device solves all three: the directory is opened
//! once and handed down as a descriptor, which everyone then calls `/proc/self/fd/N`.

use std::fs::{self, DirBuilder, File};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use command_fds::{CommandFdExt, FdMapping};
use nix::unistd::{Uid, User};
use sha2::{Digest, Sha256};

use crate::{Error, PORT, Result};

/// The number under which the server knows its directory.
const DESCRIPTOR: i32 = 9;
const HAS_PROC: bool = cfg!(target_os = "linux");

pub(crate) struct Directory {
    path: PathBuf,
    handle: File,
    /// A short path by which this process and its children reach the directory.
    alias: PathBuf,
}

impl Directory {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        DirBuilder::new().mode(0o700).create(path)?;
        if Uid::effective().is_root() {
            let owner = unprivileged_account()?;
            std::os::unix::fs::chown(path, Some(owner.uid.as_raw()), Some(owner.gid.as_raw()))?;
        }
        Self::open(path)
    }

    pub(crate) fn open(path: &Path) -> Result<Self> {
        let handle = File::open(path)?;
        let alias = if HAS_PROC {
            PathBuf::from(format!(
                "/proc/{}/fd/{}",
                std::process::id(),
                handle.as_raw_fd()
            ))
        } else {
            short_link_to(path)?
        };
        Ok(Self {
            path: path.to_owned(),
            handle,
            alias,
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn socket_dir(&self) -> &Path {
        &self.alias
    }

    /// The path by which the server itself reaches the directory.
    fn inside(&self) -> PathBuf {
        if HAS_PROC {
            format!("/proc/self/fd/{DESCRIPTOR}").into()
        } else {
            self.alias.clone()
        }
    }

    pub(crate) fn socket_setting(&self) -> String {
        format!("unix_socket_directories=\"{}\"", self.inside().display())
    }

    /// After a crash the pid in the lock file may be a zombie's, or some other program's by now.
    /// PostgreSQL would then refuse to start. Its check of shared memory, which is what keeps two
    /// servers off one directory, reads the same file, so only the pid is replaced.
    pub(crate) fn forget_dead_server(&self) -> Result<()> {
        if !HAS_PROC {
            return Ok(());
        }
        let lock = self.path.join("postmaster.pid");
        let text = fs::read_to_string(&lock).unwrap_or_default();
        let Some((pid, rest)) = text.split_once('\n') else {
            return Ok(());
        };
        let status = fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
        if !status.contains("(postgres)") || status.contains("(postgres) Z") {
            fs::write(lock, format!("{}\n{rest}", i32::MAX))?;
            let _ = fs::remove_file(self.path.join(format!(".s.PGSQL.{PORT}.lock")));
        }
        Ok(())
    }

    fn prepare(&self, command: &mut Command) -> Result<()> {
        let mapping = FdMapping {
            parent_fd: self.handle.try_clone()?.into(),
            child_fd: DESCRIPTOR,
        };
        command
            .fd_mappings(vec![mapping])
            .map_err(std::io::Error::other)?;
        if Uid::effective().is_root() {
            let owner = self.handle.metadata()?;
            command.uid(owner.uid()).gid(owner.gid());
        }
        // In a group of its own, it does not hear the Ctrl-C meant for us, and stops when told.
        command.process_group(0);
        command
            .env_clear()
            .env("PGDATA", self.inside())
            .env("LC_ALL", "C");
        command.current_dir("/").stdin(Stdio::null());
        Ok(())
    }

    pub(crate) fn spawn(&self, command: &mut Command, log: File) -> Result<Child> {
        self.prepare(command)?;
        command.stdout(log.try_clone()?).stderr(log);
        Ok(command.spawn()?)
    }

    pub(crate) fn run(&self, command: &mut Command) -> Result<()> {
        self.prepare(command)?;
        let output = command.output()?;
        if output.status.success() {
            return Ok(());
        }
        let program = Path::new(command.get_program()).display();
        Err(Error::Setup(format!(
            "{program} failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )))
    }
}

fn unprivileged_account() -> Result<User> {
    for name in ["postgres", "nobody"] {
        if let Ok(Some(account)) = User::from_name(name) {
            return Ok(account);
        }
    }
    Err(Error::Setup(
        "PostgreSQL cannot run as root, and there is no “postgres” account. Create one.".to_owned(),
    ))
}

fn short_link_to(path: &Path) -> Result<PathBuf> {
    let digest = Sha256::digest(path.as_os_str().as_encoded_bytes());
    let link = std::env::temp_dir().join(format!("catchword-{}", hex::encode(&digest[..6])));
    if fs::read_link(&link).ok().as_deref() != Some(path) {
        std::os::unix::fs::symlink(path, &link)?;
    }
    Ok(link)
}
