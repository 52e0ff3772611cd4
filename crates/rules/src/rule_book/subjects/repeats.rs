//! Subjects that say what the record says elsewhere.

use std::hash::{BuildHasher, Hasher};

use foldhash::HashSet;
use foldhash::fast::FixedState;

use super::browse::is_for_portal;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::{fold, quoted};
use crate::{Meaning, Value};

/// What is left of a term without its case, accents and punctuation, as a hash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TermKey(u64);

impl TermKey {
    pub(super) fn of(text: &str) -> Self {
        if text.is_ascii() {
            Self::of_folded(text)
        } else {
            Self::of_folded(&fold(text))
        }
    }

    fn of_folded(text: &str) -> Self {
        let mut hasher = FixedState::default().build_hasher();
        let mut is_in_word = false;
        for letter in text.chars() {
            let was_in_word = is_in_word;
            is_in_word = letter.is_alphanumeric();
            if is_in_word && !was_in_word {
                hasher.write_u32(' '.into());
            }
            if is_in_word {
                hasher.write_u32(letter.to_ascii_lowercase().into());
            }
        }
        Self(hasher.finish())
    }
}

/// The label of the record's resource type.
pub(super) fn resource_type<'a>(context: &Context<'a>) -> Option<&'a str> {
    let value = context.first(Meaning::ResourceType)?;
    Some(value.label(context.vocabularies))
}

/// Other words for a resource type that say no more than its label.
const SYNONYMS: [(&str, &str); 4] = [
    ("Photograph", "photo"),
    ("Postcard", "post card"),
    ("Sound", "sound recording"),
    ("Video", "video recording"),
];

pub(super) fn repeats_type(subject: &str, resource_type: Option<&str>) -> bool {
    let Some(label) = resource_type else {
        return false;
    };
    let term = subject.trim_end_matches('.');
    let singular = term.strip_suffix(['s', 'S']).unwrap_or(term);
    term.eq_ignore_ascii_case(label)
        || singular.eq_ignore_ascii_case(label)
        || SYNONYMS
            .iter()
            .any(|(of, word)| *of == label && singular.eq_ignore_ascii_case(word))
}

pub(in crate::rule_book) static SUBJECT_PLACE: Rule = Rule {
    name: "subject-place",
    title: "Subject repeats a coverage place",
    reason: "Places are searched and browsed by their coverage. A subject is for a place that \
        coverage cannot hold, such as a region or a former name.",
    bad: "subject.KWD = Denton County\ncoverage.placeName = United States - Texas - Denton County",
    good: "subject.KWD = Cross Timbers\ncoverage.placeName = United States - Texas - Denton County",
    by_default: None,
    check: subject_place,
};

fn subject_place(context: &Context, report: &mut Reporter) {
    let mut places = None;
    let mut is_needed = None;
    for subject in context.all(Meaning::Subject) {
        let Some(place) = place_named(subject) else {
            continue;
        };
        let places = places.get_or_insert_with(|| ways_to_name_places(context));
        if places.is_empty() {
            return;
        }
        if !places.contains(&TermKey::of(place)) {
            continue;
        }
        if subject.is(Meaning::BrowseSubject)
            && *is_needed.get_or_insert_with(|| is_needed_for_portal(context))
        {
            let message = "This repeats a coverage place. Choose a browse subject for the topic.";
            report.value(subject, message);
        } else {
            let message = format!("{} is already a coverage place.", quoted(place));
            report.value(subject, message).remove(Safety::Suggestion);
        }
    }
}

/// The place that a subject names, if it may name one. "turkey" is a bird.
fn place_named<'a>(subject: &Value<'a>) -> Option<&'a str> {
    if subject.is(Meaning::BrowseSubject) {
        return subject.text.strip_prefix("Places - ");
    }
    let is_name = subject.is(Meaning::Keyword) && subject.text.starts_with(char::is_uppercase);
    is_name.then_some(subject.text)
}

/// Each coverage place whole, by its last level, and as "Denton, Texas".
fn ways_to_name_places(context: &Context) -> HashSet<TermKey> {
    let mut keys = HashSet::default();
    for place in context.all(Meaning::PlaceName) {
        keys.insert(TermKey::of(place.text));
        let mut levels = place.text.split(" - ").skip(1);
        let state = levels.next();
        if let Some(last) = levels.last() {
            keys.insert(TermKey::of(last));
            keys.extend(state.map(|state| TermKey::of(&format!("{last}, {state}"))));
        } else {
            keys.extend(state.map(TermKey::of));
        }
    }
    keys
}

/// Removing a Portal record's only browse subject would give it an error.
fn is_needed_for_portal(context: &Context) -> bool {
    is_for_portal(context) && context.all(Meaning::BrowseSubject).nth(1).is_none()
}
