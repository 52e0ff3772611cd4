//! No safe fix drops a letter or digit or joins two words, except where its rule says why.

use std::collections::BTreeSet;

use catchword_rules::date::Date;
use catchword_rules::{Entry, Field, Fields, Finding, Fix, Profile, Term, Vocabularies, rule};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use super::generators::{self, Generator};
use crate::outcomes::assert_none;
use crate::setup::checker;
use crate::strategies::config;

/// A rule whose safe fix may change words, the part of its reason that says why, and what must
/// hold in place of the words staying.
struct Exception {
    rule: &'static str,
    why: &'static str,
    holds: fn(&AppliedFix) -> bool,
}

#[rustfmt::skip]
const EXCEPTIONS: [Exception; 8] = [
    Exception { rule: "unknown-term", why: "both name the same term", holds: names_same_term },
    Exception { rule: "retired-term", why: "the term that replaces it", holds: names_successor },
    Exception { rule: "edtf", why: "keeps every number and its month", holds: keeps_date },
    Exception { rule: "plain-date", why: "keeps every number and its month", holds: keeps_date },
    Exception { rule: "legacy-range", why: "the range holds both", holds: holds_both_ends },
    Exception { rule: "geocode", why: "keeps its value and its axis", holds: keeps_coordinates },
    Exception { rule: "identifier", why: "year and serial number stay", holds: keeps_lccn },
    Exception { rule: "duplicate-entry", why: "its twin stays", holds: leaves_twin },
];

/// The rules that have a safe fix and need no exception.
const WORD_KEEPERS: [&str; 1] = ["white-space"];

/// One safe fix, with the entry before it and the field's entries on both sides.
struct AppliedFix<'a> {
    field: &'a Field,
    part: Option<&'a str>,
    entry: &'a Entry,
    fix: &'a Fix,
    entries_before: &'a [Entry],
    entries_after: &'a [Entry],
}

/// The term that the old code or label finds, and the code that takes its place.
struct Recoding<'a> {
    term: &'a Term,
    code: &'a str,
}

impl AppliedFix<'_> {
    fn old_text(&self) -> &str {
        self.entry.content.get(self.part).unwrap_or_default()
    }

    fn new_text(&self) -> &str {
        self.fix
            .content
            .as_ref()
            .and_then(|content| content.get(self.part))
            .unwrap_or_default()
    }

    fn recoding(&self) -> Option<Recoding<'_>> {
        let vocabularies = Vocabularies::shipped();
        if let Some(code) = &self.fix.qualifier {
            let qualifiers = vocabularies.get(self.field.qualifiers.as_deref()?)?;
            let term = qualifiers.resolve(self.entry.qualifier()?)?;
            let keeps_content = self.fix.content.as_ref() == Some(&self.entry.content);
            return if keeps_content {
                Some(Recoding { term, code })
            } else {
                None
            };
        }
        let spec = self.field.spec(self.entry.qualifier(), self.part)?;
        let terms = vocabularies.get(spec.vocabulary.as_deref()?)?;
        let term = terms.resolve(self.old_text())?;
        Some(Recoding {
            term,
            code: self.new_text(),
        })
    }
}

fn all<'a>(pattern: &Regex, text: &'a str) -> Vec<&'a str> {
    pattern
        .find_iter(text)
        .map(|found| found.as_str())
        .collect()
}

/// The words in order, however their accents are encoded. Control characters count as words,
/// since they may stand for a quote or a dash, and variant ideographs must stay as they are.
fn words(entries: &[Entry]) -> Vec<String> {
    let word = catchword_rules::pattern!(r"[\p{L}\p{N}\p{M}]+|[^\s\u{200B}\u{FEFF}]|\u{85}");
    let variant = catchword_rules::pattern!(r"[\u{F900}-\u{FAFF}\u{2F800}-\u{2FA1F}]");
    let mut words = Vec::new();
    for entry in entries {
        for (_, text) in entry.content.texts() {
            let decomposed: String = text.nfd().collect();
            words.extend(all(word, &decomposed).into_iter().map(str::to_owned));
            words.extend(all(variant, text).into_iter().map(str::to_owned));
        }
    }
    words
}

