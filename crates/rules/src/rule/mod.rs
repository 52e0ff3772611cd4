//! The rule book. A rule is a small unit with a stable name, a reason and two examples.

mod agents;
mod context;
mod dates;
mod degrees;
mod descriptions;
mod garbled;
mod identifiers;
mod lccn;
mod places;
mod reference;
mod relations;
mod spacing;
mod structure;
mod subjects;
mod term_names;
mod terms;
mod titles;
mod typing;

use chrono::NaiveDate;
use foldhash::HashMap;

pub use agents::reads_as_organization;
use context::{Context, Report};
pub use reference::markdown as reference;
pub use relations::{ONE_WAY, RESTRICTED};
pub use term_names::is_no_answer;
pub(crate) use typing::find_placeholder;

use crate::{Entry, Fields, Finding, Profile, Severity, Vocabularies};

#[derive(Debug)]
pub struct Rule {
    /// Stable: profiles, filters and scripts refer to it.
    pub name: &'static str,
    pub title: &'static str,
    /// What the rule asks for, and why that matters.
    pub reason: &'static str,
    /// Outlines (see [`Fields::from_outline`]) that the rule flags and passes.
    pub bad: &'static str,
    pub good: &'static str,
    check: fn(&Context, &mut Report),
}

/// Every rule, in the order in which its fixes are tried.
pub static ALL: &[&Rule] = &[
    &structure::REQUIRED,
    &structure::NOT_REPEATABLE,
    &structure::QUALIFIER_MISSING,
    &terms::UNKNOWN_TERM,
    &agents::AGENT_INCOMPLETE,
    &dates::EDTF,
    &typing::PLACEHOLDER,
    &places::GEOCODE,
    &subjects::PORTAL_SUBJECT,
    &agents::AGENT_REPEATED,
    &agents::PERSONAL_NAME,
    &agents::AGENT_TYPE,
    &agents::ROLE_OTHER,
    &agents::UNNAMED_AGENT,
    &agents::NAME_VARIANT,
    &agents::PUBLISHER_FORM,
    &titles::ALL_CAPS,
    &titles::TITLE_FORM,
    &typing::TEMPLATE_TEXT,
    &spacing::WHITE_SPACE,
    &garbled::GARBLED_TEXT,
    &structure::DUPLICATE_ENTRY,
    &subjects::KEYWORD_FORM,
    &subjects::SUBJECT_FORM,
    &places::PLACE_FORM,
    &dates::DATE_PRACTICE,
    &dates::LEGACY_RANGE,
    &dates::EMBARGO,
    &dates::PLAIN_DATE,
    &dates::SEARCH_DATE,
    &descriptions::CONTENT_DESCRIPTION,
    &descriptions::PHYSICAL_DESCRIPTION,
    &descriptions::INHIBITOR_KEY,
    &terms::LANGUAGE_NOTE,
    &terms::TYPE_FORMAT,
    &identifiers::CITATION_NUMBER,
    &identifiers::IDENTIFIER,
    &degrees::DEGREE_FORM,
    &relations::RELATION,
    &terms::RETIRED_TERM,
    &structure::IF_APPLICABLE,
    &structure::UNKNOWN_FIELD,
];

pub fn named(name: &str) -> Option<&'static Rule> {
    ALL.iter().copied().find(|rule| rule.name == name)
}

/// The rules that give a profile's own declarations their force, and so are on unless it says.
pub(crate) fn by_default(rule: &Rule) -> Option<Severity> {
    match rule.name {
        "required" | "not-repeatable" | "qualifier-missing" | "unknown-term" => {
            Some(Severity::Error)
        }
        "agent-incomplete" | "placeholder" => Some(Severity::Error),
        "retired-term" | "if-applicable" | "unknown-field" | "inhibitor-key" => {
            Some(Severity::Warning)
        }
        _ => None,
    }
}

/// What a site knows that a file does not.
#[derive(Clone, Debug, Default)]
pub struct SiteFacts {
    pub naan: String,
    /// For each ARK of this site that the record refers to, the ARKs that it refers to in turn.
    pub related: HashMap<String, Vec<String>>,
    /// The terms that are waiting for an administrator, as vocabulary and text.
    pub proposals: std::sync::Arc<std::collections::BTreeSet<(String, String)>>,
}

