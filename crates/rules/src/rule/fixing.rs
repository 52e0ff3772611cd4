//! Applying many fixes to a record at once.

use foldhash::{HashMap, HashSet};

use super::checker::Checker;
use crate::{Fields, Finding};

/// One fix can uncover another, as when mended spacing reveals a duplicate, but never many.
const MOST_ROUNDS: usize = 12;

/// Each fix that is tried by itself costs a check of the whole record.
const MOST_SINGLE_TRIES: usize = 200;

impl Checker<'_> {
    /// Applies safe fixes until none is left, and returns how many that took.
    pub fn apply_safe_fixes(&self, fields: &mut Fields) -> usize {
        let mut total = 0;
        for _ in 0..MOST_ROUNDS {
            let findings = self.check(fields);
            let safe: Vec<&Finding> = findings
                .iter()
                .filter(|found| found.has_safe_fix())
                .collect();
            let applied = self.fix_round(fields, &findings, &safe);
            if applied == 0 {
                break;
            }
            total += applied;
        }
        total
    }

    /// Applies every fix that one rule offers, suggestions too.
    pub fn apply_fixes_of(&self, rule: &str, fields: &mut Fields) {
        self.apply_fixes_where(fields, |finding, _| finding.rule == rule);
    }

    /// Applies the fixes of some findings, given each with the record. Returns how many.
    ///
    /// An entry takes one fix in a round, so rounds go on for as long as each has fewer.
    pub(crate) fn apply_fixes_where(
        &self,
        fields: &mut Fields,
        is_wanted: impl Fn(&Finding, &Fields) -> bool,
    ) -> usize {
        let mut total = 0;
        let mut wanted_before = usize::MAX;
        for _ in 0..MOST_ROUNDS {
            let findings = self.check(fields);
            let wanted: Vec<&Finding> = findings
                .iter()
                .filter(|finding| finding.fix.is_some() && is_wanted(finding, fields))
                .collect();
            if wanted.is_empty() || wanted.len() >= wanted_before {
                break;
            }
            let applied = self.fix_round(fields, &findings, &wanted);
            total += applied;
            wanted_before = wanted.len();
            if applied == wanted.len() {
                break;
            }
        }
        total
    }

    /// Fixes the `wanted` among the record's `findings`. Returns how many fixes were applied.
    fn fix_round(&self, fields: &mut Fields, findings: &[Finding], wanted: &[&Finding]) -> usize {
        let chosen = one_for_each_entry(wanted.iter().copied());
        if chosen.is_empty() {
            return 0;
        }
        if let Some(fixed) = self.try_fixes(fields, findings, &chosen) {
            *fields = fixed;
            return chosen.len();
        }
        // Dropping a duplicate subject can leave too few. Such a fix waits for a person.
        let mut harmless = Vec::new();
        for finding in chosen.into_iter().take(MOST_SINGLE_TRIES) {
            harmless.push(finding);
            if self.try_fixes(fields, findings, &harmless).is_none() {
                harmless.pop();
            }
        }
        if let Some(fixed) = self.try_fixes(fields, findings, &harmless) {
            *fields = fixed;
        }
        harmless.len()
    }

    /// The record with the `chosen` of its `findings` fixed. `None` if they are all safe and yet
    /// add an error; whoever asks for suggestions takes that risk.
    fn try_fixes(
        &self,
        fields: &Fields,
        findings: &[Finding],
        chosen: &[&Finding],
    ) -> Option<Fields> {
        let mut fixed = fields.clone();
        for finding in chosen {
            finding.apply_in_place(&mut fixed);
        }
        fixed.tidy();
        let are_all_safe = chosen.iter().all(|finding| finding.has_safe_fix());
        if are_all_safe && adds_errors(findings, &self.check(&fixed)) {
            return None;
        }
        Some(fixed)
    }
}

/// Keeps the first fix for each entry, because each was worked out for the entry's old text.
fn one_for_each_entry<'a>(findings: impl Iterator<Item = &'a Finding>) -> Vec<&'a Finding> {
    let mut touched = HashSet::default();
    let mut chosen = Vec::new();
    for finding in findings {
        let absorbed = finding.fix.as_ref().and_then(|fix| fix.absorbs);
        let indexes = finding.index.into_iter().chain(absorbed);
        let entries = indexes.map(|index| (&finding.field, index));
        if entries.clone().all(|entry| !touched.contains(&entry)) {
            touched.extend(entries);
            chosen.push(finding);
        }
    }
    chosen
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
