//! A place while it is being mended, and the fault that comes of it.

use std::borrow::Cow;

use super::names::JOINER;
use super::towns::SOME_COUNTY;
use crate::text::listed;

/// How many readings a message spells out.
const READINGS_SHOWN: usize = 5;

/// Each kind has a rule of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Form,
    Levels,
    Unknown,
    Excluded,
    Former,
}

#[derive(Debug)]
pub(crate) enum Mend {
    Replace(String),
    Remove,
    /// Keep this text, as a historic place name.
    MakeHistoric(String),
}

/// All that is wrong with one place. Its kind is that of the first thing found.
#[derive(Debug)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub message: String,
    pub mend: Option<Mend>,
}

/// Why mending goes no further.
pub(super) enum Stop {
    /// A person must choose, among these readings if there are any.
    Unsure(Vec<String>),
    /// The outcome is known, and needs no more checking.
    Settled(Mend),
}

/// One step of mending either leaves the draft for the next or stops.
pub(super) type Step = Result<(), Stop>;

pub(super) struct Draft<'a> {
    /// Never empty.
    pub levels: Vec<Cow<'a, str>>,
    /// Typed as in an address, where `Houston, Texas` is the city and not the county.
    pub was_smallest_first: bool,
    /// The site's own well-formed places. They may settle a reading, but never lead to a note.
    pub site_places: Vec<&'a str>,
    kind: Option<FaultKind>,
    message: String,
}

impl<'a> Draft<'a> {
    pub(super) fn new(levels: Vec<Cow<'a, str>>, site_places: Vec<&'a str>) -> Self {
        Self {
            levels,
            was_smallest_first: false,
            site_places,
            kind: None,
            message: String::new(),
        }
    }

    /// Records something wrong.
    pub(super) fn note(&mut self, kind: FaultKind, advice: &str) {
        self.kind.get_or_insert(kind);
        if !self.message.contains(advice) {
            self.message.push(' ');
            self.message.push_str(advice);
        }
    }

    pub(super) fn last(&self) -> &str {
        self.levels.last().map_or("", AsRef::as_ref)
    }

    pub(super) fn text(&self) -> String {
        self.levels.join(JOINER)
    }

    /// Keeps the first `kept` levels, and puts others after them.
    pub(super) fn replace_after(&mut self, kept: usize, levels: impl IntoIterator<Item = String>) {
        self.levels.truncate(kept);
        self.levels.extend(levels.into_iter().map(Cow::Owned));
    }

    pub(super) fn into_fault(self, step: Step) -> Option<Fault> {
        let kind = self.kind?;
        let mut message = self.message.trim_start().to_owned();
        let mend = match step {
            Ok(()) => Some(Mend::Replace(self.text())),
            Err(Stop::Settled(mend)) => Some(mend),
            Err(Stop::Unsure(readings)) => {
                message.push_str(&question(&readings));
                None
            }
        };
        Some(Fault {
            kind,
            message,
            mend,
        })
    }
}

/// The only reading becomes the fix, if it is whole. Several are left to a person.
pub(super) fn choose(readings: Vec<String>) -> Stop {
    match &readings[..] {
        [only] if !only.contains(SOME_COUNTY) => Stop::Settled(Mend::Replace(only.clone())),
        _ => Stop::Unsure(readings),
    }
}

/// A sentence that offers the readings, with a space before it.
pub(super) fn question(readings: &[String]) -> String {
    let mut shown: Vec<String> = readings
        .iter()
        .take(READINGS_SHOWN)
        .map(|reading| format!("“{reading}”"))
        .collect();
    if readings.len() > READINGS_SHOWN {
        shown.push("another of that name".to_owned());
    }
    match &shown[..] {
        [] => String::new(),
        [only] => format!(" It may be {only}."),
        _ => format!(" Type whichever is meant: {}.", listed(&shown, "or")),
    }
}
