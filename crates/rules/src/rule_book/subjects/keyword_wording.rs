//! The words of a keyword: plural, few, specific and written out.

use foldhash::HashSet;

use super::keyword_form::{AlreadySaid, is_at_fault};
use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::abbreviations::abbreviations;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{quoted, words};
use crate::word_list::{self, CommonWord};

pub(in crate::rule_book) static KEYWORD_PLURAL: Rule = Rule {
    name: "keyword-plural",
    title: "Keyword is singular",
    reason: "Things that can be counted are plural, so that one term gathers them all. A singular \
        may stand beside an irregular plural, and a word such as “music” has none.",
    bad: "subject.KWD = clothespin",
    good: "subject.KWD = clothespins",
    by_default: None,
    check: keyword_plural,
};

#[rustfmt::skip]
const JOINING_WORDS: &[&str] = &[
    "a", "about", "an", "and", "at", "by", "for", "from", "in", "of", "on", "or", "the", "to", "with",
];

#[rustfmt::skip]
const IRREGULAR_PLURALS: &[(&str, &str)] = &[
    ("calf", "calves"), ("child", "children"), ("goose", "geese"), ("knife", "knives"),
    ("louse", "lice"), ("man", "men"), ("mouse", "mice"), ("ox", "oxen"), ("tornado", "tornadoes"),
    ("wolf", "wolves"), ("woman", "women"),
];

/// Practices and ideas that end in a countable noun.
#[rustfmt::skip]
const UNCOUNTED: &[&str] = &[
    "early man", "open road", "prehistoric man", "real estate", "sunday school", "summer school",
    "underground railroad", "white house",
];

fn keyword_plural(context: &Context, report: &mut Reporter) {
    let mut keywords = None;
    let mut said = None;
    for keyword in context.all(Meaning::Keyword) {
        let Some(plural) = plural_of_phrase(keyword.text) else {
            continue;
        };
        let keywords = keywords.get_or_insert_with(|| keywords_of(context));
        let said = said.get_or_insert_with(|| AlreadySaid::new(context));
        if !keywords.contains(plural.as_str()) && !is_at_fault(keyword.text, said) {
            let message = format!("Use the plural, {}.", quoted(&plural));
            report.value(keyword, message).suggest(plural);
        }
    }
}

fn keywords_of<'a>(context: &Context<'a>) -> HashSet<&'a str> {
    context
        .all(Meaning::Keyword)
        .map(|keyword| keyword.text)
        .collect()
}

/// `None` unless it is a short phrase in lower case that ends in a countable noun.
fn plural_of_phrase(text: &str) -> Option<String> {
    if text.ends_with('s') && !text.ends_with("ss") && !text.ends_with("bus") {
        return None;
    }
    if !text
        .bytes()
        .all(|byte| byte.is_ascii_lowercase() || byte == b' ')
    {
        return None;
    }
    let noun = text.rsplit(' ').next()?;
    let plural = plural_of(noun)?;
    let is_simple = text.split(' ').count() <= 3
        && !text.split(' ').any(|word| JOINING_WORDS.contains(&word))
        && !UNCOUNTED.contains(&text);
    is_simple.then(|| format!("{}{plural}", &text[..text.len() - noun.len()]))
}

fn plural_of(noun: &str) -> Option<String> {
    if let Some((_, plural)) = IRREGULAR_PLURALS.iter().find(|(one, _)| *one == noun) {
        return Some((*plural).to_owned());
    }
    if !word_list::common(noun)?.is_countable() {
        return None;
    }
    Some(match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if noun.ends_with(['s', 'x', 'z']) || noun.ends_with("ch") || noun.ends_with("sh") => {
            format!("{noun}es")
        }
        _ => format!("{noun}s"),
    })
}

pub(in crate::rule_book) static KEYWORD_PHRASE: Rule = Rule {
    name: "keyword-phrase",
    title: "Keyword is too long or too vague",
    reason: "A keyword gathers similar items only if it is short, has a noun, and says something. \
        A name may be as long as it is.",
    bad: "subject.KWD = crude oil and petroleum products markets",
    good: "subject.KWD = crude oil\nsubject.KWD = fuel markets",
    by_default: None,
    check: keyword_phrase,
};

