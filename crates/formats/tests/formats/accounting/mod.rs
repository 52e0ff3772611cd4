//! Each value and meaningful attribute of a source is in its record, or is named in a notice.
//!
//! Libraries' own files are read in place, from `CATCHWORD_SHARED`.

mod source;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use catchword_formats::Incoming;
use catchword_rules::text::fold;
use catchword_rules::{Checker, Severity, Vocabularies};

use crate::support::{ReadResult, options, profile, read_as, read_path};
use source::Fact;

/// An attribute's value, and what a record that has taken it in has one of: a field's name, a
/// qualifier, or a piece of a text.
const SAID_BY: [(&str, &[&str]); 18] = [
    ("officialtitle", &["\"title\""]),
    ("alternative", &["addedtitle"]),
    ("translated", &["paralleltitle", "alternative"]),
    ("uniform", &["uniformtitle", "alternative"]),
    ("host", &["part-of", "isPartOf"]),
    ("series", &["seriestitle", "isPartOfSeries"]),
    ("otherFormat", &["isFormatOf"]),
    ("use and reproduction", &["rights"]),
    ("restriction on access", &["access"]),
    ("preferred citation", &["citation"]),
    ("preview", &["thumbnailURL"]),
    ("start", &["date"]),
    ("end", &["date"]),
    ("approximate", &["~"]),
    ("questionable", &["?"]),
    ("yes", &["(invalid "]),
    ("corporate", &["\"org\""]),
    ("personal", &["\"per\"", "named_person"]),
];

/// What the records made from one source record say.
struct Holdings {
    whole: String,
    words: HashSet<String>,
    texts: HashSet<String>,
}

