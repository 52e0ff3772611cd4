//! Telling what a file is, and handing it to the reader of that format.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use catchword_rules::crosswalk::Crosswalk;
use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Profile, Vocabularies, limits};

use crate::encoding::Text;
use crate::{Format, Incoming, Item, Problem, Source, folder, json, marc, sheet, xml};

#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub profile: Arc<Profile>,
    /// The profiles that a file may name for a record of its own accord.
    pub profiles: Vec<Arc<Profile>>,
    pub vocabularies: Vocabularies,
    /// Overrides detection, for text that does not say what it is.
    pub encoding: Option<String>,
    /// Overrides detection among the kinds of spreadsheet.
    pub dialect: Option<Format>,
    /// Headings with where they go. An empty target drops the column.
    pub map: Vec<(String, String)>,
    /// Separates values in a spreadsheet's cells as `||` does, but only in fields that repeat.
    pub separator: Option<String>,
    /// Entries that every record gets.
    pub constants: Fields,
    /// Makes each scan in a folder a record that starts from these fields.
    pub template: Option<Fields>,
    /// Whether a spreadsheet may attach the files that lie beside it.
    pub attaches_neighbours: bool,
    /// The most that a zip may unpack to.
    pub unpacked_limit: u64,
}

impl ReadOptions {
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self {
            profile: Arc::clone(profile),
            profiles: Profile::shipped().to_vec(),
            vocabularies: Vocabularies::shipped().clone(),
            encoding: None,
            dialect: None,
            map: Vec::new(),
            separator: None,
            constants: Fields::default(),
            template: None,
            attaches_neighbours: false,
            unpacked_limit: u64::MAX,
        }
    }

    pub(crate) fn crosswalk(&self, scheme: Scheme) -> Crosswalk<'_> {
        Crosswalk { profile: &self.profile, vocabularies: &self.vocabularies, scheme }
    }

    pub(crate) fn profile_named(&self, name: &str) -> Result<&Arc<Profile>, String> {
        let mut known = std::iter::once(&self.profile).chain(&self.profiles);
        known
            .find(|profile| profile.name == name)
            .ok_or_else(|| format!("There is no profile named “{name}”."))
    }
}

/// Why reading a file ended early.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The caller has had enough.
    Stopped,
    /// The file is something other than records, and says what.
    Foreign(String),
    /// The file is damaged, at this line if one is known.
    Broken(Option<u64>, String),
}

impl Halt {
    pub fn broken(cause: impl ToString) -> Self {
        Self::Broken(None, cause.to_string())
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::broken("There is no such file or folder."),
            _ => Self::broken(format!("The file cannot be read: {error}.")),
        }
    }
}

/// Where readers put what they find.
pub(crate) struct Sink<'a> {
    pub options: &'a ReadOptions,
    pub receive: &'a mut dyn FnMut(Item) -> ControlFlow<()>,
}

impl Sink<'_> {
    pub fn send(&mut self, item: Item) -> Result<(), Halt> {
        (self.receive)(item).continue_value().ok_or(Halt::Stopped)
    }

    pub fn notice(&mut self, name: &str, text: impl AsRef<str>) -> Result<(), Halt> {
        self.send(Item::Notice(format!("{name}: {}", text.as_ref())))
    }

    pub fn opened(
        &mut self,
        name: &str,
        format: Format,
        encoding: &'static str,
    ) -> Result<(), Halt> {
        self.send(Item::Opened(Source {
            name: name.to_owned(),
            format,
            encoding,
            columns: Vec::new(),
        }))
    }

    pub fn reject(&mut self, place: String, cause: impl ToString) -> Result<(), Halt> {
        self.send(Item::Rejected(Problem::new(place, cause)))
    }

    /// Every reader's records pass through here, so all are arranged and limited alike.
    pub fn record(&mut self, mut record: Incoming) -> Result<(), Halt> {
        record.profile.arrange(&mut record.fields);
        if !self.options.constants.is_empty() && (!record.fields.is_empty() || record.id.is_some())
        {
            sheet::add_constants(&mut record, &self.options.constants);
        }
        match limits::check(&record.fields) {
            Ok(()) => self.send(Item::Record(Box::new(record))),
            Err(exceeded) => self.send(Item::Rejected(record.rejected(exceeded))),
        }
    }

    /// Reports how a file ended, and passes on only the caller's wish to stop.
    pub fn conclude(&mut self, name: &str, outcome: Result<(), Halt>) -> Result<(), Halt> {
        let problem = match outcome {
            Ok(()) | Err(Halt::Stopped) => return outcome,
            Err(Halt::Broken(Some(line), cause)) => {
                Problem::new(format!("{name}, line {line}"), cause)
            }
            Err(Halt::Broken(None, cause)) => Problem::new(name, cause),
            Err(Halt::Foreign(what)) => Problem::new(name, format!("{what} {READABLE}")),
        };
        self.send(Item::Unreadable(problem))
    }
}