#[rustfmt::skip]
const VAGUE: &[&str] = &[
    "general", "horseback", "items", "misc", "misc.", "miscellaneous", "n/a", "none", "other",
    "processing", "stuff", "things", "unknown", "various",
];

/// Nouns that read as well after their object: "disposal of waste", but not "freedom of speech".
#[rustfmt::skip]
const ACTIONS: &[&str] = &[
    "conservation", "construction", "control", "cultivation", "disposal", "management",
    "prevention", "processing", "production", "storage", "transportation", "treatment",
];

fn keyword_phrase(context: &Context, report: &mut Reporter) {
    for keyword in context.all(Meaning::Keyword) {
        let text = keyword.text;
        let spaces = text.bytes().filter(|&byte| byte == b' ').count();
        if spaces == 0 && is_vague(text) {
            let message = format!(
                "{} says too little alone. Add the noun that it is about, or remove it.",
                quoted(text)
            );
            report.value(keyword, message);
        } else if spaces == 2
            && let Some(shorter) = reordered(text)
        {
            let message = format!("Reorder the words, as {}.", quoted(&shorter));
            report.value(keyword, message).suggest(shorter);
        } else if spaces >= 5 && is_long_phrase(text) && !has_placeholder(text) {
            let message = "Keep keywords short. Break this phrase into several.";
            report.value(keyword, message);
        }
    }
}

fn is_vague(word: &str) -> bool {
    let may_be_adjective = word.starts_with(char::is_lowercase) && !word.ends_with('s');
    VAGUE.contains(&word)
        || (may_be_adjective
            && word_list::common(word).is_some_and(CommonWord::is_only_an_adjective))
}

fn reordered(text: &str) -> Option<String> {
    let mut words = text.split(' ');
    let head = words.next()?;
    let is_reversible = match words.next()? {
        "of" => ACTIONS.contains(&head),
        "in" | "on" | "about" => matches!(head, "books" | "articles" | "courses" | "lectures"),
        _ => false,
    };
    // A plural would have to change too: "control of floods".
    let object = words.next().filter(|object| !object.ends_with('s'))?;
    (is_reversible && object.starts_with(char::is_lowercase)).then(|| format!("{object} {head}"))
}

/// Names, headings and lists are long for other reasons.
fn is_long_phrase(text: &str) -> bool {
    if text.contains("--") || text.contains(" - ") || text.contains([';', ',', '(']) {
        return false;
    }
    let common_words = text.split(' ').filter(|word| {
        word.len() > 2 && word.starts_with(char::is_lowercase) && !JOINING_WORDS.contains(word)
    });
    common_words.count() >= 3
}

pub(in crate::rule_book) static KEYWORD_ABBREVIATION: Rule = Rule {
    name: "keyword-abbreviation",
    title: "Abbreviated name is nowhere in full",
    reason: "A keyword may abbreviate a name, if the record also has it in full for those who \
        search for that.",
    bad: "subject.KWD = Ft. McIntosh",
    good: "subject.KWD = Ft. McIntosh\nsubject.KWD = Fort McIntosh",
    by_default: None,
    check: keyword_abbreviation,
};

fn keyword_abbreviation(context: &Context, report: &mut Reporter) {
    let mut record_words = None;
    for keyword in context.all(Meaning::Keyword) {
        let text = keyword.text;
        // With a comma or a dash it is a person's name or a heading, in a form of its own.
        if !text.contains('.') || text.contains([',', '-']) {
            continue;
        }
        let found = abbreviations(text);
        let Some(first) = found.first() else { continue };
        let words = record_words.get_or_insert_with(|| words_of_record(context));
        if first.readings.iter().any(|word| words.contains(word)) {
            continue;
        }
        let message = format!(
            "Give this name in full here or in the description, with {} for {}.",
            first.readings_in_words(),
            quoted(first.typed)
        );
        let finding = report.value(keyword, message);
        if let ([_], [word]) = (found.as_slice(), first.readings) {
            finding.suggest(text.replacen(first.typed, word, 1));
        }
    }
}

fn words_of_record<'a>(context: &Context<'a>) -> HashSet<&'a str> {
    let texts = context.values.iter().map(|value| value.text);
    texts.flat_map(words).collect()
}
