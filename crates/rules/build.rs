//! Fingerprints the rules, so that a site knows when its stored findings need refreshing.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for folder in ["src", "../../vocabularies", "../../profiles"] {
        println!("cargo:rerun-if-changed={folder}");
        hash(Path::new(folder), &mut hasher)?;
    }
    println!("cargo:rustc-env=RULES_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}

/// Hashes a file, or all that is in a folder, in an order that is the same on every machine.
fn hash(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        hasher.write(&fs::read(path)?);
        return Ok(());
    }
    let mut children = Vec::new();
    for entry in fs::read_dir(path)? {
        children.push(entry?.path());
    }
    children.sort();
    for child in children {
        hash(&child, hasher)?;
    }
    Ok(())
}
