//! Records whose values come close to what some safe fix looks for.

use catchword_rules::profile::{Kind, Spec};
use catchword_rules::{Entry, Field, Fields, Meaning, Profile, Vocabularies, rule};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;

use crate::strategies::any_text;

/// Text that matches any one of these regular expressions.
fn matching(patterns: &[&str]) -> BoxedStrategy<String> {
    Union::new(
        patterns
            .iter()
            .map(|pattern| prop::string::string_regex(pattern).unwrap()),
    )
    .boxed()
}

fn prose() -> BoxedStrategy<String> {
    let word = "(hay|Barn|1845|x|e\u{301}|\u{FA19}|\u{212B}|ไทย|ها|क्|\u{1112}\u{1161}|,)";
    let gap = "[ \t\n\u{1}-\u{1F}\u{7F}-\u{A0}\u{AD}\u{2000}-\u{200F}\u{2028}\u{3000}\u{FEFF}]";
    matching(&[&format!("{gap}?({word}({gap}| |  )){{1,4}}{word}{gap}?")])
}

fn dates() -> BoxedStrategy<String> {
    let year = "(1731|1732|1905|1906|1911|1999|2001)";
    let number = "(0?[1-9]|1[0-3]|2[17])";
    let month = "(Feb\\.|March|sept|DEC)";
    let gap = "( |, |-|/|\\.| - |–| to | of )";
    let piece = format!("({year}|{number}(th)?|{month})");
    let date = format!(
        "({year}|{month} {number}, {year}|{number} {month} {year}|{year} {month}|{year}-{number}|\
         {year}-{number}-{number}|{number}/{number}/{year})"
    );
    let before = "(Monday, |from |-|–|\\[|c\\.)";
    let after = "(\\.|-|\\?|\\]| O\\.S\\.| \\(bulk 1906\\)| 10:20:30|/2)";
    matching(&[
        &date,
        &format!("{before}?{date}{after}?"),
        &format!("{date}{gap}{date}{after}?"),
        &format!("{piece}({gap}{piece}){{1,3}}"),
        &format!("\\{{{year} ?, {year}\\}}"),
        "-[1-9][0-9]{4,7}",
    ])
}

fn coordinates() -> BoxedStrategy<String> {
    let number = "-?[1-8]?[0-9](\\.[0-9]{1,9}|,[0-9]{2})?";
    let angle = "[1-8]?[0-9](\\.[0-9]{1,9}|°[0-5]?[0-9]'([0-5][0-9]\")?)";
    matching(&[
        &format!("(\\[|\\(|geo:)?{number}(,|, | |; ){number}\\]?"),
        &format!("(lat|N|lon): ?{number}, (lng|E|lat)={number}"),
        &format!("N:{number}, E:{number}, S:{number}, W:{number}"),
        &format!("{angle} ?[NSW],? {angle}[EWN]"),
        &format!("https://maps\\.example/Alamo/@{number},{number},17z"),
    ])
}

fn lccns() -> BoxedStrategy<String> {
    let before = "(LC |LCCN: |lc|sn |n|No |see )?";
    let after = "(//r85| /AC/r932|/2| / 70-1122)?";
    matching(&[&format!(
        "{before}(19|20)?[0-9]{{2}}[- –]?[0-9]{{1,6}}{after}"
    )])
}

/// What the terms of a vocabulary answer to, as it stands or in capitals.
fn term_names(vocabulary: Option<&str>) -> Option<BoxedStrategy<String>> {
    let terms = Vocabularies::shipped().get(vocabulary?)?.terms();
    let mut names = Vec::new();
    for term in terms {
        for name in [&term.code, &term.label]
            .into_iter()
            .chain(&term.former_labels)
        {
            names.extend([name.clone(), name.to_uppercase()]);
        }
    }
    let retired = terms
        .iter()
        .filter(|term| term.retired)
        .map(|term| term.code.clone());
    let pools = [names.clone(), names, retired.collect()];
    let pools: Vec<_> = pools
        .into_iter()
        .filter(|pool| !pool.is_empty())
        .map(select)
        .collect();
    if pools.is_empty() {
        return None;
    }
    Some(Union::new(pools).boxed())
}

fn text_for(spec: &Spec) -> BoxedStrategy<String> {
    let fitting = match spec.kind {
        Kind::Date => dates(),
        Kind::Point | Kind::Box => coordinates(),
        _ if spec.means(Meaning::Lccn) => lccns(),
        _ => term_names(spec.vocabulary.as_deref()).unwrap_or_else(prose),
    };
    prop_oneof![8 => fitting, 1 => any_text()].boxed()
}

/// One value, sometimes twice, and sometimes under another name of a qualifier.
fn records_of(field: &'static Field, code: Option<&'static str>) -> BoxedStrategy<Fields> {
    let part = field.parts.first().map(|part| part.name.as_str());
    let text = text_for(field.spec(code, part).unwrap());
    let qualifier = match term_names(field.qualifiers.as_deref()).filter(|_| code.is_none()) {
        Some(names) => prop::option::of(names).boxed(),
        None => Just(code.map(str::to_owned)).boxed(),
    };
    let record = (qualifier, text, select(vec![1, 1, 1, 2]));
    let record = record.prop_map(move |(qualifier, text, copies)| {
        let mut entry = Entry::new(qualifier.as_deref(), "");
        entry.content.set(part, text);
        let mut fields = Fields::default();
        fields.set(&field.name, vec![entry; copies]);
        fields
    });
    record.boxed()
}

fn old_ranges() -> BoxedStrategy<Fields> {
    let date = "(186[0-2X]|1861-0[45]|1861~)";
    let outline = format!("(coverage\\.sDate = {date}\n)?coverage\\.[se]Date = {date}");
    matching(&[&outline])
        .prop_map(|outline| Fields::from_outline(&outline))
        .boxed()
}

/// Makes records for one place in a profile.
pub(super) struct Generator {
    /// The more forms a kind of value takes, the more records are tried.
    pub weight: usize,
    pub records: BoxedStrategy<Fields>,
}

pub(super) fn for_each_place(profile: &'static Profile) -> Vec<Generator> {
    let mut generators = Vec::new();
    // With every rule's own example, a safe fix in a new rule cannot go unseen.
    for rule in rule::ALL {
        let records = Just(Fields::from_outline(rule.bad)).boxed();
        generators.push(Generator { weight: 1, records });
    }
    generators.push(Generator {
        weight: 60,
        records: old_ranges(),
    });
    for field in &profile.fields {
        for code in field
            .by_qualifier
            .keys()
            .map(|code| Some(code.as_str()))
            .chain([None])
        {
            let weight = if has_many_forms(&field.slot(code).spec) {
                200
            } else {
                10
            };
            generators.push(Generator {
                weight,
                records: records_of(field, code),
            });
        }
    }
    generators
}

fn has_many_forms(spec: &Spec) -> bool {
    matches!(spec.kind, Kind::Date | Kind::Point | Kind::Box)
        || spec.means(Meaning::Lccn)
        || spec.means(Meaning::Language)
}
