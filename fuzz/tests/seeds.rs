//! Keeps the targets and their seeds in step with the parsers, without libFuzzer.

#![allow(clippy::unwrap_used, reason = "tests")]

use std::fs;
use std::path::{Path, PathBuf};

use catchword_fuzz::{TARGETS, target_named};

fn seeds_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds")
}

#[test]
fn every_seed_passes_its_target_and_is_understood() {
    for (name, target) in TARGETS {
        for seed in fs::read_dir(seeds_folder().join(name)).unwrap() {
            let path = seed.unwrap().path();
            let input = fs::read(&path).unwrap();
            assert!(target(&input), "{} is not understood", path.display());
        }
    }
}

/// `scripts/fuzz` takes its list of targets from these folders.
#[test]
fn every_folder_of_seeds_has_a_target() {
    for folder in fs::read_dir(seeds_folder()).unwrap() {
        let name = folder.unwrap().file_name();
        assert!(
            target_named(name.to_str().unwrap()).is_some(),
            "{name:?} is not a target"
        );
    }
}
