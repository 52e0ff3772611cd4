//! An OAI-PMH request's arguments, checked as the protocol says.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use catchword_formats::Format;
use catchword_store::facet;
use catchword_store::harvest::Selection;
use chrono::{DateTime, Duration, NaiveDate, NaiveDateTime, NaiveTime, Utc};

use crate::posted::Posted;
use crate::problem::Problem;

pub const TIME: &str = "%Y-%m-%dT%H:%M:%SZ";

/// Prefix, format, schema and namespace.
pub const FORMATS: [(&str, Format, &str, &str); 4] = [
    (
        "oai_dc",
        Format::Dc,
        "http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        "http://www.openarchives.org/OAI/2.0/oai_dc/",
    ),
    (
        "untl",
        Format::Untl,
        "http://digital2.library.unt.edu/untl.xsd",
        "http://digital2.library.unt.edu/untl/",
    ),
    (
        "mods",
        Format::Mods,
        "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd",
        "http://www.loc.gov/mods/v3",
    ),
    (
        "marc21",
        Format::Marcxml,
        "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
        "http://www.loc.gov/MARC21/slim",
    ),
];

/// A set's prefix, with its facet and its vocabulary.
pub const SETS: [(&str, &str, &str); 2] = [
    ("collection", facet::COLLECTION, "collections"),
    ("partner", facet::INSTITUTION, "institutions"),
];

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

/// A code as part of a set's name. What the protocol has no room for is written `~` and hex.
pub fn set_code(code: &str) -> String {
    let sign = |byte: u8| match char::from(byte) {
        sign if is_token_sign(sign) && sign != '~' => sign.to_string(),
        _ => format!("~{byte:02X}"),
    };
    code.bytes().map(sign).collect()
}

/// Returns the verb, once the arguments are known to be the ones that it takes.
pub fn check(arguments: &Posted) -> Result<&str, Failure> {
    let verb =
        arguments.raw("verb").filter(|_| arguments.all("verb").len() == 1).unwrap_or_default();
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
                    && value.chars().all(|sign| is_token_sign(sign) || ":/;?@&=+$,".contains(sign))
            }
            _ => !value.is_empty(),
        };
        if !required.contains(&name) && !optional.contains(&name) {
            return refuse("badArgument", format!("This {verb} request does not take “{name}”."));
        } else if !is_well_formed || arguments.pairs().filter(|(own, _)| *own == name).count() > 1 {
            return refuse("badArgument", format!("“{name}” is empty, malformed or repeated."));
        }
    }
    if let Some(missing) = required.iter().find(|name| !arguments.has(name)) {
        return refuse("badArgument", format!("{verb} needs “{missing}”."));
    }
    period(arguments).map(|_| verb)
}

pub fn format(arguments: &Posted) -> Result<Format, Failure> {
    match FORMATS.iter().find(|(prefix, ..)| *prefix == arguments.text("metadataPrefix")) {
        Some((_, format, ..)) => Ok(*format),
        None => refuse("cannotDisseminateFormat", "The formats are oai_dc, untl, mods and marc21."),
    }
}

/// The start of a day or a second, with its length.
fn moment(text: &str) -> Result<(DateTime<Utc>, Duration), Failure> {
    let parsed = match text.len() {
        10 => NaiveDate::parse_from_str(text, "%Y-%m-%d")
            .map(|day| (day.and_time(NaiveTime::MIN), Duration::days(1)))
            .ok(),
        20 => {
            NaiveDateTime::parse_from_str(text, TIME).map(|time| (time, Duration::seconds(1))).ok()
        }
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

fn period(arguments: &Posted) -> Result<Selection, Failure> {
    let from = arguments.raw("from").map(moment).transpose()?;
    let until = arguments.raw("until").map(moment).transpose()?;
    if from.zip(until).is_some_and(|(from, until)| from.1 != until.1 || from.0 > until.0) {
        return refuse(
            "badArgument",
            "“from” and “until” must be equally precise, and in that order.",
        );
    }
    Ok(Selection {
        from: from.map(|(start, _)| start),
        until: until.map(|(start, length)| start + length),
        ..Selection::default()
    })
}

/// A list's arguments and how far it has got. A resumption token is just these, encoded.
pub struct List {
    arguments: Posted,
    pub format: Format,
    pub selection: Selection,
}

impl List {
    pub fn of(request: &Posted) -> Result<Self, Failure> {
        let Some(token) = request.raw("resumptionToken") else { return Self::new(request) };
        let decoded = BASE64_URL_SAFE_NO_PAD.decode(token).unwrap_or_default();
        let arguments = Posted::parse_form(&decoded).unwrap_or_default();
        match (Self::new(&arguments), arguments.required("after")) {
            (Ok(list), Ok(after)) => {
                Ok(Self { selection: Selection { after, ..list.selection }, ..list })
            }
            _ => refuse("badResumptionToken", "That is not one of this repository's tokens."),
        }
    }

    fn new(arguments: &Posted) -> Result<Self, Failure> {
        let facet = |set: &str| {
            let (prefix, code) = set.split_once(':').unwrap_or((set, ""));
            let kind =
                SETS.iter().find(|(own, ..)| *own == prefix).map_or("set", |(_, kind, _)| kind);
            facet::of(kind, crate::show::unescaped(&code.replace('~', "%")).replace('\0', ""))
        };
        let selection = Selection { facet: arguments.get("set").map(facet), ..period(arguments)? };
        Ok(Self { arguments: arguments.clone(), format: format(arguments)?, selection })
    }

    pub fn token(&self, after: uuid::Uuid) -> String {
        let kept = self.arguments.pairs().filter(|(name, _)| !matches!(*name, "verb" | "after"));
        let kept = kept.map(|(name, value)| (name.to_owned(), value.to_owned()));
        let arguments: Posted =
            kept.chain([("after".to_owned(), after.simple().to_string())]).collect();
        BASE64_URL_SAFE_NO_PAD.encode(arguments.encoded())
    }
}
