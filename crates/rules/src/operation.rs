//! The changes that a batch can make to each of many records.

use regex::{Regex, RegexBuilder};
use serde::{Deserialize, Serialize};

use crate::growth::Growth;
use crate::limits::Exceeded;
use crate::{Checker, Content, Entry, Fields, Profile, limits, meta};

/// Each may stand for a whole value, and a replacement is built before its size is known.
const MOST_GROUP_REFERENCES: usize = 50;

/// Which values an operation or a quality tool looks at.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub field: String,
    /// Any qualifier when absent; only entries without one when empty.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub qualifier: Option<String>,
    /// In a field with parts, the first when absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
}

impl Place {
    pub fn admits(&self, entry: &Entry) -> bool {
        self.qualifier
            .as_deref()
            .is_none_or(|wanted| wanted == entry.qualifier().unwrap_or_default())
    }

    fn part<'a>(&'a self, profile: &'a Profile) -> Option<&'a str> {
        self.part.as_deref().or_else(|| Some(&profile.field(&self.field)?.parts.first()?.name))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Operation {
    /// Replaces a whole value.
    Replace {
        #[serde(flatten)]
        place: Place,
        from: String,
        to: String,
    },
    /// Replaces each of several whole values with one.
    Merge {
        #[serde(flatten)]
        place: Place,
        values: Vec<String>,
        to: String,
    },
    /// Replaces text within values.
    FindReplace {
        #[serde(flatten)]
        place: Place,
        from: String,
        to: String,
        #[serde(default)]
        regex: bool,
    },
    /// Makes an entry of each piece of a value, such as `roads; creeks`.
    Split {
        #[serde(flatten)]
        place: Place,
        separator: String,
    },
    Add {
        #[serde(flatten)]
        place: Place,
        value: String,
    },
    /// Removes the entries with this value, or with none given all in the place.
    Remove {
        #[serde(flatten)]
        place: Place,
        #[serde(default)]
        value: Option<String>,
    },
    ChangeQualifier {
        #[serde(flatten)]
        place: Place,
        #[serde(default)]
        value: Option<String>,
        to: String,
    },
    Move {
        #[serde(flatten)]
        place: Place,
        #[serde(default)]
        value: Option<String>,
        to_field: String,
        #[serde(default)]
        to_qualifier: Option<String>,
    },
    /// Applies one rule's fixes, suggestions included, or with no rule every safe fix.
    Fix {
        #[serde(default)]
        rule: Option<String>,
    },
    /// Replaces a vocabulary's code wherever it is used. An empty `to` removes it.
    ReplaceTerm { vocabulary: String, from: String, to: String },
    /// Moves records to another profile.
    Convert { profile: String },
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unusable {
    #[error("Choose a field.")]
    NoField,
    #[error("Meta is written by the system, so a batch cannot change it.")]
    Meta,
    #[error("Type the text to look for.")]
    NothingToFind,
    #[error("Type the new value. To take values away, choose “Remove”.")]
    NoValue,
    #[error("That is not a regular expression: {0}")]
    Pattern(String),
    #[error("There is no rule named “{0}”.")]
    Rule(String),
    #[error("The new value is larger than the limit of 1 MB. Shorten it.")]
    ValueTooLarge,
    #[error("The replacement has more than {MOST_GROUP_REFERENCES} dollar signs. Use fewer.")]
    TooManyGroups,
    #[error("The qualifier is longer than the limit of 255 bytes.")]
    QualifierTooLong,
}

/// An operation that has been checked, with its pattern compiled.
#[derive(Clone, Debug)]
pub struct Prepared {
    operation: Operation,
    pattern: Option<(Regex, String)>,
}

impl Operation {
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Replace { place, .. }
            | Self::Merge { place, .. }
            | Self::FindReplace { place, .. }
            | Self::Split { place, .. }
            | Self::Add { place, .. }
            | Self::Remove { place, .. }
            | Self::ChangeQualifier { place, .. }
            | Self::Move { place, .. } => Some(place),
            Self::Fix { .. } | Self::ReplaceTerm { .. } | Self::Convert { .. } => None,
        }
    }

    pub fn prepare(&self) -> Result<Prepared, Unusable> {
        let to_field = if let Self::Move { to_field, .. } = self { Some(to_field) } else { None };
        for field in self.place().map(|place| &place.field).into_iter().chain(to_field) {
            match field.as_str() {
                "" => return Err(Unusable::NoField),
                meta::FIELD => return Err(Unusable::Meta),
                _ => {}
            }
        }
        let mut pattern = None;
        match self {
            Self::Replace { from, .. }
            | Self::FindReplace { from, .. }
            | Self::Split { separator: from, .. }
                if from.is_empty() =>
            {
                return Err(Unusable::NothingToFind);
            }
            Self::Merge { values, .. } if values.is_empty() => return Err(Unusable::NothingToFind),
            Self::Replace { to, .. } | Self::Merge { to, .. } | Self::Add { value: to, .. }
                if to.trim().is_empty() =>
            {
                return Err(Unusable::NoValue);
            }
            Self::Replace { to, .. }
            | Self::Merge { to, .. }
            | Self::FindReplace { to, .. }
            | Self::Add { value: to, .. }
                if to.len() > limits::VALUE_BYTES =>
            {
                return Err(Unusable::ValueTooLarge);
            }
            Self::FindReplace { to, regex: true, .. }
                if to.matches('$').count() > MOST_GROUP_REFERENCES =>
            {
                return Err(Unusable::TooManyGroups);
            }
            Self::ChangeQualifier { to, .. } | Self::Move { to_qualifier: Some(to), .. }
                if to.len() > limits::NAME_BYTES =>
            {
                return Err(Unusable::QualifierTooLong);
            }
            Self::FindReplace { from, to, regex: true, .. } => {
                let compiled = RegexBuilder::new(from).size_limit(1 << 20).build();
                // People write `$1st` meaning group 1, which the library would read as a name.
                let to = pattern!(r"\$\$|\$([0-9]+)").replace_all(to, |found: &regex::Captures| {
                    found.get(1).map_or("$$".to_owned(), |group| format!("${{{}}}", group.as_str()))
                });
                pattern = Some((
                    compiled.map_err(|error| Unusable::Pattern(error.to_string()))?,
                    to.into_owned(),
                ));
            }
            Self::Fix { rule: Some(rule) } if crate::rule::named(rule).is_none() => {
                return Err(Unusable::Rule(rule.clone()));
            }
            _ => {}
        }
        Ok(Prepared { operation: self.clone(), pattern })
    }
}

impl Prepared {
    pub fn operation(&self) -> &Operation {
        &self.operation
    }

