//! An OAI-PMH request's arguments, checked as the protocol says.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use catchword_formats::Format;
use catchword_store::facet;
use catchword_store::harvest::HarvestSelection;
use chrono::{DateTime, Duration, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Exact, Parameters, Problem, Result};
use crate::show::unescaped;

pub const TIME: &str = "%Y-%m-%dT%H:%M:%SZ";

pub struct MetadataFormat {
    pub prefix: &'static str,
    pub format: Format,
    pub schema: &'static str,
    pub namespace: &'static str,
}

pub const FORMATS: [MetadataFormat; 4] = [
    MetadataFormat {
        prefix: "oai_dc",
        format: Format::Dc,
        schema: "http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        namespace: "http://www.openarchives.org/OAI/2.0/oai_dc/",
    },
    MetadataFormat {
        prefix: "untl",
        format: Format::Untl,
        schema: "http://digital2.library.unt.edu/untl.xsd",
        namespace: "http://digital2.library.unt.edu/untl/",
    },
    MetadataFormat {
        prefix: "mods",
        format: Format::Mods,
        schema: "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd",
        namespace: "http://www.loc.gov/mods/v3",
    },
    MetadataFormat {
        prefix: "marc21",
        format: Format::Marcxml,
        schema: "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
        namespace: "http://www.loc.gov/MARC21/slim",
    },
];

/// Sets that are the terms of one vocabulary.
pub struct SetKind {
    pub prefix: &'static str,
    pub facet: &'static str,
    pub vocabulary: &'static str,
    /// Of the set that holds all of this kind.
    pub name: &'static str,
}

pub const SETS: [SetKind; 2] = [
    SetKind {
        prefix: "collection",
        facet: facet::COLLECTION,
        vocabulary: "collections",
        name: "All collections",
    },
    SetKind {
        prefix: "partner",
        facet: facet::INSTITUTION,
        vocabulary: "institutions",
        name: "All institutions",
    },
];

impl SetKind {
    /// A set's name. What the protocol has no room for in a code is written `~` and hex.
    /// With no code, it is the set that holds all of this kind.
    pub fn spec(&self, code: &str) -> String {
        if code.is_empty() {
            return self.prefix.to_owned();
        }
        let mut spec = format!("{}:", self.prefix);
        for byte in code.bytes() {
            match char::from(byte) {
                sign if is_token_sign(sign) && sign != '~' => spec.push(sign),
                _ => spec.push_str(&format!("~{byte:02X}")),
            }
        }
        spec
    }
}

/// The facet that a set's records have. An unknown set gets one that no record has.
fn facet_of(spec: &str) -> String {
    let (prefix, code) = spec.split_once(':').unwrap_or((spec, ""));
    let kind = SETS
        .iter()
        .find(|kind| kind.prefix == prefix)
        .map_or("set", |kind| kind.facet);
    facet::of(kind, unescaped(&code.replace('~', "%")).replace('\0', ""))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OaiArguments {
    pub identifier: Option<String>,
    metadata_prefix: String,
    from: Exact,
    until: Exact,
    set: Option<String>,
    pub resumption_token: Exact,
    /// No argument of the protocol's. Only a resumption token has it inside.
    after: Option<Uuid>,
}

pub enum Failure {
    /// One of the protocol's error codes, with a message.
    Protocol(&'static str, String),
    Server(Problem),
}

impl From<catchword_store::Error> for Failure {
    fn from(error: catchword_store::Error) -> Self {
        Self::Server(error.into())
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Server(problem)
    }
}

pub fn refuse<T>(code: &'static str, message: impl ToString) -> Result<T, Failure> {
    Err(Failure::Protocol(code, message.to_string()))
}

/// What the schema allows in a metadata prefix, and in each level of a set's name.
fn is_token_sign(sign: char) -> bool {
    sign.is_ascii_alphanumeric() || "-_.!~*'()".contains(sign)
}

fn is_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_token_sign)
}

