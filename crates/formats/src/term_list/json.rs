//! Terms as JSON: a list, an object of codes and labels, or UNT's object of vocabularies.

use catchword_rules::{Term, pattern};
use serde_json::{Map, Value, json};

use super::column::TermColumn;
use super::term_iri::term_iri;
use crate::encoding::TextFile;
use crate::read_error::ReadError;
use crate::sheet::cell;

pub(super) fn looks_like_json(start: &str) -> bool {
    let first_line = start.trim_start().lines().next().unwrap_or_default();
    // A plain list may start with a term such as "[1911] Fair".
    let starts_with_bracketed_date = pattern!(r"^\[[0-9][^\],]*\]").is_match(first_line);
    pattern!(r#"^\s*(\{\s*"|\[\s*["{\]0-9])"#).is_match(start) && !starts_with_bracketed_date
}

pub(super) fn read(text: &TextFile, vocabulary: &str) -> Result<Vec<Term>, ReadError> {
    let value = serde_json::from_reader(text.reader()?)
        .map_err(|error| ReadError::unreadable(format!("This is not valid JSON: {error}.")))?;
    if is_json_ld(&value) {
        return Err(ReadError::unreadable(
            "This is JSON-LD, which Catchword does not read. Use the N-Triples or RDF/XML download \
             instead.",
        ));
    }
    let mut items = match value {
        Value::Array(items) => items,
        Value::Object(labels) if labels.values().all(Value::is_string) => {
            return Ok(labels
                .iter()
                .map(|(code, label)| Term::new(code, as_cell(label)))
                .collect());
        }
        Value::Object(lists) => list_for(vocabulary, lists)?,
        _ => Vec::new(),
    };
    items.sort_by_key(|item| item["order"].as_i64().unwrap_or(0));
    Ok(items.iter().map(term_of).collect())
}

/// Its nodes are concepts, labels and notes alike. A list that has names or labels is not taken
/// for it, though it may have such ids as well.
fn is_json_ld(value: &Value) -> bool {
    let first = value.get(0).and_then(Value::as_object);
    let is_expanded = first.is_some_and(|node| {
        node.keys()
            .all(|key| key.starts_with('@') || key.contains("://"))
            && node.contains_key("@id")
    });
    is_expanded || value.get("@graph").is_some()
}

/// The list under the vocabulary's name, or under `terms`, or else the object's only member.
fn list_for(vocabulary: &str, mut lists: Map<String, Value>) -> Result<Vec<Value>, ReadError> {
    let has_one_member = lists.len() == 1;
    for key in [vocabulary, "terms"] {
        if let Some(Value::Array(items)) = lists.remove(key) {
            return Ok(items);
        }
    }
    if has_one_member && let Some(Value::Array(items)) = lists.into_values().next() {
        return Ok(items);
    }
    Err(ReadError::unreadable(format!(
        "The file has no list of terms called “{vocabulary}”."
    )))
}

fn term_of(item: &Value) -> Term {
    let mut term = Term::default();
    let Some(members) = item.as_object() else {
        term.code = as_cell(item);
        return term;
    };
    for (key, value) in members {
        if let Some(column) = TermColumn::named(key) {
            column.set(&mut term, &as_cell(value));
        }
    }
    term
}

/// The value as a spreadsheet would hold it.
fn as_cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => {
            let texts: Vec<&str> = values.iter().filter_map(Value::as_str).collect();
            cell::join(&texts)
        }
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// A term as UNT's vocabulary service lists it.
///
/// One without a URI of its own gets one within the vocabulary's `address`.
pub fn unt_term(term: &Term, order: usize, address: &str) -> Value {
    let url = if term.uri.is_empty() {
        term_iri(&term.code, address)
    } else {
        term.uri.clone()
    };
    json!({ "name": term.code, "label": term.label, "order": order, "url": url })
}
