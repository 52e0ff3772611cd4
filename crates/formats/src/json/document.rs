//! JSON laid out in any way: records and lists of records, one after another.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};

use catchword_rules::limits::LimitExceeded;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::error::Category;

use super::record;
use super::size::{CommaCounter, MOST_BYTES};
use crate::encoding::TextFile;
use crate::read_error::ReadError;
use crate::sink::Sink;

pub(super) fn read(text: &TextFile, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    let size = &Cell::default();
    let mut json = serde_json::Deserializer::from_reader(LimitedReader {
        inner: text.reader()?,
        size,
    });
    let mut visitor = RecordVisitor {
        name,
        sink,
        size,
        count: 0,
        sink_error: None,
    };
    loop {
        let parsed = json.deserialize_any(&mut visitor);
        // A list that was left half read fails to parse too, but that is not the file's fault.
        if let Some(error) = visitor.sink_error {
            return Err(error);
        }
        parsed.map_err(describe_error)?;
        if json.end().is_ok() {
            return Ok(());
        }
    }
}

fn describe_error(error: serde_json::Error) -> ReadError {
    let line = match error.line() {
        0 => None,
        line => Some(line as u64),
    };
    let cause = match error.classify() {
        Category::Eof => "The JSON is cut short.".to_owned(),
        Category::Io => io::Error::from(error).to_string(),
        _ => format!("This is not valid JSON: {error}."),
    };
    ReadError::Unreadable { line, cause }
}

/// How much of the current record has been read.
#[derive(Clone, Copy, Default)]
struct RecordSize {
    bytes: u64,
    commas: CommaCounter,
}

/// Refuses to read on once the current record is too large, which bounds memory.
struct LimitedReader<'a, R> {
    inner: R,
    /// Shared with the visitor, which alone knows where a record ends.
    size: &'a Cell<RecordSize>,
}

impl<R: Read> Read for LimitedReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        let mut size = self.size.get();
        size.commas
            .add(&buffer[..count])
            .map_err(io::Error::other)?;
        if size.bytes > MOST_BYTES {
            return Err(io::Error::other(LimitExceeded::Bytes));
        }
        size.bytes += count as u64;
        self.size.set(size);
        Ok(count)
    }
}

/// Hands over each record of a list as soon as it has been read.
struct RecordVisitor<'a, 's> {
    name: &'a str,
    sink: &'a mut Sink<'s>,
    size: &'a Cell<RecordSize>,
    count: u64,
    /// Kept here because serde has no way to pass on an error of ours.
    sink_error: Option<ReadError>,
}

impl RecordVisitor<'_, '_> {
    fn send(&mut self, value: &Value) {
        self.count += 1;
        self.size.set(RecordSize::default());
        let place = format!("{}, record {}", self.name, self.count);
        self.sink_error = record::send(value, place, self.sink).err();
    }
}

impl<'de> Visitor<'de> for &mut RecordVisitor<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a record or a list of records")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while self.sink_error.is_none()
            && let Some(value) = list.next_element()?
        {
            self.send(&value);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        self.send(&Value::deserialize(MapAccessDeserializer::new(map))?);
        Ok(())
    }
}
