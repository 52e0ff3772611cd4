//! Backup, restore and verify.

use std::fs::{File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use catchword_rules::text::counted;
use catchword_store::file::DamagedFile;
use catchword_store::search::Query;
use catchword_store::{Actor, Store, Verification};

use crate::exit::{FAULTS_FOUND, SUCCEEDED};
use crate::output::OutputFile;
use crate::progress::progress_bar;

pub async fn backup(store: &Store, path: &Path) -> Result<u8> {
    let (output_file, file) = OutputFile::create(path)?;
    // It holds password hashes and unpublished records.
    if file.metadata()?.is_file() {
        file.set_permissions(Permissions::from_mode(0o600))?;
    }
    let unsound = store.backup(file).await?;
    // The earlier backup may have the only good copy of a file.
    let spares_earlier = !unsound.is_empty() && output_file.is_taken();
    let written = if spares_earlier {
        unused_name_beside(path)
    } else {
        path.to_owned()
    };
    output_file.renamed(&written).keep()?;

    let catalog = store.catalog().await?;
    let (records, _) = store
        .count(&Actor::system(), &catalog, &Query::default())
        .await?;
    eprintln!(
        "Wrote {}, of a site with {}.",
        written.display(),
        counted(records, "record")
    );
    if unsound.is_empty() {
        return Ok(SUCCEEDED);
    }
    let mut damaged = store.damaged_files(&Actor::system()).await?;
    damaged.retain(|damage| unsound.contains(&damage.sha256));
    for damage in &damaged {
        eprintln!("error: {}", describe(damage));
    }
    eprintln!(
        "error: The backup has no sound copy of {}.",
        counted(unsound.len(), "file")
    );
    if spares_earlier {
        eprintln!(
            "note: {} was left as it was, since it may have one.",
            path.display()
        );
    }
    Ok(FAULTS_FOUND)
}

/// `site.backup.incomplete`, then `site.backup.incomplete-2`, and so on.
fn unused_name_beside(path: &Path) -> PathBuf {
    let mut name = path.with_added_extension("incomplete");
    let mut number = 1;
    while name.exists() {
        number += 1;
        name = path.with_added_extension(format!("incomplete-{number}"));
    }
    name
}

fn describe(damage: &DamagedFile) -> String {
    let DamagedFile { fixity, sha256, .. } = damage;
    match &damage.record {
        Some((_, ark, title, name)) => {
            format!("{fixity}: the file {name} of {ark} ({title}), SHA-256 {sha256}")
        }
        None => format!("{fixity}: a file in a record's history, SHA-256 {sha256}"),
    }
}

pub async fn restore(store: Store, path: &Path) -> Result<u8> {
    let backup = File::open(path).with_context(|| format!("Cannot read {}", path.display()))?;
    let damaged = store.restore_checked(backup).await?;
    eprintln!("Restored {}.", path.display());
    if damaged.is_empty() {
        return Ok(SUCCEEDED);
    }
    for damage in &damaged {
        eprintln!("error: {}", describe(damage));
    }
    eprintln!("error: The backup had no sound copy of these. Upload one to each file's record.");
    Ok(FAULTS_FOUND)
}

async fn verified(store: &Store) -> Result<Verification> {
    let bar = progress_bar();
    let found = store
        .verify(|so_far| bar.set_position(so_far.records))
        .await?;
    bar.finish_and_clear();
    Ok(found)
}

fn has_wrong_data(found: &Verification) -> bool {
    !found.mismatches.is_empty() || !found.wrong_counts.is_empty()
}

pub async fn verify(store: &Store, should_repair: bool) -> Result<u8> {
    let mut found = verified(store).await?;
    if should_repair && has_wrong_data(&found) {
        store.repair(&found).await?;
        eprintln!(
            "Rebuilt the counts, and the derived data of {}.",
            counted(found.mismatches.len(), "record")
        );
        found = verified(store).await?;
    }
    for damage in &found.damaged {
        println!("{}", describe(damage));
    }
    for (_, ark, what) in &found.mismatches {
        println!("wrong: {ark}: {what}");
    }
    for what in &found.wrong_counts {
        println!("wrong: {what}");
    }
    if has_wrong_data(&found) {
        eprintln!("`catchword verify --repair` rebuilds derived data from the records.");
    }
    let verdict = if found.is_clean() {
        "all is well"
    } else {
        "there are mismatches"
    };
    println!(
        "Checked {} and {}: {verdict}.",
        counted(found.records, "record"),
        counted(found.files, "file")
    );
    Ok(if found.is_clean() {
        SUCCEEDED
    } else {
        FAULTS_FOUND
    })
}
