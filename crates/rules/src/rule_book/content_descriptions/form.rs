//! Punctuation, citations and abbreviations in a content description.

use super::prose::{is_prose, quotations, resource_type};
use crate::Meaning;
use crate::rule_book::{Context, Reporter, Rule};

pub(in crate::rule_book) static DESCRIPTION_SENTENCE: Rule = Rule {
    name: "description-sentence",
    title: "Content description is not punctuated as a sentence",
    reason: "It is shown in search results as it stands, so it starts with a capital and ends \
        with a period.",
    bad: "description.content = photograph of a cotton gin",
    good: "description.content = Photograph of a cotton gin.",
    by_default: None,
    check: description_sentence,
};

fn description_sentence(context: &Context, report: &mut Reporter) {
    for description in context.all(Meaning::Summary) {
        let text = description.text.trim();
        let lower_case_starts = lower_case_starts(text);
        let needs_capital = !lower_case_starts.is_empty();
        let needs_stop = lacks_stop(text);
        let message = match (needs_capital, needs_stop) {
            (true, true) => "Write a complete sentence, with a capital first and a period last.",
            (true, false) => "Start each sentence with a capital letter.",
            (false, true) => "End the description with a period.",
            (false, false) => continue,
        };
        if !is_prose(text) {
            continue;
        }
        let mut mended = text.to_owned();
        for start in lower_case_starts {
            mended[start..=start].make_ascii_uppercase();
        }
        if needs_stop {
            mended.truncate(mended.trim_end_matches([' ', ',', ';', ':']).len());
            if !mended.ends_with(['.', '!', '?']) {
                mended.push('.');
            }
        }
        report.value(description, message).suggest(mended);
    }
}

/// Where a sentence plainly starts, and does so with a small letter.
fn lower_case_starts(text: &str) -> Vec<usize> {
    let mut starts = Vec::new();
    if lacks_capital(text) {
        starts.push(0);
    }
    for (stop, _) in text.match_indices('.') {
        let Some(next) = text[stop..].strip_prefix(". ") else {
            continue;
        };
        let opens_sentence = next.starts_with(|letter: char| letter.is_ascii_lowercase())
            && pattern!(r"^(?:the|this|there|they|it|he|she) ").is_match(next);
        if opens_sentence && ends_in_whole_word(&text[..stop]) {
            starts.push(stop + ". ".len());
        }
    }
    starts
}

/// Abbreviations are short, or have a capital, with few exceptions.
fn ends_in_whole_word(text: &str) -> bool {
    let before = text.trim_end_matches(|letter: char| letter.is_ascii_lowercase());
    let word = &text[before.len()..];
    before.ends_with(' ')
        && word.len() > 3
        && !["approx", "dept", "govt", "illus", "incl", "misc", "vols"].contains(&word)
}

/// Not true of “eBay”, “de la Peña” or a web address.
fn lacks_capital(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_ascii_lowercase())
        && pattern!(r"^[a-z]+(?:-[a-z]+)*(?:[ ,]|\.?$)").is_match(text)
        && !pattern!(r"^(?:de|del|la|van|von) ").is_match(text)
}

