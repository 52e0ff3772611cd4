//! Fuzz targets for Catchword's parsers. `scripts/fuzz` runs them.
//!
//! A target is a plain function that panics on a fault, so it is linted and tested without
//! libFuzzer. To add one, list it in [`TARGETS`] and put its first inputs in `seeds/NAME/`.
//! Words worth trying go in `dictionaries/NAME.dict`.

mod archives;
mod profiles;
mod records;
mod term_lists;
mod values;

use std::io::Write;

use tempfile::NamedTempFile;

/// Returns whether the input was understood, which every seed must be.
pub type Target = fn(&[u8]) -> bool;

/// Targets that share a function differ in their seeds and dictionaries, so that each reader gets
/// a search of its own.
pub const TARGETS: [(&str, Target); 13] = [
    ("ark", values::ark),
    ("date", values::date),
    ("export", records::export),
    ("geocode", values::geocode),
    ("json", records::json),
    ("marc", records::marc),
    ("profile", profiles::profile),
    ("rules", profiles::rules),
    ("sheet", records::import),
    ("terms", term_lists::term_list),
    ("xlsx", archives::archive),
    ("xml", records::xml),
    ("zip", archives::archive),
];

pub fn target_named(wanted: &str) -> Option<Target> {
    let (_, target) = TARGETS.iter().find(|(name, _)| *name == wanted)?;
    Some(*target)
}

/// Picks by the input's length and not by a leading byte, so that an input stays an ordinary
/// file: any sample can be a seed, and a find can be given to `catchword check`.
fn pick<'a, T>(choices: &'a [T], input: &[u8]) -> &'a T {
    &choices[input.len() % choices.len()]
}

/// The readers take a path. `scripts/fuzz` keeps temporary files in memory where it can.
fn file_holding(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().expect("a temporary file");
    file.write_all(bytes).expect("room for a temporary file");
    file
}
