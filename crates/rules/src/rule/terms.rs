//! Codes from vocabularies.

use super::context::{Reported, quoted};
use super::term_names::can_only_mean;
use super::{Context, Report, Rule, find_placeholder};
use crate::{Meaning, Term, Vocabulary};

pub static UNKNOWN_TERM: Rule = Rule {
    name: "unknown-term",
    title: "Term is not in its vocabulary",
    reason: "Filters and exports work on codes. A value outside the vocabulary is missed by both. \
        Putting the code in place of a label, another code or another letter case is safe where \
        both name the same term and no other. Text that could mean something else, such as “NA” \
        or “no” for a language, gets a suggestion.",
    bad: "language = English",
    good: "language = eng",
    check: unknown_term,
};

fn unknown_term(context: &Context, report: &mut Report) {
    let judge = |name| {
        let has_site = context.checker.site.is_some();
        context
            .vocabulary(name)
            .filter(|terms| terms.about.closed && (has_site || !terms.about.per_site))
    };
    let awaited = |vocabulary: Option<&str>, text: &str| {
        let proposals = &context.checker.site.filter(|site| !site.proposals.is_empty())?.proposals;
        let is_proposed = proposals.contains(&(vocabulary?.to_owned(), text.to_owned()));
        is_proposed
            .then(|| format!("{} has been proposed, and is waiting to be approved.", quoted(text)))
    };
    for (field, entries) in context.editable() {
        for (index, entry) in entries.iter().enumerate() {
            let Some(code) = entry.qualifier() else { continue };
            if field.qualifiers.is_none() {
                let message =
                    format!("{} takes no qualifier, but this has {}.", field.label, quoted(code));
                report
                    .entry(&field.name, (index, entry), message)
                    .because(code)
                    .requalify(false, "");
            } else if let Some(message) = awaited(field.qualifiers.as_deref(), code) {
                report.entry(&field.name, (index, entry), message).only_warn();
            } else if let Some((message, guess)) =
                judge(field.qualifiers.as_deref()).and_then(|terms| diagnose(terms, code))
            {
                let reported = report.entry(&field.name, (index, entry), message).because(code);
                if let Some((term, safe)) = guess {
                    reported.requalify(safe, &term.code);
                }
            }
        }
    }
    for value in context.values.iter().filter(|value| value.spec.vocabulary.is_some()) {
        let Some((message, guess)) =
            judge(value.spec.vocabulary.as_deref()).and_then(|terms| diagnose(terms, value.text))
        else {
            continue;
        };
        let is_recased = guess.is_some_and(|(term, _)| term.code.eq_ignore_ascii_case(value.text));
        if (value.spec.any_case && is_recased) || find_placeholder(value.text).is_some() {
            continue;
        }
        if let Some(message) = awaited(value.spec.vocabulary.as_deref(), value.text) {
            report.value(value, message).only_warn();
            continue;
        }
        let reported = report.value(value, message);
        if let Some((term, safe)) = guess {
            reported.fix(safe, &term.code);
        }
    }
}

