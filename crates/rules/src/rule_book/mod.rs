//! The rules themselves, a file for each subject. [`crate::rule`] runs them.

mod agent_guess;
mod agents;
mod citations;
mod context;
mod coordinates;
mod date_practice;
mod date_syntax;
mod dates;
mod degrees;
mod descriptions;
mod encoding;
mod garbled;
mod identifiers;
mod lccn;
mod marc_marks;
mod nfc;
mod personal_names;
mod physical_descriptions;
mod places;
mod publisher_places;
mod relations;
mod reporter;
mod search_dates;
mod spacing;
mod structure;
mod subjects;
mod templates;
mod term_names;
mod terms;
mod titles;

pub use agent_guess::likely_agent_type;
pub(crate) use context::Context;
pub use context::{RESTRICTED, SiteFacts, closing_address};
pub use identifiers::{is_isbn, is_issn};
pub use personal_names::reads_as_organization;
pub use relations::ONE_WAY;
use reporter::{Reporter, Safety};

use crate::{Finding, Severity};

/// One thing that can be wrong with a record. A profile turns it on and sets its severity.
#[derive(Debug)]
pub struct Rule {
    /// Stable: profiles, filters and scripts refer to it.
    pub name: &'static str,
    pub title: &'static str,
    /// What the rule asks for, and why that matters.
    pub reason: &'static str,
    /// An outline (see [`crate::Fields::from_outline`]) that the rule flags.
    pub bad: &'static str,
    /// An outline that it passes.
    pub good: &'static str,
    /// Its severity in a profile that does not name it. Most rules are then off, but not those
    /// that give a profile's own declarations their force.
    pub(crate) by_default: Option<Severity>,
    check: fn(&Context, &mut Reporter),
}

impl Rule {
    pub(crate) fn run(&self, context: &Context, severity: Severity, findings: &mut Vec<Finding>) {
        let mut reporter = Reporter {
            rule: self.name,
            severity,
            findings,
        };
        (self.check)(context, &mut reporter);
    }
}

/// Every rule, in the order in which its fixes are tried.
pub static ALL: &[&Rule] = &[
    &structure::REQUIRED,
    &structure::NOT_REPEATABLE,
    &structure::QUALIFIER_MISSING,
    &terms::UNKNOWN_TERM,
    &agents::AGENT_INCOMPLETE,
    &date_syntax::EDTF,
    &templates::PLACEHOLDER,
    &coordinates::GEOCODE,
    &subjects::PORTAL_SUBJECT,
    &agents::AGENT_REPEATED,
    &personal_names::PERSONAL_NAME,
    &personal_names::AGENT_TYPE,
    &agents::ROLE_OTHER,
    &agents::UNNAMED_AGENT,
    &agents::NAME_VARIANT,
    &publisher_places::PUBLISHER_FORM,
    &publisher_places::PUBLISHER_PLACE,
    &titles::ALL_CAPS,
    &titles::TITLE_FORM,
    &templates::TEMPLATE_TEXT,
    &spacing::WHITE_SPACE,
    &garbled::GARBLED_TEXT,
    &structure::DUPLICATE_ENTRY,
    &subjects::KEYWORD_FORM,
    &subjects::SUBJECT_FORM,
    &places::PLACE_FORM,
    &places::PLACE_LEVELS,
    &places::UNKNOWN_PLACE,
    &places::EXCLUDED_PLACE,
    &places::FORMER_PLACE,
    &coordinates::DISTANT_COORDINATES,
    &date_practice::DATE_PRACTICE,
    &dates::LEGACY_RANGE,
    &dates::EMBARGO,
    &date_syntax::PLAIN_DATE,
    &search_dates::SEARCH_DATE,
    &descriptions::CONTENT_DESCRIPTION,
    &physical_descriptions::PHYSICAL_DESCRIPTION,
    &descriptions::INHIBITOR_KEY,
    &terms::LANGUAGE_NOTE,
    &terms::TYPE_FORMAT,
    &citations::CITATION_NUMBER,
    &identifiers::IDENTIFIER,
    &degrees::DEGREE_FORM,
    &relations::RELATION,
    &terms::RETIRED_TERM,
    &structure::IF_APPLICABLE,
    &structure::UNKNOWN_FIELD,
];

/// Takes a name such as `edtf`, whether or not any profile turns that rule on.
pub fn named(name: &str) -> Option<&'static Rule> {
    ALL.iter().copied().find(|rule| rule.name == name)
}
