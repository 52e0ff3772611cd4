//! From a scheme to a record.

use std::cmp::Reverse;

use super::Crosswalk;
use super::qualifier::{QualifiedText, QualifierPosition, take_qualifier};
use crate::date::Date;
use crate::geocode::Geocode;
use crate::profile::{Direction, Kind, Mapping, Scheme, Spec};
use crate::vocabulary::rights_address;
use crate::{Content, Entry, Field, Fields, Meaning, Term, Vocabulary};

/// A text that a reader found in a file, with whatever the file says about it.
#[derive(Clone, Debug, Default)]
pub struct IncomingValue<'a> {
    pub text: &'a str,
    pub lang: Option<&'a str>,
    /// Codes or labels that the source offers as its qualifier: roles, types, authorities.
    pub qualifiers: Vec<&'a str>,
    /// For a name, `per`, `org` or `event`.
    pub agent_type: Option<&'a str>,
    pub agent_info: Option<&'a str>,
}

/// Where a value went, from which a reader can tell what of its source is still unsaid.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Placement<'a> {
    pub mapping: &'a Mapping,
    pub field: &'a Field,
    pub qualifier: Option<&'a Term>,
}

/// Refinements that say something else than their element does, so only their own values go there.
const DISTINCT_REFINEMENTS: [&str; 3] =
    ["contributor.author", "rights.holder", "rights.rightsHolder"];

/// A mapping that could take a value in.
#[derive(Clone, Copy)]
struct Destination<'a> {
    mapping: &'a Mapping,
    field: &'a Field,
    closeness: u8,
}

/// What speaks against a destination, the gravest first. The least of these wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    would_be_error: bool,
    is_full: bool,
    lacks_qualifier: bool,
    distance: Reverse<u8>,
    is_unsuited: bool,
}

impl<'a> Crosswalk<'a> {
    /// Puts a value where it best belongs, and returns whether the profile has a place for it.
    ///
    /// `closeness` says how well a target matches the value's source, higher being better. Among
    /// equals, the first mapping that suits the text and still has room for it wins.
    pub fn place(
        &self,
        fields: &mut Fields,
        value: &IncomingValue,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> bool {
        self.place_and_tell(fields, value, closeness).is_some()
    }

    /// As [`Self::place`], and says where the value went.
    pub fn place_and_tell(
        &self,
        fields: &mut Fields,
        value: &IncomingValue,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> Option<Placement<'a>> {
        let mut destinations = self
            .mappings(Direction::In)
            .filter_map(|mapping| self.destination(mapping, value, &closeness))
            .peekable();
        let mut destination = destinations.next()?;
        // Weighing a text is most of the work, and one destination needs none.
        if destinations.peek().is_some() {
            destination = std::iter::once(destination)
                .chain(destinations)
                .min_by_key(|&destination| self.drawbacks(destination, value, fields))?;
        }
        let Destination { mapping, field, .. } = destination;
        let qualified = self.qualified(value, destination);
        if !self.is_copy(value, fields, &closeness) {
            self.put(value, qualified, destination, fields);
        }
        let qualifiers = field.qualifiers.as_deref();
        let qualifier = qualified
            .qualifier
            .and_then(|code| self.vocabularies.term(qualifiers, code));
        Some(Placement {
            mapping,
            field,
            qualifier,
        })
    }

    fn destination(
        &self,
        mapping: &'a Mapping,
        value: &IncomingValue,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> Option<Destination<'a>> {
        let targets = mapping.targets.iter().chain(&mapping.uri_to);
        let closeness = targets.filter_map(|target| closeness(target)).max()?;
        let field = self.profile.field(&mapping.selector.field)?;
        let spec = field.spec(mapping.selector.qualifier(), mapping.part.as_deref());
        let is_admitted = match self.set_text(mapping) {
            Some(text) => text == value.text,
            None => mapping.admits(value.text),
        };
        if !is_admitted || spec.is_some_and(|spec| self.shuns(spec, value.text)) {
            return None;
        }
        Some(Destination {
            mapping,
            field,
            closeness,
        })
    }

    fn drawbacks(
        &self,
        destination: Destination,
        value: &IncomingValue,
        fields: &Fields,
    ) -> Drawbacks {
        let Destination {
            mapping,
            field,
            closeness,
        } = destination;
        let spec = field.spec(mapping.selector.qualifier(), mapping.part.as_deref());
        let is_unsuited =
            mapping.matching.is_none() && spec.is_some_and(|spec| !self.suits(spec, value.text));
        let qualifier = self.qualified(value, destination).qualifier;
        Drawbacks {
            would_be_error: is_unsuited && spec.is_some_and(|spec| self.is_strict(spec)),
            is_full: is_full(destination, fields),
            lacks_qualifier: field.needs_qualifier() && qualifier.is_none(),
            distance: Reverse(closeness),
            is_unsuited,
        }
    }

    fn vocabulary(&self, name: Option<&str>) -> Option<&'a Vocabulary> {
        self.vocabularies.get(name?).map(AsRef::as_ref)
    }