/// What is wrong with a code, with the term that was meant and whether that is certain.
fn diagnose<'a>(terms: &'a Vocabulary, code: &str) -> Option<(String, Option<(&'a Term, bool)>)> {
    if terms.get(code).is_some() {
        return None;
    }
    let (typed, list) = (quoted(code), &terms.about.label);
    Some(if let Some(term) = terms.resolve(code) {
        let stored = quoted(&term.code);
        let is_certain = can_only_mean(terms, code, term);
        let message = if is_certain {
            format!("{typed} is stored as {stored} in {list}.")
        } else {
            format!(
                "{typed} may stand for {} in {list}, or for something else. Type {stored} if it \
                 does; if not, choose another term or remove it.",
                quoted(&term.label)
            )
        };
        (message, Some((term, is_certain)))
    } else if let Some(term) = terms.nearest(code) {
        (
            format!("{typed} is not in {list}. Did you mean {}?", quoted(&term.label)),
            Some((term, false)),
        )
    } else {
        (format!("{typed} is not in {list}. Choose a term from the list, or propose it."), None)
    })
}

pub static RETIRED_TERM: Rule = Rule {
    name: "retired-term",
    title: "Term is retired",
    reason: "A retired term stays valid in old records, but nobody can pick it to find them. \
        Changing it is safe where the vocabulary names the term that replaces it.",
    bad: "language = scc",
    good: "language = srp",
    check: retired_term,
};

fn retired_term(context: &Context, report: &mut Report) {
    let retired = |vocabulary: Option<&str>, code: &str| {
        let terms = context.vocabulary(vocabulary)?;
        let term = terms.get(code).filter(|term| term.retired)?;
        let successor = term
            .replaced_by
            .as_deref()
            .and_then(|code| terms.get(code))
            .filter(|next| !next.retired);
        let advice = match successor {
            None => "Choose another".to_owned(),
            Some(next) if next.label == term.label => {
                format!("Use its new code, {}", quoted(&next.code))
            }
            Some(next) => format!("Use {}", quoted(&next.label)),
        };
        Some((format!("The term {} has been retired. {advice}.", quoted(&term.label)), successor))
    };
    let mut checked = None;
    for value in &context.values {
        if let Some((message, successor)) = retired(value.spec.vocabulary.as_deref(), value.text) {
            let reported = report.value(value, message);
            successor.map(|term| reported.safe(&term.code));
        }
        // The old range qualifiers have a rule of their own, which joins them.
        let is_legacy_range = value.is(Meaning::RangeStart) || value.is(Meaning::RangeEnd);
        let is_new_entry = checked.replace((&value.field.name, value.index))
            != Some((&value.field.name, value.index));
        let code = value.entry.qualifier().filter(|_| is_new_entry && !is_legacy_range);
        if let Some((message, successor)) =
            code.and_then(|code| retired(value.field.qualifiers.as_deref(), code))
        {
            let reported: Reported =
                report.entry(&value.field.name, (value.index, value.entry), message);
            successor.map(|term| reported.requalify(true, &term.code));
        }
    }
}

pub static LANGUAGE_NOTE: Rule = Rule {
    name: "language-note",
    title: "Language needs another look",
    reason: "“Other” tells a reader nothing until a display note names the language, and an item \
        cannot have both a language and none.",
    bad: "language = oth",
    good: "language = oth\nnote.display = Text is in the Kutenai language.",
    check: language_note,
};

fn language_note(context: &Context, report: &mut Report) {
    let languages = context.all(Meaning::Language);
    let has_language = languages.clone().any(|language| language.text != "nol");
    for language in languages {
        if language.text == "oth" && context.first(Meaning::DisplayNote).is_none() {
            report.value(
                language,
                "Add a display note that names the language, or says it is unknown.",
            );
        } else if language.text == "nol" && has_language {
            report.value(language, "“No Language” stands beside a language. Remove one of them.");
        }
    }
}

pub static TYPE_FORMAT: Rule = Rule {
    name: "type-format",
    title: "Format does not fit the resource type",
    reason: "Format follows the broad resource type: text for texts, image for images and physical \
        objects, audio for sound. Preservation is planned by format.",
    bad: "resourceType = image_photo\nformat = text",
    good: "resourceType = image_photo\nformat = image",
    check: type_format,
};

fn type_format(context: &Context, report: &mut Report) {
    let vocabularies = context.checker.vocabularies;
    let Some(kind) = context.first(Meaning::ResourceType) else { return };
    let fitting = match kind.text.split('_').next() {
        Some("text") => "text",
        Some("image" | "physical-object") => "image",
        Some("sound") => "audio",
        Some("video") => "video",
        Some("website") => "website",
        _ => return,
    };
    for format in context.all(Meaning::Format).filter(|format| format.text != fitting) {
        let formats = format.spec.vocabulary.as_deref();
        if vocabularies.term(formats, format.text).is_some() {
            let (kind, label) = (kind.label(vocabularies), vocabularies.label(formats, fitting));
            report
                .value(format, format!("The resource type “{kind}” takes the format “{label}”."))
                .suggest(fitting);
        }
    }
}
