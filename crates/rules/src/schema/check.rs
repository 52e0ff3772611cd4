//! A house rule: what a profile asks of some values, in its own words.

use super::field::Field;
use super::pattern::Pattern;
use super::selector::Selector;
use super::value::Value;
use crate::Fields;

/// Stands for the entries that have no qualifier, as it does in a spreadsheet's headings.
const NO_QUALIFIER: &str = "(none)";

/// One of a profile's `[[checks]]`.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    /// The rule that its findings are reported under.
    pub rule: &'static str,
    pub places: Vec<Place>,
    /// Values that do not fit this are passed over.
    pub matching: Option<Pattern>,
    pub when: Option<Circumstance>,
    pub unless: Option<Circumstance>,
    pub demand: Demand,
    pub message: String,
    /// Suggested for what [`Demand::MustNotMatch`] found, or else for the whole value.
    pub replacement: Option<String>,
}

/// What a check asks of the values that it looks at.
#[derive(Clone, Debug)]
pub(crate) enum Demand {
    MustMatch(Pattern),
    MustNotMatch(Pattern),
    /// Of a field that has entries, at least one fits.
    OneMustMatch(Pattern),
    /// No value there is the same, letter case and punctuation aside.
    DiffersFrom(Place),
    NotAllowed,
    MostEntries(usize),
    MostSentences(usize),
    MostWords(usize),
}

impl Check {
    pub(crate) fn applies_to(&self, fields: &[Field], record: &Fields) -> bool {
        let is_wanted = self
            .when
            .as_ref()
            .is_none_or(|when| when.holds(fields, record));
        let is_excused = self
            .unless
            .as_ref()
            .is_some_and(|unless| unless.holds(fields, record));
        is_wanted && !is_excused
    }

    pub(crate) fn looks_at(&self, text: &str) -> bool {
        self.matching
            .as_ref()
            .is_none_or(|pattern| pattern.is_match(text))
    }
}

/// Written `field`, `field.qualifier`, `field.(none)` or `field/part`.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub selector: Selector,
    /// With none named, an entry's first part.
    pub part: Option<String>,
}

impl Place {
    pub(crate) fn parse(text: &str) -> Self {
        match text.split_once('/') {
            Some((selector, part)) => Self {
                selector: Selector::parse(selector),
                part: Some(part.to_owned()),
            },
            None => Self {
                selector: Selector::parse(text),
                part: None,
            },
        }
    }

    /// "Not applicable" marks are passed over.
    pub(crate) fn values<'a>(
        &'a self,
        fields: &'a [Field],
        record: &'a Fields,
    ) -> impl Iterator<Item = Value<'a>> {
        let name = &self.selector.field;
        let field = fields.iter().find(|field| field.name == *name);
        field
            .into_iter()
            .flat_map(|field| field.values(record.get(name)))
            .filter(|value| self.has(value))
    }

    fn has(&self, value: &Value) -> bool {
        let has_qualifier = match self.selector.qualifier() {
            Some(NO_QUALIFIER) => value.entry.qualifier.is_none(),
            _ => self.selector.admits(value.entry),
        };
        has_qualifier && value.part == self.part_in(value.field)
    }

    fn part_in<'a>(&'a self, field: &'a Field) -> Option<&'a str> {
        self.part.as_deref().or(field.first_part())
    }
}

/// Holds when a place has a value that is listed, that fits the pattern, or with neither, any.
#[derive(Clone, Debug)]
pub(crate) struct Circumstance {
    pub place: Place,
    pub has: Vec<String>,
    pub matching: Option<Pattern>,
}

impl Circumstance {
    fn holds(&self, fields: &[Field], record: &Fields) -> bool {
        let mut values = self.place.values(fields, record);
        values.any(|value| self.is_met_by(value.text))
    }

    fn is_met_by(&self, text: &str) -> bool {
        let mut listed = self.has.iter();
        if listed.any(|listed| listed.eq_ignore_ascii_case(text)) {
            return true;
        }
        match &self.matching {
            Some(pattern) => pattern.is_match(text),
            None => self.has.is_empty(),
        }
    }
}
