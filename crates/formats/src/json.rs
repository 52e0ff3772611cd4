//! UNT's JSON: a `fields` object a line, a list of them, or records as the API gives them.

use std::cell::Cell;
use std::io::{self, BufRead, Read, Write};

use catchword_rules::{Fields, limits, pattern};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::error::Category;

use crate::encoding::Text;
use crate::json_size::{Commas, check_json_size};
use crate::reader::{Halt, Sink};
use crate::{Format, Incoming};

/// A record within its limits takes less than this, even with every character escaped.
const MOST_BYTES: u64 = 7 * limits::RECORD_BYTES as u64;

#[derive(Deserialize)]
struct Wrapped {
    fields: Fields,
    id: Option<String>,
    revision: Option<i32>,
    profile: Option<String>,
}

pub(crate) fn looks_like_json(start: &str) -> bool {
    pattern!(r#"^\s*(\{\s*("|\}|$)|\[\s*[{\]])"#).is_match(start)
}

pub(crate) fn read(text: &Text, name: &str, sink: &mut Sink) -> Result<(), Halt> {
    sink.opened(name, Format::UntlJson, text.encoding())?;
    let start = text.start()?;
    let first_line = start.trim_start().lines().next().unwrap_or_default().trim_end();
    let is_whole = first_line.ends_with('}') || first_line.len() > 1 << 17;
    if first_line.starts_with('{') && is_whole && !first_line.contains('\r') {
        read_lines(text, name, sink)
    } else {
        read_document(text, name, sink)
    }
}

/// One bad line costs only its own record.
fn read_lines(text: &Text, name: &str, sink: &mut Sink) -> Result<(), Halt> {
    let (mut reader, mut line) = (text.reader()?, Vec::new());
    for number in 1.. {
        line.clear();
        if (&mut reader).take(MOST_BYTES).read_until(b'\n', &mut line)? == 0 {
            break;
        }
        let place = format!("{name}, line {number}");
        if line.len() as u64 == MOST_BYTES {
            reader.skip_until(b'\n')?;
            sink.reject(place, limits::Exceeded::Bytes)?;
        } else if let Err(exceeded) = check_json_size(&line) {
            sink.reject(place, exceeded)?;
        } else if let Ok(fields) = serde_json::from_slice(&line) {
            sink.record(Incoming::new(place, &sink.options.profile, fields))?;
        } else if !line.trim_ascii().is_empty() {
            match serde_json::from_slice(&line) {
                Ok(value) => send(value, place, sink)?,
                Err(error) => sink.reject(place, format!("This is not valid JSON: {error}."))?,
            }
        }
    }
    Ok(())
}

fn send(value: Value, place: String, sink: &mut Sink) -> Result<(), Halt> {
    let options = sink.options;
    let record = if value.get("fields").is_some_and(Value::is_object) {
        Wrapped::deserialize(&value).map_err(|error| error.to_string()).and_then(|wrapped| {
            let profile = wrapped
                .profile
                .as_deref()
                .map_or(Ok(&options.profile), |name| options.profile_named(name))?;
            Ok(Incoming {
                id: wrapped.id,
                revision: wrapped.revision,
                ..Incoming::new(place.clone(), profile, wrapped.fields)
            })
        })
    } else {
        let fields = Fields::deserialize(&value).map_err(|error| {
            let mut members = value.as_object().into_iter().flatten();
            let faulty = members
                .find(|(_, entries)| Vec::<catchword_rules::Entry>::deserialize(*entries).is_err());
            let field = faulty.map(|(name, _)| format!(" in “{name}”")).unwrap_or_default();
            format!(
                "{error}{field}. Each field is a list like [{{\"qualifier\": \"…\", \"content\": \
                 \"…\"}}]."
            )
        });
        fields.map(|fields| Incoming::new(place.clone(), &options.profile, fields))
    };
    match record {
        Ok(record) => sink.record(record),
        Err(cause) => sink.reject(place, catchword_rules::text::capitalized(&cause)),
    }
}

/// Reads through an allowance that is renewed for each record, which bounds memory.
struct Allowance<'a, R> {
    inner: R,
    /// The record's bytes and commas so far.
    spent: &'a Cell<(u64, Commas)>,
}

impl<R: Read> Read for Allowance<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        let (bytes, mut commas) = self.spent.get();
        commas.add(&buffer[..count]).map_err(io::Error::other)?;
        if bytes > MOST_BYTES {
            return Err(io::Error::other(limits::Exceeded::Bytes));
        }
        self.spent.set((bytes + count as u64, commas));
        Ok(count)
    }
}

/// Hands over each record of a list as soon as it has been read.
struct EachRecord<'a>(&'a mut dyn FnMut(Value) -> bool);

impl<'de> DeserializeSeed<'de> for EachRecord<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for EachRecord<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a record or a list of records")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(value) = list.next_element()? {
            if !(self.0)(value) {
                break;
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        (self.0)(Value::deserialize(serde::de::value::MapAccessDeserializer::new(map))?);
        Ok(())
    }
}

fn read_document(text: &Text, name: &str, sink: &mut Sink) -> Result<(), Halt> {
    let spent = &Cell::default();
    let mut json =
        serde_json::Deserializer::from_reader(Allowance { inner: text.reader()?, spent });
    let (mut count, mut sent) = (0, Ok(()));
    loop {
        let mut each = |value| {
            count += 1;
            spent.take();
            sent = send(value, format!("{name}, record {count}"), sink);
            sent.is_ok()
        };
        let parsed = EachRecord(&mut each).deserialize(&mut json);
        std::mem::replace(&mut sent, Ok(()))?;
        if let Err(error) = parsed {
            let line = Some(error.line() as u64).filter(|&line| line > 0);
            let cause = match error.classify() {
                Category::Eof => "The JSON is cut short.".to_owned(),
                Category::Io => io::Error::from(error).to_string(),
                _ => format!("This is not valid JSON: {error}."),
            };
            return Err(Halt::Broken(line, cause));
        }
        if json.end().is_ok() {
            return Ok(());
        }
    }
}

pub(crate) fn write(out: &mut dyn Write, fields: &Fields) -> io::Result<()> {
    let mut line = serde_json::to_vec(fields)?;
    line.push(b'\n');
    out.write_all(&line)
}
