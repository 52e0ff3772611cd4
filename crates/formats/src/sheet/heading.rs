//! What a column's heading means.

use catchword_rules::profile::Scheme;
use catchword_rules::rule::is_no_answer;
use catchword_rules::text::fold;
use catchword_rules::{Content, Entry, Field, Fields, Profile, Vocabularies, pattern};

/// Stands for "no qualifier" where a bare field name would mean the usual one.
const NO_QUALIFIER: &str = "(none)";

/// Where a column's values go in a record.
#[derive(
    Clone,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    serde::Serialize,
    serde::Deserialize,
)]
pub struct Column {
    pub field: String,
    pub qualifier: Option<String>,
    pub lang: Option<String>,
    pub part: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    Id,
    Revision,
    Profile,
    /// The order of entries across a field's columns, where it is not theirs.
    Order,
    Values(Column),
    /// `dc.title[en_US]`, which the profile's DSpace mapping places value by value.
    Dspace {
        name: String,
        lang: Option<String>,
    },
    Dropped,
}

fn key(text: &str) -> String {
    fold(text).chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// What a bare field name means: `title` is the main title, `subject` a keyword.
fn usual_qualifier(field: &Field) -> Option<&String> {
    let required =
        field.by_qualifier.iter().find(|(_, slot)| slot.required > 0).map(|(code, _)| code);
    required.or(field.default_qualifier.as_ref())
}

pub(super) struct Headings<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
}

