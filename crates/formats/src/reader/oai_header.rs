//! What an OAI-PMH header says about its record.

use catchword_rules::{Entry, Meaning, meta, pattern};
use regex::Captures;

use crate::incoming::Incoming;
use crate::oai;
use crate::remarks::Remarks;
use crate::xml::Element;

const COLLECTION_FROM_SETS: &str =
    "Where a record names no collection, it was taken from the OAI-PMH sets";
const INSTITUTION_FROM_SETS: &str =
    "Where a record names no institution, it was taken from the OAI-PMH sets";
/// Sets that repositories offer to particular harvesters. They gather items from any collection.
const HARVESTERS_SETS: [&str; 7] = [
    "driver",
    "openaire",
    "openaire_data",
    "ec_fundedresources",
    "open_access",
    "dpla",
    "default",
];

pub(super) struct OaiHeader {
    identifier: Option<String>,
    sets: Vec<String>,
}

impl OaiHeader {
    pub(super) fn of(header: &Element) -> Self {
        Self {
            identifier: header.texts("identifier").next().map(str::to_owned),
            sets: header.texts("setSpec").map(str::to_owned).collect(),
        }
    }

    /// A harvested record is known by its ARK if it has one, and else by its OAI identifier.
    pub(super) fn identify(&self, record: &mut Incoming, base_url: &str) {
        let Some(identifier) = &self.identifier else {
            return;
        };
        if let Some(ark) = oai::ark_in(identifier)
            && !record.fields.is_empty()
        {
            meta::set_if_absent(&mut record.fields, meta::ARK, &ark);
        } else if record.ark().is_none() {
            record.keep_identifier(identifier);
            record.source_id = Some(oai::source_id(identifier, base_url));
        }
    }

    /// Gives a record the collections and the institution that it does not name itself.
    pub(super) fn fill_sets(&self, record: &mut Incoming, remarks: &mut Remarks) {
        let mut collections = self.codes_after("collection:");
        if collections.is_empty() {
            collections.extend(self.sets.iter().filter_map(|set| plain_collection(set)));
        }
        if fill(record, Meaning::Collection, collections) {
            remarks.count("record", COLLECTION_FROM_SETS);
        }
        if fill(record, Meaning::Institution, self.codes_after("partner:")) {
            remarks.count("record", INSTITUTION_FROM_SETS);
        }
    }

    fn codes_after(&self, prefix: &str) -> Vec<String> {
        let codes = self.sets.iter().filter_map(|set| set.strip_prefix(prefix));
        codes.map(without_escapes).collect()
    }
}

/// Catchword writes what a set's name has no room for as `~` and two hexadecimal digits.
fn without_escapes(code: &str) -> String {
    let runs = pattern!("(?:~[0-9A-F]{2})+");
    let plain = runs.replace_all(code, |run: &Captures| {
        let digits = run[0].split('~');
        let bytes = digits.filter_map(|pair| u8::from_str_radix(pair, 16).ok());
        String::from_utf8(bytes.collect()).unwrap_or_else(|_| run[0].to_owned())
    });
    plain.into_owned()
}

/// DSpace's `col_1969.1_42` is the collection with the handle `1969.1/42`, as its CSV writes it.
fn plain_collection(set: &str) -> Option<String> {
    if let Some(handle) = set.strip_prefix("col_").or(set.strip_prefix("hdl_")) {
        return Some(handle.replacen('_', "/", 1));
    }
    let is_other = set.contains(':')
        || set.starts_with("com_")
        || matches!(set, "collection" | "partner" | "access_rights")
        || HARVESTERS_SETS.contains(&set);
    (!is_other).then(|| set.to_owned())
}

/// Returns whether it added any.
fn fill(record: &mut Incoming, meaning: Meaning, codes: Vec<String>) -> bool {
    if codes.is_empty() || record.profile.first(meaning, &record.fields).is_some() {
        return false;
    }
    let Some(place) = record.profile.place_for(meaning) else {
        return false;
    };
    let repeats = record
        .profile
        .field(&place.field)
        .is_some_and(|field| field.repeatable);
    for code in codes {
        let entry = Entry::new(place.qualifier(), code);
        let entries = record.fields.get(&place.field);
        if !entries.contains(&entry) && (repeats || entries.is_empty()) {
            record.fields.push(&place.field, entry);
        }
    }
    true
}
