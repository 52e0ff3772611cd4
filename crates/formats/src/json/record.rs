//! From one parsed JSON value to a record.

use catchword_rules::text::capitalized;
use catchword_rules::{Entry, Fields};
use serde::Deserialize;
use serde_json::Value;

use crate::incoming::Incoming;
use crate::read_error::ReadError;
use crate::sink::Sink;

const SHAPE_OF_A_FIELD: &str = r#"Each field is a list like [{"qualifier": "…", "content": "…"}]."#;

/// A record as the API gives it. Its other members, such as findings, are passed over.
#[derive(Default, Deserialize)]
struct JsonRecord {
    fields: Fields,
    id: Option<String>,
    revision: Option<i32>,
    profile: Option<String>,
}

/// Sends the value as a record, or rejects it.
pub(super) fn send(value: &Value, place: String, sink: &mut Sink) -> Result<(), ReadError> {
    let record = match parse(value) {
        Ok(record) => record,
        Err(cause) => return sink.reject(place, capitalized(&cause)),
    };
    let profile = match sink.options.profile_named(record.profile.as_deref()) {
        Ok(profile) => profile,
        Err(cause) => return sink.reject(place, cause),
    };
    sink.record(Incoming {
        id: record.id,
        revision: record.revision,
        ..Incoming::new(place, profile, record.fields)
    })
}

fn parse(value: &Value) -> Result<JsonRecord, String> {
    if value.get("fields").is_some_and(Value::is_object) {
        return JsonRecord::deserialize(value).map_err(|error| error.to_string());
    }
    let error = match Fields::deserialize(value) {
        Ok(fields) => {
            return Ok(JsonRecord {
                fields,
                ..JsonRecord::default()
            });
        }
        Err(error) => error,
    };
    match faulty_field(value) {
        Some(name) => Err(format!("{error} in “{name}”. {SHAPE_OF_A_FIELD}")),
        None => Err(format!("{error}. {SHAPE_OF_A_FIELD}")),
    }
}

/// Serde's own message does not say where it failed.
fn faulty_field(fields: &Value) -> Option<&str> {
    for (name, entries) in fields.as_object()? {
        if Vec::<Entry>::deserialize(entries).is_err() {
            return Some(name);
        }
    }
    None
}
