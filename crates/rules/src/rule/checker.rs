//! Running a profile's rules over a record.

use chrono::NaiveDate;

use crate::neighbours::Neighbours;
use crate::rule_book::{Context, SiteFacts};
use crate::{Entry, Fields, Finding, Profile, Vocabularies};

/// A warning that a supervisor has accepted. It stays quiet while the entry stays as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AcceptedWarning {
    pub rule: String,
    pub field: String,
    /// Nothing, for a warning about a whole field.
    pub entry: Option<Entry>,
}

impl AcceptedWarning {
    /// Covers all of a rule's warnings, in every field. It is the one that names no field.
    pub fn whole_rule(rule: &str) -> Self {
        Self {
            rule: rule.to_owned(),
            field: String::new(),
            entry: None,
        }
    }

    /// Never true of an error. `fields` is the record that the finding is about.
    pub fn covers(&self, finding: &Finding, fields: &Fields) -> bool {
        if finding.is_error() || self.rule != finding.rule {
            return false;
        }
        self.field.is_empty()
            || (self.field == finding.field && self.entry.as_ref() == finding.entry(fields))
    }
}

/// Runs a profile's rules over records.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
    /// Without a site, collections, institutions and other records are not judged.
    pub site: Option<&'a SiteFacts>,
    /// Without a date, nothing is in the future.
    pub today: Option<NaiveDate>,
    pub accepted: &'a [AcceptedWarning],
}

impl<'a> Checker<'a> {
    /// A checker for files: it has no site, no date and no accepted warnings.
    pub fn new(profile: &'a Profile, vocabularies: &'a Vocabularies) -> Self {
        Self {
            profile,
            vocabularies,
            site: None,
            today: None,
            accepted: &[],
        }
    }

    /// The record's findings, in the order of its fields and entries.
    pub fn check(&self, fields: &Fields) -> Vec<Finding> {
        self.run(fields, None, None)
    }

    /// As [`Self::check`], with what shows only beside other records too.
    pub fn check_among(&self, fields: &Fields, neighbours: &Neighbours) -> Vec<Finding> {
        self.run(fields, None, Some(neighbours))
    }

    /// As [`Self::check`], with one rule alone.
    pub(crate) fn check_rule(&self, rule: &str, fields: &Fields) -> Vec<Finding> {
        self.check_rules(&[rule], fields)
    }

    /// As [`Self::check`], with these rules alone.
    pub fn check_rules(&self, rules: &[&str], fields: &Fields) -> Vec<Finding> {
        self.run(fields, Some(rules), None)
    }

    fn run(
        &self,
        fields: &Fields,
        only_rules: Option<&[&str]>,
        neighbours: Option<&Neighbours>,
    ) -> Vec<Finding> {
        let schema = self.profile.schema();
        let mut context = Context::new(schema, self.vocabularies, self.site, self.today, fields);
        context.neighbours = neighbours;
        let mut findings = Vec::new();
        for &(rule, severity) in &self.profile.rules {
            if only_rules.is_none_or(|names| names.contains(&rule.name)) {
                rule.run(&context, severity, &mut findings);
            }
        }
        findings.retain(|finding| !self.is_accepted(finding, fields));
        findings.sort_by_cached_key(|finding| (self.position_of(&finding.field), finding.index));
        findings
    }

    fn is_accepted(&self, finding: &Finding, fields: &Fields) -> bool {
        self.accepted
            .iter()
            .any(|accepted| accepted.covers(finding, fields))
    }

    /// Fields that the profile does not know come last.
    fn position_of(&self, name: &str) -> usize {
        let position = self
            .profile
            .fields
            .iter()
            .position(|field| field.name == name);
        position.unwrap_or(usize::MAX)
    }
}
