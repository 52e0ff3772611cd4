//! The binary exchange format.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};

use super::marc8::{self, Undecodable};
use super::{DataField, Record, to_incoming};
use crate::Format;
use crate::reader::{Halt, Sink};

const RECORD_END: u8 = 0x1D;
const FIELD_END: u8 = 0x1E;
const SUBFIELD: u8 = 0x1F;
const LEADER: usize = 24;
/// The directory has four digits for a field's length and five for a record's.
const MOST_FIELD_BYTES: usize = 9_999;
const MOST_RECORD_BYTES: usize = 99_999;

fn without_padding(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    &bytes[bytes.iter().take_while(|byte| b"\r\n \0\x1A".contains(byte)).count()..]
}

pub(crate) fn looks_like_iso2709(head: &[u8]) -> bool {
    let head = without_padding(head);
    let digits = |range: std::ops::Range<usize>| {
        head.get(range).is_some_and(|bytes| bytes.iter().all(u8::is_ascii_digit))
    };
    digits(0..5)
        && digits(12..17)
        && head.get(5).is_some_and(|status| !b",;\t".contains(status))
        && digits(24..36)
}

pub(crate) fn read(file: File, name: &str, sink: &mut Sink) -> Result<(), Halt> {
    let (mut reader, mut bytes) = (BufReader::new(file), Vec::new());
    for number in 1.. {
        bytes.clear();
        // Records are cut at their end mark, since editors often leave the length wrong.
        (&mut reader).take(1 << 20).read_until(RECORD_END, &mut bytes)?;
        let record = without_padding(&bytes);
        if record.is_empty() {
            break;
        } else if !record.ends_with(&[RECORD_END]) {
            return Err(Halt::broken(format!(
                "The file is cut short in record {number}. The records before it could be read."
            )));
        } else if number == 1 {
            sink.opened(
                name,
                Format::Marc,
                if record.get(9) == Some(&b'a') { "UTF-8" } else { "MARC-8" },
            )?;
        }
        let place = format!("{name}, record {number}");
        match parse(record, name)
            .and_then(|record| to_incoming(&record, place.clone(), sink.options))
        {
            Ok(mut record) => {
                record.adopt_ark();
                sink.record(record)?;
            }
            Err(cause) => sink.reject(place, cause)?,
        }
    }
    Ok(())
}

fn parse(bytes: &[u8], file: &str) -> Result<Record, String> {
    const DAMAGED: &str = "Its directory does not match its fields.";
    let (leader, rest) = bytes.split_at_checked(LEADER).ok_or(DAMAGED)?;
    let directory_end = rest.iter().position(|&byte| byte == FIELD_END).ok_or(DAMAGED)?;
    let (directory, data) = (&rest[..directory_end], &rest[directory_end + 1..]);
    let number = |digits: &[u8]| std::str::from_utf8(digits).ok()?.parse::<usize>().ok();
    let located = directory.chunks(12).map(|entry| {
        let (length, start) = (number(entry.get(3..7)?)?, number(entry.get(7..12)?)?);
        data.get(start..start + length)?.strip_suffix(&[FIELD_END])
    });
    // A directory that counted characters for bytes is wrong, but the fields are still in order.
    let contents: Vec<&[u8]> = located
        .collect::<Option<_>>()
        .unwrap_or_else(|| data.split(|&byte| byte == FIELD_END).collect());
    if !directory.len().is_multiple_of(12)
        || !(0..=1).contains(&(contents.len().wrapping_sub(directory.len() / 12)))
    {
        return Err(DAMAGED.to_owned());
    }

    // Many systems flag UTF-8 as MARC-8. Real MARC-8 accents are almost never valid UTF-8.
    let is_utf8 = leader[9] == b'a' || (!data.is_ascii() && std::str::from_utf8(data).is_ok());
    let decode = |bytes: &[u8]| match is_utf8 {
        true => String::from_utf8(bytes.to_vec())
            .map_err(|_| "It says that it is UTF-8, but it is not.".to_owned()),
        false => marc8::decode(bytes).map_err(|Undecodable(what)| {
            format!(
                "It is in MARC-8 and uses {what}. Convert the file first: yaz-marcdump -f MARC-8 \
                 -t UTF-8 -o marc -l 9=97 '{file}' > utf8.mrc"
            )
        }),
    };
    let mut record =
        Record { leader: String::from_utf8_lossy(leader).into_owned(), ..Record::default() };
    for (entry, content) in directory.chunks(12).zip(contents) {
        let tag = String::from_utf8_lossy(&entry[..3]).into_owned();
        if tag.starts_with("00") {
            record.controls.push((tag, decode(content)?));
            continue;
        }
        let mut pieces = content.split(|&byte| byte == SUBFIELD);
        let indicators = pieces.next().unwrap_or_default();
        let indicators = [0, 1].map(|at| indicators.get(at).map_or(' ', |&byte| char::from(byte)));
        let subfields = pieces.filter_map(|piece| piece.split_first());
        let subfields = subfields.map(|(&code, text)| Ok((char::from(code), decode(text)?)));
        record.fields.push(DataField {
            tag,
            indicators,
            subfields: subfields.collect::<Result<_, String>>()?,
        });
    }
    Ok(record)
}

impl Record {
    /// The record's bytes, and the tags of any fields that its size limit left no room for.
    pub fn to_iso2709(&self) -> (Vec<u8>, Vec<&str>) {
        let clean = |text: &str| text.replace(|letter: char| letter.is_ascii_control(), " ");
        let controls = self.controls.iter().map(|(tag, text)| (tag.as_str(), clean(text)));
        let fields = self.fields.iter().map(|field| {
            let subfields =
                field.subfields.iter().map(|(code, text)| format!("\x1F{code}{}", clean(text)));
            (
                field.tag.as_str(),
                field.indicators.iter().map(char::to_string).chain(subfields).collect(),
            )
        });
        let (mut directory, mut data, mut dropped) = (String::new(), String::new(), Vec::new());
        for (tag, content) in controls.chain(fields) {
            let length = content.len() + 1;
            if length > MOST_FIELD_BYTES
                || LEADER + directory.len() + 12 + data.len() + length + 2 > MOST_RECORD_BYTES
            {
                dropped.push(tag);
                continue;
            }
            directory.push_str(&format!("{tag}{length:04}{:05}", data.len()));
            data.extend([content.as_str(), "\x1E"]);
        }
        let base = LEADER + directory.len() + 1;
        let (length, leader) = (base + data.len() + 1, &self.leader);
        (
            format!(
                "{length:05}{}{base:05}{}{directory}\x1E{data}\x1D",
                &leader[5..12],
                &leader[17..]
            )
            .into_bytes(),
            dropped,
        )
    }
}
