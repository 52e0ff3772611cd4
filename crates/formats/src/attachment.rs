//! The files that come with a record, such as its scans.

use std::cell::OnceCell;
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use crate::file_names::FolderNames;
use crate::listing::{file_name, files_below};

/// A file on disk that belongs to a record.
#[derive(Clone, Debug)]
pub struct Attachment {
    /// Without any folder, such as `page1.tif`.
    pub name: String,
    /// For a file from a zip, this exists only as long as some attachment from that zip does.
    pub path: PathBuf,
    /// What the source calls it, such as "Main text". Often empty.
    pub label: String,
    _unpacked_zip: Option<Arc<TempDir>>,
}

/// The folder from which a record may take its files. The default allows none.
#[derive(Default)]
pub(crate) struct AttachmentFolder {
    pub path: Option<PathBuf>,
    /// Set when the folder is within a zip that was unpacked.
    pub unpacked_zip: Option<Arc<TempDir>>,
    /// Each folder is listed once, when a name is first not found in it as written.
    listed: RefCell<HashMap<PathBuf, FolderNames>>,
    /// In a zip, the files at any depth by name. A name that several have leads to none.
    below: OnceCell<HashMap<String, Option<PathBuf>>>,
    /// The files that records have named.
    pub named: RefCell<HashSet<PathBuf>>,
}

impl AttachmentFolder {
    pub(crate) fn new(path: &Path, unpacked_zip: Option<Arc<TempDir>>) -> Self {
        Self {
            path: Some(path.to_owned()),
            unpacked_zip,
            ..Self::default()
        }
    }

    /// The folder in which a file lies.
    pub(crate) fn around(file: &Path) -> Self {
        let file = file.canonicalize().ok();
        let path = file.as_deref().and_then(Path::parent).map(Path::to_owned);
        Self {
            path,
            ..Self::default()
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
        let exact = places
            .iter()
            .find_map(|place| place.join(&relative).canonicalize().ok());
        let is_respelled = exact.is_none();
        let path = exact.or_else(|| {
            places
                .iter()
                .find_map(|place| self.respelled(place, &relative))
        });
        let path = path.or_else(|| self.only_one_below(folder, name))?;
        // A link could still lead out.
        if !path.is_file() || !path.starts_with(folder.canonicalize().ok()?) {
            return None;
        }
        self.named.borrow_mut().insert(path.clone());
        let mut file = self.attach(path);
        if is_respelled {
            file.name = file_name(&relative);
        }
        Some(file)
    }

    /// A zip holds only what was meant to come along, so all of it can be searched.
    fn only_one_below(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        self.unpacked_zip.as_ref()?;
        let by_name = self.below.get_or_init(|| {
            let mut by_name = HashMap::new();
            for path in files_below(folder).unwrap_or_default() {
                by_name
                    .entry(file_name(&path))
                    .and_modify(|only| *only = None)
                    .or_insert(Some(path));
            }
            by_name
        });
        by_name.get(name)?.as_ref()?.canonicalize().ok()
    }

    fn respelled(&self, place: &Path, relative: &Path) -> Option<PathBuf> {
        let mut listed = self.listed.borrow_mut();
        let mut path = place.to_owned();
        for step in relative
            .components()
            .filter(|step| *step != Component::CurDir)
        {
            let names = listed
                .entry(path.clone())
                .or_insert_with(|| FolderNames::of(&path));
            path.push(names.find(step.as_os_str().to_str()?)?);
        }
        path.canonicalize().ok()
    }

    pub(crate) fn attach(&self, path: PathBuf) -> Attachment {
        Attachment {
            name: file_name(&path),
            path,
            label: String::new(),
            _unpacked_zip: self.unpacked_zip.clone(),
        }
    }
}

fn leads_down(step: Component) -> bool {
    matches!(step, Component::Normal(_) | Component::CurDir)
}
