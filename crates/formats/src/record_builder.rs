//! Putting a record together from another system's values, whatever their syntax.

use catchword_rules::crosswalk::{IncomingValue, Placement};
use catchword_rules::profile::Scheme;
use catchword_rules::text::excerpt;
use catchword_rules::vocabulary::rights_address;
use catchword_rules::{Entry, Field, Fields, Meaning, Profile, Term};

use crate::incoming::Incoming;
use crate::read_options::ReadOptions;
use crate::remarks::Remarks;
use crate::surplus;

pub(crate) const LONGEST_FIELD_NAME: usize = 120;
const RESTRICTED_CODE: &str = "restricted";
/// Where access is free text among other rights, it is "restricted to" that closes the files.
const RESTRICTED_TEXT: &str = "Access restricted to those whom the former system allowed";

pub(crate) struct RecordBuilder<'a> {
    pub options: &'a ReadOptions,
    pub remarks: &'a mut Remarks,
    pub fields: Fields,
    /// Whether the source closes the item, even if the profile cannot say so.
    pub is_restricted: bool,
}

impl<'a> RecordBuilder<'a> {
    pub(crate) fn new(options: &'a ReadOptions, remarks: &'a mut Remarks) -> Self {
        Self {
            options,
            remarks,
            fields: Fields::default(),
            is_restricted: false,
        }
    }

    pub(crate) fn profile(&self) -> &'a Profile {
        &self.options.profile
    }

    /// The record so far, in the profile's terms. The builder starts on the next.
    pub(crate) fn finish(&mut self, place: String) -> Incoming {
        let fields = std::mem::take(&mut self.fields);
        self.is_restricted = false;
        let mut record = Incoming::new(place, &self.options.profile, fields);
        record.settle_terms(&self.options.vocabularies);
        surplus::set_aside(&mut record, &self.options.vocabularies, self.remarks);
        record.adopt_ark();
        record
    }

    /// Places a value by the profile's mappings. None if it has no place.
    pub(crate) fn place(
        &mut self,
        scheme: Scheme,
        value: &IncomingValue,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> Option<Placement<'a>> {
        let crosswalk = self.options.crosswalk(scheme);
        crosswalk.place_and_tell(&mut self.fields, value, closeness)
    }

    pub(crate) fn has(&self, meaning: Meaning) -> bool {
        self.profile().first(meaning, &self.fields).is_some()
    }

    /// Returns whether the profile has a place with this meaning.
    pub(crate) fn add(&mut self, meaning: Meaning, text: &str) -> bool {
        let Some(place) = self.profile().place_for(meaning) else {
            return false;
        };
        let entry = Entry::new(place.qualifier(), text);
        if !self.fields.get(&place.field).contains(&entry) {
            self.fields.push(&place.field, entry);
        }
        true
    }

    /// Keeps a value in a field that the profile does not know, which is never public.
    pub(crate) fn keep(&mut self, name: &str, entry: Entry) {
        self.fields.push(&excerpt(name, LONGEST_FIELD_NAME), entry);
    }

    pub(crate) fn add_or_keep(&mut self, meaning: Meaning, name: &str, text: &str) {
        if !self.add(meaning, text) {
            self.keep(name, Entry::new(None, text));
        }
    }

    /// Returns whether the text is the address of a standard statement, and has found its place.
    pub(crate) fn add_rights_address(&mut self, text: &str) -> bool {
        rights_address(text).is_some_and(|address| self.add(Meaning::RightsStatement, &address))
    }

    /// Closes the record's files to the public. False if the profile cannot say so.
    pub(crate) fn restrict_access(&mut self) -> bool {
        self.is_restricted = true;
        let Some(place) = self.profile().place_for(Meaning::Access) else {
            return false;
        };
        let slot = self
            .profile()
            .field(&place.field)
            .map(|field| field.slot(place.qualifier()));
        let vocabulary = slot.and_then(|slot| slot.spec.vocabulary.as_deref());
        if self
            .options
            .vocabularies
            .term(vocabulary, RESTRICTED_CODE)
            .is_none()
        {
            let is_said = place
                .entries(&self.fields)
                .any(|entry| entry.text().contains("restricted"));
            return (is_said && place.qualifier.is_some())
                || self.add(Meaning::Access, RESTRICTED_TEXT);
        }
        self.fields.retain(|name, entry| {
            name != place.field || !place.admits(entry) || entry.text() != "public"
        });
        self.has(Meaning::Access) || self.add(Meaning::Access, RESTRICTED_CODE)
    }

    /// The qualifier of a field that another system's word stands for.
    pub(crate) fn qualifier_named(&self, field: &Field, word: &str) -> Option<&'a Term> {
        let qualifiers = self
            .options
            .vocabularies
            .get(field.qualifiers.as_deref()?)?;
        qualifiers.recognize(word)
    }

    /// Whether the qualifier that a value was placed with says what this word does.
    pub(crate) fn says(&self, placement: Placement, word: &str) -> bool {
        placement.qualifier.is_some_and(|qualifier| {
            let named = self.qualifier_named(placement.field, word);
            named.is_some_and(|term| term.code == qualifier.code)
        })
    }

    /// Marks a subject that was just placed as from a thesaurus, and so no mere keyword. Returns
    /// whether the record now names that thesaurus, as opposed to "other" or none.
    pub(crate) fn name_thesaurus(
        &mut self,
        placement: Placement,
        text: &str,
        thesaurus: &str,
    ) -> bool {
        if self.says(placement, thesaurus) {
            return true;
        }
        let code = placement.qualifier.map(|term| term.code.as_str());
        let spec = &placement.field.slot(code).spec;
        let is_plain = code.is_none() || spec.means(Meaning::Keyword);
        if !spec.means(Meaning::Subject) || !is_plain || thesaurus.eq_ignore_ascii_case("local") {
            return false;
        }
        let named = self.qualifier_named(placement.field, thesaurus);
        let Some(term) = named.or_else(|| self.qualifier_named(placement.field, "other")) else {
            return false;
        };
        let field = self
            .fields
            .iter_mut()
            .find(|(name, _)| *name == placement.field.name);
        match field.and_then(|(_, entries)| entries.last_mut()) {
            Some(entry) if entry.text() == text => {
                entry.qualifier = Some(term.code.clone());
                named.is_some()
            }
            _ => false,
        }
    }

    /// Whether the profile's entries hold a text with this meaning beside another, as UNTL's hold
    /// a publisher's place beside its name.
    pub(crate) fn has_part(&self, meaning: Meaning) -> bool {
        let mut parts = self.profile().fields.iter().flat_map(|field| &field.parts);
        parts.any(|part| part.spec.means(meaning))
    }
}
