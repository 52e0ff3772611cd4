//! Where a profile's values go in other schemes, and where those schemes' values land.

use regex::Regex;
use serde::Deserialize;

use crate::schema::Condition;
pub use crate::scheme::Scheme;
use crate::{Field, Selector};

/// Seen from Catchword: `In` is an import, and `Out` an export.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    In,
    Out,
}

/// One line of a profile's crosswalk to a scheme.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub selector: Selector,
    /// The part that is mapped. With none named, an entry's first part.
    pub part: Option<String>,
    /// Values go out to the first, and come in from any.
    pub targets: Vec<String>,
    /// A second place that values go out to.
    pub copy_to: Option<String>,
    /// Where a term's URI goes, beside the term.
    pub uri_to: Option<String>,
    /// `None` for a mapping that works both ways.
    pub only: Option<Direction>,
    /// Terms go out as codes, not labels.
    pub codes: bool,
    /// The qualifier travels in the text, as in `oclc: 123`.
    pub prefix: bool,
    /// The qualifier's label travels in the text, as in `Weeks, Edward, editor`.
    pub suffix: bool,
    /// Only text that matches goes this way.
    pub matching: Option<Regex>,
}

impl Mapping {
    /// Any text, unless the mapping has `matching`.
    pub fn admits(&self, text: &str) -> bool {
        self.matching
            .as_ref()
            .is_none_or(|only| only.is_match(text))
    }

    /// The part of its field's entries that it maps. `None` if they have no parts.
    pub(crate) fn part_in<'a>(&'a self, field: &'a Field) -> Option<&'a str> {
        self.part.as_deref().or(field.first_part())
    }
}

/// What a few mappings say besides. It stands apart because callers can build a [`Mapping`].
#[derive(Clone, Debug)]
pub(crate) struct Proviso {
    /// Values go out this way only from a record of which this holds.
    pub when: Option<Condition>,
    /// Goes out in place of the value. Nothing else comes in this way, and it comes in as the
    /// field's `default`.
    pub set_text: Option<String>,
}

impl Proviso {
    pub(super) fn is_empty(&self) -> bool {
        self.when.is_none() && self.set_text.is_none()
    }
}

impl Scheme {
    /// Whether a target is written as this scheme's are.
    pub(super) fn admits(self, target: &str) -> bool {
        let shape = match self {
            Self::Dc => pattern!(
                r"(?x)^(title|creator|subject|description|publisher|contributor|date|type|format
                |identifier|source|language|relation|coverage|rights)(\.[A-Za-z]+)?$"
            ),
            Self::Dspace => pattern!(r"^(collection|filename|[a-z]+(\.[A-Za-z-]+){1,2})$"),
            Self::Mods => pattern!(r"^([A-Za-z]+(\[@[A-Za-z:]+=[^\]\[/]+\])*(/|$))+$"),
            Self::Marc => pattern!(
                r"^(leader/06|008/[0-9-]+|[0-9]{3} [0-9#*]{2}( \$[a-z0-9](=[^$]+|\([^)]+\))?)+)$"
            ),
        };
        shape.is_match(target)
    }

    pub(super) fn example(self) -> &'static str {
        match self {
            Self::Dc => "`title` or `date.issued`",
            Self::Dspace => "`dc.date.issued`",
            Self::Mods => "`titleInfo[@type=alternative]/title`",
            Self::Marc => "`245 00 $a`",
        }
    }
}
