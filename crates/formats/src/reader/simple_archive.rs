//! An item of a DSpace Simple Archive: its metadata files, and the lists that come with them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use catchword_rules::Meaning;

use crate::attachment::{Attachment, AttachmentFolder};
use crate::dspace_xml;
use crate::encoding::TextFile;
use crate::format::Format;
use crate::incoming::Incoming;
use crate::listing::file_name;
use crate::read_error::ReadError;
use crate::record_builder::RecordBuilder;
use crate::sink::Sink;
use crate::xml::{Element, ElementStream};

pub(super) const RECORD_FILE: &str = "dublin_core.xml";
/// What lies beside the metadata and is not one of the item's files.
pub(super) const LISTS: [&str; 3] = ["contents", "handle", "collections"];
const MOST_LIST_BYTES: u64 = 16 << 20;

const CLOSED: &str = "An item with a restricted file has all its files closed to the public, until its record's access is changed";
const WITHHELD: &str =
    "A restricted file is not attached, because this profile cannot keep it from the public";
const OTHER_BUNDLE: &str =
    "Licenses, thumbnails and other files outside the ORIGINAL bundle are not attached";
const UNLISTED: &str = "A file that its item's “contents” does not list is not attached";
const MISSING: &str = "An item's “contents” lists what is not in its folder";

pub(super) struct ArchivedItem<'a> {
    pub folder: &'a Path,
    pub attachments: &'a AttachmentFolder,
    /// Every file in the folder and below it.
    pub paths: &'a [PathBuf],
}

impl ArchivedItem<'_> {
    /// Returns false, having sent nothing, if the record file is not in DSpace's own form.
    pub(super) fn read(&self, name: &str, sink: &mut Sink) -> Result<bool, ReadError> {
        let chosen = sink.options.encoding.as_deref();
        let text = TextFile::open(File::open(self.folder.join(RECORD_FILE))?, chosen)?;
        let Some(root) = root_of(&text)?.filter(has_dcvalues) else {
            let contents = self.list("contents")?.unwrap_or_default();
            if lines_of(&contents).any(|line| ContentsLine::parse(line).is_restricted) {
                return Err(ReadError::unreadable(
                    "It is not in DSpace's form, with <dcvalue> elements, and the item has a \
                     restricted file. Export the item from DSpace again.",
                ));
            }
            return Ok(false);
        };
        if let Some(notice) = &text.notice {
            sink.notice(name, notice)?;
        }
        let mut builder = RecordBuilder::new(sink.options, &mut sink.remarks);
        dspace_xml::read_flat(&root, &mut builder);
        for path in self
            .paths
            .iter()
            .filter(|path| self.is_further_metadata(path))
        {
            let further = read_further(path, chosen)?;
            dspace_xml::read_flat(&further, &mut builder);
        }
        for collection in lines_of(&self.list("collections")?.unwrap_or_default()) {
            builder.add_or_keep(Meaning::Collection, "collection", collection);
        }
        let handles = self.list("handle")?.unwrap_or_default();
        let handle = lines_of(&handles).next();
        if let Some(handle) = handle {
            dspace_xml::add_handle(handle, &mut builder);
        }
        let files = self.files(&mut builder)?;
        let record = Incoming {
            files,
            source_id: handle.map(|handle| format!("hdl:{handle}")),
            ..builder.finish(format!("{name}, record 1 (line {})", root.line))
        };
        sink.opened(name, Format::Dc, text.encoding())?;
        sink.record(record)?;
        Ok(true)
    }

    fn is_further_metadata(&self, path: &Path) -> bool {
        let name = file_name(path);
        path.parent() == Some(self.folder)
            && name.starts_with("metadata_")
            && name.ends_with(".xml")
    }

    fn is_packaging(&self, path: &Path) -> bool {
        let name = file_name(path);
        name == RECORD_FILE || LISTS.contains(&name.as_str()) || self.is_further_metadata(path)
    }

    fn list(&self, name: &str) -> Result<Option<String>, ReadError> {
        let file = match File::open(self.folder.join(name)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            opened => opened?,
        };
        if file.metadata()?.len() > MOST_LIST_BYTES {
            return Err(ReadError::unreadable(format!(
                "The “{name}” beside it is larger than the limit of {} MB.",
                MOST_LIST_BYTES >> 20
            )));
        }
        let mut text = String::new();
        TextFile::open(file, None)?
            .reader()?
            .read_to_string(&mut text)?;
        Ok(Some(text))
    }

    /// In the order of `contents`. Without that list, or with an empty one, every file counts.
    fn files(&self, builder: &mut RecordBuilder) -> Result<Vec<Attachment>, ReadError> {
        let own_paths = self.paths.iter().filter(|path| !self.is_packaging(path));
        let own_names: Vec<String> = own_paths
            .filter_map(|path| self.relative_name(path))
            .collect();
        let contents = self.list("contents")?.unwrap_or_default();
        let mut lines: Vec<ContentsLine> = lines_of(&contents).map(ContentsLine::parse).collect();
        if lines.is_empty() {
            lines.extend(own_names.iter().map(|name| ContentsLine::of_file(name)));
        }
        // Each site names its own field for an embargo, and DSpace applies it to every file.
        let is_embargoed = builder.fields.names().any(|name| name.contains("embargo"));
        let is_all_restricted = is_embargoed || builder.is_restricted;
        let is_restricted =
            |line: &ContentsLine| line.is_original && (line.is_restricted || is_all_restricted);
        let is_closed = lines.iter().any(is_restricted) && builder.restrict_access();
        if is_closed {
            builder.remarks.count("item", CLOSED);
        }
        let mut files = Vec::new();
        let mut found = 0;
        for line in &lines {
            let Some(mut file) = self.attachments.find(line.name) else {
                builder.remarks.count("file", MISSING);
                continue;
            };
            found += 1;
            if !line.is_original {
                builder.remarks.count("file", OTHER_BUNDLE);
            } else if is_restricted(line) && !is_closed {
                builder.remarks.count("file", WITHHELD);
                builder.add_or_keep(Meaning::StaffNote, "dspace:restricted", line.name);
            } else {
                line.description.clone_into(&mut file.label);
                files.push(file);
            }
        }
        for _ in found..own_names.len() {
            builder.remarks.count("file", UNLISTED);
        }
        Ok(files)
    }

    fn relative_name(&self, path: &Path) -> Option<String> {
        Some(
            path.strip_prefix(self.folder)
                .ok()?
                .to_string_lossy()
                .into_owned(),
        )
    }
}

