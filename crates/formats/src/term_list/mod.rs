//! Vocabularies as files: CSV, plain and JSON lists, UNT's JSON, and SKOS.

mod skos;

use std::collections::HashSet;
use std::io::{self, BufRead, Read, Seek, Write};
use std::path::Path;

use catchword_rules::Term;
use catchword_rules::text::{counted, fold};
use serde_json::{Value, json};

use crate::encoding::Text;
use crate::reader::{Halt, open_seekable};
use crate::sheet::{self, Row, cell};

pub use skos::{write_ntriples, write_rdfxml};

const COLUMNS: [&str; 11] = [
    "code",
    "label",
    "definition",
    "uri",
    "former_labels",
    "broader",
    "reciprocal",
    "retired",
    "replaced_by",
    "type",
    "identifiers",
];

#[derive(Debug, Default)]
pub struct TermList {
    pub format: &'static str,
    pub terms: Vec<Term>,
    pub notices: Vec<String>,
}

/// Reads a list of terms. A file of UNT's with several vocabularies yields the one called `name`.
pub fn read(path: &Path, name: &str) -> Result<TermList, String> {
    let mut list = read_any(path, name).map_err(|halt| match halt {
        Halt::Broken(Some(line), cause) => format!("Line {line}: {cause}"),
        Halt::Broken(None, cause) | Halt::Foreign(cause) => cause,
        Halt::Stopped => String::new(),
    })?;
    let (listed, mut codes) = (list.terms.len(), HashSet::new());
    for term in &mut list.terms {
        (term.code, term.label) = (term.code.trim().to_owned(), term.label.trim().to_owned());
        if term.code.is_empty() {
            term.code.clone_from(&term.label);
        }
    }
    list.terms.retain(|term| !term.code.is_empty() && codes.insert(term.code.clone()));
    if listed > list.terms.len() {
        list.notices.push(format!(
            "Skipped {} that had no code, or repeated one.",
            counted(listed - list.terms.len(), "line")
        ));
    }
    // In a list like UNTL-BS, "A - B" is narrower than "A".
    for term in list.terms.iter_mut().filter(|term| term.broader.is_none()) {
        term.broader = term
            .code
            .rsplit_once(" - ")
            .map(|(parent, _)| parent.to_owned())
            .filter(|parent| codes.contains(parent));
    }
    if list.terms.is_empty() { Err("The file has no terms in it.".to_owned()) } else { Ok(list) }
}

fn read_any(path: &Path, name: &str) -> Result<TermList, Halt> {
    let mut file = open_seekable(path)?;
    let mut head = Vec::new();
    (&mut file).take(4096).read_to_end(&mut head)?;
    file.rewind()?;
    if head.starts_with(b"PK\x03\x04") {
        return Ok(TermList {
            format: "Excel",
            terms: from_rows(sheet::xlsx_rows(file)?),
            notices: Vec::new(),
        });
    }
    if let Some(what) = crate::reader::binary_kind(&head) {
        return Err(Halt::Foreign(what));
    }
    let text = Text::open(file, None)?;
    let start = text.start()?;
    let is_turtle =
        catchword_rules::pattern!(r"(?m)^(@prefix |PREFIX |(<[a-z]+:[^\s>]+>|_:\S+)\s+<[a-z]+:)")
            .is_match(&start);
    let first_line = start.trim_start().lines().next().unwrap_or_default();
    let (format, terms) = if is_turtle {
        ("SKOS (N-Triples or Turtle)", skos::read_turtle(text.reader()?)?)
    } else if start.trim_start().starts_with('<') {
        ("SKOS (RDF/XML)", skos::read_rdfxml(&text)?)
    } else if catchword_rules::pattern!(r#"^\s*(\{\s*"|\[\s*["{\]0-9])"#).is_match(&start)
        && !catchword_rules::pattern!(r"^\[[0-9][^\],]*\]").is_match(first_line)
    {
        let value = serde_json::from_reader(text.reader()?)
            .map_err(|error| Halt::broken(format!("This is not valid JSON: {error}.")))?;
        ("JSON", from_json(value, name)?)
    } else if is_table(&start) {
        (
            "CSV",
            from_rows(
                sheet::delimited_rows(&text, |heading| column_of(heading).is_some())?
                    .1
                    .collect::<Result<_, _>>()?,
            ),
        )
    } else {
        let lines: Vec<String> = text.reader()?.lines().collect::<io::Result<_>>()?;
        let lines =
            lines.iter().flat_map(|line| line.split('\r')).filter(|line| !line.trim().is_empty());
        ("Plain list", lines.map(|line| Term::new(line, "")).collect())
    };
    Ok(TermList { format, terms, notices: text.notice.into_iter().collect() })
}

/// A title may stand above the headings. Then it takes two of them to tell a table from a list.
fn is_table(start: &str) -> bool {
    let headings = |line: &str| line.split([',', ';', '\t']).filter_map(column_of).count();
    let mut lines = start.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(5);
    let first = lines.next().unwrap_or_default();
    headings(first) > 0 || first.contains('\t') || lines.any(|line| headings(line) > 1)
}

fn column_of(heading: &str) -> Option<&'static str> {
    let key = fold(heading.trim().trim_matches('"')).replace([' ', '-'], "_");
    Some(match key.as_str() {
        "name" | "id" | "notation" | "alpha3_b" | "authorized_name" => "code",
        "term" | "preflabel" | "english" => "label",
        "description" | "note" => "definition",
        "url" => "uri",
        "variants" | "altlabel" => "former_labels",
        "parent" => "broader",
        "kind" => "type",
        "lcnaf" | "viaf" | "orcid" | "ulan" => "identifiers",
        _ => return COLUMNS.into_iter().find(|column| *column == key),
    })
}