/// A warning that a supervisor has accepted. It stays quiet while the entry stays as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accepted {
    pub rule: String,
    pub field: String,
    /// Nothing, for a warning about a whole field.
    pub entry: Option<Entry>,
}

impl Accepted {
    pub fn covers(&self, finding: &Finding, fields: &Fields) -> bool {
        !finding.is_error()
            && self.rule == finding.rule
            && self.field == finding.field
            && self.entry.as_ref() == finding.entry(fields)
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
    pub accepted: &'a [Accepted],
}

/// One fix can uncover another, as when mended spacing reveals a duplicate, but never many.
const MOST_ROUNDS: usize = 12;

impl<'a> Checker<'a> {
    pub fn new(profile: &'a Profile, vocabularies: &'a Vocabularies) -> Self {
        Self { profile, vocabularies, site: None, today: None, accepted: &[] }
    }

    /// The record's findings, in the order of its fields and entries.
    pub fn check(&self, fields: &Fields) -> Vec<Finding> {
        let context = Context::new(self, fields);
        let mut findings = Vec::new();
        for &(rule, severity) in &self.profile.rules {
            (rule.check)(
                &context,
                &mut Report { rule: rule.name, severity, findings: &mut findings },
            );
        }
        findings.retain(|finding| {
            !self.accepted.iter().any(|accepted| accepted.covers(finding, fields))
        });
        let position = |name: &str| self.profile.fields.iter().position(|field| field.name == name);
        findings.sort_by_cached_key(|finding| {
            (position(&finding.field).unwrap_or(usize::MAX), finding.index)
        });
        findings
    }

    /// Applies safe fixes until none is left, and returns how many that took.
    pub fn apply_safe_fixes(&self, fields: &mut Fields) -> usize {
        let rounds = std::iter::repeat_with(|| self.fix_once(fields, Finding::has_safe_fix));
        rounds.take(MOST_ROUNDS).take_while(|&applied| applied > 0).sum()
    }

    /// Applies every fix that one rule offers, suggestions too.
    pub fn apply_fixes_of(&self, rule: &str, fields: &mut Fields) {
        self.fix_once(fields, |finding| finding.rule == rule && finding.fix.is_some());
    }

    /// Applies at most one fix to each entry, because each fix was worked out for the old text.
    fn fix_once(&self, fields: &mut Fields, is_wanted: impl Fn(&Finding) -> bool) -> usize {
        let findings = self.check(fields);
        let mut touched = foldhash::HashSet::default();
        let mut chosen = Vec::new();
        for finding in findings.iter().filter(|finding| is_wanted(finding)) {
            let absorbed = finding.fix.as_ref().and_then(|fix| fix.absorbs);
            let entries =
                finding.index.into_iter().chain(absorbed).map(|index| (&finding.field, index));
            if entries.clone().all(|entry| !touched.contains(&entry)) {
                touched.extend(entries);
                chosen.push(finding);
            }
        }
        if chosen.is_empty() {
            return 0;
        }
        let attempt = |fixes: &[&Finding]| {
            let mut fixed = fields.clone();
            fixes.iter().for_each(|finding| finding.apply_in_place(&mut fixed));
            fixed.tidy();
            let is_safe = fixes.iter().all(|finding| finding.has_safe_fix());
            (!is_safe || !adds_errors(&findings, &self.check(&fixed))).then_some(fixed)
        };
        // Dropping a duplicate subject can leave too few. Such a fix waits for a person.
        let (fixed, applied) = match attempt(&chosen) {
            Some(fixed) => (fixed, chosen.len()),
            None => {
                let mut harmless = Vec::new();
                for &finding in chosen.iter().take(200) {
                    harmless.push(finding);
                    if attempt(&harmless).is_none() {
                        harmless.pop();
                    }
                }
                (attempt(&harmless).unwrap_or_else(|| fields.clone()), harmless.len())
            }
        };
        *fields = fixed;
        applied
    }
}

/// Whether any rule has more errors in a field than before. Respacing a bad date is no new error.
fn adds_errors(before: &[Finding], after: &[Finding]) -> bool {
    let mut balance = HashMap::<_, isize>::default();
    for (findings, step) in [(before, -1), (after, 1)] {
        for finding in findings.iter().filter(|finding| finding.is_error()) {
            *balance.entry((finding.rule, &finding.field)).or_default() += step;
        }
    }
    balance.values().any(|&added| added > 0)
}
