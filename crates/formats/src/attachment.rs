//! The files that come with a record, such as its scans.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

/// A file on disk that belongs to a record.
#[derive(Clone, Debug)]
pub struct Attachment {
    /// Without any folder, such as `page1.tif`.
    pub name: String,
    /// For a file from a zip, this exists only as long as some attachment from that zip does.
    pub path: PathBuf,
    _unpacked_zip: Option<Arc<TempDir>>,
}

/// The folder from which a record may take its files. The default allows none.
#[derive(Default)]
pub(crate) struct AttachmentFolder {
    pub path: Option<PathBuf>,
    /// Set when the folder is within a zip that was unpacked.
    pub unpacked_zip: Option<Arc<TempDir>>,
}

impl AttachmentFolder {
    /// The folder in which a file lies.
    pub(crate) fn around(file: &Path) -> Self {
        let file = file.canonicalize().ok();
        let path = file.as_deref().and_then(Path::parent).map(Path::to_owned);
        Self {
            path,
            unpacked_zip: None,
        }
    }

    /// The file that a spreadsheet names, if it lies in the folder. A name cannot lead out of it.
    pub(crate) fn find(&self, name: &str) -> Option<Attachment> {
        let folder = self.path.as_ref()?;
        let relative = PathBuf::from(name.replace('\\', "/"));
        if !relative.components().all(leads_down) {
            return None;
        }
        let places = [folder.clone(), folder.join("objects"), folder.join("files")];
        let path = places
            .iter()
            .find_map(|place| place.join(&relative).canonicalize().ok())?;
        // A link could still lead out.
        if !path.is_file() || !path.starts_with(folder.canonicalize().ok()?) {
            return None;
        }
        Some(self.attach(path))
    }

    pub(crate) fn attach(&self, path: PathBuf) -> Attachment {
        Attachment {
            name: file_name(&path),
            path,
            _unpacked_zip: self.unpacked_zip.clone(),
        }
    }
}

fn leads_down(step: Component) -> bool {
    matches!(step, Component::Normal(_) | Component::CurDir)
}

/// The last step of a path, with anything that is not Unicode replaced.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