    /// A place that is only for standard rights takes nothing else, however full the others are.
    fn shuns(&self, spec: &Spec, text: &str) -> bool {
        // A license's address says more than its code, which `settle_terms` derives from it.
        if spec.means(Meaning::License) && rights_address(text).is_some() {
            return self.profile.place_for(Meaning::RightsStatement).is_some();
        }
        is_for_standard_rights(spec) && !self.suits(spec, text)
    }

    fn suits(&self, spec: &Spec, text: &str) -> bool {
        if spec.means(Meaning::RightsStatement) && rights_address(text).is_some() {
            return true;
        }
        if let Some(vocabulary) = self.vocabulary(spec.vocabulary.as_deref()) {
            return vocabulary
                .resolve(text)
                .or_else(|| vocabulary.recognize(text))
                .is_some();
        }
        match spec.kind {
            Kind::Date => Date::parse_leniently(text).is_some(),
            Kind::Point => Geocode::parse(text).is_some_and(|code| code.is_point()),
            Kind::Box => Geocode::parse(text).is_some_and(|code| !code.is_point()),
            _ => true,
        }
    }

    /// Whether text that does not suit a place surely belongs elsewhere.
    fn is_strict(&self, spec: &Spec) -> bool {
        // A date that is not EDTF is still a date, where the source says that it is one.
        if spec.kind == Kind::Date {
            return false;
        }
        let vocabulary = self.vocabulary(spec.vocabulary.as_deref());
        vocabulary.is_none_or(|terms| terms.about.closed && !terms.about.per_site)
    }

    /// Whether the record has this text already, in an entry that `copy_to` sends to its source.
    fn is_copy(
        &self,
        value: &IncomingValue,
        fields: &Fields,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> bool {
        self.mappings(Direction::Out)
            .filter(|mapping| mapping.copy_to.as_deref().and_then(&closeness).is_some())
            .flat_map(|mapping| mapping.selector.entries(fields))
            .any(|entry| entry.text() == value.text)
    }

    /// The mapping's own qualifier comes first, then one in the text, then one that is offered.
    fn qualified<'b>(
        &'b self,
        value: &IncomingValue<'b>,
        destination: Destination<'b>,
    ) -> QualifiedText<'b> {
        let Destination { mapping, field, .. } = destination;
        let position = QualifierPosition::of(mapping);
        let in_text = take_qualifier(self.vocabularies, field, value.text, position);
        let qualifier = mapping
            .selector
            .qualifier()
            .or(in_text.qualifier)
            .or_else(|| self.offered_qualifier(value, field));
        QualifiedText {
            qualifier,
            text: in_text.text,
        }
    }

    fn offered_qualifier(&self, value: &IncomingValue, field: &Field) -> Option<&'a str> {
        let qualifiers = self.vocabulary(field.qualifiers.as_deref())?;
        let term = value
            .qualifiers
            .iter()
            .find_map(|name| qualifiers.resolve(name))?;
        Some(&term.code)
    }

    fn put(
        &self,
        value: &IncomingValue,
        qualified: QualifiedText,
        destination: Destination,
        fields: &mut Fields,
    ) {
        let Destination { mapping, field, .. } = destination;
        let QualifiedText {
            qualifier,
            mut text,
        } = qualified;
        if self.set_text(mapping).is_some() {
            text = field.default.as_deref().unwrap_or(text);
        }
        let part = mapping.part_in(field);
        let spec = field.spec(qualifier, part);
        if let Some(vocabulary) = spec.and_then(|spec| self.vocabulary(spec.vocabulary.as_deref()))
        {
            let is_address = spec.is_some_and(is_for_standard_rights);
            let term = if is_address {
                vocabulary.recognize(text)
            } else {
                self.term_for(text, vocabulary, mapping)
            };
            if let Some(term) = term {
                text = &term.code;
            }
            // Most schemes give a term twice, as code and as label. DSpace means what it repeats.
            if self.scheme != Scheme::Dspace && has_text(fields, field, text) {
                return;
            }
        }
        if mapping.uri_to.is_some() && self.has_term_with_uri(fields, field, text) {
            return;
        }
        match unfinished_entry(fields, field, part) {
            Some(entry) => entry.content.set(part, text),
            None => {
                let mut entry = Entry::with_content(qualifier, Content::default());
                entry.content.set(part, text);
                add_details(&mut entry, value, field);
                fields.push(&field.name, entry);
            }
        }
    }

    /// The term whose code is stored in place of a text.
    fn term_for<'b>(
        &self,
        text: &str,
        vocabulary: &'b Vocabulary,
        mapping: &Mapping,
    ) -> Option<&'b Term> {
        // What goes back to DSpace must read as it came, so only an exact label is coded.
        let may_respell = vocabulary.about.closed && self.scheme != Scheme::Dspace;
        if may_respell && let Some(term) = vocabulary.recognize(text) {
            return Some(term);
        }
        if mapping.codes {
            return None;
        }
        vocabulary.resolve(text).filter(|term| term.label == text)
    }

    fn has_term_with_uri(&self, fields: &Fields, field: &Field, uri: &str) -> bool {
        if !uri.contains(':') {
            return false;
        }
        field
            .values(fields.get(&field.name))
            .filter_map(|value| {
                self.vocabularies
                    .term(value.spec.vocabulary.as_deref(), value.text)
                    .or_else(|| value.rights_statement(self.vocabularies))
            })
            .any(|term| term.uri == uri)
    }
}