fn words_of(text: &str) -> Vec<String> {
    let folded = fold(text);
    let words = folded.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

impl Holdings {
    fn of(records: &[&Incoming]) -> Self {
        let mut texts = HashSet::new();
        let mut whole = String::new();
        for record in records {
            whole.push_str(&serde_json::to_string(&record.fields).unwrap());
            for (field, entry) in record.fields.entries() {
                texts.insert(field.to_owned());
                texts.extend(entry.qualifier.clone());
                texts.extend(entry.lang.clone());
                texts.extend(entry.content.texts().map(|(_, text)| text.to_owned()));
            }
        }
        let words = texts.iter().flat_map(|text| words_of(text)).collect();
        Self {
            whole,
            words,
            texts,
        }
    }

    fn has(&self, fact: &Fact) -> bool {
        let said_by = SAID_BY
            .iter()
            .find(|(value, _)| fact.attribute.is_some() && *value == fact.text);
        said_by.is_some_and(|(_, marks)| marks.iter().any(|mark| self.whole.contains(mark)))
            || self.has_text(&fact.text)
            || fact
                .text
                .split(';')
                .all(|piece| self.has_text(piece) || self.has_term_for(piece))
            || self.has_text(&without_marc_prefix(fact))
    }

    fn has_text(&self, text: &str) -> bool {
        words_of(text).iter().all(|word| self.words.contains(word))
    }

    fn has_term_for(&self, text: &str) -> bool {
        let text = text.trim().trim_end_matches([',', '.']);
        let mut terms = Vocabularies::shipped()
            .iter()
            .filter_map(|vocabulary| vocabulary.recognize(text));
        terms.any(|term| self.texts.contains(&term.code) || self.has_text(&term.label))
    }
}

/// The `c` of `c1911` and the `(OCoLC)ocm` of a number are not part of the value, and 041 may run
/// several codes together.
fn without_marc_prefix(fact: &Fact) -> String {
    match fact.path.iter().rev().nth(1).map(String::as_str) {
        Some("035" | "260" | "264") if fact.text.contains(char::is_numeric) => fact
            .text
            .trim_start_matches(|letter: char| !letter.is_ascii_digit())
            .to_owned(),
        Some("041") => String::from_utf8_lossy(
            &fact
                .text
                .as_bytes()
                .chunks(3)
                .collect::<Vec<_>>()
                .join(&b' '),
        )
        .into_owned(),
        _ => fact.text.clone(),
    }
}

/// The envelope, links between MARC's fields, and how a name, a role or a language is spelled out.
fn is_syntax(fact: &Fact) -> bool {
    let element = fact.path.last().unwrap().as_str();
    match fact.attribute.as_deref() {
        _ if fact.path.iter().any(|step| step == "header") => true,
        None => matches!(element, "leader" | "6" | "8"),
        Some("type")
            if matches!(element, "namePart" | "placeTerm" | "record") || fact.text == "simple" =>
        {
            true
        }
        Some(_) => matches!(element, "roleTerm" | "languageTerm"),
    }
}

fn is_named(fact: &Fact, notices: &str) -> bool {
    let element = fact.path.last().unwrap();
    let names = |name: &str| notices.contains(&format!(" {name} ("));
    let is_named_itself = match &fact.attribute {
        Some(attribute) => ["", "xsi:", "xml:"]
            .iter()
            .any(|prefix| names(&format!("{element}/@{prefix}{attribute}"))),
        None => names(element) || is_named_as_second_term(&fact.text, notices),
    };
    let is_in_named_section = fact.path.iter().any(|step| match step.as_str() {
        "about" | "bundles" | "others" | "repository" => names(step),
        "metsHdr" | "amdSec" | "fileSec" | "structMap" => notices.contains(step),
        "name" => names("name without a namePart") && element != "namePart",
        _ => false,
    });
    is_named_itself || is_in_named_section
}

fn is_named_as_second_term(text: &str, notices: &str) -> bool {
    let terms = text.split(';').flat_map(|piece| {
        Vocabularies::shipped()
            .iter()
            .filter_map(|vocabulary| vocabulary.recognize(piece.trim()))
    });
    terms
        .map(|term| format!("“{}”", term.code))
        .any(|code| notices.contains(&code))
}

/// A METS file's later descriptions are counted in a notice.
fn is_in_further_section(fact: &Fact, notices: &str) -> bool {
    notices.contains("further descriptive section")
        && fact.path.iter().any(|step| step == "further dmdSec")
}

/// An example of each kind of fact that is neither in its record nor named, and the number checked.
fn losses(bytes: &[u8], result: &ReadResult) -> (BTreeMap<String, String>, usize) {
    let notices = result.notices.join("\n");
    let mut lost = BTreeMap::new();
    let mut checked = 0;
    for (index, facts) in source::records_in(bytes).iter().enumerate() {
        let is_here = |place: &str| {
            let rest = place.strip_prefix(&format!("file, record {}", index + 1));
            rest.is_some_and(|rest| !rest.starts_with(char::is_numeric))
        };
        if result.problems.iter().any(|problem| is_here(problem)) {
            continue;
        }
        let records: Vec<&Incoming> = result
            .records
            .iter()
            .filter(|record| is_here(&record.place))
            .collect();
        let holdings = Holdings::of(&records);
        for fact in facts.iter().filter(|fact| !is_syntax(fact)) {
            checked += 1;
            if !holdings.has(fact)
                && !is_named(fact, &notices)
                && !is_in_further_section(fact, &notices)
            {
                let attribute = fact.attribute.as_deref().unwrap_or_default();
                lost.insert(
                    format!("{}@{attribute}", fact.path.join("/")),
                    fact.text.clone(),
                );
            }
        }
    }
    (lost, checked)
}

fn samples() -> Vec<PathBuf> {
    let Ok(shared) = std::env::var("CATCHWORD_SHARED") else {
        eprintln!("skipped: CATCHWORD_SHARED is not set");
        return Vec::new();
    };
    let mut paths = Vec::new();
    for folder in ["marc", "mods", "oai-dc", "other", "untl"] {
        let entries = std::fs::read_dir(Path::new(&shared).join("samples").join(folder)).unwrap();
        paths.extend(entries.map(|entry| entry.unwrap().path()));
    }
    paths.retain(|path| {
        path.extension()
            .is_some_and(|ending| ending == "xml" || ending == "mrc" || ending == "mrk")
    });
    paths
}

/// Returns every record that was read.
fn account_for_samples(profile_name: &str) -> Vec<Incoming> {
    let mut report = String::new();
    let mut records = Vec::new();
    let mut total = 0;
    for path in samples() {
        let result = read_path(&path, &options(profile_name));
        let (lost, checked) = losses(&std::fs::read(&path).unwrap(), &result);
        assert!(result.notices.len() <= 6, "{path:?}: {:?}", result.notices);
        assert!(
            checked > 0 || result.records.iter().all(|record| record.fields.is_empty()),
            "{path:?}"
        );
        if !lost.is_empty() {
            report.push_str(&format!("{path:?} lost {lost:#?}\n"));
        }
        total += checked;
        records.extend(result.records);
    }
    eprintln!(
        "{profile_name}: {total} values and attributes in {} records",
        records.len()
    );
    assert!(report.is_empty(), "{report}");
    records
}

#[test]
fn nothing_in_the_samples_is_lost_in_silence_as_untl() {
    account_for_samples("untl");
}

#[test]
fn nothing_in_the_samples_is_lost_in_silence_as_dc_and_nine_in_ten_have_no_error() {
    let records = account_for_samples("dc");
    let checker = Checker::new(profile("dc"), Vocabularies::shipped());
    let has_error = |record: &&Incoming| {
        checker
            .check(&record.fields)
            .iter()
            .any(|finding| finding.severity == Severity::Error)
    };
    assert!(records.iter().filter(has_error).count() * 10 <= records.len());
}

#[test]
fn a_lost_value_and_an_unreported_attribute_are_noticed() {
    let xml = "<mods><abstract displayLabel='Scope'>Tolls</abstract></mods>";
    let mut result = read_as("dc", xml);
    assert_eq!(losses(xml.as_bytes(), &result), (BTreeMap::new(), 2));
    result.notices.clear();
    result.records[0].fields.take("description");
    let (lost, _) = losses(xml.as_bytes(), &result);
    assert_eq!(Vec::from_iter(lost.values()), ["Tolls", "Scope"]);
}
