//! JSON with a record on each line, so that one bad line costs only its own record.

use std::io::{self, BufRead, Read, Write};

use catchword_rules::Vocabularies;
use catchword_rules::limits::LimitExceeded;

use super::record;
use super::size::{MOST_BYTES, check_json_size};
use crate::encoding::TextFile;
use crate::incoming::Incoming;
use crate::outgoing::Outgoing;
use crate::read_error::ReadError;
use crate::sink::Sink;
use crate::summary::ExportSummary;
use crate::writer::{Output, RecordWriter};

pub(super) fn read(text: &TextFile, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    let mut reader = text.reader()?;
    let mut line = Vec::new();
    for number in 1.. {
        line.clear();
        if (&mut reader)
            .take(MOST_BYTES)
            .read_until(b'\n', &mut line)?
            == 0
        {
            break;
        }
        let place = format!("{name}, line {number}");
        if line.len() as u64 == MOST_BYTES {
            reader.skip_until(b'\n')?;
            sink.reject(place, LimitExceeded::Bytes)?;
        } else if !line.trim_ascii().is_empty() {
            read_line(&line, place, sink)?;
        }
    }
    Ok(())
}

fn read_line(line: &[u8], place: String, sink: &mut Sink) -> Result<(), ReadError> {
    if let Err(exceeded) = check_json_size(line) {
        return sink.reject(place, exceeded);
    }
    // The usual line is bare fields, which are quicker to read without a `Value` in between.
    if let Ok(fields) = serde_json::from_slice(line) {
        return sink.record(Incoming::new(place, &sink.options.profile, fields));
    }
    match serde_json::from_slice(line) {
        Ok(value) => record::send(&value, place, sink),
        Err(error) => sink.reject(place, format!("This is not valid JSON: {error}.")),
    }
}

pub(crate) struct JsonWriter<'a> {
    out: Output<'a>,
}

impl<'a> JsonWriter<'a> {
    pub(crate) fn new(out: Output<'a>) -> Self {
        Self { out }
    }
}

impl RecordWriter for JsonWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        _: &Vocabularies,
        _: &mut ExportSummary,
    ) -> io::Result<()> {
        let mut line = serde_json::to_vec(record.fields)?;
        line.push(b'\n');
        self.out.write_all(&line)
    }

    fn finish(mut self: Box<Self>, _: &mut ExportSummary) -> io::Result<()> {
        self.out.flush()
    }
}