/// Returns the verb, once the arguments are known to be the ones that it takes.
pub fn check(arguments: &Parameters) -> Result<&str, Failure> {
    let verbs = arguments
        .all("verb")
        .filter(|verb| !verb.is_empty())
        .count();
    let verb = arguments
        .raw("verb")
        .filter(|_| verbs == 1)
        .unwrap_or_default();
    let is_resumed = arguments.has("resumptionToken");
    let (required, optional): (&[&str], &[&str]) = match verb {
        "ListIdentifiers" | "ListRecords" | "ListSets" if is_resumed => (&["resumptionToken"], &[]),
        "ListIdentifiers" | "ListRecords" => (&["metadataPrefix"], &["from", "until", "set"]),
        "Identify" | "ListSets" => (&[], &[]),
        "ListMetadataFormats" => (&[], &["identifier"]),
        "GetRecord" => (&["identifier", "metadataPrefix"], &[]),
        _ => {
            return refuse(
                "badVerb",
                "The verb is missing, repeated, or not one of OAI-PMH's six.",
            );
        }
    };
    for (name, value) in arguments.pairs().filter(|(name, _)| *name != "verb") {
        let is_well_formed = match name {
            "metadataPrefix" => is_token(value),
            "set" => value.split(':').all(is_token),
            "identifier" => {
                !value.is_empty()
                    && value
                        .chars()
                        .all(|sign| is_token_sign(sign) || ":/;?@&=+$,%".contains(sign))
            }
            _ => !value.is_empty(),
        };
        if !required.contains(&name) && !optional.contains(&name) {
            return refuse(
                "badArgument",
                format!("This {verb} request does not take “{name}”."),
            );
        }
        if !is_well_formed || arguments.all(name).count() > 1 {
            return refuse(
                "badArgument",
                format!("“{name}” is empty, malformed or repeated."),
            );
        }
    }
    if let Some(missing) = required.iter().find(|name| !arguments.has(name)) {
        return refuse("badArgument", format!("{verb} needs “{missing}”."));
    }
    period(&arguments.read()?)?;
    Ok(verb)
}

pub fn format(arguments: &OaiArguments) -> Result<Format, Failure> {
    match FORMATS
        .iter()
        .find(|known| known.prefix == arguments.metadata_prefix)
    {
        Some(known) => Ok(known.format),
        None => refuse(
            "cannotDisseminateFormat",
            "The formats are oai_dc, untl, mods and marc21.",
        ),
    }
}

/// The start of a day or a second, with its length.
fn moment(text: &str) -> Result<(DateTime<Utc>, Duration), Failure> {
    let parsed = match text.len() {
        10 => NaiveDate::parse_from_str(text, "%Y-%m-%d")
            .map(|day| (day.and_time(NaiveTime::MIN), Duration::days(1)))
            .ok(),
        20 => NaiveDateTime::parse_from_str(text, TIME)
            .map(|time| (time, Duration::seconds(1)))
            .ok(),
        _ => None,
    };
    // The parser is more forgiving than the schema, about spaces, signs and the year 0.
    match parsed
        .filter(|(time, _)| time.format(TIME).to_string().starts_with(text) && text >= "0001")
    {
        Some((time, length)) => Ok((time.and_utc(), length)),
        None => refuse(
            "badArgument",
            format!("“{text}” is neither YYYY-MM-DD nor YYYY-MM-DDThh:mm:ssZ."),
        ),
    }
}

fn period(arguments: &OaiArguments) -> Result<HarvestSelection, Failure> {
    let from = arguments.from.0.as_deref().map(moment).transpose()?;
    let until = arguments.until.0.as_deref().map(moment).transpose()?;
    if let Some((first, precision)) = from
        && let Some((last, own_precision)) = until
        && (precision != own_precision || first > last)
    {
        return refuse(
            "badArgument",
            "“from” and “until” must be equally precise, and in that order.",
        );
    }
    Ok(HarvestSelection {
        from: from.map(|(start, _)| start),
        until: until.map(|(start, length)| start + length),
        ..HarvestSelection::default()
    })
}

/// A list's arguments and how far it has got. A resumption token is just these, encoded.
pub struct ListRequest {
    parameters: Parameters,
    pub format: Format,
    pub selection: HarvestSelection,
}

impl ListRequest {
    pub fn of(parameters: &Parameters, arguments: &OaiArguments) -> Result<Self, Failure> {
        let Some(token) = &arguments.resumption_token.0 else {
            return Self::new(parameters.clone(), arguments);
        };
        match Self::resumed(token) {
            Some(list) => Ok(list),
            None => refuse(
                "badResumptionToken",
                "That is not one of this repository's tokens.",
            ),
        }
    }

    fn new(parameters: Parameters, arguments: &OaiArguments) -> Result<Self, Failure> {
        let facet = arguments.set.as_deref().map(facet_of);
        let selection = HarvestSelection {
            facet,
            ..period(arguments)?
        };
        Ok(Self {
            parameters,
            format: format(arguments)?,
            selection,
        })
    }

    fn resumed(token: &str) -> Option<Self> {
        let decoded = BASE64_URL_SAFE_NO_PAD.decode(token).ok()?;
        let parameters = Parameters::parse_form(&decoded).ok()?;
        let arguments: OaiArguments = parameters.read().ok()?;
        let mut list = Self::new(parameters, &arguments).ok()?;
        list.selection.after = arguments.after?;
        Some(list)
    }

    pub fn token(&self, after: Uuid) -> String {
        let next = self
            .parameters
            .without(&["verb", "after"])
            .and("after", after.simple());
        BASE64_URL_SAFE_NO_PAD.encode(next.encoded())
    }
}
