//! Folders and zips: of record files, of items with their `metadata.xml`, or of bare scans.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use catchword_rules::text::counted;
use catchword_rules::{Entry, Meaning};
use tempfile::TempDir;

use crate::reader::{Halt, ReadOptions, Sink, read_file};
use crate::{Attachment, Incoming, Item, sheet};

/// The record of an item folder. Everything else in the folder is one of the item's files.
const ITEM_RECORDS: [&str; 2] = ["metadata.xml", "dublin_core.xml"];
const MOST_ZIP_ENTRIES: usize = 1_000_000;

/// The folder in which a spreadsheet's file names are looked up, if they may be.
#[derive(Clone, Default)]
pub(crate) struct Beside {
    folder: Option<PathBuf>,
    unpacked: Option<Arc<TempDir>>,
}

impl Beside {
    pub fn of(path: &Path, options: &ReadOptions) -> Self {
        let folder = path.canonicalize().ok().and_then(|path| Some(path.parent()?.to_owned()));
        Self { folder: folder.filter(|_| options.attaches_neighbours), unpacked: None }
    }

    /// The named file, if it lies in the folder. A name cannot lead out of it.
    pub fn attachment(&self, name: &str) -> Option<Attachment> {
        let folder = self.folder.as_ref()?;
        let relative = PathBuf::from(name.replace('\\', "/"));
        relative
            .components()
            .all(|step| matches!(step, Component::Normal(_) | Component::CurDir))
            .then_some(())?;
        let places = [folder.clone(), folder.join("objects"), folder.join("files")];
        let path = places.iter().find_map(|place| place.join(&relative).canonicalize().ok())?;
        (path.is_file() && path.starts_with(folder.canonicalize().ok()?)).then(|| self.attach(path))
    }

    fn attach(&self, path: PathBuf) -> Attachment {
        Attachment { name: file_name(&path), path, _unpacked: self.unpacked.clone() }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A folder's files and folders in the order people count, so `page2` comes before `page10`.
fn listing(folder: &Path) -> io::Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_clutter = name.starts_with(['.', '~'])
            || matches!(name.as_str(), "__MACOSX" | "Thumbs.db" | "desktop.ini");
        // A linked folder could lead back to this one.
        if !(is_clutter || (entry.file_type()?.is_symlink() && entry.path().is_dir())) {
            paths.push(entry.path());
        }
    }
    let digits = catchword_rules::pattern!("[0-9]+");
    paths.sort_by_cached_key(|path| {
        digits
            .replace_all(&file_name(path), |run: &regex::Captures| format!("{:0>20}", &run[0]))
            .into_owned()
    });
    Ok(paths.into_iter().partition(|path| !path.is_dir()))
}

fn files_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut files, folders) = listing(folder)?;
    for folder in folders {
        files.extend(files_below(&folder)?);
    }
    Ok(files)
}

pub(crate) fn read(
    root: &Path,
    name: &str,
    unpacked: Option<Arc<TempDir>>,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let mut walk = Walk { root, unpacked, skipped: Vec::new(), found_any: false };
    walk.folder(root, name.trim_end_matches('/'), sink)?;
    let advice = "To make a draft of each scan, choose a template (--template).";
    match walk.skipped.first() {
        _ if !walk.found_any => Err(Halt::Foreign(format!("There are no records in it. {advice}"))),
        Some(first) => sink.notice(
            name,
            format!("{} held no records, such as {first}.", counted(walk.skipped.len(), "file")),
        ),
        None => Ok(()),
    }
}

struct Walk<'a> {
    root: &'a Path,
    unpacked: Option<Arc<TempDir>>,
    skipped: Vec<String>,
    found_any: bool,
}

impl Walk<'_> {
    fn folder(&mut self, folder: &Path, name: &str, sink: &mut Sink) -> Result<(), Halt> {
        let beside = Beside { folder: Some(folder.to_owned()), unpacked: self.unpacked.clone() };
        let (files, folders) = listing(folder)?;
        if let Some(record) =
            files.iter().find(|path| ITEM_RECORDS.contains(&file_name(path).as_str()))
        {
            self.found_any = true;
            return read_item(record, name, &beside, files_below(folder)?, sink);
        }
        if sink.options.template.is_some() {
            // Scans at the top are an item each. A folder of them is one item with several pages.
            let items: Vec<_> = match folder == self.root || !folders.is_empty() {
                true => files
                    .iter()
                    .map(|path| {
                        (
                            path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
                            vec![path.clone()],
                        )
                    })
                    .collect(),
                false => vec![(file_name(folder), files)],
            };
            for (label, files) in items.into_iter().filter(|(_, files)| !files.is_empty()) {
                self.found_any = true;
                sink.record(from_template(
                    &label,
                    name,
                    files.into_iter().map(|path| beside.attach(path)).collect(),
                    sink.options,
                ))?;
            }
        } else {
            for path in files {
                let name = format!("{name}/{}", file_name(&path));
                match read_file(&path, &name, &beside, sink) {
                    Err(Halt::Foreign(_)) => self.skipped.push(name),
                    outcome => {
                        self.found_any = true;
                        sink.conclude(&name, outcome)?;
                    }
                }
            }
        }
        folders
            .iter()
            .try_for_each(|below| self.folder(below, &format!("{name}/{}", file_name(below)), sink))
    }
}