fn root_of(text: &TextFile) -> Result<Option<Element>, ReadError> {
    ElementStream::new(text.reader()?, |name| name == "dublin_core").next_element()
}

fn has_dcvalues(root: &Element) -> bool {
    root.children.is_empty() || root.find("dcvalue").is_some()
}

/// A damaged one costs the item, since it may be what restricts the item's files.
fn read_further(path: &Path, chosen: Option<&str>) -> Result<Element, ReadError> {
    let name = file_name(path);
    let text = TextFile::open(File::open(path)?, chosen)?;
    let mut root = match root_of(&text) {
        Ok(Some(root)) => root,
        Err(ReadError::Unreadable { cause, .. }) => {
            return Err(ReadError::unreadable(format!(
                "The {name} beside it cannot be read. {cause}"
            )));
        }
        _ => {
            return Err(ReadError::unreadable(format!(
                "The {name} beside it has no <dublin_core>."
            )));
        }
    };
    if root.attribute("schema").is_none() {
        root = root.with(
            "schema",
            name.trim_start_matches("metadata_")
                .trim_end_matches(".xml"),
        );
    }
    Ok(root)
}

fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

/// A file's name, and then its options with tabs between them.
struct ContentsLine<'a> {
    name: &'a str,
    description: &'a str,
    is_original: bool,
    is_restricted: bool,
}

impl<'a> ContentsLine<'a> {
    fn of_file(name: &'a str) -> Self {
        Self {
            name,
            description: "",
            is_original: true,
            is_restricted: false,
        }
    }

    fn parse(line: &'a str) -> Self {
        let mut pieces = line.split('\t').map(str::trim);
        let mut parsed = Self::of_file(pieces.next().unwrap_or_default());
        for (option, value) in pieces.filter_map(|piece| piece.split_once(':')) {
            let value = value.trim();
            match option.to_lowercase().as_str() {
                "bundle" => parsed.is_original = matches!(value, "ORIGINAL" | "CONTENT"),
                "description" => parsed.description = value,
                "permissions" => parsed.is_restricted |= limits_reading(value),
                "embargo" => parsed.is_restricted = true,
                _ => {}
            }
        }
        parsed
    }
}

/// Any permission replaces DSpace's usual ones, so only `-r 'Anonymous'` leaves a file open.
fn limits_reading(permission: &str) -> bool {
    let group = permission.strip_prefix("-r").unwrap_or_default();
    !group
        .trim_matches([' ', '\'', '"'])
        .eq_ignore_ascii_case("anonymous")
}
