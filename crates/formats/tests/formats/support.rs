//! Builders that keep the tests short.

use std::io::{Cursor, Read, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use catchword_formats::{
    ExportOptions, ExportSummary, Exporter, Format, Incoming, Outgoing, ReadEvent, ReadOptions,
    SourceFile,
};
use catchword_rules::{Fields, Meaning, Profile, Vocabularies};
use tempfile::NamedTempFile;

/// Everything that reading one path gave, sorted by kind.
#[derive(Debug, Default)]
pub(crate) struct ReadResult {
    pub sources: Vec<SourceFile>,
    pub records: Vec<Incoming>,
    /// Rejected records and unreadable files, as the user is told of them.
    pub problems: Vec<String>,
    pub notices: Vec<String>,
    pub resumption_tokens: Vec<String>,
}

impl ReadResult {
    fn add(&mut self, event: ReadEvent) {
        match event {
            ReadEvent::Opened(source) => self.sources.push(source),
            ReadEvent::Record(record) => self.records.push(*record),
            ReadEvent::Rejected(problem) | ReadEvent::Unreadable(problem) => {
                self.problems.push(problem.to_string());
            }
            ReadEvent::Notice(notice) => self.notices.push(notice),
            ReadEvent::Resumption(token) => self.resumption_tokens.push(token),
        }
    }

    /// Each record's fields. Fails if there was any problem.
    #[track_caller]
    pub(crate) fn fields(self) -> Vec<Fields> {
        assert_eq!(self.problems, [""; 0]);
        self.records
            .into_iter()
            .map(|record| record.fields)
            .collect()
    }

    /// Fails unless there was one record and no problem.
    #[track_caller]
    pub(crate) fn record(mut self) -> Incoming {
        assert_eq!(self.problems, [""; 0]);
        assert_eq!(self.records.len(), 1);
        self.records.remove(0)
    }

    /// Fails unless the only record is the one that `expected` outlines.
    #[track_caller]
    pub(crate) fn assert_is(self, expected: &str) {
        assert_eq!(self.record().fields, outline(expected));
    }

    /// Fails unless there was one problem, whose message has `words` in it.
    #[track_caller]
    pub(crate) fn assert_problem(&self, words: &str) {
        assert_eq!(self.problems.len(), 1, "{:?}", self.problems);
        assert_contains(&self.problems[0], words);
    }

    /// Fails unless some notice has `words` in it.
    #[track_caller]
    pub(crate) fn assert_notice(&self, words: &str) {
        assert_contains(&self.notices.join("\n"), words);
    }

    /// The main title of each record, or "" where it has none.
    pub(crate) fn titles(&self) -> Vec<&str> {
        let records = self.records.iter();
        records
            .map(|record| record.profile.title(&record.fields).unwrap_or_default())
            .collect()
    }
}

#[track_caller]
pub(crate) fn assert_contains(text: &str, words: &str) {
    assert!(text.contains(words), "“{words}” is not in:\n{text}");
}

pub(crate) fn outline(text: &str) -> Fields {
    Fields::from_outline(text)
}

/// The text of each entry of one field.
pub(crate) fn texts<'a>(fields: &'a Fields, field: &str) -> Vec<&'a str> {
    fields.get(field).iter().map(|entry| entry.text()).collect()
}

/// Each text with this meaning, whatever the record's profile calls its field.
pub(crate) fn meant(record: &Incoming, meaning: Meaning) -> Vec<&str> {
    let values = record.profile.meaning(meaning, &record.fields);
    values.map(|value| value.text).collect()
}

pub(crate) const PROFILES: [&str; 4] = ["untl", "dc", "tamu", "hrc"];

pub(crate) fn profile(name: &str) -> &'static Arc<Profile> {
    Profile::shipped_named(name).unwrap()
}

pub(crate) fn options(profile_name: &str) -> ReadOptions {
    ReadOptions::new(profile(profile_name))
}

