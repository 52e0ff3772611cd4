//! Codes from vocabularies.

use super::context::FieldEntry;
use super::term_names::can_only_mean;
use super::{Context, Reporter, Rule, Safety};
use crate::placeholder::has_placeholder;
use crate::text::quoted;
use crate::vocabulary::format_of;
use crate::{Meaning, Severity, Term, Value, Vocabulary};

pub(super) static UNKNOWN_TERM: Rule = Rule {
    name: "unknown-term",
    title: "Term is not in its vocabulary",
    reason: "Filters and exports work on codes. A value outside the vocabulary is missed by both. \
        Putting the code in place of a label, another code or another letter case is safe where \
        both name the same term and no other. Text that could mean something else, such as “NA” \
        or “no” for a language, gets a suggestion.",
    bad: "language = English",
    good: "language = eng",
    by_default: Some(Severity::Error),
    check: unknown_term,
};

/// What is wrong with a code, and the term to put in its place if there is one.
struct TermFault<'a> {
    message: String,
    replacement: Option<&'a Term>,
    safety: Safety,
}

fn unknown_term(context: &Context, report: &mut Reporter) {
    for field in context.editable_fields() {
        for at in context.entries(field) {
            check_qualifier(context, at, report);
        }
    }
    let open_fields = fields_open_to_others(context);
    for value in &context.values {
        let may_be_other = open_fields.contains(&value.field.name.as_str());
        if !may_be_other || is_meant_as_term(context, value) {
            check_value(context, value, report);
        }
    }
}

/// The fields that have a term of their vocabulary, and beside one may have anything.
fn fields_open_to_others<'a>(context: &Context<'a>) -> Vec<&'a str> {
    let mut names = Vec::new();
    for value in &context.values {
        let name = value.field.name.as_str();
        if value.spec.others_beside
            && !names.contains(&name)
            && let Some(terms) = context.vocabulary(value.spec.vocabulary.as_deref())
            && terms.resolve(value.text).is_some()
        {
            names.push(name);
        }
    }
    names
}

/// A term's label, or a slip for one, is not a value from elsewhere.
fn is_meant_as_term(context: &Context, value: &Value) -> bool {
    let Some(terms) = context.vocabulary(value.spec.vocabulary.as_deref()) else {
        return false;
    };
    terms.resolve(value.text).is_some() || terms.nearest(value.text).is_some()
}

fn check_qualifier(context: &Context, at: FieldEntry, report: &mut Reporter) {
    let Some(code) = at.entry.qualifier() else {
        return;
    };
    let Some(vocabulary) = &at.field.qualifiers else {
        let message = format!(
            "{} takes no qualifier, but this has {}.",
            at.field.label,
            quoted(code)
        );
        report
            .entry(at, message)
            .because(code)
            .requalify(Safety::Suggestion, "");
        return;
    };
    if is_proposed(context, vocabulary, code) {
        report.entry(at, awaiting_approval(code)).only_warn();
    } else if let Some(fault) = unknown(context, vocabulary, code) {
        let finding = report.entry(at, fault.message).because(code);
        if let Some(term) = fault.replacement {
            finding.requalify(fault.safety, &term.code);
        }
    }
}

fn check_value(context: &Context, value: &Value, report: &mut Reporter) {
    let Some(vocabulary) = &value.spec.vocabulary else {
        return;
    };
    let Some(fault) = unknown(context, vocabulary, value.text) else {
        return;
    };
    let is_recased = fault
        .replacement
        .is_some_and(|term| term.code.eq_ignore_ascii_case(value.text));
    if (value.spec.any_case && is_recased) || has_placeholder(value.text) {
        return;
    }
    if is_proposed(context, vocabulary, value.text) {
        report
            .value(value, awaiting_approval(value.text))
            .only_warn();
    } else {
        fault.report_on_value(value, report);
    }
}

impl TermFault<'_> {
    fn report_on_value(self, value: &Value, report: &mut Reporter) {
        let finding = report.value(value, self.message);
        if let Some(term) = self.replacement {
            finding.fix(self.safety, &term.code);
        }
    }
}

fn is_proposed(context: &Context, vocabulary: &str, text: &str) -> bool {
    let Some(site) = context.site else {
        return false;
    };
    // The first test spares most sites the making of a key.
    !site.proposals.is_empty()
        && site
            .proposals
            .contains(&(vocabulary.to_owned(), text.to_owned()))
}

fn awaiting_approval(text: &str) -> String {
    format!(
        "{} has been proposed, and is waiting to be approved.",
        quoted(text)
    )
}

/// `None` for a known code, and where the vocabulary is open or its terms are not at hand.
fn unknown<'a>(context: &Context<'a>, vocabulary: &str, code: &str) -> Option<TermFault<'a>> {
    let terms = context.vocabulary(Some(vocabulary))?;
    let is_at_hand = context.site.is_some() || !terms.about.per_site;
    if !terms.about.closed || !is_at_hand || terms.get(code).is_some() {
        return None;
    }
    match terms.resolve(code) {
        Some(term) => Some(other_name_of(term, terms, code)),
        None => Some(not_in(terms, code)),
    }
}

/// The fault of a text that finds `term`, but is not its code.
fn other_name_of<'a>(term: &'a Term, terms: &Vocabulary, text: &str) -> TermFault<'a> {
    let typed = quoted(text);
    let stored = quoted(&term.code);
    let list = &terms.about.label;
    let safety = Safety::safe_if(can_only_mean(terms, text, term));
    let message = match safety {
        Safety::Safe => format!("{typed} is stored as {stored} in {list}."),
        Safety::Suggestion => format!(
            "{typed} may stand for {} in {list}, or for something else. Type {stored} if it does; \
             if not, choose another term or remove it.",
            quoted(&term.label)
        ),
    };
    TermFault {
        message,
        replacement: Some(term),
        safety,
    }
}

