//! Reading records from a file of any format, and writing them again.

use std::ops::ControlFlow;
use std::sync::Arc;

use catchword_formats::{
    ExportOptions, Exporter, Format, Incoming, Outgoing, ReadEvent, ReadOptions,
};
use catchword_rules::{Fields, Profile, Vocabularies, limits};

use crate::{file_holding, pick};

/// Low, so that a zip of zeros cannot fill the temporary folder.
const MOST_UNPACKED_BYTES: u64 = 16 << 20;

const LOSSLESS: [Format; 5] = [
    Format::Untl,
    Format::UntlJson,
    Format::Csv,
    Format::Tsv,
    Format::Xlsx,
];

#[derive(Default)]
pub struct Outcome {
    pub records: Vec<Incoming>,
    problems: Vec<String>,
}

// Text of no other kind is read as a spreadsheet, which is slow and has much code to explore. The
// next three targets pass over such input, or their searches would all end up there.

pub fn xml(input: &[u8]) -> bool {
    input.trim_ascii_start().starts_with(b"<") && import(input)
}

pub fn json(input: &[u8]) -> bool {
    let mut marks = input.iter().filter(|byte| !byte.is_ascii_whitespace());
    let opening = (marks.next(), marks.next());
    matches!(opening, (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{'))) && import(input)
}

pub fn marc(input: &[u8]) -> bool {
    // The record's length, the start of its data, and the first entry of its directory.
    let mut number_places = (0..5).chain(12..17).chain(24..36);
    let has_numbers = number_places.all(|at| input.get(at).is_some_and(u8::is_ascii_digit));
    let is_binary = has_numbers && input[5].is_ascii_alphabetic();
    (is_binary || input.starts_with(b"=LDR")) && import(input)
}

/// Any file is read or refused with a reason.
pub fn import(input: &[u8]) -> bool {
    let profile = pick(Profile::shipped(), input);
    let outcome = read(input, profile);
    !outcome.records.is_empty()
}

/// Whatever was read can be written, and the lossless formats give it back.
pub fn export(input: &[u8]) -> bool {
    // One format a run keeps runs short. Every pair comes up as the input's length varies.
    let profiles = Profile::shipped();
    let profile = pick(profiles, input);
    let format = *pick(&Format::ALL, &input[..input.len() / profiles.len()]);

    let mut records = read(input, profile).records;
    // A spreadsheet is recognized by its headings, so a record needs a field that is known.
    records.retain(|record| {
        record
            .fields
            .names()
            .any(|name| profile.field(name).is_some())
    });
    // JSON has no place for a profile's name, so all are read back under one.
    records.retain(|record| record.profile.name == profile.name);
    if records.is_empty() {
        return false;
    }

    let written = write(&records, format);
    if LOSSLESS.contains(&format) {
        let again = read(&written, profile);
        let context = format!("{} under the profile {}", format.code(), profile.name);
        assert!(
            again.problems.is_empty(),
            "{context} was refused: {:?}",
            again.problems
        );
        assert_eq!(
            fields_of(&again.records),
            fields_of(&records),
            "{context} came back changed"
        );
    }
    true
}

pub fn read(bytes: &[u8], profile: &Arc<Profile>) -> Outcome {
    let file = file_holding(bytes);
    let mut options = ReadOptions::new(profile);
    options.unpacked_limit = MOST_UNPACKED_BYTES;

    let mut outcome = Outcome::default();
    catchword_formats::read(file.path(), "input", &options, |item| {
        match item {
            ReadEvent::Record(record) => {
                assert_eq!(limits::check(&record.fields), Ok(()));
                outcome.records.push(*record);
            }
            ReadEvent::Rejected(problem) | ReadEvent::Unreadable(problem) => {
                assert!(!problem.cause.is_empty(), "a refusal gives no reason");
                outcome.problems.push(problem.to_string());
            }
            ReadEvent::Opened(_) | ReadEvent::Notice(_) | ReadEvent::Resumption(_) => {}
        }
        ControlFlow::Continue(())
    });
    outcome
}

pub fn write(records: &[Incoming], format: Format) -> Vec<u8> {
    let mut written = Vec::new();
    let options = ExportOptions::default();
    let mut exporter = Exporter::new(format, &mut written, options).expect("an export starts");
    for record in records {
        let outgoing = Outgoing::new(&record.profile, &record.fields);
        exporter
            .write(&outgoing, Vocabularies::shipped())
            .expect("a record is written");
    }
    exporter.finish().expect("an export ends");
    written
}

fn fields_of(records: &[Incoming]) -> Vec<&Fields> {
    records.iter().map(|record| &record.fields).collect()
}