fn keeps_words(applied: &AppliedFix) -> bool {
    applied.fix.qualifier.is_none() && words(applied.entries_before) == words(applied.entries_after)
}

fn names_same_term(applied: &AppliedFix) -> bool {
    applied
        .recoding()
        .is_some_and(|Recoding { term, code }| term.code == code)
}

fn names_successor(applied: &AppliedFix) -> bool {
    applied
        .recoding()
        .is_some_and(|Recoding { term, code }| term.replaced_by.as_deref() == Some(code))
}

/// A date's numbers, with months as numbers too, and whatever else it says, in no order.
fn date_parts(text: &str) -> Vec<String> {
    const MONTHS: [&str; 12] = [
        "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
    ];
    const GRAMMAR: [&str; 11] = [
        "of", "from", "to", "through", "until", "st", "nd", "rd", "th", "t", "y",
    ];
    let text = text.to_lowercase();
    let mut parts = Vec::new();
    for part in all(
        catchword_rules::pattern!(r"\p{N}+|\p{L}+|[?~%\[\]{}]|\.\."),
        &text,
    ) {
        if let Some(month) = MONTHS.iter().position(|month| part.starts_with(month)) {
            parts.push((month + 1).to_string());
        } else if !GRAMMAR.contains(&part) {
            parts.push(part.trim_start_matches('0').to_owned());
        }
    }
    parts.sort();
    parts
}

fn keeps_date(applied: &AppliedFix) -> bool {
    let year = catchword_rules::pattern!("[0-9]{4,}");
    let old = applied.old_text();
    let new = applied.new_text();
    Date::parse(new).is_ok()
        && date_parts(old) == date_parts(new)
        && all(year, old) == all(year, new)
        && (!old.ends_with(['-', '–', '/']) || new.ends_with('/'))
}

fn holds_both_ends(applied: &AppliedFix) -> bool {
    let Some(end) = applied
        .fix
        .absorbs
        .map(|index| applied.entries_before[index].text())
    else {
        return false;
    };
    let start = applied.old_text();
    let range = applied.new_text();
    range == format!("{start}/{end}") || (range == start && range == end)
}

struct Angle {
    /// The first letter of its DCMI name.
    axis: char,
    degrees: f64,
}

/// Reads coordinates without the code under test.
fn angles(text: &str) -> Vec<Angle> {
    let angle = catchword_rules::pattern!(
        r#"(?:([A-Za-z]+)[:=] ?)?(-?[0-9.]+)(?:°([0-9]+)'(?:([0-9]+)")?)? ?(?:([NSEW])\b)?"#
    );
    let mut angles = Vec::new();
    for (place, found) in angle
        .captures_iter(text.trim_start_matches("geo:"))
        .enumerate()
    {
        let numbers = [2, 3, 4].map(|at| found.get(at).map_or("0", |number| number.as_str()));
        let [degrees, minutes, seconds] = numbers.map(|number| number.parse().unwrap_or(f64::NAN));
        let size = degrees + minutes / 60.0 + seconds / 3600.0;
        let label = found.get(1).map(|label| label.as_str().to_lowercase());
        let hemisphere = found.get(5).map(|letter| letter.as_str());
        let axis = match (label.as_deref(), hemisphere) {
            (Some("lat"), _) | (None, Some("N" | "S")) => 'n',
            (Some("lon" | "lng"), _) | (None, Some(_)) => 'e',
            (Some(name), _) => name.chars().next().unwrap(),
            (None, None) if place == 0 => 'n',
            (None, None) => 'e',
        };
        let is_negative = label.is_none() && matches!(hemisphere, Some("S" | "W"));
        let degrees = if is_negative { -size } else { size };
        angles.push(Angle { axis, degrees });
    }
    angles.sort_by_key(|angle| angle.axis);
    angles
}

