//! A house rule as a profile's TOML writes it, and the mistakes that can be made in one.

use regex::Regex;
use serde::Deserialize;
use toml::Spanned;

use super::mistake::Mistakes;
use crate::rule_book::house_rules;
use crate::schema::{Check, Circumstance, Demand, Pattern, Place, Schema};
use crate::text::listed;

type Text = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DeclaredCheck {
    field: Spanned<DeclaredPlaces>,
    message: Text,
    rule: Option<Text>,
    matching: Option<Text>,
    when: Option<DeclaredCircumstance>,
    unless: Option<DeclaredCircumstance>,
    must_match: Option<Text>,
    must_not_match: Option<Text>,
    one_must_match: Option<Text>,
    differs_from: Option<Text>,
    allowed: Option<bool>,
    most_entries: Option<usize>,
    most_sentences: Option<usize>,
    most_words: Option<usize>,
    replacement: Option<Text>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a field's name in quotes, or a list of them")]
enum DeclaredPlaces {
    One(String),
    Several(Vec<String>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DeclaredCircumstance {
    field: Text,
    #[serde(default)]
    has: Vec<String>,
    matching: Option<Text>,
}

/// The checks of a profile with these fields. They are of use only if no mistake was added.
///
/// A shipped profile's patterns are left for their first use. A test tries them all.
pub(super) fn read_checks(
    declared: &[Spanned<DeclaredCheck>],
    schema: Schema,
    is_shipped: bool,
    mistakes: &mut Mistakes,
) -> Vec<Check> {
    let mut reader = CheckReader {
        schema,
        is_shipped,
        mistakes,
    };
    declared
        .iter()
        .filter_map(|check| reader.check(check.get_ref(), check.span().start))
        .collect()
}

struct CheckReader<'a, 'source> {
    schema: Schema<'a>,
    is_shipped: bool,
    mistakes: &'a mut Mistakes<'source>,
}

impl CheckReader<'_, '_> {
    fn check(&mut self, declared: &DeclaredCheck, offset: usize) -> Option<Check> {
        let places = self.places(&declared.field);
        let matching = self.pattern(declared.matching.as_ref());
        let when = self.circumstance(declared.when.as_ref());
        let unless = self.circumstance(declared.unless.as_ref());
        let rule = self.rule(declared.rule.as_ref());
        if declared.message.get_ref().trim().is_empty() {
            let message = "A check's `message` says what is wrong and what to type.";
            self.mistakes.add(declared.message.span().start, message);
        }
        let demand = self.demand(declared, offset)?;
        if let Some(replacement) = &declared.replacement
            && !self.is_shipped
        {
            self.check_replacement(replacement, &demand);
        }
        Some(Check {
            rule: rule.unwrap_or(house_rules::usual_for(&demand).name),
            places,
            matching,
            when,
            unless,
            demand,
            message: declared.message.get_ref().clone(),
            replacement: declared.replacement.clone().map(Spanned::into_inner),
        })
    }

    fn demand(&mut self, declared: &DeclaredCheck, offset: usize) -> Option<Demand> {
        // A pattern that cannot be read is a demand all the same, and has its own mistake.
        let mut demands = Vec::new();
        if let Some(source) = &declared.must_match {
            demands.push(self.pattern(Some(source)).map(Demand::MustMatch));
        }
        if let Some(source) = &declared.must_not_match {
            demands.push(self.pattern(Some(source)).map(Demand::MustNotMatch));
        }
        if let Some(source) = &declared.one_must_match {
            demands.push(self.pattern(Some(source)).map(Demand::OneMustMatch));
        }
        if let Some(other) = &declared.differs_from {
            let place = self.place(other.get_ref(), other.span().start);
            demands.push(Some(Demand::DiffersFrom(place)));
        }
        if declared.allowed == Some(false) {
            demands.push(Some(Demand::NotAllowed));
        }
        let limits = [
            declared.most_entries.map(Demand::MostEntries),
            declared.most_sentences.map(Demand::MostSentences),
            declared.most_words.map(Demand::MostWords),
        ];
        demands.extend(limits.into_iter().filter(Option::is_some));
        if demands.len() != 1 {
            let message = "A check needs exactly one of `must_match`, `must_not_match`, \
                `one_must_match`, `differs_from`, `allowed = false`, `most_entries`, \
                `most_sentences` and `most_words`.";
            self.mistakes.add(offset, message);
            return None;
        }
        demands.pop().flatten()
    }

    fn places(&mut self, declared: &Spanned<DeclaredPlaces>) -> Vec<Place> {
        let offset = declared.span().start;
        let names = match declared.get_ref() {
            DeclaredPlaces::One(name) => std::slice::from_ref(name),
            DeclaredPlaces::Several(names) => names,
        };
        if names.is_empty() {
            self.mistakes.add(offset, "A check needs a field.");
        }
        names.iter().map(|name| self.place(name, offset)).collect()
    }

    fn place(&mut self, text: &str, offset: usize) -> Place {
        let place = Place::parse(text);
        if let Some(message) = fault_of(&place, self.schema) {
            self.mistakes.add_near(offset, text, message);
        }
        place
    }

    fn circumstance(&mut self, declared: Option<&DeclaredCircumstance>) -> Option<Circumstance> {
        let declared = declared?;
        Some(Circumstance {
            place: self.place(declared.field.get_ref(), declared.field.span().start),
            has: declared.has.clone(),
            matching: self.pattern(declared.matching.as_ref()),
        })
    }

    fn pattern(&mut self, source: Option<&Text>) -> Option<Pattern> {
        let source = source?;
        if self.is_shipped {
            return Some(Pattern::known_to_be_valid(source.get_ref()));
        }
        match Pattern::new(source.get_ref()) {
            Ok(pattern) => Some(pattern),
            Err(error) => {
                let message = format!("This is not a pattern: {error}");
                self.mistakes.add(source.span().start, message);
                None
            }
        }
    }

    fn rule(&mut self, name: Option<&Text>) -> Option<&'static str> {
        let name = name?;
        let names = house_rules::ALL.map(|rule| rule.name);
        let known = names.into_iter().find(|known| known == name.get_ref());
        if known.is_none() {
            let message = format!("A check's `rule` is {}.", listed(&names, "or"));
            self.mistakes.add(name.span().start, message);
        }
        known
    }

    fn check_replacement(&mut self, replacement: &Text, demand: &Demand) {
        let offset = replacement.span().start;
        match demand {
            Demand::MustNotMatch(pattern) => {
                if let Some(group) = unknown_group(replacement.get_ref(), pattern.regex()) {
                    let message = format!(
                        "The pattern has no group “{group}”. Write ${{1}} for its first group, \
                         and $$ for a dollar sign."
                    );
                    self.mistakes.add(offset, message);
                }
            }
            Demand::OneMustMatch(_) => {
                let message = "`one_must_match` finds no one value at fault, so it takes no \
                    `replacement`.";
                self.mistakes.add(offset, message);
            }
            _ => {}
        }
    }
}

/// Qualifiers themselves are not looked up: a site may remove a term at any time.
fn fault_of(place: &Place, schema: Schema) -> Option<String> {
    let name = &place.selector.field;
    let Some(field) = schema.field(name) else {
        return Some(format!("The profile has no field named “{name}”."));
    };
    if place.selector.qualifier.is_some() && field.qualifiers.is_none() {
        return Some(format!("“{name}” has no qualifiers."));
    }
    let part = place.part.as_ref()?;
    match field.part(part) {
        Some(_) => None,
        None => Some(format!("“{name}” has no part named “{part}”.")),
    }
}

/// A group that the replacement names and the pattern lacks, which would silently become nothing.
fn unknown_group<'a>(replacement: &'a str, pattern: &Regex) -> Option<&'a str> {
    let references = pattern!(r"\$(?:\$|\{([^}]*)\}|([0-9A-Za-z_]+))").captures_iter(replacement);
    references
        .filter_map(|found| found.get(1).or(found.get(2)))
        .map(|group| group.as_str())
        .find(|group| !has_group(pattern, group))
}

fn has_group(pattern: &Regex, group: &str) -> bool {
    match group.parse::<usize>() {
        Ok(number) => number < pattern.captures_len(),
        Err(_) => pattern.capture_names().any(|name| name == Some(group)),
    }
}
