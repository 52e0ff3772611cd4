//! What goes in the main title, and what in another.

use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::abbreviations::{Abbreviation, abbreviations};
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::quoted;

pub(in crate::rule_book) static TITLE_ABBREVIATION: Rule = Rule {
    name: "title-abbreviation",
    title: "Main title has an abbreviation",
    reason: "People search for whole words, so the main title has them. The item's abbreviations \
        can go in an alternate title. Well-known acronyms, and a newspaper's standard title, stay.",
    bad: "title.officialtitle = Barnhart SW Quadrangle",
    good: "title.officialtitle = Barnhart Southwest Quadrangle",
    by_default: None,
    check: title_abbreviation,
};

fn title_abbreviation(context: &Context, report: &mut Reporter) {
    for title in context.all(Meaning::MainTitle) {
        let found = abbreviations(title.text);
        let Some(first) = found.first() else { continue };
        if has_placeholder(title.text) {
            continue;
        }
        let message = format!(
            "Write {} out, as {}. The short form can go in an alternate title.",
            quoted(first.typed),
            first.readings_in_words()
        );
        let mended = written_out(title.text, &found);
        report.value(title, message).suggest_if_any(mended);
    }
}

/// `None` if one of the abbreviations has several readings.
fn written_out(title: &str, found: &[Abbreviation]) -> Option<String> {
    let mut mended = String::new();
    let mut copied = 0;
    for abbreviation in found {
        let [word] = abbreviation.readings else {
            return None;
        };
        mended += &title[copied..abbreviation.start];
        mended += word;
        copied = abbreviation.start + abbreviation.typed.len();
    }
    Some(mended + &title[copied..])
}

pub(in crate::rule_book) static TITLE_REPEATED: Rule = Rule {
    name: "title-repeated",
    title: "Another title repeats the main one",
    reason: "An alternate, added, parallel or sort title is there to give other words to search or \
        sort by.",
    bad: "title.officialtitle = The Swarm\ntitle.alternatetitle = The Swarm",
    good: "title.officialtitle = Fort Davis\ntitle.alternatetitle = Ft. Davis",
    by_default: None,
    check: title_repeated,
};

fn title_repeated(context: &Context, report: &mut Reporter) {
    let Some(main) = context.first(Meaning::MainTitle) else {
        return;
    };
    for title in context.all(Meaning::VariantTitle) {
        if title.text.eq_ignore_ascii_case(main.text) && !has_placeholder(title.text) {
            let message = "This only repeats the main title. Remove it, or give the other wording.";
            report.value(title, message).remove(Safety::Suggestion);
        }
    }
}