impl Headings<'_> {
    /// What a heading means, and whether the profile knows it.
    pub fn parse(&self, heading: &str) -> (Heading, bool) {
        let heading = heading.trim();
        if let Ok((field, qualifier, part, lang)) =
            serde_json::from_str::<(String, _, _, _)>(heading)
        {
            let is_known = self.profile.field(&field).is_some();
            return (Heading::Values(Column { field, qualifier, lang, part }), is_known);
        }
        let special = [
            ("id", Heading::Id),
            ("revision", Heading::Revision),
            ("profile", Heading::Profile),
            ("entry order", Heading::Order),
        ];
        if let Some((_, special)) =
            special.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(heading))
        {
            return (special, true);
        }
        let (name, lang) = match pattern!(r"^(.+?)\s*\[([A-Za-z]{2,3}(?:[_-][A-Za-z0-9]+)*|\*?)\]$")
            .captures(heading)
        {
            Some(found) => (
                found.get(1).map_or("", |name| name.as_str()),
                Some(found[2].to_owned()).filter(|lang| !lang.is_empty()),
            ),
            None => (heading, None),
        };
        if let Some(column) = self.column(name) {
            return (Heading::Values(Column { lang, ..column }), true);
        }
        let dspace = pattern!("^(?i-u:dc|dcterms)[:_ ]").replace(name, "dc.");
        let mut targets = self
            .profile
            .mappings(Scheme::Dspace)
            .iter()
            .flat_map(|mapping| mapping.targets.iter().chain(&mapping.uri_to));
        if targets.any(|target| target.eq_ignore_ascii_case(&dspace)) {
            return (Heading::Dspace { name: dspace.into_owned(), lang }, true);
        }
        (Heading::Values(Column { field: name.to_owned(), lang, ..Column::default() }), false)
    }

    fn field(&self, name: &str) -> Option<&Field> {
        let wanted = key(name);
        let by_name = || self.profile.fields.iter().find(|field| key(&field.name) == wanted);
        let answers = |field: &&Field| {
            std::iter::once(&field.label).chain(&field.aliases).any(|label| key(label) == wanted)
        };
        let plural = || {
            self.profile
                .fields
                .iter()
                .find(|field| Some(key(&field.label).as_str()) == wanted.strip_suffix('s'))
        };
        self.profile
            .field(name)
            .or_else(by_name)
            .or_else(|| self.profile.fields.iter().find(answers))
            .or_else(plural)
    }

    fn qualifier(&self, field: &Field, name: &str) -> Option<String> {
        let terms = self.vocabularies.get(field.qualifiers.as_deref()?)?;
        let loosely = || {
            terms
                .terms()
                .iter()
                .find(|term| key(&term.code) == key(name) || key(&term.label) == key(name))
        };
        terms.resolve(name).or_else(loosely).map(|term| term.code.clone())
    }

    fn column(&self, name: &str) -> Option<Column> {
        let column =
            |field: &Field, qualifier, part: Option<&catchword_rules::profile::Part>| Column {
                field: field.name.clone(),
                qualifier,
                lang: None,
                part: part.or(field.parts.first()).map(|part| part.name.clone()),
            };
        if let Some(field) = self.field(name) {
            return Some(column(field, usual_qualifier(field).cloned(), None));
        }
        // `creator.aut.type`, `Title: Main Title`, `Subject (LCSH)`, `Contributor (role=editor)`.
        let Some(found) =
            pattern!(r"^([^.:(]+)(?:[.:]\s*(.+)|\((?:role ?= ?)?(.+)\))$").captures(name)
        else {
            return self
                .by_qualifier_alone(name)
                .map(|(field, code)| column(field, Some(code), None));
        };
        let Some(field) = self.field(&found[1]) else {
            return self
                .by_qualifier_alone(name)
                .map(|(field, code)| column(field, Some(code), None));
        };
        let rest = found.get(2).or(found.get(3))?.as_str();
        let part_named = |name: &str| {
            field
                .parts
                .iter()
                .find(|part| key(&part.name) == key(name) || key(&part.label) == key(name))
        };
        let (rest, part) = match rest
            .rsplit_once(['.', ':'])
            .and_then(|(before, last)| Some((before, part_named(last)?)))
        {
            Some((before, part)) => (Some(before.trim()), Some(part)),
            None => part_named(rest).map_or((Some(rest), None), |part| (None, Some(part))),
        };
        let qualifier = match rest
            .filter(|rest| *rest != NO_QUALIFIER)
            .map(|rest| (rest, self.qualifier(field, rest)))
        {
            None => None,
            Some((_, Some(code))) => Some(code),
            // Words in parentheses that name no qualifier are a remark.
            Some(_) if found.get(3).is_some() => usual_qualifier(field).cloned(),
            Some((rest, None)) => Some(rest.to_owned()),
        };
        Some(column(field, qualifier, part))
    }

    /// `Main Title` or `Creation Date`: a qualifier's label that only one field has.
    fn by_qualifier_alone(&self, name: &str) -> Option<(&Field, String)> {
        let is_telling = name.trim().contains(' ')
            || matches!(
                key(name).as_str(),
                "keyword" | "keywords" | "ark" | "isbn" | "issn" | "doi"
            );
        let fields = self
            .profile
            .fields
            .iter()
            .filter(|field| is_telling && field.parts.is_empty() && field.section.is_none());
        let mut found = fields.filter_map(|field| Some((field, self.qualifier(field, name)?)));
        // An ARK is both meta and an identifier. As a heading it names the record.
        found.next_back().filter(|(field, _)| field.is_automatic() || found.next().is_none())
    }

    /// The plainest heading that reads back as this column.
    pub fn write(&self, column: &Column) -> String {
        let field = self.profile.field(&column.field);
        let first_part = field.and_then(|field| field.parts.first()).map(|part| &part.name);
        let qualifier =
            column.qualifier.as_deref().or(field.and_then(usual_qualifier).map(|_| NO_QUALIFIER));
        let part =
            column.part.as_ref().filter(|&part| Some(part) != first_part).map(String::as_str);
        let steps: Vec<&str> =
            [Some(column.field.as_str()), qualifier, part].into_iter().flatten().collect();
        let plain = format!(
            "{}{}",
            steps.join("."),
            column.lang.as_ref().map(|lang| format!("[{lang}]")).unwrap_or_default()
        );
        let is_faithful = !plain.ends_with(super::CONTINUED)
            && !plain.is_empty()
            && self.parse(&plain).0 == Heading::Values(column.clone());
        if is_faithful {
            plain
        } else {
            serde_json::json!([column.field, column.qualifier, column.part, column.lang])
                .to_string()
        }
    }
}

