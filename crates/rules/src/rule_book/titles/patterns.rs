//! The standard titles of letters, clippings, funeral programs, invoices, cases and issues.

use std::sync::LazyLock;

use regex::{Regex, RegexSet};

use super::shape::{MONTHS, resource_type};
use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};

pub(in crate::rule_book) static TITLE_PATTERN: Rule = Rule {
    name: "title-pattern",
    title: "Title departs from the standard for its kind",
    reason: "Letters, clippings, funeral programs, invoices, court papers and issues of serials \
        each have a standard title, so that they sort and read alike. What is unknown is left out.",
    bad: "title.officialtitle = [Letter to Emma Davis from John Brewer - April 21, 1879]",
    good: "title.officialtitle = [Letter from John Brewer to Emma Davis - April 21, 1879]",
    by_default: None,
    check: title_pattern,
};

const LETTER: &str = "[Letter from NAME to NAME - DATE]";
const CLIPPING: &str = "[Clipping: ARTICLE TITLE]";
const FUNERAL: &str = "[Funeral Program for FULL NAME, DATE]";
const INVOICE: &str = "[Invoice for ITEM, DATE] or [Receipt for ITEM, DATE]";
const CASE: &str = "Documents pertaining to the case of NAME, Cause No. NUMBER";
const ISSUE: &str = "TITLE, Volume 5, Number 9, DATE";

/// A way to miss a standard title.
struct Departure {
    standard: &'static str,
    /// `DATE` stands for a date in words, and `NAME` for words with capitals.
    wrong: &'static str,
    mended: &'static str,
}

const fn departure(standard: &'static str, wrong: &'static str, mended: &'static str) -> Departure {
    Departure {
        standard,
        wrong,
        mended,
    }
}

#[rustfmt::skip]
const DEPARTURES: &[Departure] = &[
    departure(LETTER, r"^\[Letter to (NAME),? from (NAME)((?:,| -) DATE)?\]$", "[Letter from $2 to $1$3]"),
    departure(LETTER, r"^\[Letter(?::|,| -) (?:[Ff]rom )?(NAME to .+)\]$", "[Letter from $1]"),
    departure(LETTER, r"^\[(NAME) to (NAME),? [Ll]etter((?:,| -) DATE)?\]$", "[Letter from $1 to $2$3]"),
    departure(LETTER, r"^\[(NAME)'s [Ll]etter to (.+)\]$", "[Letter from $1 to $2]"),
    departure(LETTER, r"^\[(DATE),? [Ll]etter (from .+)\]$", "[Letter $2 - $1]"),
    departure(LETTER, r"^\[(Letter (?:from NAME to|from|to) NAME)(?:,? (?:on|dated) |[:;] | \(| )(DAY)\)?\]$", "[$1 - $2]"),
    departure(LETTER, r"^\[(Letter from NAME to NAME)(?:[:;] | \()(DATE)\)?\]$", "[$1 - $2]"),
    departure(LETTER, r"^(Letter from NAME to NAME(?:,| -) DATE)$", "[$1]"),
    departure(CLIPPING, r"^\[(?:News(?:paper)? )?[Cc]lipping(?: --? | ?[–—] ?|; | : )(.+)\]$", "[Clipping: $1]"),
    departure(CLIPPING, r"^\[News(?:paper)? [Cc]lipping: (.+)\]$", "[Clipping: $1]"),
    departure(CLIPPING, r#"^\[Clipping,? ["“](.+)["”]\]$"#, "[Clipping: $1]"),
    departure(CLIPPING, r"^\[(.+?)(?: \([Cc]lipping\)|(?::|,| -) [Cc]lipping)\]$", "[Clipping: $1]"),
    departure(CLIPPING, r"^(?:Clipping:|\[Clipping\]:?) ([^\[\]]+)$", "[Clipping: $1]"),
    departure(FUNERAL, r"^\[Funeral [Pp]rogram(?: of|:|,| -) (NAME(?:(?:,| -) DATE)?)\]$", "[Funeral Program for $1]"),
    departure(FUNERAL, r"^\[(NAME)(?:'s|,| -|:)? Funeral Program((?:,| -) DATE)?\]$", "[Funeral Program for $1$2]"),
    departure(FUNERAL, r"^\[(Funeral Program for NAME)(?: - | on |[:;] | \(| )(DAY)\)?\]$", "[$1, $2]"),
    departure(FUNERAL, r"^(Funeral Program for NAME, DATE)$", "[$1]"),
    departure(INVOICE, r"^\[(Invoice|Receipt)(?::| -) ([A-Za-z][A-Za-z ]+(?:(?:,| -) DATE)?)\]$", "[$1 for $2]"),
    departure(INVOICE, r"^\[((?:Invoice|Receipt) for [A-Za-z ]+?)(?: - | dated |[:;] | \(| )(DAY)\)?\]$", "[$1, $2]"),
    departure(INVOICE, r"^((?:Invoice|Receipt) for [A-Za-z ]+, DATE)$", "[$1]"),
    departure(CASE, r"^(Documents pertaining to the case of .+), (?:[Cc]ase (?:[Nn]o\. |[Nn]umber |#)?|[Cc]ause (?:#|[Nn]umber )?|No\. )([0-9].*)$", "$1, Cause No. $2"),
    departure(ISSUE, r"^(.+), ((?:Number|No\.) [0-9]+), ((?:Volume|Vol\.) [0-9]+)(.*)$", "$1, $3, $2$4"),
    departure(ISSUE, r"^(.+?),? (?:v\. ?|vol\.? ?|Vol )([0-9]+),? (?:[Nn]o\.? ?|n\. ?|#)([0-9]+)(.*)$", "$1, Volume $2, Number $3$4"),
    departure(ISSUE, r"^(.+?),? (Volume [0-9]+) (Number [0-9]+),?( .+)$", "$1, $2, $3,$4"),
    departure(ISSUE, r"^(.+), (DATE), (Volume [0-9]+, Number [0-9]+)$", "$1, $3, $2"),
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let sources = DEPARTURES.iter().map(source);
    let compiled = sources.map(|source| Regex::new(&source).expect("a valid pattern"));
    compiled.collect()
});

