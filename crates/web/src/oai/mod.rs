//! The OAI-PMH 2.0 provider.

mod request;

use axum::http::header;
use axum::response::IntoResponse;
use catchword_formats::xml::{Element, SCHEMA_INSTANCE};
use catchword_formats::{Format, Outgoing, to_xml};
use catchword_rules::Vocabularies;
use catchword_store::{Error, Record};
use chrono::{DateTime, Utc};

use self::request::{FORMATS, Failure, ListRequest, OaiArguments, SETS, TIME, refuse};
use crate::http::{Parameters, Result, Visit};

const NAMESPACE: &str = "http://www.openarchives.org/OAI/2.0/";
const PAGE: usize = 250;
/// An item's identifier is its ARK in the `info:` scheme, which no change of host alters.
const IDENTIFIER_PREFIX: &str = "info:ark/";

type OaiAnswer = Result<Vec<Element>, Failure>;

fn stamp(name: &'static str, time: DateTime<Utc>) -> Element {
    Element::leaf(name, time.format(TIME).to_string())
}

fn endpoint(visit: &Visit) -> String {
    format!("{}/oai", visit.page.base_url)
}

pub async fn answer(visit: Visit, arguments: Parameters) -> Result {
    // Taken before reading, so that a harvest "from" this time misses nothing.
    let now = stamp("responseDate", Utc::now());
    let mut request = Element::leaf("request", endpoint(&visit));
    let outcome = match request::check(&arguments) {
        Ok(verb) => {
            for (name, value) in arguments.pairs() {
                request = request.with(name.to_owned(), value);
            }
            let content = perform(&visit, verb, &arguments).await;
            content.map(|content| Element::new(verb.to_owned()).holding(content))
        }
        Err(failure) => Err(failure),
    };
    let content = match outcome {
        Ok(content) => content,
        Err(Failure::Protocol(code, message)) => Element::leaf("error", message).with("code", code),
        Err(Failure::Server(problem)) => return Err(problem),
    };
    let document = Element::new("OAI-PMH")
        .with("xmlns", NAMESPACE)
        .with("xmlns:xsi", SCHEMA_INSTANCE)
        .with(
            "xsi:schemaLocation",
            format!("{NAMESPACE} {NAMESPACE}OAI-PMH.xsd"),
        )
        .holding([now, request, content]);
    Ok((
        [(header::CONTENT_TYPE, "text/xml; charset=utf-8")],
        document.to_document(),
    )
        .into_response())
}

async fn perform(visit: &Visit, verb: &str, parameters: &Parameters) -> OaiAnswer {
    let arguments: &OaiArguments = &parameters.read()?;
    match verb {
        "Identify" => identify(visit).await,
        "ListMetadataFormats" => list_formats(visit, arguments).await,
        "ListSets" if arguments.resumption_token.0.is_some() => {
            refuse("badResumptionToken", "All sets come in one response.")
        }
        "ListSets" => list_sets(visit).await,
        "GetRecord" => get_record(visit, arguments).await,
        _ => list(visit, parameters, arguments, verb == "ListRecords").await,
    }
}

async fn identify(visit: &Visit) -> OaiAnswer {
    let settings = &visit.catalog.settings;
    let email = Some(settings.contact_email.as_str()).filter(|email| !email.is_empty());
    Ok(vec![
        Element::leaf("repositoryName", &settings.name),
        Element::leaf("baseURL", endpoint(visit)),
        Element::leaf("protocolVersion", "2.0"),
        Element::leaf("adminEmail", email.unwrap_or("not-set@example.invalid")),
        stamp(
            "earliestDatestamp",
            visit
                .store
                .earliest_publication()
                .await?
                .unwrap_or_else(Utc::now),
        ),
        Element::leaf("deletedRecord", "persistent"),
        Element::leaf("granularity", "YYYY-MM-DDThh:mm:ssZ"),
    ])
}

async fn item(visit: &Visit, identifier: &str) -> Result<Record, Failure> {
    match visit
        .store
        .harvest_one(&identifier.replacen(IDENTIFIER_PREFIX, "ark:/", 1))
        .await
    {
        Err(Error::NotFound(_)) => {
            refuse("idDoesNotExist", "No published record has that identifier.")
        }
        found => Ok(found?),
    }
}