fn keeps_coordinates(applied: &AppliedFix) -> bool {
    let old = angles(applied.old_text());
    let new = angles(applied.new_text());
    let leeway = if applied.old_text().contains('\'') {
        1e-7
    } else {
        0.0
    };
    if old.len() != new.len() {
        return false;
    }
    let mut pairs = old.iter().zip(&new);
    pairs.all(|(old, new)| old.axis == new.axis && (old.degrees - new.degrees).abs() <= leeway)
}

fn keeps_lccn(applied: &AppliedFix) -> bool {
    let text = applied.old_text().to_lowercase();
    let (number, note) = text.split_once('/').unwrap_or((&text, ""));
    let mut pieces = all(catchword_rules::pattern!("[a-z]+|[0-9]+"), number);
    pieces.retain(|piece| !["lc", "lccn"].contains(piece));
    let serial = pieces.pop().unwrap();
    let drops_number = catchword_rules::pattern!("(^|[^r0-9])[0-9]").is_match(note);
    !drops_number && applied.new_text() == format!("{}{serial:0>6}", pieces.concat())
}

fn leaves_twin(applied: &AppliedFix) -> bool {
    let is_name = applied.field.slot(applied.entry.qualifier()).spec.is_name();
    applied.fix.content.is_none()
        && applied.entries_after.contains(applied.entry)
        && applied.field.parts.is_empty()
        && !is_name
}

fn keeps_meaning(profile: &Profile, fields: &Fields, finding: &Finding) -> bool {
    let mut fixed = fields.clone();
    finding.apply(&mut fixed);
    let applied = AppliedFix {
        field: profile.field(&finding.field).unwrap(),
        part: finding.part.as_deref(),
        entry: finding.entry(fields).unwrap(),
        fix: finding.fix.as_ref().unwrap(),
        entries_before: fields.get(&finding.field),
        entries_after: fixed.get(&finding.field),
    };
    match EXCEPTIONS
        .iter()
        .find(|exception| exception.rule == finding.rule)
    {
        Some(exception) => (exception.holds)(&applied),
        None => keeps_words(&applied),
    }
}

/// Tries the profile's safe fixes, and asserts that every rule that has one was reached.
fn assert_safe_fixes_keep_meaning(name: &str) {
    let checker = checker(name);
    let profile = checker.profile;
    let mut runner = TestRunner::new(config());
    let mut reached = BTreeSet::new();
    let mut wrong = BTreeSet::new();
    for Generator { weight, records } in generators::for_each_place(profile) {
        // At proptest's usual 256 cases, a weight is a number of records.
        for _ in 0..(weight * runner.config().cases as usize).div_ceil(256) {
            let mut fields = records.new_tree(&mut runner).unwrap().current();
            profile.arrange(&mut fields);
            for finding in checker
                .check(&fields)
                .iter()
                .filter(|found| found.has_safe_fix())
            {
                reached.insert(finding.rule);
                if !keeps_meaning(profile, &fields, finding) {
                    wrong.insert(format!("{}: {fields:?} to {:?}", finding.rule, finding.fix));
                }
            }
        }
    }
    assert_none(wrong);

    let with_safe_fix = EXCEPTIONS
        .iter()
        .map(|exception| exception.rule)
        .chain(WORD_KEEPERS);
    let mut expected: BTreeSet<_> = with_safe_fix.collect();
    expected.retain(|name| profile.rules.iter().any(|(rule, _)| rule.name == *name));
    // The only identifiers with a safe fix are LCCNs.
    if profile.place_for(catchword_rules::Meaning::Lccn).is_none() {
        expected.remove("identifier");
    }
    assert_eq!(reached, expected);
}

#[test]
fn untl_fixes_keep_the_meaning() {
    assert_safe_fixes_keep_meaning("untl");
}

#[test]
fn tamu_fixes_keep_the_meaning() {
    assert_safe_fixes_keep_meaning("tamu");
}

#[test]
fn hrc_fixes_keep_the_meaning() {
    assert_safe_fixes_keep_meaning("hrc");
}

#[test]
fn each_exception_is_explained_by_its_rule() {
    for exception in EXCEPTIONS {
        let reason = rule::named(exception.rule).unwrap().reason;
        assert!(
            reason.contains(exception.why),
            "{}: {reason}",
            exception.rule
        );
    }
}
