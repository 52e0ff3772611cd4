//! Backup, restore and verify.

use std::fs::{File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, Result};
use catchword_rules::text::counted;
use catchword_store::search::Query;
use catchword_store::{Actor, Store, Verification};

use crate::FAULTS_FOUND;
use crate::convert::Destination;
use crate::import::progress_bar;

pub async fn backup(store: &Store, path: &Path) -> Result<u8> {
    let (destination, file) = Destination::create(path)?;
    // It holds password hashes and unpublished records.
    if file.metadata()?.is_file() {
        file.set_permissions(Permissions::from_mode(0o600))?;
    }
    let missing = store.backup(file).await?;
    destination.keep()?;
    for sha256 in &missing {
        eprintln!(
            "error: The file with the checksum {sha256} is missing from storage, and so from the \
             backup."
        );
    }
    let (catalog, everything) = (store.catalog().await?, Query::default());
    let (records, _) = store.count(&Actor::system(), &catalog, &everything).await?;
    eprintln!("Wrote {}, of a site with {}.", path.display(), counted(records, "record"));
    Ok(if missing.is_empty() { 0 } else { FAULTS_FOUND })
}

pub async fn restore(store: Store, path: &Path) -> Result<u8> {
    store
        .restore(File::open(path).with_context(|| format!("Cannot read {}", path.display()))?)
        .await?;
    eprintln!("Restored {}.", path.display());
    Ok(0)
}

async fn verified(store: &Store) -> Result<Verification> {
    let bar = progress_bar();
    let found = store.verify(|so_far| bar.set_position(so_far.records)).await?;
    bar.finish_and_clear();
    Ok(found)
}

pub async fn verify(store: &Store, should_repair: bool) -> Result<u8> {
    let mut found = verified(store).await?;
    let has_wrong_data =
        |found: &Verification| !found.mismatches.is_empty() || !found.wrong_counts.is_empty();
    if should_repair && has_wrong_data(&found) {
        store.repair(&found).await?;
        eprintln!(
            "Rebuilt the counts, and the derived data of {}.",
            counted(found.mismatches.len(), "record")
        );
        found = verified(store).await?;
    }
    for damage in &found.damaged {
        match &damage.record {
            Some((_, ark, title, name)) => println!(
                "{}: the file {name} of {ark} ({title}), SHA-256 {}",
                damage.fixity, damage.sha256
            ),
            None => println!(
                "{}: a file in a record's history, SHA-256 {}",
                damage.fixity, damage.sha256
            ),
        }
    }
    found.mismatches.iter().for_each(|(_, ark, what)| println!("wrong: {ark}: {what}"));
    found.wrong_counts.iter().for_each(|what| println!("wrong: {what}"));
    if has_wrong_data(&found) {
        eprintln!("`catchword verify --repair` rebuilds derived data from the records.");
    }
    let verdict = if found.is_clean() { "all is well" } else { "there are mismatches" };
    println!(
        "Checked {} and {}: {verdict}.",
        counted(found.records, "record"),
        counted(found.files, "file")
    );
    Ok(if found.is_clean() { 0 } else { FAULTS_FOUND })
}
