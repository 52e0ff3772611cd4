//! What a column's heading means, and how to write one.

use catchword_rules::profile::{Part, Scheme};
use catchword_rules::text::fold;
use catchword_rules::{Field, Profile, Vocabularies, pattern};

use crate::column_target::ColumnTarget;

/// Ends the heading of a column that carries on the one before, past Excel's limit on a cell.
pub(super) const CONTINUED: &str = " (continued)";
/// The last column of an export for CONTENTdm. It names a file, and is no field of the record.
pub(super) const OBJECT_FILE_NAME: &str = "Object File Name";
/// Stands for "no qualifier" where a bare field name would mean the usual one.
const NO_QUALIFIER: &str = "(none)";

/// What a column holds.
#[derive(PartialEq, Eq)]
pub(super) enum Heading {
    Id,
    Revision,
    Profile,
    /// The order of entries across a field's columns, where it is not theirs.
    EntryOrder,
    /// Values of a field that the profile has.
    Known(ColumnTarget),
    /// Values that are kept as a field that the profile does not have.
    Unknown(ColumnTarget),
    /// `dc.title[en_US]`, which the profile's DSpace mapping places value by value.
    Dspace {
        name: String,
        lang: Option<String>,
    },
    /// The user asked for the column to be left out.
    Dropped,
}

impl Heading {
    pub(super) fn is_known(&self) -> bool {
        !matches!(self, Self::Unknown(_))
    }
}

/// Reads and writes headings in the terms of one profile.
pub(super) struct HeadingSyntax<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
}

impl HeadingSyntax<'_> {
    pub(super) fn parse(&self, heading: &str) -> Heading {
        let heading = heading.trim();
        if let Some(target) = parse_exact(heading) {
            return match self.profile.field(&target.field) {
                Some(_) => Heading::Known(target),
                None => Heading::Unknown(target),
            };
        }
        if let Some(reserved) = parse_reserved(heading) {
            return reserved;
        }
        let (name, lang) = split_language(heading);
        if let Some(target) = self.target_named(name) {
            return Heading::Known(ColumnTarget { lang, ..target });
        }
        if let Some(name) = self.dspace_name(name) {
            return Heading::Dspace { name, lang };
        }
        Heading::Unknown(ColumnTarget {
            lang,
            ..ColumnTarget::bare(name)
        })
    }

    /// The plainest heading that reads back as this target.
    pub(super) fn write(&self, target: &ColumnTarget) -> String {
        let plain = self.dotted_heading(target);
        if self.reads_back_as(&plain, target) {
            plain
        } else {
            write_exact(target)
        }
    }

    /// Such as `creator.aut.type` or `title.addedtitle[es]`. A field's first part goes unsaid.
    fn dotted_heading(&self, target: &ColumnTarget) -> String {
        let field = self.profile.field(&target.field);
        let mut heading = target.field.clone();
        if let Some(qualifier) = &target.qualifier {
            heading.extend([".", qualifier]);
        } else if field.and_then(usual_qualifier).is_some() {
            heading.extend([".", NO_QUALIFIER]);
        }
        let first_part = field.and_then(|field| field.parts.first());
        if let Some(part) = &target.part
            && first_part.is_none_or(|first| first.name != *part)
        {
            heading.extend([".", part]);
        }
        if let Some(lang) = &target.lang {
            heading.extend(["[", lang, "]"]);
        }
        heading
    }

    /// The label that an entry has in place of its field's, if as a heading it reads back the same.
    pub(super) fn own_label(&self, field: &Field, qualifier: Option<&str>) -> Option<&str> {
        if !field.has_labels() {
            return None;
        }
        let term = self
            .vocabularies
            .term(field.qualifiers.as_deref(), qualifier?)?;
        let target = target_in(field, qualifier, None);
        if !self.reads_back_as(&term.label, &target) {
            return None;
        }
        Some(&term.label)
    }

    fn reads_back_as(&self, heading: &str, target: &ColumnTarget) -> bool {
        if heading.is_empty() || heading.ends_with(CONTINUED) {
            return false;
        }
        match self.parse(heading) {
            Heading::Known(read) | Heading::Unknown(read) => read == *target,
            _ => false,
        }
    }

    /// The name as DSpace spells it, if the profile maps it. `dc:title` is `dc.title`.
    fn dspace_name(&self, name: &str) -> Option<String> {
        let name = pattern!("^(?i-u:dc|dcterms)[:_ ]").replace(name, "dc.");
        for mapping in self.profile.mappings(Scheme::Dspace) {
            let mut targets = mapping.targets.iter().chain(&mapping.uri_to);
            if targets.any(|target| target.eq_ignore_ascii_case(&name)) {
                return Some(name.into_owned());
            }
        }
        None
    }

    fn target_named(&self, name: &str) -> Option<ColumnTarget> {
        if let Some(field) = self.field_named(name) {
            return Some(target_in(field, usual_qualifier(field), None));
        }
        self.field_with_detail(name)
            .or_else(|| self.qualifier_alone(name))
    }

    /// By name, then by label or alias, and last by the plural of the label.
    fn field_named(&self, name: &str) -> Option<&Field> {
        if let Some(field) = self.profile.field(name) {
            return Some(field);
        }
        let wanted = loose_key(name);
        let fields = &self.profile.fields;
        if let Some(field) = fields.iter().find(|field| loose_key(&field.name) == wanted) {
            return Some(field);
        }
        if let Some(field) = fields.iter().find(|field| has_label(field, &wanted)) {
            return Some(field);
        }
        let singular = wanted.strip_suffix('s')?;
        fields
            .iter()
            .find(|field| loose_key(&field.label) == singular)
    }

    /// `creator.aut.type`, `Title: Main Title`, `Subject (LCSH)` or `Contributor (role=editor)`.
    fn field_with_detail(&self, name: &str) -> Option<ColumnTarget> {
        let syntax = pattern!(r"^([^.:(]+)(?:[.:]\s*(.+)|\((?:role ?= ?)?(.+)\))$");
        let found = syntax.captures(name)?;
        let field = self.field_named(&found[1])?;
        let in_parentheses = found.get(3);
        let detail = found.get(2).or(in_parentheses)?.as_str();

        let (qualifier, part) = split_part(field, detail);
        let code = match qualifier {
            None | Some(NO_QUALIFIER) => None,
            Some(words) => match self.qualifier_named(field, words) {
                Some(code) => Some(code),
                // Words in parentheses that name no qualifier are a remark.
                None if in_parentheses.is_some() => usual_qualifier(field),
                None => Some(words),
            },
        };
        Some(target_in(field, code, part))
    }

    /// `Main Title` or `Creation Date`: a qualifier's label that only one field has.
    fn qualifier_alone(&self, name: &str) -> Option<ColumnTarget> {
        // Most single words, such as "Other" or "Name", could mean anything.
        let telling_words = ["keyword", "keywords", "ark", "isbn", "issn", "doi"];
        let is_telling =
            name.trim().contains(' ') || telling_words.contains(&loose_key(name).as_str());
        let mut candidates = Vec::new();
        for field in &self.profile.fields {
            if (is_telling || field.has_labels())
                && field.parts.is_empty()
                && field.section.is_none()
                && let Some(code) = self.qualifier_named(field, name)
            {
                candidates.push((field, code));
            }
        }
        let (field, code) = candidates.pop()?;
        // An ARK is both meta and an identifier. As a heading it names the record.
        if !candidates.is_empty() && !field.is_automatic() {
            return None;
        }
        Some(target_in(field, Some(code), None))
    }

    /// The code of one of the field's qualifiers.
    fn qualifier_named(&self, field: &Field, name: &str) -> Option<&str> {
        let vocabulary = self.vocabularies.get(field.qualifiers.as_deref()?)?;
        if let Some(term) = vocabulary.resolve(name) {
            return Some(&term.code);
        }
        let wanted = loose_key(name);
        let mut terms = vocabulary.terms().iter();
        let term = terms
            .find(|term| loose_key(&term.code) == wanted || loose_key(&term.label) == wanted)?;
        Some(&term.code)
    }
}

