//! Dates, types, formats and extents of which another system gives more than the profile allows.

use catchword_rules::profile::{Kind, Spec};
use catchword_rules::{Entry, Field, Meaning, Vocabularies, limits};

use crate::incoming::Incoming;
use crate::remarks::Remarks;

/// Leaves the best one in each place. Other terms are reported, and other texts kept aside.
pub(crate) fn set_aside(record: &mut Incoming, vocabularies: &Vocabularies, remarks: &mut Remarks) {
    for field in &record.profile.fields {
        let entries = record.fields.get(&field.name);
        // A record with too many is rejected whole.
        if !(2..=limits::RECORD_ENTRIES).contains(&entries.len()) || !field.specs().any(is_weighed)
        {
            continue;
        }
        let mut kept: Vec<Entry> = Vec::new();
        let mut surplus = Vec::new();
        for mut entry in entries.iter().cloned() {
            let Some(rival) = kept
                .iter_mut()
                .find(|other| are_rivals(field, other, &entry))
            else {
                kept.push(entry);
                continue;
            };
            if field
                .slot(entry.qualifier())
                .spec
                .means(Meaning::PhysicalDescription)
            {
                let joined = format!("{} ; {}", rival.text(), entry.text());
                rival.content.set(None, joined);
                continue;
            }
            if exactness(field, &entry, vocabularies) > exactness(field, rival, vocabularies) {
                std::mem::swap(rival, &mut entry);
            }
            if exactness(field, &entry, vocabularies) > Exactness::NoTerm {
                remarks.pass_over(&format!("a second {} “{}”", field.label, entry.text()));
            } else if entry.text() != rival.text() {
                surplus.push(entry);
            }
        }
        record.fields.set(&field.name, kept);
        for entry in surplus {
            record
                .fields
                .push(&format!("further:{}", field.name), entry);
        }
    }
}

fn is_weighed(spec: &Spec) -> bool {
    let meanings = [
        Meaning::ResourceType,
        Meaning::Format,
        Meaning::PhysicalDescription,
    ];
    spec.kind == Kind::Date || meanings.into_iter().any(|meaning| spec.means(meaning))
}

fn are_rivals(field: &Field, one: &Entry, other: &Entry) -> bool {
    let slot = field.slot(other.qualifier());
    let is_once_only = !field.repeatable || (other.qualifier.is_some() && !slot.repeatable);
    one.qualifier == other.qualifier && is_weighed(&slot.spec) && (is_once_only || one == other)
}

#[derive(PartialEq, PartialOrd)]
enum Exactness {
    NoTerm,
    Term,
    /// Such as `image_score`, which is a kind of `image`.
    NarrowerTerm,
}

fn exactness(field: &Field, entry: &Entry, vocabularies: &Vocabularies) -> Exactness {
    let vocabulary = field.slot(entry.qualifier()).spec.vocabulary.as_deref();
    match vocabularies.term(vocabulary, entry.text()) {
        None => Exactness::NoTerm,
        Some(term) if term.code.contains('_') => Exactness::NarrowerTerm,
        Some(_) => Exactness::Term,
    }
}