fn set(term: &mut Term, column: &str, text: &str) {
    let (text, values) =
        (text.trim(), cell::split(text).into_iter().filter(|value| !value.is_empty()));
    let some = Some(text.to_owned()).filter(|text| !text.is_empty());
    match column {
        "code" if term.code.is_empty() => text.clone_into(&mut term.code),
        "code" | "label" if term.label.is_empty() => text.clone_into(&mut term.label),
        "definition" => text.clone_into(&mut term.definition),
        "uri" => text.clone_into(&mut term.uri),
        "former_labels" => term.former_labels.extend(values),
        "identifiers" => term.identifiers.extend(values),
        "broader" => term.broader = some,
        "reciprocal" => term.reciprocal = some,
        "replaced_by" => term.replaced_by = some,
        "type" => term.kind = some,
        "retired" => term.retired = matches!(fold(text).as_str(), "true" | "yes" | "1"),
        _ => {}
    }
}

/// Without known headings, the first column is the code and the second, if it is words, the label.
fn from_rows(mut rows: Vec<Row>) -> Vec<Term> {
    rows.retain(|(_, cells)| cells.iter().any(|cell| !cell.trim().is_empty()));
    let headed = rows.iter().take(5).position(|(_, cells)| {
        cells.iter().any(|cell| matches!(column_of(cell), Some("code" | "label")))
    });
    let has_labels = rows
        .iter()
        .skip(1)
        .any(|(_, cells)| cells.get(1).is_some_and(|cell| cell.contains(char::is_alphabetic)));
    let columns: Vec<_> = match headed {
        Some(at) => rows[at].1.iter().map(|heading| column_of(heading)).collect(),
        None => vec![Some("code"), has_labels.then_some("label")],
    };
    let term = |(_, cells): &Row| {
        let mut term = Term::default();
        columns
            .iter()
            .zip(cells)
            .for_each(|(column, text)| set(&mut term, column.unwrap_or_default(), text));
        term
    };
    rows.iter().skip(headed.map_or(0, |at| at + 1)).map(term).collect()
}

fn from_json(value: Value, name: &str) -> Result<Vec<Term>, Halt> {
    let text = |value: &Value| match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => {
            cell::join(&values.iter().filter_map(Value::as_str).collect::<Vec<_>>())
        }
        Value::Null => String::new(),
        other => other.to_string(),
    };
    let mut list = match value {
        Value::Array(list) => list,
        Value::Object(labels) if labels.values().all(Value::is_string) => {
            return Ok(labels.iter().map(|(code, label)| Term::new(code, text(label))).collect());
        }
        Value::Object(mut lists) => {
            let only = lists.keys().next().filter(|_| lists.len() == 1).cloned();
            let key = [name, "terms"]
                .into_iter()
                .map(str::to_owned)
                .chain(only)
                .find(|key| lists.get(key).is_some_and(Value::is_array));
            match key.and_then(|key| lists.remove(&key)) {
                Some(Value::Array(list)) => list,
                _ => {
                    return Err(Halt::broken(format!(
                        "The file has no list of terms called “{name}”."
                    )));
                }
            }
        }
        _ => Vec::new(),
    };
    list.sort_by_key(|item| item.get("order").and_then(Value::as_i64).unwrap_or(0));
    let term = |item: &Value| {
        let mut term = Term::default();
        match item.as_object() {
            Some(members) => members.iter().for_each(|(key, value)| {
                set(&mut term, column_of(key).unwrap_or_default(), &text(value))
            }),
            None => term.code = text(item),
        }
        term
    };
    Ok(list.iter().map(term).collect())
}

/// A term as UNT's vocabulary service lists it.
pub fn unt_term(term: &Term, order: usize, address: &str) -> Value {
    let url =
        if term.uri.is_empty() { skos::name_of(&term.code, address) } else { term.uri.clone() };
    json!({ "name": term.code, "label": term.label, "order": order, "url": url })
}

/// Writes terms as CSV rows, below the headings if they are the first.
pub fn write_csv(out: &mut dyn Write, terms: &[Term], are_first: bool) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    if are_first {
        writer.write_record(COLUMNS)?;
    }
    for term in terms {
        let several =
            |texts: &[String]| cell::join(&texts.iter().map(String::as_str).collect::<Vec<_>>());
        let some = |text: &Option<String>| text.clone().unwrap_or_default();
        let cells = [
            term.code.clone(),
            term.label.clone(),
            term.definition.clone(),
            term.uri.clone(),
            several(&term.former_labels),
            some(&term.broader),
            some(&term.reciprocal),
            if term.retired { "yes" } else { "" }.to_owned(),
            some(&term.replaced_by),
            some(&term.kind),
            several(&term.identifiers),
        ];
        writer.write_record(cells.iter().map(|text| cell::guard(text).into_owned()))?;
    }
    writer.flush()
}