/// A closing quotation, web address or list needs no period, and other scripts have their own.
fn lacks_stop(text: &str) -> bool {
    let unclosed = text.trim_end_matches([')', ']']);
    let is_open = unclosed
        .ends_with(|last: char| last.is_ascii_alphanumeric() || matches!(last, ',' | ';' | ':'));
    if !is_open || text.contains('\n') {
        return false;
    }
    let last_word = text.rsplit(' ').next().unwrap_or_default();
    // The source that follows a quoted sentence: “… in Texas.” (p. 2)
    let ends_in_citation = pattern!(r#"[.!?]["”]? [(\[][^(\[]*[)\]]$"#).is_match(text);
    !last_word.contains("://") && !last_word.starts_with("www.") && !ends_in_citation
}

pub(in crate::rule_book) static UNCITED_QUOTATION: Rule = Rule {
    name: "uncited-quotation",
    title: "Quotation does not say where it is from",
    reason: "A statement taken word for word from the item is followed by its page or other \
        source, so that a reader can find it.",
    bad: "description.content = \"Official bulletin of the society, devoted to the history of the county.\"",
    good: "description.content = \"Official bulletin of the society, devoted to the history of the county\" (p. 2).",
    by_default: None,
    check: uncited_quotation,
};

/// Anything shorter may be a name, a motto or a caption.
const FEWEST_QUOTED_WORDS: usize = 8;

fn uncited_quotation(context: &Context, report: &mut Reporter) {
    for description in context.all(Meaning::Summary) {
        let text = description.text;
        if !text.contains('"') && !text.contains('“') {
            continue;
        }
        if has_uncited_statement(text, has_pages(resource_type(context))) && is_prose(text) {
            let message = "Say where the quotation is from, as in (p. 2) after the closing mark.";
            report.value(description, message);
        }
    }
}

fn has_pages(resource_type: &str) -> bool {
    matches!(
        resource_type,
        "text_book"
            | "text_journal"
            | "text_newspaper"
            | "text_pamphlet"
            | "text_report"
            | "text_yearbook"
    )
}

/// Words quoted from a picture need no page, unless they stand for the description itself.
fn has_uncited_statement(text: &str, has_pages: bool) -> bool {
    let opens_with_quotation = text.starts_with(['"', '“']);
    let is_publication = has_pages
        || pattern!(r"^(?:[A-Za-z]+ )?(?:[Pp]ublication|[Nn]ewsletter|[Mm]agazine|[Jj]ournal) ")
            .is_match(text);
    if !opens_with_quotation && !is_publication {
        return false;
    }
    let source = pattern!(
        r#"["”][.,]? ?[(\[—–-]|(?i-u:\b(?:pp?\.|(?:pages?|cover|caption|preface|introduction|foreword|masthead|according to|titled|entitled|reads)\b))"#
    );
    let has_statement = quotations(text).into_iter().any(|span| {
        let counts = is_publication || span.start == 0;
        counts && is_statement(&text[span])
    });
    has_statement && !source.is_match(text)
}

/// A title has capitals on most of its words.
fn is_statement(quotation: &str) -> bool {
    let words = quotation.split(' ').count();
    let lower_case = quotation
        .split(' ')
        .filter(|word| word.starts_with(char::is_lowercase));
    words >= FEWEST_QUOTED_WORDS && lower_case.count() * 5 >= words * 3
}

pub(in crate::rule_book) static UNEXPLAINED_ABBREVIATION: Rule = Rule {
    name: "unexplained-abbreviation",
    title: "Abbreviated name is never written out",
    reason: "People search for the full name of a school or a military base, so the record has it \
        at least once, in the description or as a keyword.",
    bad: "description.content = Photograph of a hangar at Dyess AFB.",
    good: "description.content = Photograph of a hangar at Dyess AFB.\nsubject.KWD = Dyess Air Force Base",
    by_default: None,
    check: unexplained_abbreviation,
};

/// Only those that have one reading when they follow a name.
const FULL_NAMES: &[(&str, &str)] = &[
    (" AFB", "Air Force Base"),
    (" ISD", "Independent School District"),
    (" Univ.", "University"),
];

fn unexplained_abbreviation(context: &Context, report: &mut Reporter) {
    for (short, full) in FULL_NAMES {
        let mut descriptions = context.all(Meaning::Summary);
        if let Some(description) = descriptions.find(|value| has_word(value.text, short))
            && !is_in_record(full, context)
        {
            let message = format!(
                "Write the name out once, with “{full}” for “{}”, here or as a keyword.",
                short.trim_start()
            );
            report.value(description, message);
        }
    }
}

fn has_word(text: &str, word: &str) -> bool {
    text.contains(word)
        && text
            .match_indices(word)
            .any(|(at, _)| !text[at + word.len()..].starts_with(char::is_alphanumeric))
}

fn is_in_record(name: &str, context: &Context) -> bool {
    let name = name.to_lowercase();
    let mut values = context.values.iter();
    values.any(|value| {
        value
            .label(context.vocabularies)
            .to_lowercase()
            .contains(&name)
    })
}
