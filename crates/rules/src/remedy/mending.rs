//! All that is to be done to each record of a file.

use serde::{Deserialize, Serialize};

use super::choice::Remedy;
use super::problem::finds_gaps;
use crate::{Checker, Fields};

/// Remedies first, in their order, and then fixes. Start from the default, which does nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Mending {
    pub remedies: Vec<Remedy>,
    /// Whether to apply every safe fix.
    pub safe_fixes: bool,
    /// The rules whose suggestions are taken too.
    pub fix_rules: Vec<String>,
}

impl Mending {
    /// Whether it would leave every record alone.
    pub fn is_empty(&self) -> bool {
        self.remedies.is_empty() && !self.safe_fixes && self.fix_rules.is_empty()
    }

    /// Mends a whole record, and returns how many remedies and fixes changed it.
    pub fn apply(&self, checker: &Checker, fields: &mut Fields) -> usize {
        self.mend(checker, fields, true)
    }

    /// As [`Self::apply`], for a row that gives only some of a record. What the row lacks the
    /// record may well have, so no gap is filled.
    pub fn apply_to_part(&self, checker: &Checker, fields: &mut Fields) -> usize {
        self.mend(checker, fields, false)
    }

    fn mend(&self, checker: &Checker, fields: &mut Fields, fills_gaps: bool) -> usize {
        let mut applied = 0;
        for remedy in &self.remedies {
            if fills_gaps || !remedy.problem.is_gap() {
                applied += usize::from(remedy.apply(checker, fields));
            }
        }
        if self.safe_fixes {
            applied += checker.apply_safe_fixes(fields);
        }
        let mut suggestions = 0;
        for rule in &self.fix_rules {
            if fills_gaps || !finds_gaps(rule) {
                suggestions += checker.apply_fixes_where(fields, |finding, _| finding.rule == rule);
            }
        }
        // A suggestion can uncover a safe fix, as when two names become one.
        if self.safe_fixes && suggestions > 0 {
            applied += checker.apply_safe_fixes(fields);
        }
        checker.profile.arrange(fields);
        applied + suggestions
    }
}
