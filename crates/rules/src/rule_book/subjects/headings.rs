//! Subjects from controlled vocabularies.

use std::borrow::Cow;

use foldhash::HashSet;

use super::repeats::{repeats_type, resource_type};
use super::types::true_type;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::{capitalized, quoted};
use crate::{Meaning, Value, word_list};

pub(in crate::rule_book) static SUBJECT_FORM: Rule = Rule {
    name: "subject-form",
    title: "Controlled subject is not in standard form",
    reason: "A heading matches other records' only when it is punctuated as its vocabulary has it: \
        LCSH with “ -- ”, UNTL-BS with “ - ”. A browse subject already includes its parents, and a \
        genre term should say more than the resource type.",
    bad: "subject.LCSH = Goats--Training",
    good: "subject.LCSH = Goats -- Training",
    by_default: None,
    check: subject_form,
};

fn subject_form(context: &Context, report: &mut Reporter) {
    let parents = parents_of_browse_subjects(context);
    let resource_type = resource_type(context);
    for subject in context.all(Meaning::Subject) {
        let is_controlled = !subject.is(Meaning::Keyword) && !subject.is(Meaning::NamedPerson);
        if !is_controlled || has_placeholder(subject.text) || true_type(context, subject).is_some()
        {
            continue;
        }
        let is_browse = subject.is(Meaning::BrowseSubject);
        if let Some(joiner) = joiner_of(subject)
            && let joined = rejoined(subject.text, joiner)
            && joined != subject.text
        {
            let message = format!("Join the parts of this heading with “{joiner}”.");
            report.value(subject, message).suggest(joined);
        } else if is_browse && parents.contains(subject.text) {
            let message = "A narrower browse subject here already includes this one.";
            report.value(subject, message).remove(Safety::Suggestion);
        } else if !is_browse && repeats_type(subject.text, resource_type) {
            let message = format!("{} only repeats the resource type.", quoted(subject.text));
            report.value(subject, message).remove(Safety::Suggestion);
        } else if let Some(mended) = with_opening_capitals(subject) {
            let message = "This vocabulary starts each term, and each part of one, with a capital.";
            report.value(subject, message).suggest(mended);
        } else if is_list(subject.text) {
            let message = "This looks like several terms. Give each its own entry.";
            report.value(subject, message);
        }
    }
}

/// What stands between the parts of a heading. `None` for a vocabulary of single terms.
fn joiner_of(subject: &Value) -> Option<&'static str> {
    if subject.is(Meaning::Lcsh) {
        Some(" -- ")
    } else if subject.is(Meaning::BrowseSubject) {
        Some(" - ")
    } else {
        None
    }
}

/// Deeper than the list goes. The limit keeps the work in proportion to the text.
const MOST_LEVELS: usize = 12;

/// "People" and "People - Family", given "People - Family - Children".
fn parents_of_browse_subjects<'a>(context: &Context<'a>) -> HashSet<&'a str> {
    let mut parents = HashSet::default();
    // One alone, as most records have, is nothing's parent.
    if context.all(Meaning::BrowseSubject).nth(1).is_none() {
        return parents;
    }
    for subject in context.all(Meaning::BrowseSubject) {
        for (end, _) in subject.text.match_indices(" - ").take(MOST_LEVELS) {
            parents.insert(&subject.text[..end]);
        }
    }
    parents
}

fn rejoined<'a>(heading: &'a str, joiner: &str) -> Cow<'a, str> {
    let may_be_wrong = if joiner == " - " {
        pattern!(r"--|[—–>/|]|  |[a-z]- | -[A-Z]|^[A-Za-z, ]+-[A-Z]")
    } else {
        pattern!(r"[^ ]--|--[^ ]|[—–>]|  | - ")
    };
    if !may_be_wrong.is_match(heading) {
        return heading.into();
    }
    // In "Capote, Truman, 1924- -- Drama" the first hyphen belongs to the date.
    let joined = pattern!(r" *(?:--+|—) *| +[-–>] +").replace_all(heading, joiner);
    if joiner != " - " {
        return joined;
    }
    let lopsided = pattern!(r"([a-z])(?:- | -| [/|] )([A-Z])");
    let joined = lopsided.replace_all(&joined, "$1 - $2");
    // Top terms have no hyphens, so without any joiner a hyphen was meant for one.
    if joined.contains(" - ") {
        return joined.into_owned().into();
    }
    let tight = pattern!(r"([a-z])-([A-Z])");
    tight.replace_all(&joined, "$1 - $2").into_owned().into()
}

/// For the Library of Congress's vocabularies. "de Gaulle" and "iPhone" stay.
fn with_opening_capitals(subject: &Value) -> Option<String> {
    let is_from_library =
        subject.is(Meaning::Lcsh) || subject.is(Meaning::Genre) || subject.is(Meaning::Tgm);
    if !is_from_library || !subject.text.split(" -- ").any(lacks_capital) {
        return None;
    }
    let mut parts = Vec::new();
    for part in subject.text.split(" -- ") {
        if lacks_capital(part) {
            parts.push(capitalized(part));
        } else {
            parts.push(part.to_owned());
        }
    }
    Some(parts.join(" -- "))
}

fn lacks_capital(part: &str) -> bool {
    if !part.starts_with(char::is_lowercase) {
        return false;
    }
    let word = part.split([' ', ',', '.']).next().unwrap_or(part);
    word.len() > 3 && word_list::has(word)
}

fn is_list(term: &str) -> bool {
    term.contains(';') && pattern!(r"^[^(&]*[a-z.]; [A-Z]").is_match(term)
}

pub(in crate::rule_book) static FORM_SUBDIVISION: Rule = Rule {
    name: "form-subdivision",
    title: "Heading ends with the item's form",
    reason: "What an item is goes in a genre term of its own, where it gathers items on every \
        topic, rather than at the end of an LCSH heading.",
    bad: "subject.LCSH = Roads -- Periodicals",
    good: "subject.LCSH = Roads\nsubject.LCGFT = Periodicals",
    by_default: None,
    check: form_subdivision,
};

/// Form subdivisions that LCGFT has under the same name. The guidelines' own examples keep others,
/// such as "Drama" and "Maps".
const FORMS: [&str; 6] = [
    "Directories",
    "Guidebooks",
    "Newspapers",
    "Periodicals",
    "Statistics",
    "Textbooks",
];

fn form_subdivision(context: &Context, report: &mut Reporter) {
    let mut genres = None;
    for heading in context.all(Meaning::Lcsh) {
        let text = heading.text.trim_end_matches('.');
        let Some(form) = FORMS.into_iter().find(|form| text.ends_with(form)) else {
            continue;
        };
        let Some(topic) = text[..text.len() - form.len()].strip_suffix(" -- ") else {
            continue;
        };
        let message = format!(
            "Prefer {} as a genre term (LCGFT) of its own.",
            quoted(form)
        );
        // Without that term, shortening the heading would lose something.
        let genres = genres.get_or_insert_with(|| genre_terms(context));
        let shorter = genres.contains(form).then_some(topic);
        report.value(heading, message).suggest_if_any(shorter);
    }
}

fn genre_terms<'a>(context: &Context<'a>) -> HashSet<&'a str> {
    let genres = context.all(Meaning::Genre);
    genres
        .map(|genre| genre.text.trim_end_matches('.'))
        .collect()
}
