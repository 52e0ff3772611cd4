//! CONTENTdm's compound objects.
//!
//! An export lists an object's items and then the object, whose file ends in `.cpd`, but does not
//! say where the items begin. They are taken to be the rows just before it whose file numbers run
//! up to its own and that read like pages of it.

use std::collections::VecDeque;

use catchword_rules::text::counted;
use catchword_rules::{Entry, Meaning, Profile, pattern};

use crate::reader::{Halt, Sink};
use crate::{Format, Incoming};

/// How many rows are held back in case an object follows them.
const MOST_ITEMS: usize = 2_000;

pub(super) struct Compounds {
    /// The columns of the file name and path, in a sheet that has compound objects to find.
    columns: Option<(usize, usize)>,
    waiting: VecDeque<Incoming>,
    objects: u64,
}

impl Compounds {
    pub fn new(format: Format, headings: &[String], profile: &Profile) -> Self {
        let at = |wanted: &str| headings.iter().position(|heading| heading == wanted);
        let structure =
            profile.place_for(Meaning::CompoundKey).and_then(|place| profile.field(&place.field));
        let is_needed = structure
            .is_some_and(|field| !headings.iter().any(|heading| heading.starts_with(&field.label)));
        let name = at("CONTENTdm file name").filter(|_| format == Format::Contentdm && is_needed);
        Self {
            columns: name.map(|name| (name, at("CONTENTdm file path").unwrap_or(name))),
            waiting: VecDeque::new(),
            objects: 0,
        }
    }

    pub fn push(&mut self, mut record: Incoming, sink: &mut Sink) -> Result<(), Halt> {
        let Some((name, path)) = self.columns else { return sink.record(record) };
        let cell = |record: &Incoming, at: usize| {
            record.row.get(at).map_or("", |cell| cell.trim()).to_owned()
        };
        let number = |record: &Incoming| cell(record, name).split('.').next()?.parse::<u64>().ok();
        if !cell(&record, name).to_lowercase().ends_with(".cpd") {
            self.waiting.push_back(record);
            return self.release(MOST_ITEMS, sink);
        }
        let run = self.waiting.iter().rev().zip(1..).take_while(|(item, back)| {
            number(item).is_some()
                && number(item) == number(&record).and_then(|own| own.checked_sub(*back))
                && reads_as_item(item, &record)
        });
        let (count, key) = (run.count(), cell(&record, path));
        let first = self.waiting.len() - count;
        for (item, position) in self.waiting.range_mut(first..).zip(1..) {
            mark(item, Meaning::PartOf, &key);
            mark(item, Meaning::Position, &u32::to_string(&position));
        }
        mark(&mut record, Meaning::CompoundKey, &key);
        self.objects += 1;
        self.waiting.push_back(record);
        self.release(0, sink)
    }

    fn release(&mut self, keep: usize, sink: &mut Sink) -> Result<(), Halt> {
        let ready = self.waiting.len().saturating_sub(keep);
        self.waiting.drain(..ready).try_for_each(|record| sink.record(record))
    }

    pub fn finish(mut self, name: &str, sink: &mut Sink) -> Result<(), Halt> {
        self.release(0, sink)?;
        if self.objects == 0 {
            return Ok(());
        }
        sink.notice(
            name,
            format!(
                "Found {}. Their items were judged from the rows before each, so look them over.",
                counted(self.objects, "compound object")
            ),
        )
    }
}

fn reads_as_item(item: &Incoming, object: &Incoming) -> bool {
    let filled =
        |record: &Incoming| record.row.iter().filter(|cell| !cell.trim().is_empty()).count();
    let title =
        |record: &Incoming| record.profile.title(&record.fields).unwrap_or_default().to_owned();
    let page = pattern!(
        r"(?i)\b(page|p\.|side|leaf|front|back|cover|recto|verso|spine|part|image|transcript|audio|photograph)\b( ?[0-9ivx]+[a-z]?)?\.?$"
    );
    let own = title(item);
    filled(item) * 3 < filled(object) * 2 || own.is_empty() || page.is_match(&own)
}

fn mark(record: &mut Incoming, meaning: Meaning, text: &str) {
    if let Some(place) = record.profile.place_for(meaning) {
        record.fields.push(&place.field, Entry::new(place.qualifier(), text));
    }
}