fn not_in<'a>(terms: &'a Vocabulary, text: &str) -> TermFault<'a> {
    let typed = quoted(text);
    let list = &terms.about.label;
    let nearest = terms.recognize(text).or_else(|| terms.nearest(text));
    let message = match nearest {
        Some(term) => format!(
            "{typed} is not in {list}. Did you mean {}?",
            quoted(&term.label)
        ),
        None => format!("{typed} is not in {list}. Choose a term from the list, or propose it."),
    };
    TermFault {
        message,
        replacement: nearest,
        safety: Safety::Suggestion,
    }
}

pub(super) static RETIRED_TERM: Rule = Rule {
    name: "retired-term",
    title: "Term is retired",
    reason: "A retired term stays valid in old records, but nobody can pick it to find them. \
        Changing it is safe where the vocabulary names the term that replaces it.",
    bad: "language = scc",
    good: "language = srp",
    by_default: Some(Severity::Warning),
    check: retired_term,
};

fn retired_term(context: &Context, report: &mut Reporter) {
    let mut previous: Option<&Value> = None;
    for value in &context.values {
        if let Some(fault) = retired(context, value.spec.vocabulary.as_deref(), value.text) {
            fault.report_on_value(value, report);
        }
        // An entry with parts has several values, but one qualifier.
        let is_new_entry =
            previous.is_none_or(|previous| !std::ptr::eq(previous.entry, value.entry));
        if is_new_entry {
            check_qualifier_is_live(context, value, report);
        }
        previous = Some(value);
    }
}

fn check_qualifier_is_live(context: &Context, value: &Value, report: &mut Reporter) {
    // The old range qualifiers have a rule of their own, which joins them.
    if value.is(Meaning::RangeStart) || value.is(Meaning::RangeEnd) {
        return;
    }
    let Some(code) = value.entry.qualifier() else {
        return;
    };
    let Some(fault) = retired(context, value.field.qualifiers.as_deref(), code) else {
        return;
    };
    let finding = report.entry(value.into(), fault.message);
    if let Some(term) = fault.replacement {
        finding.requalify(fault.safety, &term.code);
    }
}

fn retired<'a>(
    context: &Context<'a>,
    vocabulary: Option<&str>,
    code: &str,
) -> Option<TermFault<'a>> {
    let terms = context.vocabulary(vocabulary)?;
    let term = terms.get(code).filter(|term| term.retired)?;
    let replacement = live_replacement(terms, term);
    let advice = match replacement {
        None => "Choose another".to_owned(),
        Some(next) if next.label == term.label => {
            format!("Use its new code, {}", quoted(&next.code))
        }
        Some(next) => format!("Use {}", quoted(&next.label)),
    };
    let message = format!(
        "The term {} has been retired. {advice}.",
        quoted(&term.label)
    );
    Some(TermFault {
        message,
        replacement,
        safety: Safety::Safe,
    })
}

fn live_replacement<'a>(terms: &'a Vocabulary, term: &Term) -> Option<&'a Term> {
    let code = term.replaced_by.as_deref()?;
    terms.get(code).filter(|next| !next.retired)
}

pub(super) static LANGUAGE_NOTE: Rule = Rule {
    name: "language-note",
    title: "Language needs another look",
    reason: "“Other” tells a reader nothing until a display note names the language, and an item \
        cannot have both a language and none.",
    bad: "language = oth",
    good: "language = oth\nnote.display = Text is in the Kutenai language.",
    by_default: None,
    check: language_note,
};

fn language_note(context: &Context, report: &mut Reporter) {
    let has_language = context
        .all(Meaning::Language)
        .any(|language| language.text != "nol");
    for language in context.all(Meaning::Language) {
        if language.text == "oth" && !context.has(Meaning::DisplayNote) {
            let message = "Add a display note that names the language, or says it is unknown.";
            report.value(language, message);
        } else if language.text == "nol" && has_language {
            report.value(
                language,
                "“No Language” stands beside a language. Remove one of them.",
            );
        }
    }
}

pub(super) static TYPE_FORMAT: Rule = Rule {
    name: "type-format",
    title: "Format does not fit the resource type",
    reason: "Format follows the broad resource type: text for texts, image for images and physical \
        objects, audio for sound. Preservation is planned by format.",
    bad: "resourceType = image_photo\nformat = text",
    good: "resourceType = image_photo\nformat = image",
    by_default: None,
    check: type_format,
};

fn type_format(context: &Context, report: &mut Reporter) {
    let vocabularies = context.vocabularies;
    let Some(resource_type) = context.first(Meaning::ResourceType) else {
        return;
    };
    let Some(fitting) = format_of(resource_type.text) else {
        return;
    };
    for format in context.all(Meaning::Format) {
        let formats = format.spec.vocabulary.as_deref();
        // An unknown format is another rule's finding.
        if format.text == fitting || vocabularies.term(formats, format.text).is_none() {
            continue;
        }
        let type_label = resource_type.label(vocabularies);
        let format_label = vocabularies.label(formats, fitting);
        let message =
            format!("The resource type “{type_label}” takes the format “{format_label}”.");
        report.value(format, message).suggest(fitting);
    }
}
