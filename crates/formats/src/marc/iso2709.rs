//! The binary exchange format.
//!
//! A record is a leader, a directory and then its fields. Each entry of the directory has a
//! field's tag in three bytes, its length in four and its start in five.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Range;

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::LeftOut;

use super::marc8::{self, Undecodable};
use super::read::to_incoming;
use super::record::{MarcRecord, Subfield};
use super::refusal::require_marc_21;
use super::write::to_marc;
use crate::format::Format;
use crate::outgoing::Outgoing;
use crate::read_error::ReadError;
use crate::record_builder::RecordBuilder;
use crate::sink::Sink;
use crate::summary::ExportSummary;
use crate::writer::{Output, RecordWriter};

const RECORD_END: u8 = 0x1D;
const FIELD_END: u8 = 0x1E;
const SUBFIELD_START: u8 = 0x1F;
const LEADER_BYTES: usize = 24;
const DIRECTORY_ENTRY_BYTES: usize = 12;
/// There are four digits for a field's length and five for a record's.
const MOST_FIELD_BYTES: usize = 9_999;
const MOST_RECORD_BYTES: usize = 99_999;

const DAMAGED: &str = "Its directory does not match its fields.";

/// Looks for digits where a leader has its two lengths, and in the directory's first entry.
pub(crate) fn looks_like_iso2709(head: &[u8]) -> bool {
    let head = without_padding(head);
    // A spreadsheet may start with a number of five digits too.
    let has_status = head.get(5).is_some_and(|status| !b",;\t".contains(status));
    has_status && has_digits(head, 0..5) && has_digits(head, 12..17) && has_digits(head, 24..36)
}

fn has_digits(bytes: &[u8], range: Range<usize>) -> bool {
    bytes
        .get(range)
        .is_some_and(|bytes| bytes.iter().all(u8::is_ascii_digit))
}

/// Skips what editors and transfers leave before a record.
fn without_padding(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let padding = bytes
        .iter()
        .take_while(|byte| b"\r\n \0\x1A".contains(byte))
        .count();
    &bytes[padding..]
}

fn declares_utf8(record: &[u8]) -> bool {
    record.get(9) == Some(&b'a')
}

pub(crate) fn read(file: File, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    let mut reader = BufReader::new(file);
    let mut buffer = Vec::new();
    for number in 1.. {
        buffer.clear();
        // Records are cut at their end mark, since editors often leave the length wrong.
        (&mut reader)
            .take(1 << 20)
            .read_until(RECORD_END, &mut buffer)?;
        let bytes = without_padding(&buffer);
        if bytes.is_empty() {
            break;
        }
        if !bytes.ends_with(&[RECORD_END]) {
            return Err(ReadError::unreadable(format!(
                "The file is cut short in record {number}. The records before it could be read."
            )));
        }
        if number == 1 {
            let encoding = if declares_utf8(bytes) {
                "UTF-8"
            } else {
                "MARC-8"
            };
            sink.opened(name, Format::Marc, encoding)?;
        }
        let place = format!("{name}, record {number}");
        let mut builder = RecordBuilder::new(sink.options, &mut sink.remarks);
        match parse(bytes, name).and_then(|marc| to_incoming(&marc, place.clone(), &mut builder)) {
            Ok(record) => sink.record(record)?,
            Err(cause) => sink.reject(place, cause)?,
        }
    }
    Ok(())
}

fn parse(bytes: &[u8], file_name: &str) -> Result<MarcRecord, String> {
    let (leader, rest) = bytes.split_at_checked(LEADER_BYTES).ok_or(DAMAGED)?;
    let directory_end = rest
        .iter()
        .position(|&byte| byte == FIELD_END)
        .ok_or(DAMAGED)?;
    let directory = &rest[..directory_end];
    let data = &rest[directory_end + 1..];
    let contents = field_contents(directory, data).ok_or(DAMAGED)?;
    // Before any text is decoded, because UNIMARC has character sets of its own.
    require_marc_21(|tag| {
        directory
            .chunks(DIRECTORY_ENTRY_BYTES)
            .any(|entry| entry.starts_with(tag.as_bytes()))
    })?;

    // Many systems flag UTF-8 as MARC-8. Real MARC-8 accents are almost never valid UTF-8.
    let is_utf8 = declares_utf8(leader) || (!data.is_ascii() && str::from_utf8(data).is_ok());
    let decoder = FieldDecoder { is_utf8, file_name };
    let mut record = MarcRecord {
        leader: String::from_utf8_lossy(leader).into_owned(),
        ..MarcRecord::default()
    };
    for (entry, content) in directory.chunks(DIRECTORY_ENTRY_BYTES).zip(contents) {
        let tag = String::from_utf8_lossy(&entry[..3]);
        if tag.starts_with("00") {
            record.add_control(tag, decoder.text(content)?);
        } else {
            record.add_field(tag, indicators_of(content), decoder.subfields(content)?);
        }
    }
    Ok(record)
}

