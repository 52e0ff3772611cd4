//! What is around a keyword, and whether it adds anything.

use foldhash::HashSet;

use super::repeats::{TermKey, repeats_type, resource_type};
use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::quoted;

pub(in crate::rule_book) static KEYWORD_FORM: Rule = Rule {
    name: "keyword-form",
    title: "Keyword is not in standard form",
    reason: "A keyword is one short term without quotes or a leading article, and adds something \
        that the controlled subjects and the resource type do not say.",
    bad: "subject.KWD = the DREAM Act",
    good: "subject.KWD = DREAM Act",
    by_default: None,
    check: keyword_form,
};

/// Phrases whose first word is not the English article.
#[rustfmt::skip]
const NO_ARTICLE: &[&str] = &[
    "a cappella", "a capella", "a la ", "a posteriori", "a priori", "a tempo", "a & ", "a and m",
    "a major", "a minor", "a flat", "a sharp", "a level", "a frame",
];

/// What is wrong with a keyword's own text.
struct FormFault<'a> {
    message: String,
    mended: Option<&'a str>,
}

/// What the rest of a record says, and a keyword need not.
pub(super) struct AlreadySaid<'a> {
    controlled: HashSet<TermKey>,
    resource_type: Option<&'a str>,
}

impl<'a> AlreadySaid<'a> {
    pub(super) fn new(context: &Context<'a>) -> Self {
        let mut controlled = HashSet::default();
        for subject in context.all(Meaning::Subject) {
            if !subject.is(Meaning::Keyword) && !subject.is(Meaning::NamedPerson) {
                controlled.insert(TermKey::of(subject.text));
            }
        }
        Self {
            controlled,
            resource_type: resource_type(context),
        }
    }

    /// How a keyword repeats it, as the end of a sentence.
    fn repetition(&self, keyword: &str) -> Option<&'static str> {
        if !self.controlled.is_empty() && self.controlled.contains(&TermKey::of(keyword)) {
            return Some("is already a controlled subject");
        }
        repeats_type(keyword, self.resource_type).then_some("repeats the resource type")
    }
}

fn keyword_form(context: &Context, report: &mut Reporter) {
    if !context.has(Meaning::Keyword) {
        return;
    }
    let said = AlreadySaid::new(context);
    for keyword in context.all(Meaning::Keyword) {
        let text = keyword.text;
        if !is_at_fault(text, &said) || has_placeholder(text) {
            continue;
        }
        if let Some(repetition) = said.repetition(text) {
            let message = format!("{} {repetition}.", quoted(text));
            report.value(keyword, message).remove(Safety::Suggestion);
        } else if let Some(fault) = form_fault(text) {
            report
                .value(keyword, fault.message)
                .suggest_if_any(fault.mended);
        }
    }
}

/// Whether this rule has a finding about a keyword. Other rules then hold theirs back.
pub(super) fn is_at_fault(keyword: &str, said: &AlreadySaid) -> bool {
    form_fault(keyword).is_some() || said.repetition(keyword).is_some()
}

fn form_fault(text: &str) -> Option<FormFault<'_>> {
    let (message, mended) = if let Some(inside) = without_quotes(text) {
        let message = "Leave quotation marks off a keyword, even a title.";
        (message.to_owned(), Some(inside))
    } else if let Some(rest) = without_article(text) {
        let message = "Leave the article off a keyword, unless it is part of a name.";
        (message.to_owned(), Some(rest))
    } else if let Some((name, other)) = name_and_acronym(text) {
        let message = format!(
            "Leave {} out here, and add it as a keyword of its own.",
            quoted(other)
        );
        (message, Some(name))
    } else if is_list(text) {
        let message = "This looks like several keywords. Give each its own entry.";
        (message.to_owned(), None)
    } else {
        let message = "Leave the closing punctuation off a keyword.";
        let bare = without_closing_mark(text)?;
        (message.to_owned(), Some(bare))
    };
    Some(FormFault { message, mended })
}

fn without_quotes(text: &str) -> Option<&str> {
    let opened = text.strip_prefix(['"', '“', '‘', '\''])?;
    let inside = opened.strip_suffix(['"', '”', '’', '\''])?;
    (!inside.is_empty() && !inside.contains(['"', '“', '”'])).then_some(inside)
}

/// `None` where there is no article, or it is likely part of a name: "The Hague", "A & M".
fn without_article(keyword: &str) -> Option<&str> {
    if !keyword.starts_with(['a', 'A', 't', 'T']) {
        return None;
    }
    let (article, rest) = keyword.split_once(' ')?;
    let is_article = match article {
        "the" | "a" | "an" => true,
        "The" | "A" | "An" => rest.starts_with(char::is_lowercase) || starts_with_acronym(rest),
        _ => false,
    };
    if !is_article {
        return None;
    }
    let lower = keyword.to_lowercase();
    let is_phrase = NO_ARTICLE.iter().any(|phrase| lower.starts_with(phrase));
    (!is_phrase).then_some(rest)
}

/// "The DREAM Act" is no title of a work, as "A Tale of Two Cities" is.
fn starts_with_acronym(words: &str) -> bool {
    let first = words.split_once(' ').map_or("", |(first, _)| first);
    first.len() > 2 && first.chars().all(char::is_uppercase)
}

/// What stands before the parentheses and what in them, if one of the two is an acronym.
fn name_and_acronym(text: &str) -> Option<(&str, &str)> {
    let (before, inside) = text.strip_suffix(')')?.rsplit_once(" (")?;
    let is_pair = stands_for(inside, before) || stands_for(before, inside);
    is_pair.then_some((before, inside))
}

/// "Fort Worth (TX)" and "KXAS (Television station)" are qualified, not abbreviated.
fn stands_for(acronym: &str, name: &str) -> bool {
    let letters = acronym.trim_end_matches('s').replace(['.', '&', '-'], "");
    if letters.len() < 2 || !name.contains(' ') || !letters.chars().all(char::is_uppercase) {
        return false;
    }
    let name = name.to_uppercase();
    let mut rest = name.chars();
    letters.chars().next() == name.chars().next()
        && letters
            .chars()
            .all(|letter| rest.any(|other| other == letter))
}

/// Commas also stand in names, in numbers and in "boots, shoes and hats".
fn is_list(text: &str) -> bool {
    if !text.bytes().any(|byte| matches!(byte, b';' | b',' | b'|')) {
        return false;
    }
    let in_lower_case = pattern!(
        r"^[A-Za-z][a-z -]*s(?:, ?[a-z][a-z -]+)*, ?[a-z][a-z -]*s$|^[a-z][a-z -]+(?:, ?[a-z][a-z -]+){2,}$"
    );
    let has_separator = pattern!(r"; |[a-z]{2};[A-Za-z]|[a-z] ?\|+ ?[A-Za-z]{2}");
    has_separator.is_match(text) || (in_lower_case.is_match(text) && !text.contains(" and "))
}

/// A period may end an abbreviation, so it counts only after a plural in lower case.
fn without_closing_mark(text: &str) -> Option<&str> {
    let bare = text.strip_suffix([',', ';', '.'])?;
    let last_word = bare.rsplit(' ').next()?;
    let is_stray = !text.ends_with('.')
        || (last_word.len() > 4 && last_word.ends_with('s') && !text.contains(char::is_uppercase));
    (is_stray && !bare.is_empty()).then_some(bare)
}
