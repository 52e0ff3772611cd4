//! What a folder holds, as a person would list it.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use catchword_rules::pattern;
use regex::Captures;

/// A folder's contents in the order people count, so `page2` comes before `page10`.
pub(crate) struct FolderListing {
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
}

impl FolderListing {
    pub(crate) fn of(folder: &Path) -> io::Result<Self> {
        let mut paths = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if !is_clutter(&entry) && !is_linked_folder(&entry)? {
                paths.push(entry.path());
            }
        }
        paths.sort_by_cached_key(|path| with_padded_numbers(&file_name(path)));
        let (folders, files) = paths.into_iter().partition(|path| path.is_dir());
        Ok(Self { files, folders })
    }
}

/// The files of a folder, and then those of the folders in it, at any depth.
pub(crate) fn files_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let FolderListing { mut files, folders } = FolderListing::of(folder)?;
    for folder in folders {
        files.extend(files_below(&folder)?);
    }
    Ok(files)
}

/// What operating systems and office programs leave behind.
fn is_clutter(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    let name = name.to_string_lossy();
    name.starts_with(['.', '~']) || matches!(&*name, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

/// A linked folder could lead back to this one.
fn is_linked_folder(entry: &DirEntry) -> io::Result<bool> {
    Ok(entry.file_type()?.is_symlink() && entry.path().is_dir())
}

fn with_padded_numbers(name: &str) -> String {
    let number = pattern!("[0-9]+");
    number
        .replace_all(name, |digits: &Captures| format!("{:0>20}", &digits[0]))
        .into_owned()
}

/// The last step of a path, with anything that is not Unicode replaced.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