/// The bytes of the field for each entry of the directory, unless they cannot be matched up.
fn field_contents<'a>(directory: &[u8], data: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    if !directory.len().is_multiple_of(DIRECTORY_ENTRY_BYTES) {
        return None;
    }
    let entries = directory.chunks(DIRECTORY_ENTRY_BYTES);
    let count = entries.len();
    if let Some(contents) = entries.map(|entry| locate(entry, data)).collect() {
        return Some(contents);
    }
    // A directory that counted characters for bytes is wrong, but the fields are still in order.
    // The record's end mark makes one more piece, unless the last field lacks its own.
    let pieces: Vec<&[u8]> = data.split(|&byte| byte == FIELD_END).collect();
    if pieces.len() != count && pieces.len() != count + 1 {
        return None;
    }
    Some(pieces)
}

fn locate<'a>(entry: &[u8], data: &'a [u8]) -> Option<&'a [u8]> {
    let length = parse_number(&entry[3..7])?;
    let start = parse_number(&entry[7..12])?;
    data.get(start..start + length)?.strip_suffix(&[FIELD_END])
}

fn parse_number(digits: &[u8]) -> Option<usize> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// One that is missing is blank.
fn indicators_of(content: &[u8]) -> [char; 2] {
    let mut bytes = content
        .iter()
        .copied()
        .take_while(|&byte| byte != SUBFIELD_START)
        .fuse();
    [bytes.next(), bytes.next()].map(|byte| char::from(byte.unwrap_or(b' ')))
}

struct FieldDecoder<'a> {
    /// If not, it is MARC-8.
    is_utf8: bool,
    /// For the command that converts the file.
    file_name: &'a str,
}

impl FieldDecoder<'_> {
    fn subfields(&self, content: &[u8]) -> Result<Vec<Subfield>, String> {
        let mut subfields = Vec::new();
        for piece in content.split(|&byte| byte == SUBFIELD_START).skip(1) {
            if let Some((&code, text)) = piece.split_first() {
                subfields.push(Subfield::new(char::from(code), self.text(text)?));
            }
        }
        Ok(subfields)
    }

    fn text(&self, bytes: &[u8]) -> Result<String, String> {
        if self.is_utf8 {
            let text = str::from_utf8(bytes).or(Err("It says that it is UTF-8, but it is not."))?;
            return Ok(text.to_owned());
        }
        marc8::decode(bytes).map_err(|Undecodable(what)| {
            format!(
                "It is in MARC-8 and uses {what}. Convert the file first: yaz-marcdump -f MARC-8 \
                 -t UTF-8 -o marc -l 9=97 '{}' > utf8.mrc",
                self.file_name
            )
        })
    }
}

/// Writes UTF-8, never MARC-8.
pub(crate) struct Iso2709Writer<'a> {
    out: Output<'a>,
}

impl<'a> Iso2709Writer<'a> {
    pub(crate) fn new(out: Output<'a>) -> Self {
        Self { out }
    }
}

impl RecordWriter for Iso2709Writer<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let marc = to_marc(
            record,
            vocabularies,
            MOST_FIELD_BYTES,
            &mut summary.left_out,
        );
        self.out
            .write_all(encode(&marc, &mut summary.left_out).as_bytes())
    }

    fn finish(mut self: Box<Self>, _: &mut ExportSummary) -> io::Result<()> {
        self.out.flush()
    }
}

/// A field that the format's limits leave no room for is dropped, and added to `left_out`.
fn encode(record: &MarcRecord, left_out: &mut LeftOut) -> String {
    let mut body = RecordBody::default();
    for field in &record.control_fields {
        body.add(&field.tag, &without_controls(&field.text), left_out);
    }
    for field in &record.data_fields {
        let mut content = String::from_iter(field.indicators);
        for subfield in &field.subfields {
            content.extend([char::from(SUBFIELD_START), subfield.code]);
            content.push_str(&without_controls(&subfield.text));
        }
        body.add(&field.tag, &content, left_out);
    }
    body.below_leader(&record.leader)
}

/// A control character could pass for one of the format's own marks.
fn without_controls(text: &str) -> String {
    text.replace(|letter: char| letter.is_ascii_control(), " ")
}

/// The directory and the fields of a record that is being written.
#[derive(Default)]
struct RecordBody {
    directory: String,
    data: String,
}

impl RecordBody {
    fn add(&mut self, tag: &str, content: &str, left_out: &mut LeftOut) {
        let length = content.len() + 1;
        let record_length = self.record_length() + DIRECTORY_ENTRY_BYTES + length;
        if length > MOST_FIELD_BYTES || record_length > MOST_RECORD_BYTES {
            left_out.insert(format!("an overlong field {tag}"));
            return;
        }
        self.directory
            .push_str(&format!("{tag}{length:04}{:05}", self.data.len()));
        self.data.push_str(content);
        self.data.push(char::from(FIELD_END));
    }

    /// Where the first field starts, which is after the directory's end mark.
    fn base_address(&self) -> usize {
        LEADER_BYTES + self.directory.len() + 1
    }

    fn record_length(&self) -> usize {
        self.base_address() + self.data.len() + 1
    }

    /// The whole record, with its length and base address filled into the leader.
    fn below_leader(&self, leader: &str) -> String {
        let mut record = String::with_capacity(self.record_length());
        record.push_str(leader);
        record.replace_range(0..5, &format!("{:05}", self.record_length()));
        record.replace_range(12..17, &format!("{:05}", self.base_address()));
        record.push_str(&self.directory);
        record.push(char::from(FIELD_END));
        record.push_str(&self.data);
        record.push(char::from(RECORD_END));
        record
    }
}