fn read_item(
    record: &Path,
    folder: &str,
    beside: &Beside,
    files: Vec<PathBuf>,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let is_packaging = |path: &PathBuf| match file_name(record).as_str() {
        "dublin_core.xml" => {
            matches!(file_name(path).as_str(), "contents" | "handle" | "collections")
        }
        _ => false,
    };
    let files = files.into_iter().filter(|path| path != record && !is_packaging(path));
    let mut files: Vec<Attachment> = files.map(|path| beside.attach(path)).collect();
    let (options, receive) = (sink.options, &mut sink.receive);
    let mut attach = |mut item: Item| {
        if let Item::Record(record) = &mut item {
            record.files.append(&mut files);
        }
        receive(item)
    };
    let mut sink = Sink { options, receive: &mut attach };
    let name = format!("{folder}/{}", file_name(record));
    let outcome = read_file(record, &name, beside, &mut sink);
    sink.conclude(&name, outcome)
}

fn from_template(
    label: &str,
    folder: &str,
    files: Vec<Attachment>,
    options: &ReadOptions,
) -> Incoming {
    let mut fields = options.template.clone().unwrap_or_default();
    catchword_rules::template::fill_identifier(&options.profile, &mut fields, label);
    if let Some(place) = options.profile.place_for(Meaning::FileName) {
        files
            .iter()
            .for_each(|file| fields.push(&place.field, Entry::new(place.qualifier(), &file.name)));
    }
    Incoming { files, ..Incoming::new(format!("{folder}, {label}"), &options.profile, fields) }
}

pub(crate) fn read_zip(
    file: File,
    name: &str,
    beside: &Beside,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let damaged = |error: zip::result::ZipError| {
        Halt::broken(format!("The zip file is damaged or cut short: {error}."))
    };
    let limit = sink.options.unpacked_limit;
    let too_large = || {
        Halt::broken(format!(
            "Unpacked, this is larger than the limit of {} GB. Split it, or import it from the \
             command line.",
            limit >> 30
        ))
    };
    let mut zip = zip::ZipArchive::new(file).map_err(damaged)?;
    let mut declared: u64 = 0;
    for index in 0..zip.len() {
        declared = declared.saturating_add(zip.by_index_raw(index).map_err(damaged)?.size());
    }
    if declared > limit || zip.len() > MOST_ZIP_ENTRIES {
        return Err(too_large());
    }
    let has = |entry: &str| zip.index_for_name(entry).is_some();
    if has("xl/workbook.xml") {
        return sheet::read_xlsx(zip, name, beside, sink);
    }
    if has("[Content_Types].xml") || has("mimetype") {
        return Err(Halt::Foreign(
            "This is an office document, but not an Excel workbook. Save a spreadsheet as .xlsx \
             or .csv."
                .to_owned(),
        ));
    }
    if beside.unpacked.is_some() {
        return Err(Halt::broken("A zip inside a zip is not opened. Import it by itself."));
    }

    let folder = Arc::new(tempfile::tempdir()?);
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index).map_err(damaged)?;
        let Some(relative) = entry.enclosed_name().filter(|_| entry.is_file()) else { continue };
        let path = folder.path().join(relative);
        fs::create_dir_all(path.parent().unwrap_or(folder.path()))?;
        // The sizes in a zip's directory are only claims.
        let size = entry.size();
        if io::copy(&mut (&mut entry).take(size.saturating_add(1)), &mut File::create(path)?)?
            > size
        {
            return Err(Halt::broken("The zip file is damaged: an entry is larger than it says."));
        }
    }
    // Zipping a folder wraps its contents in one more.
    let (mut root, mut name) = (folder.path().to_owned(), name.to_owned());
    let (files, folders) = listing(&root)?;
    if let ([], [only]) = (files.as_slice(), folders.as_slice()) {
        name = format!("{name}/{}", file_name(only));
        root = only.clone();
    }
    read(&root, &name, Some(folder), sink)
}