/// Reads what [`write_exact`] writes.
fn parse_exact(heading: &str) -> Option<ColumnTarget> {
    let (field, qualifier, part, lang) = serde_json::from_str(heading).ok()?;
    Some(ColumnTarget {
        field,
        qualifier,
        lang,
        part,
    })
}

/// A JSON list, for a target whose names would be misread in a dotted heading.
fn write_exact(target: &ColumnTarget) -> String {
    serde_json::json!([target.field, target.qualifier, target.part, target.lang]).to_string()
}

fn parse_reserved(heading: &str) -> Option<Heading> {
    match heading.to_ascii_lowercase().as_str() {
        "id" => Some(Heading::Id),
        "revision" => Some(Heading::Revision),
        "profile" => Some(Heading::Profile),
        "entry order" => Some(Heading::EntryOrder),
        _ => None,
    }
}

/// The name and the language of `dc.title[en_US]`. DSpace writes `[]` for no language.
fn split_language(heading: &str) -> (&str, Option<String>) {
    let tagged = pattern!(r"^(.+?)\s*\[([A-Za-z]{2,3}(?:[_-][A-Za-z0-9]+)*|\*?)\]$");
    let Some(found) = tagged.captures(heading) else {
        return (heading, None);
    };
    match found.extract() {
        (_, [name, ""]) => (name, None),
        (_, [name, lang]) => (name, Some(lang.to_owned())),
    }
}

/// The qualifier and the part in what follows a field's name: `aut.type`, `aut` or `type`.
fn split_part<'a>(field: &'a Field, detail: &'a str) -> (Option<&'a str>, Option<&'a Part>) {
    if let Some((qualifier, last)) = detail.rsplit_once(['.', ':'])
        && let Some(part) = part_named(field, last)
    {
        return (Some(qualifier.trim()), Some(part));
    }
    match part_named(field, detail) {
        Some(part) => (None, Some(part)),
        None => (Some(detail), None),
    }
}

fn part_named<'a>(field: &'a Field, name: &str) -> Option<&'a Part> {
    let wanted = loose_key(name);
    field
        .parts
        .iter()
        .find(|part| loose_key(&part.name) == wanted || loose_key(&part.label) == wanted)
}

fn has_label(field: &Field, key: &str) -> bool {
    loose_key(&field.label) == key || field.aliases.iter().any(|alias| loose_key(alias) == key)
}

/// What is left of a name without its case, accents, spaces and punctuation.
fn loose_key(text: &str) -> String {
    fold(text)
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect()
}

/// What a bare field name means: `title` is the main title, `subject` a keyword.
fn usual_qualifier(field: &Field) -> Option<&str> {
    match field
        .by_qualifier
        .iter()
        .find(|(_, slot)| slot.required > 0)
    {
        Some((required, _)) => Some(required),
        None => field.default_qualifier.as_deref(),
    }
}

/// With no part given, it is the first part of a field that has any.
pub(super) fn target_in(
    field: &Field,
    qualifier: Option<&str>,
    part: Option<&Part>,
) -> ColumnTarget {
    ColumnTarget {
        field: field.name.clone(),
        qualifier: qualifier.map(str::to_owned),
        lang: None,
        part: part.or(field.parts.first()).map(|part| part.name.clone()),
    }
}