pub(crate) fn file_of(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(file.path(), bytes).unwrap();
    file
}

/// Messages call whatever is at the path `file`.
pub(crate) fn read_path(path: &Path, options: &ReadOptions) -> ReadResult {
    let mut result = ReadResult::default();
    catchword_formats::read(path, "file", options, |event| {
        result.add(event);
        ControlFlow::Continue(())
    });
    result
}

pub(crate) fn read_with(options: &ReadOptions, bytes: impl AsRef<[u8]>) -> ReadResult {
    read_path(file_of(bytes).path(), options)
}

pub(crate) fn read_as(profile_name: &str, bytes: impl AsRef<[u8]>) -> ReadResult {
    read_with(&options(profile_name), bytes)
}

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> ReadResult {
    read_as("untl", bytes)
}

/// A finished export.
pub(crate) struct ExportResult {
    pub bytes: Vec<u8>,
    pub summary: ExportSummary,
    pub notices: Vec<String>,
}

impl ExportResult {
    pub(crate) fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes).unwrap()
    }
}

pub(crate) fn export(format: Format, records: &[Outgoing], options: ExportOptions) -> ExportResult {
    let mut file = tempfile::tempfile().unwrap();
    let mut exporter = Exporter::new(format, file.try_clone().unwrap(), options).unwrap();
    for record in records {
        exporter.write(record, Vocabularies::shipped()).unwrap();
    }
    let summary = exporter.finish().unwrap();

    let mut bytes = Vec::new();
    std::io::Seek::rewind(&mut file).unwrap();
    file.read_to_end(&mut bytes).unwrap();
    ExportResult {
        bytes,
        notices: summary.notices(format),
        summary,
    }
}

pub(crate) fn write_as(profile_name: &str, format: Format, records: &[Fields]) -> ExportResult {
    let profile = profile(profile_name);
    let records: Vec<_> = records
        .iter()
        .map(|fields| Outgoing::new(profile, fields))
        .collect();
    export(format, &records, ExportOptions::default())
}

pub(crate) fn write(format: Format, records: &[Fields]) -> Vec<u8> {
    write_as("untl", format, records).bytes
}

/// The export of one UNTL record, given as an outline.
pub(crate) fn write_outline(format: Format, record: &str) -> ExportResult {
    write_as("untl", format, &[outline(record)])
}

/// A zip of paths with their contents, uncompressed so that a test can damage it.
pub(crate) fn zip_of(entries: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in entries {
        zip.start_file(*path, stored).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The path and text of each file in a zip, in its order.
pub(crate) fn unzipped(bytes: &[u8]) -> indexmap::IndexMap<String, String> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut files = indexmap::IndexMap::new();
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index).unwrap();
        if entry.is_file() {
            let path = entry.enclosed_name().unwrap().display().to_string();
            files.insert(path, std::io::read_to_string(&mut entry).unwrap());
        }
    }
    files
}

/// An ISO 2709 export as MarcEdit shows it: the leader, then a field a line.
pub(crate) fn marc_lines(bytes: &[u8]) -> String {
    let mut lines = String::new();
    for record in std::str::from_utf8(bytes).unwrap().split_terminator('\x1D') {
        let (head, data) = record.split_once('\x1E').unwrap();
        let (leader, directory) = head.split_at(24);
        assert_eq!(leader[..5].parse(), Ok(record.len() + 1));
        lines.push_str(&format!("=LDR  {leader}\n"));
        for entry in directory.as_bytes().chunks(12) {
            let entry = std::str::from_utf8(entry).unwrap();
            let length: usize = entry[3..7].parse().unwrap();
            let start: usize = entry[7..].parse().unwrap();
            let content = data[start..start + length].strip_suffix('\x1E').unwrap();
            lines.push_str(&format!(
                "={}  {}\n",
                &entry[..3],
                content.replace('\x1F', "$")
            ));
        }
        lines.push('\n');
    }
    lines
}
