//! Vocabularies as files: CSV, plain, JSON and YAML lists, UNT's JSON, and SKOS.

mod column;
mod json;
mod skos;
mod table;
mod term_iri;
mod yaml;

use std::collections::HashSet;
use std::io::BufRead;
use std::path::Path;

use catchword_rules::text::counted;
use catchword_rules::{Term, pattern};

use crate::encoding::TextFile;
use crate::file_head::{describe_binary, open_seekable, read_head};
use crate::read_error::ReadError;
pub use json::unt_term;
pub use skos::{write_ntriples, write_rdfxml};
pub use table::write_csv;

/// A vocabulary as it was read, whole, from a file.
#[derive(Debug, Default)]
pub struct TermList {
    /// What the file was taken for, in words for the user, such as "SKOS (RDF/XML)".
    pub format: &'static str,
    /// Never empty, and each has a code of its own. A label may be empty.
    pub terms: Vec<Term>,
    /// What the user should know, such as a guessed encoding or lines that were skipped.
    pub notices: Vec<String>,
}

/// Reads a list of terms. A file of UNT's with several vocabularies yields the one called `name`.
///
/// The format is told from the content. The error is a sentence for the user.
pub fn read(path: &Path, name: &str) -> Result<TermList, String> {
    let mut list = read_any_format(path, name).map_err(describe_error)?;
    for term in &mut list.terms {
        tidy(term);
    }

    let listed = list.terms.len();
    let mut codes = HashSet::new();
    list.terms
        .retain(|term| !term.code.is_empty() && codes.insert(term.code.clone()));
    if list.terms.is_empty() {
        return Err("The file has no terms in it.".to_owned());
    }
    if list.terms.len() < listed {
        let skipped = counted(listed - list.terms.len(), "line");
        list.notices.push(format!(
            "Skipped {skipped} that had no code, or repeated one."
        ));
    }

    // In a list like UNTL-BS, "A - B" is narrower than "A".
    for term in &mut list.terms {
        if term.broader.is_none()
            && let Some((parent, _)) = term.code.rsplit_once(" - ")
        {
            term.broader = codes.get(parent).cloned();
        }
    }
    Ok(list)
}

/// A term without a code is known by its label.
fn tidy(term: &mut Term) {
    term.code = term.code.trim().to_owned();
    term.label = term.label.trim().to_owned();
    if term.code.is_empty() {
        term.code.clone_from(&term.label);
    }
}

fn describe_error(error: ReadError) -> String {
    match error {
        ReadError::Unreadable {
            line: Some(line),
            cause,
        } => format!("Line {line}: {cause}"),
        ReadError::Unreadable { line: None, cause } | ReadError::NotRecords(cause) => cause,
        // There is no sink here to ask for a stop.
        ReadError::Stopped => String::new(),
    }
}

fn read_any_format(path: &Path, name: &str) -> Result<TermList, ReadError> {
    let file = open_seekable(path)?;
    let head = read_head(&file)?;
    if head.starts_with(b"PK\x03\x04") {
        let terms = table::read_workbook(file)?;
        return Ok(TermList {
            format: "Excel",
            terms,
            notices: Vec::new(),
        });
    }
    if let Some(what) = describe_binary(&head) {
        return Err(ReadError::NotRecords(what));
    }
    let text = TextFile::open(file, None)?;
    let start = text.start()?;
    let mut notices = Vec::from_iter(text.notice.clone());
    let (format, terms) = if looks_like_turtle(&start) {
        (
            "SKOS (N-Triples or Turtle)",
            skos::read_turtle(&text, &mut notices)?,
        )
    } else if start.trim_start().starts_with('<') {
        ("SKOS (RDF/XML)", skos::read_rdfxml(&text, &mut notices)?)
    } else if json::looks_like_json(&start) {
        ("JSON", json::read(&text, name)?)
    } else if yaml::looks_like_yaml(&start) {
        ("YAML", yaml::read(&text)?)
    } else if table::looks_like_table(&start) {
        ("CSV", table::read_delimited(&text)?)
    } else {
        ("Plain list", read_plain_list(&text)?)
    };
    Ok(TermList {
        format,
        terms,
        notices,
    })
}

/// N-Triples starts with `<` as XML does, so this must be asked first.
fn looks_like_turtle(start: &str) -> bool {
    pattern!(r"(?m)^(@prefix |PREFIX |(<[a-z]+:[^\s>]+>|_:\S+)\s+<[a-z]+:)").is_match(start)
}

/// Each line is a code, however the lines end.
fn read_plain_list(text: &TextFile) -> Result<Vec<Term>, ReadError> {
    let mut terms = Vec::new();
    for line in text.reader()?.lines() {
        for code in line?.split('\r').filter(|code| !code.trim().is_empty()) {
            terms.push(Term::new(code, ""));
        }
    }
    Ok(terms)
}
