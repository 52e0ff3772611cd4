//! Where a profile's values go in other schemes, and where those schemes' values land.

use regex::Regex;
use serde::Deserialize;

use super::Selector;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scheme {
    /// Dublin Core, with or without a refinement: `title`, `date.issued`.
    Dc,
    /// `dc.date.issued`.
    Dspace,
    /// A path under `<mods>`: `originInfo/dateIssued`.
    Mods,
    /// Tag, indicators and subfields: `245 00 $a`.
    Marc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    In,
    Out,
}

#[derive(Clone, Debug)]
pub struct Mapping {
    pub selector: Selector,
    /// The part that is mapped. With none named, an entry's first part.
    pub part: Option<String>,
    /// Values go out to the first, and come in from any.
    pub targets: Vec<String>,
    /// A second place that values go out to.
    pub copy_to: Option<String>,
    /// Where a term's URI goes, beside the term.
    pub uri_to: Option<String>,
    pub only: Option<Direction>,
    /// Terms go out as codes, not labels.
    pub codes: bool,
    /// The qualifier travels in the text, as in `oclc: 123`.
    pub prefix: bool,
    /// The qualifier's label travels in the text, as in `Weeks, Edward, editor`.
    pub suffix: bool,
    /// Only text that matches goes this way.
    pub matching: Option<Regex>,
}

impl Mapping {
    pub fn admits(&self, text: &str) -> bool {
        self.matching.as_ref().is_none_or(|only| only.is_match(text))
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a target in quotes, a list of them, or a table with `to`")]
pub(super) enum DeclaredMapping {
    Targets(Targets),
    Table(MappingTable),
    Tables(Vec<MappingTable>),
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
pub(super) enum Targets {
    One(String),
    Several(Vec<String>),
}

impl Targets {
    pub(crate) fn into_vec(self) -> Vec<String> {
        match self {
            Self::One(target) => vec![target],
            Self::Several(targets) => targets,
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct MappingTable {
    to: Option<Targets>,
    copy_to: Option<String>,
    uri_to: Option<String>,
    only: Option<Direction>,
    codes: bool,
    prefix: bool,
    suffix: bool,
    matching: Option<String>,
}

impl DeclaredMapping {
    /// `key` is `field`, `field.qualifier` or `field/part`.
    pub fn build(self, key: &str, scheme: Scheme) -> Result<Vec<Mapping>, String> {
        let tables = match self {
            Self::Targets(to) => vec![MappingTable { to: Some(to), ..MappingTable::default() }],
            Self::Table(table) => vec![table],
            Self::Tables(tables) => tables,
        };
        tables.into_iter().map(|table| Self::build_one(table, key, scheme)).collect()
    }

    fn build_one(table: MappingTable, key: &str, scheme: Scheme) -> Result<Mapping, String> {
        let (selector, part) = key.split_once('/').map_or((key, None), |(a, b)| (a, Some(b)));
        let targets = table.to.map(Targets::into_vec).unwrap_or_default();
        if targets.is_empty() {
            return Err(format!("The mapping of “{key}” needs a target in `to`."));
        }
        let mut written = targets.iter().chain(&table.copy_to).chain(&table.uri_to);
        if let Some(target) = written.find(|target| !scheme.admits(target)) {
            return Err(format!("“{target}” is not a target like {}.", scheme.example()));
        }
        let matching = table.matching.as_deref().map(Regex::new).transpose();
        Ok(Mapping {
            selector: Selector::parse(selector),
            part: part.map(str::to_owned),
            targets,
            copy_to: table.copy_to,
            uri_to: table.uri_to,
            only: table.only,
            codes: table.codes,
            prefix: table.prefix,
            suffix: table.suffix,
            matching: matching.map_err(|error| format!("`matching` is not a pattern: {error}"))?,
        })
    }
}

impl Scheme {
    fn admits(self, target: &str) -> bool {
        let shape = match self {
            Self::Dc => pattern!(
                r"(?x)^(title|creator|subject|description|publisher|contributor|date|type|format
                |identifier|source|language|relation|coverage|rights)(\.[A-Za-z]+)?$"
            ),
            Self::Dspace => pattern!(r"^(collection|filename|[a-z]+(\.[A-Za-z-]+){1,2})$"),
            Self::Mods => pattern!(r"^([A-Za-z]+(\[@[A-Za-z:]+=[^\]\[/]+\])*(/|$))+$"),
            Self::Marc => pattern!(
                r"^(leader/06|008/[0-9-]+|[0-9]{3} [0-9#*]{2}( \$[a-z0-9](=[^$]+|\([^)]+\))?)+)$"
            ),
        };
        shape.is_match(target)
    }

    fn example(self) -> &'static str {
        match self {
            Self::Dc => "`title` or `date.issued`",
            Self::Dspace => "`dc.date.issued`",
            Self::Mods => "`titleInfo[@type=alternative]/title`",
            Self::Marc => "`245 00 $a`",
        }
    }
}
