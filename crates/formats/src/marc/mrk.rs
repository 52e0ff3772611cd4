//! MarcEdit's text form: a field a line, as in `=245  10$aTitle`.

use std::io::{BufRead, Read};

use catchword_rules::limits::{self, LimitExceeded};
use catchword_rules::pattern;

use super::mnemonics;
use super::read::to_incoming;
use super::record::{MarcRecord, Subfield};
use crate::encoding::TextFile;
use crate::format::Format;
use crate::read_error::ReadError;
use crate::record_builder::RecordBuilder;
use crate::remarks::Remarks;
use crate::sink::Sink;

/// Some programs give the leader the tag 000, or leave it out.
pub(crate) fn looks_like_mrk(start: &str) -> bool {
    start.starts_with("=LDR")
        || (start.starts_with('=') && pattern!("^=0[0-9]{2}  ").is_match(start))
}

pub(crate) fn read(text: &TextFile, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    sink.opened(name, Format::Marc, text.encoding())?;
    sink.name_format(name, "MarcEdit's text form", Format::Marc)?;
    let start = text.start()?;
    let has_only_returns = start.contains('\r') && !start.contains('\n');
    let line_end = if has_only_returns { b'\r' } else { b'\n' };
    let mut reader = text.reader()?;
    let mut record = RecordLines {
        number: 1,
        ..RecordLines::default()
    };
    let mut buffer = Vec::new();
    let mut follows_blank = false;
    for line_number in 1.. {
        buffer.clear();
        let most_bytes = limits::RECORD_BYTES as u64 + 1;
        let mut bounded = (&mut reader).take(most_bytes);
        if bounded.read_until(line_end, &mut buffer)? == 0 {
            break;
        }
        let line = String::from_utf8_lossy(&buffer);
        let line = line.trim_end_matches(['\r', '\n']);
        if line.trim().is_empty() {
            follows_blank = true;
            continue;
        }
        let starts_record = line.starts_with("=LDR")
            || line.starts_with("=000")
            || (follows_blank && line.starts_with("=001"));
        if starts_record {
            record.send(name, sink)?;
        }
        follows_blank = false;
        record.add(line, line_number);
        if record.bytes > limits::RECORD_BYTES || record.fields.len() > limits::RECORD_PIECES {
            return Err(ReadError::Unreadable {
                line: Some(line_number),
                cause: LimitExceeded::Bytes.to_string(),
            });
        }
    }
    record.send(name, sink)
}

/// The record that is being read.
#[derive(Default)]
struct RecordLines {
    number: u64,
    first_line: u64,
    fields: Vec<String>,
    bytes: usize,
}

impl RecordLines {
    /// A line that starts no field goes on with the one above it.
    fn add(&mut self, line: &str, line_number: u64) {
        self.bytes += line.len();
        match self.fields.last_mut() {
            Some(field) if !line.starts_with('=') => {
                field.truncate(field.trim_end().len());
                field.extend([" ", line.trim_start()]);
            }
            Some(_) => self.fields.push(line.to_owned()),
            None => {
                self.first_line = line_number;
                self.fields.push(line.trim_start().to_owned());
            }
        }
    }

    fn send(&mut self, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
        if self.fields.is_empty() {
            return Ok(());
        }
        let place = format!("{name}, record {} (line {})", self.number, self.first_line);
        let fields = std::mem::take(&mut self.fields);
        self.number += 1;
        self.bytes = 0;
        let mut builder = RecordBuilder::new(sink.options, &mut sink.remarks);
        let record = parse(&fields, builder.remarks)
            .and_then(|marc| to_incoming(&marc, place.clone(), &mut builder));
        match record {
            Ok(record) => sink.record(record),
            Err(cause) => sink.reject(place, cause),
        }
    }
}

fn parse(lines: &[String], remarks: &mut Remarks) -> Result<MarcRecord, String> {
    let mut record = MarcRecord::default();
    for line in lines {
        let tag = line
            .get(1..4)
            .filter(|tag| tag.bytes().all(|byte| byte.is_ascii_alphanumeric()));
        let Some(tag) = tag else {
            return Err(
                "One of its lines starts with “=”, but not with a tag such as “=245”.".to_owned(),
            );
        };
        let content = &line[4..];
        let content = content
            .strip_prefix("  ")
            .or(content.strip_prefix(' '))
            .unwrap_or(content);
        if matches!(tag, "LDR" | "000") {
            record.leader = content.replace('\\', " ");
        } else if tag.starts_with("00") {
            record.add_control(tag, mnemonics::decode(&content.replace('\\', " "), remarks));
        } else {
            add_data_field(&mut record, tag, content, remarks)?;
        }
    }
    Ok(record)
}

fn add_data_field(
    record: &mut MarcRecord,
    tag: &str,
    content: &str,
    remarks: &mut Remarks,
) -> Result<(), String> {
    let mut pieces = content.split('$');
    let signs = pieces.next().unwrap_or_default().trim_end();
    if signs.chars().count() > 2 {
        return Err(format!(
            "Its field {tag} has text before the first subfield. Put “$a” after the two indicators."
        ));
    }
    let mut signs = signs.chars().map(|sign| {
        if matches!(sign, '\\' | '#') {
            ' '
        } else {
            sign
        }
    });
    let indicators = [signs.next(), signs.next()].map(|sign| sign.unwrap_or(' '));
    let mut subfields = Vec::new();
    for piece in pieces {
        let mut letters = piece.chars();
        if let Some(code) = letters.next() {
            subfields.push(Subfield::new(
                code,
                mnemonics::decode(letters.as_str(), remarks),
            ));
        }
    }
    record.add_field(tag, indicators, subfields);
    Ok(())
}
