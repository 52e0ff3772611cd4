//! Counting the problems of many records, in bounded room.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use crate::{Fields, Finding, Profile, Severity, Vocabularies};

const MOST_GROUPS: usize = 200;
const MOST_VALUES_IN_A_GROUP: usize = 1_000;
/// A longer value is counted, but not listed.
const LONGEST_VALUE: usize = 300;
/// Once the listed values of all groups come to this, a group lists only its first few.
const MOST_LISTED_BYTES: usize = 300_000;
const ALWAYS_LISTED: usize = 20;

/// The problems of some records. Counts are exact, and the lists of values are bounded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problems {
    pub records: u64,
    pub with_errors: u64,
    groups: Vec<ProblemGroup>,
    listed_bytes: usize,
}

/// All the findings that have one problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProblemGroup {
    pub profile: String,
    pub problem: Problem,
    pub severity: Severity,
    pub records: u64,
    pub findings: u64,
    /// How many of the findings have a fix or a suggestion.
    pub fixable: u64,
    /// The first finding's message.
    pub example: String,
    /// In the order of their text.
    pub values: Vec<FaultyValue>,
}

/// A value that is at fault, with one outcome. A name can have a different role in two records.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FaultyValue {
    pub text: String,
    /// What its fix would do, in words. See [`Finding::describe_fix`].
    pub fix: Option<String>,
    pub count: u64,
}

impl Problems {
    /// Counts one record, given its findings.
    pub fn add(
        &mut self,
        profile: &Profile,
        vocabularies: &Vocabularies,
        fields: &Fields,
        findings: &[Finding],
    ) {
        self.records += 1;
        self.with_errors += u64::from(findings.iter().any(Finding::is_error));
        let mut counted_in = Vec::new();
        for finding in findings {
            let problem = Problem::of(finding, profile, fields);
            let entry = finding.entry(fields);
            let example = fields.get(&finding.field).first();
            let fix = finding.describe_fix(profile, vocabularies, fields);
            let text = match entry {
                Some(entry) => problem.value_in(entry),
                None if problem.is_gap() => "",
                None => example.map_or("", |entry| entry.text()),
            };
            let Some(at) =
                self.position(&profile.name, &problem, finding.severity, &finding.message)
            else {
                continue;
            };
            let group = &mut self.groups[at];
            if !counted_in.contains(&at) {
                counted_in.push(at);
                group.records += 1;
            }
            group.findings += 1;
            group.fixable += u64::from(fix.is_some());
            if !text.is_empty() || fix.is_some() {
                self.list(at, text, fix, 1);
            }
        }
    }

    /// Adds the counts of other records.
    pub fn merge(&mut self, other: Self) {
        self.records += other.records;
        self.with_errors += other.with_errors;
        for group in other.groups {
            let found = self.position(
                &group.profile,
                &group.problem,
                group.severity,
                &group.example,
            );
            let Some(at) = found else { continue };
            self.groups[at].records += group.records;
            self.groups[at].findings += group.findings;
            self.groups[at].fixable += group.fixable;
            for value in group.values {
                self.list(at, &value.text, value.fix, value.count);
            }
        }
    }

    /// Errors first, and among them those that the most records have.
    pub fn groups(&self) -> Vec<&ProblemGroup> {
        let mut groups: Vec<_> = self.groups.iter().collect();
        groups.sort_by_key(|group| (group.severity, Reverse(group.records), &group.problem.field));
        groups
    }

    /// Starts the group if it is new. There is always room for one of errors.
    fn position(
        &mut self,
        profile: &str,
        problem: &Problem,
        severity: Severity,
        example: &str,
    ) -> Option<usize> {
        let known = self.groups.iter().position(|group| {
            group.problem == *problem && group.severity == severity && group.profile == profile
        });
        if known.is_some() || (self.groups.len() >= MOST_GROUPS && severity == Severity::Warning) {
            return known;
        }
        self.groups.push(ProblemGroup {
            profile: profile.to_owned(),
            problem: problem.clone(),
            severity,
            records: 0,
            findings: 0,
            fixable: 0,
            example: example.to_owned(),
            values: Vec::new(),
        });
        Some(self.groups.len() - 1)
    }

    fn list(&mut self, group: usize, text: &str, fix: Option<String>, count: u64) {
        let values = &mut self.groups[group].values;
        let found =
            values.binary_search_by(|value| (value.text.as_str(), &value.fix).cmp(&(text, &fix)));
        let has_room = values.len() < ALWAYS_LISTED
            || (values.len() < MOST_VALUES_IN_A_GROUP && self.listed_bytes < MOST_LISTED_BYTES);
        match found {
            Ok(at) => values[at].count += count,
            Err(at) if has_room && text.len() <= LONGEST_VALUE => {
                self.listed_bytes += text.len() + fix.as_ref().map_or(0, String::len);
                let text = text.to_owned();
                values.insert(at, FaultyValue { text, fix, count });
            }
            Err(_) => {}
        }
    }
}

impl ProblemGroup {
    /// How many of its findings with a fix are about values that are not listed.
    pub fn unlisted_fixes(&self) -> u64 {
        let listed = self.values.iter().filter(|value| value.fix.is_some());
        self.fixable - listed.map(|value| value.count).sum::<u64>()
    }
}
