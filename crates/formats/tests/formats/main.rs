//! Reading and writing, on the project's own inputs.

#![allow(clippy::unwrap_used, reason = "tests")]

mod limits;
mod properties;
mod sheets;
mod standards;
mod term_lists;

use std::ops::ControlFlow;

use catchword_formats::{
    ExportOptions, Exporter, Format, Incoming, Item, Outgoing, ReadOptions, Summary,
};
use catchword_rules::{Fields, Profile, Vocabularies};

#[derive(Debug, Default)]
struct Read {
    records: Vec<Incoming>,
    problems: Vec<String>,
    notices: Vec<String>,
}

impl Read {
    fn fields(self) -> Vec<Fields> {
        assert_eq!(self.problems, [""; 0]);
        self.records.into_iter().map(|record| record.fields).collect()
    }
}

fn read_as(profile: &str, bytes: impl AsRef<[u8]>) -> Read {
    let (file, mut read) = (tempfile::NamedTempFile::new().unwrap(), Read::default());
    std::fs::write(file.path(), bytes).unwrap();
    catchword_formats::read(
        file.path(),
        "file",
        &ReadOptions::new(Profile::shipped_named(profile).unwrap()),
        |item| {
            match item {
                Item::Record(record) => read.records.push(*record),
                Item::Rejected(problem) | Item::Unreadable(problem) => {
                    read.problems.push(problem.to_string())
                }
                Item::Notice(notice) => read.notices.push(notice),
                Item::Opened(_) | Item::Resumption(_) => {}
            }
            ControlFlow::Continue(())
        },
    );
    read
}

fn read(bytes: impl AsRef<[u8]>) -> Read {
    read_as("untl", bytes)
}

fn write_as(profile: &str, format: Format, records: &[Fields]) -> (Vec<u8>, Summary) {
    let mut bytes = Vec::new();
    let mut exporter = Exporter::new(format, &mut bytes, ExportOptions::default()).unwrap();
    for fields in records {
        exporter
            .write(
                &Outgoing::new(Profile::shipped_named(profile).unwrap(), fields),
                Vocabularies::shipped(),
            )
            .unwrap();
    }
    let summary = exporter.finish().unwrap();
    (bytes, summary)
}

fn write(format: Format, records: &[Fields]) -> Vec<u8> {
    write_as("untl", format, records).0
}

fn outline(text: &str) -> Fields {
    Fields::from_outline(text)
}

const THESIS: &str = "
    title.officialtitle = Café Culture: A Study
    creator.aut = | name: Lee, Dana | type: per
    contributor.edt = | name: Valley Press | type: org
    publisher = | name: Valley University | location: Denton, Texas
    date.creation = 1985-03
    language = eng
    description.content = Thesis on cafés.
    description.physical = 94 p. ; 28 cm.
    subject.LCSH = Coffeehouses -- Texas
    subject.KWD = coffee
    resourceType = text_etd
    format = text
    identifier.OCLC = 123
    degree.name = Master of Arts
    note.nonDisplay = Private remark.";
