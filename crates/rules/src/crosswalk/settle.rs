//! Putting another system's values in a profile's terms, once they are in its fields.

use foldhash::HashSet;

use crate::profile::Spec;
use crate::vocabulary::{dcmi_type_of, format_of, license_at, rights_address, rights_addresses_in};
use crate::{Entry, Field, Fields, Meaning, Profile, Selector, Vocabularies, Vocabulary};

/// Puts codes in place of labels, media types and addresses, and adds the terms that follow from
/// others: a format from a resource type, a DCMI type from a genre, a license from its address.
///
/// It is for records from other systems. One of Catchword's own says just what it means already.
pub fn settle_terms(profile: &Profile, vocabularies: &Vocabularies, fields: &mut Fields) {
    let mut settling = Settling {
        profile,
        vocabularies,
        fields,
    };
    settling.gather_rights_addresses();
    for field in profile.fields.iter().filter(|field| !field.is_automatic()) {
        settling.code_values(field);
    }
    settling.move_genres_out_of_type();
    settling.keep_narrowest_type();
    settling.derive_type();
    settling.derive_format();
    settling.derive_license();
    profile.sort(fields);
}

struct Settling<'a> {
    profile: &'a Profile,
    vocabularies: &'a Vocabularies,
    fields: &'a mut Fields,
}

