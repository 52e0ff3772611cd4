//! The statements that close a content description: a map's scale and a text's index.

use super::prose::{is_prose, resource_type, sentences};
use crate::Meaning;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::grouped;

pub(in crate::rule_book) static MAP_SCALE: Rule = Rule {
    name: "map-scale",
    title: "Scale is not in standard form",
    reason: "A map’s scale closes its description, as a proportion: “Scale 1:24,000.” It takes \
        “ca.” if it is approximate, and brackets if the map does not state it.",
    bad: "description.content = Map of Wise County. Scale: 1 inch = 2 miles.",
    good: "description.content = Map of Wise County. Scale 1:126,720.",
    by_default: None,
    check: map_scale,
};

fn map_scale(context: &Context, report: &mut Reporter) {
    for description in context.all(Meaning::Summary) {
        let text = description.text;
        if !text.contains("cale") {
            continue;
        }
        let mut sentences = sentences(text);
        let Some(position) = sentences.iter().rposition(|sentence| gives_scale(sentence)) else {
            continue;
        };
        // A model or a drawing has a scale too.
        let is_map =
            resource_type(context) == "image_map" || pattern!(r"(?-u)\b[Mm]aps?\b").is_match(text);
        if !is_map || !is_prose(text) {
            continue;
        }
        let typed = sentences[position];
        let standard = standard_scale(typed);
        let is_well_written = match &standard {
            Some(standard) => standard.trim_end_matches('.') == typed.trim_end_matches('.'),
            None => pattern!(r"1:[0-9]").is_match(typed),
        };
        if is_well_written && closes(&sentences[position + 1..]) {
            continue;
        }
        let message = "Give the scale at the end, as a proportion: “Scale 1:24,000.” or “Scale \
            [ca. 1:24,000].”";
        let finding = report.value(description, message);
        if let Some(standard) = &standard {
            sentences.remove(position);
            finding.suggest_if_any(ending_with(&sentences, standard, text));
        }
    }
}

fn gives_scale(sentence: &str) -> bool {
    let scale = pattern!(
        r#"(?x)(?-u:\b)[Ss]cale (?:\ is|\ of)? [:,]?\ ?\[? (?:[a-z]+\.?\ )? \[?
          (?: 1\ ?(?:[:/]|to)\ ?[0-9]
            | (?:[0-9./]+|one)\ ?(?:inch|in\.?|"|”|cm\.?)\ ?(?:=|to|equals|per)
            | [0-9,.]+\ (?:miles?|feet|varas)\ (?:=|to|per) )"#
    );
    scale.is_match(sentence)
}

/// `None` unless the sentence gives one scale and nothing else.
fn standard_scale(sentence: &str) -> Option<String> {
    let statement = pattern!(
        r#"(?x)^(?:The\ s|S)cale (?:\ is|\ of)? :?\ ?
          (?<bracket>\[)? (?<circa>(?:ca?\.?|circa|about|around|roughly|approx\.?|approximately)\ )? (?<late>\[)?
          (?: 1\ ?(?:[:/]|to)\ ?(?<ratio>[0-9][0-9,]*)
            | (?:1|one)\ ?(?:inch|in\.?|"|”)\ ?(?:=|to|equals)\ ?
                (?<distance>[0-9][0-9,]{0,6})\ (?<unit>miles?|mi|feet|ft) )
          \]?\.?$"#
    );
    let found = statement.captures(sentence)?;
    let ratio = match found.name("ratio") {
        Some(ratio) => ratio.as_str().to_owned(),
        None => {
            let distance: i64 = found["distance"].replace(',', "").parse().ok()?;
            let inches = if found["unit"].starts_with('m') {
                63_360
            } else {
                12
            };
            grouped(distance * inches)
        }
    };
    let circa = found.name("circa").map_or("", |_| "ca. ");
    if found.name("bracket").is_some() || found.name("late").is_some() {
        Some(format!("Scale [{circa}1:{ratio}]."))
    } else {
        Some(format!("Scale {circa}1:{ratio}."))
    }
}

pub(in crate::rule_book) static INDEX_STATEMENT: Rule = Rule {
    name: "index-statement",
    title: "Index statement is not at the end",
    reason: "The subject comes first. Where the index starts is said last, where readers look for it.",
    bad: "description.content = Index starts on page 88. History of Wise County.",
    good: "description.content = History of Wise County. Index starts on page 88.",
    by_default: None,
    check: index_statement,
};

fn index_statement(context: &Context, report: &mut Reporter) {
    let statement = pattern!(
        r"^(?:Index|(?:The|An|Name|Subject|General) index) (?:starts|begins|is) (?:on|after|at) (?:page|p\.) ?[0-9ivxl]+\.$|^(?:Includes|Has|Contains) (?:an )?index(?: (?:starting )?on page [0-9]+)?\.$"
    );
    for description in context.all(Meaning::Summary) {
        let text = description.text;
        if !text.contains("ndex") {
            continue;
        }
        let mut sentences = sentences(text);
        if let Some(position) = sentences
            .iter()
            .position(|sentence| statement.is_match(sentence))
            && !closes(&sentences[position + 1..])
            && is_prose(text)
        {
            let index = sentences.remove(position);
            report
                .value(
                    description,
                    "Move the statement about the index to the end.",
                )
                .suggest_if_any(ending_with(&sentences, index, text));
        }
    }
}

/// Whether these sentences, too, only give scales or point to pages.
fn closes(following: &[&str]) -> bool {
    let closing = pattern!(r"(?i-u)\b(?:scales?|index(?:es)?|pages? [0-9])");
    following.iter().all(|sentence| closing.is_match(sentence))
}

/// `None` if the original has paragraphs, which joining its sentences would lose.
fn ending_with(sentences: &[&str], last: &str, original: &str) -> Option<String> {
    if original.contains('\n') {
        return None;
    }
    let mut text = sentences.join(" ");
    if text.ends_with(char::is_alphanumeric) {
        text.push('.');
    }
    Some(format!("{text} {last}").trim_start().to_owned())
}