async fn list_formats(visit: &Visit, arguments: &OaiArguments) -> OaiAnswer {
    if let Some(identifier) = &arguments.identifier
        && !item(visit, identifier).await?.is_public()
    {
        return refuse("noMetadataFormats", "That record has been withdrawn.");
    }
    let formats = FORMATS.map(|format| {
        Element::new("metadataFormat").holding([
            Element::leaf("metadataPrefix", format.prefix),
            Element::leaf("schema", format.schema),
            Element::leaf("metadataNamespace", format.namespace),
        ])
    });
    Ok(formats.into())
}

async fn list_sets(visit: &Visit) -> OaiAnswer {
    let counts = visit.store.published_facets().await?;
    let mut sets = Vec::new();
    for kind in SETS {
        for (code, _) in counts.get(kind.facet).into_iter().flatten() {
            sets.push(
                Element::new("set").holding([
                    Element::leaf("setSpec", kind.spec(code)),
                    Element::leaf(
                        "setName",
                        visit
                            .catalog
                            .vocabularies
                            .label(Some(kind.vocabulary), code),
                    ),
                ]),
            );
        }
    }
    if sets.is_empty() {
        refuse(
            "noSetHierarchy",
            "No published record is in a collection yet.",
        )
    } else {
        Ok(sets)
    }
}

fn header(record: &Record) -> Element {
    let sets = record.sets().filter_map(|(kind, code)| {
        let kind = SETS.iter().find(|own| own.facet == kind)?;
        Some(Element::leaf("setSpec", kind.spec(code)))
    });
    Element::new("header")
        .with_some("status", (!record.is_public()).then_some("deleted"))
        .child(Element::leaf(
            "identifier",
            record.ark.replacen("ark:/", IDENTIFIER_PREFIX, 1),
        ))
        .child(stamp(
            "datestamp",
            record.public_at.unwrap_or(record.changed_at),
        ))
        .holding(sets)
}

/// Each record with its header and, while it is published, what the public may see of it.
async fn whole(
    visit: &Visit,
    records: &[Record],
    format: Format,
    vocabularies: &Vocabularies,
) -> OaiAnswer {
    let public = visit.store.public_fields(&visit.catalog, records).await?;
    let mut elements = Vec::new();
    for (record, fields) in records.iter().zip(&public) {
        let mut element = Element::new("record").child(header(record));
        let outgoing = Outgoing::new(visit.catalog.profile(&record.profile)?, fields);
        if record.is_public()
            && let Some(xml) = to_xml(format, &outgoing, vocabularies)
        {
            element = element.child(Element::new("metadata").child(xml));
        }
        elements.push(element);
    }
    Ok(elements)
}

async fn get_record(visit: &Visit, arguments: &OaiArguments) -> OaiAnswer {
    let format = request::format(arguments)?;
    let record = item(visit, arguments.identifier.as_deref().unwrap_or_default()).await?;
    let profile = visit.catalog.profile(&record.profile)?;
    let vocabularies = visit
        .store
        .vocabularies_for(&visit.catalog, profile, &record.fields)
        .await?;
    whole(visit, &[record], format, &vocabularies).await
}

async fn list(
    visit: &Visit,
    parameters: &Parameters,
    arguments: &OaiArguments,
    with_metadata: bool,
) -> OaiAnswer {
    let list = ListRequest::of(parameters, arguments)?;
    let (mut records, vocabularies) = visit
        .store
        .harvest(&visit.catalog, &list.selection, PAGE + 1)
        .await?;
    let has_more = records.len() > PAGE;
    records.truncate(PAGE);
    let Some(last) = records.last() else {
        return refuse(
            "noRecordsMatch",
            "No record matches those dates and that set.",
        );
    };
    let mut elements = if with_metadata {
        whole(visit, &records, list.format, &vocabularies).await?
    } else {
        records.iter().map(header).collect()
    };
    // The last page of a longer list ends with an empty token.
    if has_more {
        elements.push(Element::leaf("resumptionToken", list.token(last.id)));
    } else if arguments.resumption_token.0.is_some() {
        elements.push(Element::leaf("resumptionToken", ""));
    }
    Ok(elements)
}