impl<'a> Settling<'a> {
    fn vocabulary(&self, spec: Option<&Spec>) -> Option<&'a Vocabulary> {
        let name = spec?.vocabulary.as_deref()?;
        self.vocabularies.get(name).map(AsRef::as_ref)
    }

    /// Where a value with this meaning goes, if that place has a term with this code.
    fn place_for_term(&self, meaning: Meaning, code: &str) -> Option<Selector> {
        let place = self.profile.place_for(meaning)?;
        let spec = self
            .profile
            .field(&place.field)?
            .spec(place.qualifier(), None);
        self.vocabulary(spec)?.get(code)?;
        Some(place)
    }

    fn has(&self, meaning: Meaning) -> bool {
        self.profile.first(meaning, self.fields).is_some()
    }

    fn add(&mut self, meaning: Meaning, code: &str) {
        if let Some(place) = self.place_for_term(meaning, code) {
            let entry = Entry::new(place.qualifier(), code);
            self.fields.push(&place.field, entry);
        }
    }

    /// A column for rights in general often holds an address, which has a place of its own.
    fn gather_rights_addresses(&mut self) {
        let Some(place) = self.profile.place_for(Meaning::RightsStatement) else {
            return;
        };
        let mut addresses = self.addresses_of_named_rights(&place);
        self.fields.retain(|name, entry| {
            let is_in_place = name == place.field && place.admits(entry);
            let is_rights = name == "rights" || name == place.field;
            if !is_rights {
                return true;
            }
            match rights_address(entry.text()) {
                Some(_) if is_in_place => true,
                Some(address) => {
                    addresses.push(address);
                    false
                }
                None => {
                    addresses.extend(rights_addresses_in(entry.text()));
                    true
                }
            }
        });
        for address in addresses {
            let entry = Entry::new(place.qualifier(), address);
            if !self.fields.get(&place.field).contains(&entry) {
                self.fields.push(&place.field, entry);
            }
        }
    }

    /// For "In Copyright" or "CC BY 4.0" among statements in the library's own words.
    fn addresses_of_named_rights(&self, place: &Selector) -> Vec<String> {
        let own = self.profile.field(&place.field);
        let standard = self.vocabulary(own.and_then(|field| field.spec(place.qualifier(), None)));
        let Some((rights, standard)) = self.profile.field("rights").zip(standard) else {
            return Vec::new();
        };
        let mut addresses = Vec::new();
        for entry in self.fields.get(&rights.name) {
            let is_free_text = self
                .vocabulary(rights.spec(entry.qualifier(), None))
                .is_none();
            if is_free_text && let Some(term) = standard.recognize(entry.text()) {
                addresses.push(term.code.clone());
            }
        }
        addresses
    }

    /// Two texts for one term, such as `Image` and `StillImage`, leave one entry.
    fn code_values(&mut self, field: &Field) {
        let entries = self.fields.get(&field.name);
        if entries.is_empty() || field.specs().all(|spec| spec.vocabulary.is_none()) {
            return;
        }
        let mut entries = self.fields.take(&field.name);
        let may_repeat = entries.len() > 1 && field.parts.is_empty();
        let mut terms = HashSet::default();
        entries.retain_mut(|entry| {
            let is_term = self.code_entry(field, entry);
            !(is_term && may_repeat)
                || terms.insert((entry.qualifier.clone(), entry.text().to_owned()))
        });
        self.fields.set(&field.name, entries);
    }

    /// Returns whether the entry has a term.
    fn code_entry(&self, field: &Field, entry: &mut Entry) -> bool {
        let mut has_term = false;
        let qualifier = entry.qualifier.as_deref();
        for (part, text) in entry.content.texts_mut() {
            let spec = field.spec(qualifier, part);
            let Some(vocabulary) = self.vocabulary(spec) else {
                continue;
            };
            let is_rights = spec.is_some_and(|spec| spec.means(Meaning::RightsStatement));
            match vocabulary.recognize(text) {
                // In an open vocabulary, other wording is no fault.
                Some(term) if vocabulary.about.closed || is_rights || term.label == *text => {
                    text.clone_from(&term.code);
                    has_term = true;
                }
                None if is_rights => *text = rights_address(text).unwrap_or_else(|| text.clone()),
                _ => {}
            }
        }
        has_term
    }

    /// "Postcard" is no DCMI type, but it is a genre, and it implies one.
    fn move_genres_out_of_type(&mut self) {
        let mut genres = Vec::new();
        for value in self.profile.meaning(Meaning::ResourceType, self.fields) {
            if let Some(types) = self.vocabulary(Some(value.spec))
                && types.get(value.text).is_none()
                && let Some(dcmi_type) = dcmi_type_of(value.text)
                && types.get(dcmi_type).is_some()
            {
                genres.push((value.field.name.clone(), value.entry.clone(), dcmi_type));
            }
        }
        for (field, entry, dcmi_type) in genres {
            let Some(place) = self.profile.place_for(Meaning::Genre) else {
                return;
            };
            self.fields
                .retain(|name, other| name != field || *other != entry);
            if !self.has(Meaning::ResourceType) {
                self.add(Meaning::ResourceType, dcmi_type);
            }
            let genre = Entry {
                qualifier: place.qualifier,
                ..entry
            };
            if !self.fields.get(&place.field).contains(&genre) {
                self.fields.push(&place.field, genre);
            }
        }
    }

    /// Where one type is allowed, `image` gives way to `image_photo`.
    fn keep_narrowest_type(&mut self) {
        let types = self.profile.meaning(Meaning::ResourceType, self.fields);
        let mut broader = Vec::new();
        for value in types.filter(|value| !value.field.repeatable) {
            if let Some((broad, _)) = value.text.split_once('_') {
                broader.push((value.field.name.clone(), broad.to_owned()));
            }
        }
        for (field, broad) in broader {
            self.fields
                .retain(|name, entry| name != field || entry.text() != broad);
        }
    }

    fn derive_type(&mut self) {
        if self.has(Meaning::ResourceType) {
            return;
        }
        let dcmi_type = self
            .profile
            .meaning(Meaning::Genre, self.fields)
            .find_map(|genre| {
                let whole = self.vocabularies.get("dcmi-types")?.recognize(genre.text);
                dcmi_type_of(genre.text).or(whole.map(|term| term.code.as_str()))
            });
        if let Some(dcmi_type) = dcmi_type {
            self.add(Meaning::ResourceType, dcmi_type);
        }
    }

    fn derive_format(&mut self) {
        if self.has(Meaning::Format) {
            return;
        }
        // Of several types, the most exact says most: a map with text on it is an image.
        let types = self.profile.meaning(Meaning::ResourceType, self.fields);
        let formats = types.filter_map(|value| Some((value.text, format_of(value.text)?)));
        if let Some((_, format)) = formats.min_by_key(|(code, _)| !code.contains('_')) {
            self.add(Meaning::Format, format);
        }
    }

    fn derive_license(&mut self) {
        if self.has(Meaning::License) {
            return;
        }
        let statements = self.profile.meaning(Meaning::RightsStatement, self.fields);
        let mut licenses = statements.filter_map(|value| license_at(value.text));
        let license = licenses.next().map(str::to_owned);
        drop(licenses);
        if let Some(license) = license {
            self.add(Meaning::License, &license);
        }
    }
}