    /// As [`Self::try_apply`], leaving alone a record that would outgrow a limit.
    pub fn apply(&self, checker: &Checker, fields: &mut Fields) {
        if let Ok(changed) = self.try_apply(checker, fields.clone()) {
            *fields = changed;
        }
    }

    /// Changes one record. Converting needs the other profile, so it is left to the caller.
    pub fn try_apply(&self, checker: &Checker, mut record: Fields) -> Result<Fields, Exceeded> {
        let profile = checker.profile;
        let fields = &mut record;
        let is_chosen = |place: &Place, value: &Option<String>, entry: &Entry| {
            let text = entry.content.get(place.part(profile)).unwrap_or(entry.text());
            place.admits(entry) && value.as_deref().is_none_or(|value| value == text)
        };
        match &self.operation {
            Operation::Replace { place, from, to } => {
                rewrite(profile, fields, place, |growth, text| {
                    growth.swap(text, if text == from.trim() { to } else { text })
                })?;
            }
            Operation::Merge { place, values, to } => {
                rewrite(profile, fields, place, |growth, text| {
                    let is_merged = values.iter().any(|value| value == text);
                    growth.swap(text, if is_merged { to } else { text })
                })?;
            }
            Operation::FindReplace { place, from, to, .. } => {
                rewrite(profile, fields, place, |growth, text| match &self.pattern {
                    Some((pattern, to)) => growth.replace_pattern(text, pattern, to),
                    None => growth.replace_text(text, from, to),
                })?;
            }
            Operation::Split { place, separator } => split(profile, fields, place, separator)?,
            Operation::Add { place, value } => {
                let mut entry = Entry::with_content(place.qualifier.as_deref(), Content::default());
                entry.content.set(place.part(profile), value);
                entry.tidy();
                add_once(fields, &place.field, entry);
            }
            Operation::Remove { place, value } => edit(fields, &place.field, |entry| {
                if is_chosen(place, value, entry) {
                    entry.content.set(place.part.as_deref(), "");
                }
            }),
            Operation::ChangeQualifier { place, value, to } => {
                edit(fields, &place.field, |entry| {
                    if is_chosen(place, value, entry) {
                        entry.qualifier = Some(to.clone());
                    }
                })
            }
            Operation::Move { place, value, to_field, to_qualifier } => {
                let entries = fields.take(&place.field).into_iter();
                let (moved, kept): (Vec<_>, _) =
                    entries.partition(|entry| is_chosen(place, value, entry));
                fields.set(&place.field, kept);
                for entry in moved {
                    add_once(
                        fields,
                        to_field,
                        refitted(profile, entry, &place.field, to_field, to_qualifier),
                    );
                }
            }
            Operation::Fix { rule: Some(rule) } => checker.apply_fixes_of(rule, fields),
            Operation::Fix { rule: None } => {
                checker.apply_safe_fixes(fields);
            }
            Operation::ReplaceTerm { vocabulary, from, to } => {
                replace_term(profile, fields, vocabulary, from, to)
            }
            Operation::Convert { .. } => {}
        }
        profile.arrange(fields);
        Ok(record)
    }
}

/// Gives each value in a place new text.
fn rewrite(
    profile: &Profile,
    fields: &mut Fields,
    place: &Place,
    new_text: impl Fn(&mut Growth, &str) -> Result<String, Exceeded>,
) -> Result<(), Exceeded> {
    let mut growth = Growth::of(&place.field);
    let mut outcome = Ok(());
    edit(fields, &place.field, |entry| {
        let part = place.part(profile).filter(|_| matches!(entry.content, Content::Parts(_)));
        if let Some(text) = entry.content.get(part)
            && place.admits(entry)
            && outcome.is_ok()
        {
            outcome = new_text(&mut growth, text).map(|text| entry.content.set(part, text));
        }
    });
    outcome
}

/// Changes a field's entries. An entry that the change makes the twin of another is dropped.
fn edit(fields: &mut Fields, field: &str, mut change: impl FnMut(&mut Entry)) {
    let before = fields.take(field);
    let mut after = before.clone();
    for entry in &mut after {
        change(entry);
        entry.tidy();
    }
    let pairs = before.iter().zip(&after);
    let mut present: foldhash::HashSet<&Entry> =
        pairs.clone().filter(|(old, new)| old == new).map(|(_, new)| new).collect();
    let kept = pairs.filter(|(old, new)| old == new || present.insert(new));
    fields.set(field, kept.map(|(_, new)| new.clone()).collect());
}

fn split(
    profile: &Profile,
    fields: &mut Fields,
    place: &Place,
    separator: &str,
) -> Result<(), Exceeded> {
    let mut growth = Growth::of(&place.field);
    for entry in fields.take(&place.field) {
        let part = place.part(profile).filter(|_| matches!(entry.content, Content::Parts(_)));
        let text = entry.content.get(part).unwrap_or_default();
        if !place.admits(&entry) || !text.contains(separator) {
            fields.push(&place.field, entry);
            continue;
        }
        let mut emptied = entry.clone();
        emptied.content.set(part, "");
        let other_parts: usize = emptied.content.texts().map(|(_, text)| text.len()).sum();
        for piece in text.split(separator).map(str::trim).filter(|piece| !piece.is_empty()) {
            if fields.get(&place.field).len() >= limits::RECORD_ENTRIES {
                return Err(Exceeded::Entries);
            }
            growth.add(other_parts)?;
            let mut own = emptied.clone();
            own.content.set(part, piece);
            fields.push(&place.field, own);
        }
    }
    Ok(())
}

fn add_once(fields: &mut Fields, field: &str, entry: Entry) {
    if !fields.get(field).contains(&entry) {
        fields.push(field, entry);
    }
}

/// An entry as its new field wants it: with that field's qualifier, and plain if it has no parts.
fn refitted(
    profile: &Profile,
    mut entry: Entry,
    from: &str,
    to: &str,
    qualifier: &Option<String>,
) -> Entry {
    let (source, target) = (profile.field(from), profile.field(to));
    let qualifiers = |field: Option<&crate::Field>| field.map(|field| field.qualifiers.clone());
    if qualifier.is_some() || (source.is_some() && qualifiers(source) != qualifiers(target)) {
        entry.qualifier.clone_from(qualifier);
    }
    if let (Some(source), Some([])) = (source, target.map(|field| field.parts.as_slice())) {
        let is_prose = |part| source.spec(None, part).is_none_or(|spec| spec.vocabulary.is_none());
        let texts = source
            .texts_in_order(&entry)
            .into_iter()
            .filter(|&(part, _)| part.is_none() || is_prose(part));
        entry.content = Content::Text(texts.map(|(_, text)| text).collect::<Vec<_>>().join("; "));
    }
    entry.tidy();
    entry
}

fn replace_term(profile: &Profile, fields: &mut Fields, vocabulary: &str, from: &str, to: &str) {
    for field in profile.fields.iter().filter(|field| !field.is_automatic()) {
        edit(fields, &field.name, |entry| {
            let is_use = |&(part, text): &(Option<&str>, &str)| {
                text == from
                    && field.spec(entry.qualifier(), part).and_then(|spec| spec.source())
                        == Some(vocabulary)
            };
            let parts: Vec<_> = entry
                .content
                .texts()
                .filter(is_use)
                .map(|(part, _)| part.map(str::to_owned))
                .collect();
            for part in parts {
                entry.content.set(part.as_deref(), to);
            }
            if field.qualifiers.as_deref() == Some(vocabulary) && entry.qualifier() == Some(from) {
                entry.qualifier = Some(to.to_owned());
            }
        });
    }
}
