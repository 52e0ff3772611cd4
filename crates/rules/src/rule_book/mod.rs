//! The rules themselves, a file for each subject. [`crate::rule`] runs them.

mod abbreviations;
mod across_records;
mod agents;
mod citations;
mod content_descriptions;
mod context;
mod coordinates;
mod dates;
mod degrees;
mod descriptions;
mod encoding;
mod garbled;
pub(crate) mod house_rules;
mod identifiers;
mod lccn;
mod marc_marks;
mod names;
mod nfc;
mod physical_descriptions;
mod places;
mod publisher_places;
mod relations;
mod reporter;
mod resource_types;
mod spacing;
mod structure;
mod subjects;
mod templates;
mod term_names;
mod terms;
mod titles;

pub use across_records::ACROSS_RECORDS;
pub(crate) use context::Context;
pub use context::{RESTRICTED, SiteFacts, closing_address};
pub use identifiers::{is_isbn, is_issn};
pub use names::{likely_agent_type, reads_as_organization};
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
    &dates::EDTF,
    &templates::PLACEHOLDER,
    &coordinates::GEOCODE,
    &subjects::PORTAL_SUBJECT,
    &names::repeats::AGENT_REPEATED,
    &names::personal_form::PERSONAL_NAME,
    &names::personal_form::SURNAME_MISSING,
    &names::several::SEVERAL_NAMES,
    &names::organization_form::ORGANIZATION_NAME,
    &names::acronyms::NAME_ACRONYM,
    &names::publishers::PUBLISHER_NAME,
    &names::agent_type::AGENT_TYPE,
    &names::roles::CREATOR_ROLE,
    &names::roles::AGENT_BIOGRAPHY,
    &agents::ROLE_OTHER,
    &names::nobody::UNNAMED_AGENT,
    &names::nobody::UNIDENTIFIED_CREATOR,
    &agents::NAME_VARIANT,
    &publisher_places::PUBLISHER_FORM,
    &publisher_places::PUBLISHER_PLACE,
    &titles::ALL_CAPS,
    &titles::TITLE_FORM,
    &titles::TITLE_IDENTIFIER,
    &titles::TITLE_CAPITALS,
    &titles::TITLE_NUMBER,
    &titles::TITLE_ABBREVIATION,
    &titles::TITLE_PUNCTUATION,
    &titles::TITLE_DATE,
    &titles::TITLE_PATTERN,
    &titles::SUPPLIED_TITLE,
    &titles::SERIAL_TITLE,
    &titles::TITLE_REPEATED,
    &templates::TEMPLATE_TEXT,
    &spacing::WHITE_SPACE,
    &garbled::GARBLED_TEXT,
    &structure::DUPLICATE_ENTRY,
    &subjects::KEYWORD_FORM,
    &subjects::SUBJECT_FORM,
    &subjects::KEYWORD_CASE,
    &subjects::KEYWORD_PLURAL,
    &subjects::KEYWORD_PHRASE,
    &subjects::KEYWORD_ABBREVIATION,
    &subjects::SUBJECT_TYPE,
    &subjects::BROWSE_SUBJECT,
    &subjects::SUBJECT_PLACE,
    &subjects::FORM_SUBDIVISION,
    &places::PLACE_FORM,
    &places::PLACE_LEVELS,
    &places::UNKNOWN_PLACE,
    &places::EXCLUDED_PLACE,
    &places::FORMER_PLACE,
    &coordinates::DISTANT_COORDINATES,
    &dates::DATE_PRACTICE,
    &dates::DATE_SLIP,
    &dates::DATE_ORDER,
    &dates::PATENT_DATE,
    &dates::TIME_PERIOD,
    &dates::TIME_PERIOD_MISSING,
    &dates::LEGACY_RANGE,
    &dates::EMBARGO,
    &dates::PLAIN_DATE,
    &dates::ARCHIVAL_DATE,
    &dates::SEARCH_DATE,
    &dates::SEARCH_DATE_CONFLICT,
    &content_descriptions::CONTENT_DESCRIPTION,
    &content_descriptions::DESCRIPTION_COMMENTARY,
    &content_descriptions::DESCRIPTION_SENTENCE,
    &content_descriptions::DESCRIPTION_OPENING,
    &content_descriptions::DESCRIPTION_TYPE,
    &content_descriptions::DESCRIPTION_REPEATS_TITLE,
    &content_descriptions::MAP_SCALE,
    &content_descriptions::INDEX_STATEMENT,
    &content_descriptions::UNCITED_QUOTATION,
    &content_descriptions::UNEXPLAINED_ABBREVIATION,
    &physical_descriptions::PHYSICAL_DESCRIPTION,
    &physical_descriptions::PHYSICAL_ABBREVIATION,
    &physical_descriptions::EXTENT_TERM,
    &physical_descriptions::INCOMPLETE_EXTENT,
    &physical_descriptions::PHYSICAL_DETAILS,
    &physical_descriptions::PHYSICAL_SIZE,
    &physical_descriptions::PHOTOGRAPH_SIZE,
    &descriptions::INHIBITOR_KEY,
    &terms::LANGUAGE_NOTE,
    &terms::TYPE_FORMAT,
    &resource_types::SPECIFIC_TYPE,
    &resource_types::PRIMARY_SOURCE,
    &citations::CITATION_NUMBER,
    &citations::CITATION_PARTS,
    &identifiers::IDENTIFIER,
    &identifiers::IDENTIFIER_TYPE,
    &degrees::DEGREE_FORM,
    &relations::RELATION,
    &relations::RELATION_KIND,
    &across_records::SHARED_IDENTIFIER,
    &across_records::ISSUE_REPEATED,
    &across_records::ISSUE_MISSING,
    &across_records::SERIES_DATE,
    &terms::RETIRED_TERM,
    &house_rules::HOUSE_FORM,
    &house_rules::HOUSE_TERM,
    &house_rules::HOUSE_FIELD,
    &house_rules::HOUSE_MISSING,
    &house_rules::HOUSE_LIMIT,
    &structure::IF_APPLICABLE,
    &structure::UNKNOWN_FIELD,
];

/// Takes a name such as `edtf`, whether or not any profile turns that rule on.
pub fn named(name: &str) -> Option<&'static Rule> {
    ALL.iter().copied().find(|rule| rule.name == name)
}