const READABLE: &str = "Catchword reads UNTL, Dublin Core, MODS, MARC, OAI-PMH responses, JSON \
    and spreadsheets (CSV, tab-delimited, XLSX).";

/// Reads a file, folder or zip, calling it `name` in messages, until `receive` breaks off.
pub fn read(
    path: &Path,
    name: &str,
    options: &ReadOptions,
    mut receive: impl FnMut(Item) -> ControlFlow<()>,
) {
    let mut sink = Sink { options, receive: &mut receive };
    let outcome = match path.is_dir() {
        true => folder::read(path, name, None, &mut sink),
        false => read_file(path, name, &folder::Beside::of(path, options), &mut sink),
    };
    // The only error left is the caller's own stop.
    let _ = sink.conclude(name, outcome);
}

/// Opens a file so that it can be read more than once, which a pipe cannot.
pub(crate) fn open_seekable(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if !file.metadata()?.is_file() {
        let mut copy = tempfile::tempfile()?;
        io::copy(&mut file, &mut copy)?;
        copy.rewind()?;
        return Ok(copy);
    }
    Ok(file)
}

pub(crate) fn read_file(
    path: &Path,
    name: &str,
    beside: &folder::Beside,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let mut file = open_seekable(path)?;
    let mut head = Vec::new();
    (&mut file).take(4096).read_to_end(&mut head)?;
    file.rewind()?;

    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
        return folder::read_zip(file, name, beside, sink);
    }
    if marc::looks_like_iso2709(&head) {
        return marc::read_iso2709(file, name, sink);
    }
    if let Some(what) = binary_kind(&head) {
        return Err(Halt::Foreign(what));
    }
    let text = Text::open(file, sink.options.encoding.as_deref())?;
    if let Some(notice) = &text.notice {
        sink.notice(name, notice)?;
    }
    let start = text.start()?;
    match start.trim_start().as_bytes() {
        [] => Err(Halt::Foreign("The file is empty.".to_owned())),
        [b'<', ..] => xml::read_records(&text, name, sink),
        [b'=', b'L', b'D', b'R', ..] => {
            Err(Halt::Foreign("This is MarcEdit's text form. Compile it to .mrc first.".to_owned()))
        }
        _ if json::looks_like_json(&start) => json::read(&text, name, sink),
        [b'`' | b'#' | b'/', ..] if start.lines().take(5).any(json::looks_like_json) => {
            Err(Halt::broken(
                "This is JSON with a comment or a code fence above it. Remove those lines.",
            ))
        }
        _ => sheet::read_delimited(&text, name, beside, sink),
    }
}

pub(crate) fn binary_kind(head: &[u8]) -> Option<String> {
    let has_bom =
        encoding_rs::Encoding::for_bom(head).is_some() || head.starts_with(b"\0\0\xFE\xFF");
    if head.starts_with(b"\xD0\xCF\x11\xE0") {
        return Some(
            "This is an old or password-protected Office file. Save it as .xlsx or .csv."
                .to_owned(),
        );
    }
    // Some signatures are two letters, such as "BM", which a heading could also start with.
    let odd = head.iter().filter(|&&byte| byte < 9 || (14..27).contains(&byte)).count();
    let is_binary = odd > 2
        && odd * 200 > head.len()
        && !has_bom
        && crate::encoding::unmarked_utf16(head).is_none();
    match infer::get(head).filter(|kind| kind.matcher_type() != infer::MatcherType::Text) {
        Some(kind) if is_binary || (odd > 0 && !has_bom) || kind.extension() == "pdf" => {
            Some(format!(
                "This is a {} file ({}), not metadata.",
                kind.extension().to_uppercase(),
                kind.mime_type()
            ))
        }
        _ => is_binary.then(|| "This is a binary file of no known kind.".to_owned()),
    }
}
