//! Making a new cluster, with settings that suit the machine.

use std::fs;
use std::path::Path;

use crate::directory::Directory;
use crate::programs::Programs;
use crate::{Result, USER};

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

/// Builds the cluster aside and then moves it into place, so an interruption leaves no half of one.
pub(crate) fn cluster(programs: &Programs, path: &Path) -> Result<()> {
    let unfinished = path.with_extension("new");
    if unfinished.exists() {
        fs::remove_dir_all(&unfinished)?;
    }
    let mut initdb = programs.command("initdb");
    initdb.args(["--username", USER, "--auth=trust"]);
    initdb.args(["--encoding=UTF8", "--locale=C", "--data-checksums"]);
    Directory::create(&unfinished)?.run(&mut initdb)?;

    let configuration = unfinished.join("postgresql.conf");
    let defaults = fs::read_to_string(&configuration)?;
    let buffers = buffer_megabytes();
    fs::write(
        &configuration,
        format!("{defaults}{SETTINGS}shared_buffers = {buffers}MB\n"),
    )?;
    fs::rename(unfinished, path)?;
    Ok(())
}

/// An eighth of the machine's memory, within reason. The system's own cache does the rest.
fn buffer_megabytes() -> u64 {
    #[cfg(target_os = "linux")]
    if let Ok(machine) = nix::sys::sysinfo::sysinfo() {
        return (machine.ram_total() / 8 / (1 << 20)).clamp(128, 4_096);
    }
    1_024
}