/// The places that a column can be mapped to, as headings with their labels, by field.
pub fn targets(
    profile: &Profile,
    vocabularies: &Vocabularies,
) -> Vec<(String, Vec<(String, String)>)> {
    /// Roles are too many to list. A heading can still name any.
    const COMMON_ROLES: [&str; 8] = ["aut", "pht", "art", "edt", "ill", "ctg", "ive", "ivr"];
    let headings = Headings { profile, vocabularies };
    let of_field = |field: &Field| {
        let terms = field.qualifiers.as_deref().and_then(|name| vocabularies.get(name));
        let terms = terms.into_iter().flat_map(|terms| {
            terms.offered().filter(|term| {
                terms.terms().len() < 60 || COMMON_ROLES.contains(&term.code.as_str())
            })
        });
        let may_be_bare =
            field.qualifiers.is_none() || field.qualifier_optional || !field.parts.is_empty();
        let qualifiers = may_be_bare.then_some(None).into_iter().chain(terms.map(Some));
        let mut targets = Vec::new();
        for term in qualifiers {
            let parts = field.parts.iter().map(Some).chain(field.parts.is_empty().then_some(None));
            for (at, part) in parts.enumerate() {
                let column = Column {
                    field: field.name.clone(),
                    qualifier: term.map(|term| term.code.clone()),
                    lang: None,
                    part: part.map(|part| part.name.clone()),
                };
                let labels = [
                    Some(&field.label),
                    term.map(|term| &term.label),
                    part.filter(|_| at > 0).map(|part| &part.label),
                ];
                targets.push((
                    headings.write(&column),
                    labels.into_iter().flatten().cloned().collect::<Vec<_>>().join(": "),
                ));
            }
        }
        (field.label.clone(), targets)
    };
    profile.fields.iter().map(of_field).collect()
}

/// Adds a value for every row, given as a heading and its text.
pub fn parse_constant(
    heading: &str,
    text: &str,
    profile: &Profile,
    vocabularies: &Vocabularies,
    constants: &mut Fields,
) -> Result<(), String> {
    let (Heading::Values(column), true) = Headings { profile, vocabularies }.parse(heading) else {
        return Err(format!("“{heading}” is not a field of {}.", profile.label));
    };
    let terms = profile
        .field(&column.field)
        .and_then(|field| field.spec(column.qualifier.as_deref(), column.part.as_deref()));
    let terms = terms.and_then(|spec| vocabularies.get(spec.vocabulary.as_deref()?));
    let mut content = Content::default();
    content.set(
        column.part.as_deref(),
        terms
            .filter(|_| !is_no_answer(text))
            .and_then(|terms| terms.resolve(text))
            .map_or(text, |term| &term.code),
    );
    constants
        .push(&column.field, Entry { qualifier: column.qualifier, content, lang: column.lang });
    Ok(())
}

/// The headings and texts that [`parse_constant`] would make these constants from.
pub fn write_constants(
    constants: &Fields,
    profile: &Profile,
    vocabularies: &Vocabularies,
) -> Vec<(String, String)> {
    let headings = Headings { profile, vocabularies };
    let mut written = Vec::new();
    for (field, entry) in constants.entries() {
        for (part, text) in entry.content.texts() {
            let column = Column {
                field: field.to_owned(),
                qualifier: entry.qualifier.clone(),
                lang: entry.lang.clone(),
                part: part.map(str::to_owned),
            };
            written.push((headings.write(&column), text.to_owned()));
        }
    }
    written
}
