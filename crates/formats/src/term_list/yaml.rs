//! Terms as the simplest YAML: a code and its quoted label on each line.

use std::io::BufRead;

use catchword_rules::{Term, pattern};

use crate::encoding::TextFile;
use crate::read_error::ReadError;

/// The quotes tell it from a plain list whose terms have colons in them.
pub(super) fn looks_like_yaml(start: &str) -> bool {
    let first_lines: Vec<&str> = start
        .lines()
        .filter(|line| has_data(line))
        .take(2)
        .collect();
    first_lines.len() == 2 && first_lines.iter().all(|line| term_on(line).is_some())
}

pub(super) fn read(text: &TextFile) -> Result<Vec<Term>, ReadError> {
    let mut terms = Vec::new();
    for line in text.reader()?.lines() {
        let line = line?;
        if has_data(&line) {
            let term = term_on(&line).ok_or_else(|| {
                ReadError::unreadable(format!("“{line}” is not a code and its quoted label."))
            })?;
            terms.push(term);
        }
    }
    Ok(terms)
}

fn has_data(line: &str) -> bool {
    !pattern!(r"^\s*(#.*|---\s*)?$").is_match(line)
}

fn term_on(line: &str) -> Option<Term> {
    let parts = pattern!(r#"^([\w.-]+): +("(?:[^"\\]|\\.)*")\s*(#.*)?$"#).captures(line)?;
    let label: String = serde_json::from_str(&parts[2]).ok()?;
    Some(Term::new(&parts[1], label))
}