/// All at once, since nearly every title matches none.
static ANY_PATTERN: LazyLock<RegexSet> =
    LazyLock::new(|| RegexSet::new(DEPARTURES.iter().map(source)).expect("valid patterns"));

fn source(departure: &Departure) -> String {
    let word = r"[A-Z][A-Za-zÀ-ÿ.'-]*";
    let month = MONTHS.join("|");
    let day = format!("(?:{month}) [0-9][0-9]?, [0-9]{{4}}");
    let date = format!("(?:(?:{month}) (?:[0-9][0-9]?, )?)?[0-9]{{4}}");
    departure
        .wrong
        .replace("NAME", &format!(r"{word}(?: {word})*?(?:, [JS]r\.)?"))
        .replace("DAY", &day)
        .replace("DATE", &date)
}

fn title_pattern(context: &Context, report: &mut Reporter) {
    let names_a_kind =
        pattern!(r"[Ll]etter|[Cc]lipping|Funeral|Invoice|Receipt|pertaining|[Vv]ol|v\.");
    for title in context.all(Meaning::MainTitle) {
        if !names_a_kind.is_match(title.text) || !ANY_PATTERN.is_match(title.text) {
            continue;
        }
        let Some((departure, mut mended)) = mend_once(title.text) else {
            continue;
        };
        // A published letter has a title of its own, without brackets.
        let is_published = departure.standard == LETTER
            && !title.text.starts_with('[')
            && resource_type(context).is_some_and(|code| code != "text_letter");
        if is_published || has_placeholder(title.text) {
            continue;
        }
        // One title may depart in its order, its wording and its date.
        for _ in 0..3 {
            if let Some((_, further)) = mend_once(&mended) {
                mended = further;
            }
        }
        let message = format!("Follow the standard title: {}.", departure.standard);
        report.value(title, message).suggest(mended);
    }
}

fn mend_once(title: &str) -> Option<(&'static Departure, String)> {
    let at = ANY_PATTERN.matches(title).into_iter().next()?;
    let departure = &DEPARTURES[at];
    let mended = PATTERNS[at].replace(title, departure.mended);
    Some((departure, mended.into_owned()))
}
