//! Changing a record's list of files.

use catchword_rules::text::excerpt;
use uuid::Uuid;

use super::RecordFile;
use crate::{Error, Result};

/// The ids are those of [`RecordFile`]s. A file that is replaced keeps its id and its label.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FileChange {
    Add(Vec<RecordFile>),
    /// An import's file: it takes the place of one with its name, or else is added.
    Supply(RecordFile),
    Replace(Uuid, RecordFile),
    Label(Uuid, String),
    /// Moves a file one place toward the start, or with `false` toward the end.
    Move(Uuid, bool),
    Remove(Uuid),
}

impl FileChange {
    pub(crate) fn apply(&self, files: &mut Vec<RecordFile>) -> Result<()> {
        match self {
            Self::Add(added) => {
                for file in added {
                    // Sending the same file again, as a retry does, adds nothing.
                    if !file.is_among(files) {
                        files.push(file.clone());
                    }
                }
            }
            Self::Supply(file) => match files.iter_mut().find(|own| own.name == file.name) {
                Some(own) => replace(own, file),
                None => files.push(file.clone()),
            },
            Self::Replace(id, file) => {
                let at = position(files, *id)?;
                replace(&mut files[at], file);
            }
            Self::Label(id, label) => {
                let at = position(files, *id)?;
                files[at].label = excerpt(label.trim(), 200);
            }
            Self::Move(id, is_earlier) => {
                let at = position(files, *id)?;
                let last = files.len() - 1;
                let to = if *is_earlier {
                    at.saturating_sub(1)
                } else {
                    last.min(at + 1)
                };
                files.swap(at, to);
            }
            Self::Remove(id) => {
                files.remove(position(files, *id)?);
            }
        }
        Ok(())
    }
}

fn position(files: &[RecordFile], id: Uuid) -> Result<usize> {
    files
        .iter()
        .position(|file| file.id == id)
        .ok_or(Error::NotFound("file"))
}

fn replace(old: &mut RecordFile, new: &RecordFile) {
    *old = RecordFile {
        id: old.id,
        label: old.label.clone(),
        ..new.clone()
    };
}