/// Texas A&M's rights take phrases about access too.
fn is_for_standard_rights(spec: &Spec) -> bool {
    spec.means(Meaning::RightsStatement) && !spec.means(Meaning::Access)
}

fn is_full(destination: Destination, fields: &Fields) -> bool {
    let Destination { mapping, field, .. } = destination;
    let qualifier = mapping.selector.qualifier();
    let is_once_only = qualifier.is_some() && !field.slot(qualifier).repeatable;
    let is_taken = mapping.selector.entries(fields).next().is_some();
    is_taken && (is_once_only || !field.repeatable)
}

fn has_text(fields: &Fields, field: &Field, text: &str) -> bool {
    field
        .values(fields.get(&field.name))
        .any(|value| value.text == text)
}

/// The field's last entry, if it lacks this part: a publisher's place and name arrive one after
/// the other and make one entry.
fn unfinished_entry<'a>(
    fields: &'a mut Fields,
    field: &Field,
    part: Option<&str>,
) -> Option<&'a mut Entry> {
    let part = part?;
    let last = fields.get(&field.name).len().checked_sub(1)?;
    let entry = fields.entry_mut(&field.name, last)?;
    if entry.content.get(Some(part)).is_some() {
        return None;
    }
    Some(entry)
}

/// Adds the value's language, and its agent's type and info where the field has parts for them.
fn add_details(entry: &mut Entry, value: &IncomingValue, field: &Field) {
    entry.lang = value.lang.map(str::to_owned);
    let details = [
        (Meaning::AgentType, value.agent_type),
        (Meaning::AgentInfo, value.agent_info),
    ];
    for (meaning, text) in details {
        if let Some(text) = text
            && let Some(part) = field.part_meaning(meaning)
        {
            entry.content.set(Some(&part.name), text);
        }
    }
}

/// How well a Dublin Core target matches a source term, such as `date.issued`: from 0 for another
/// refinement of its element to 2 for the term itself. `None` for another element.
pub fn dc_closeness(target: &str, source: &str) -> Option<u8> {
    if !dc_element(target).eq_ignore_ascii_case(dc_element(source)) {
        return None;
    }
    if target.eq_ignore_ascii_case(source) {
        Some(2)
    } else if DISTINCT_REFINEMENTS.contains(&target) {
        None
    } else if !source.contains('.') {
        // Simple Dublin Core has no refinements, so every refinement of its element is as close.
        Some(2)
    } else if target.contains('.') {
        Some(0)
    } else {
        Some(1)
    }
}

fn dc_element(term: &str) -> &str {
    term.split('.').next().unwrap_or(term)
}
