//! The OAI-PMH 2.0 provider.

pub mod guide;
mod request;
mod sets;

use axum::http::header;
use axum::response::IntoResponse;
use catchword_formats::xml::{Element, SCHEMA_INSTANCE};
use catchword_formats::{Format, Outgoing, to_feed_xml};
use catchword_rules::Vocabularies;
use catchword_store::harvest::HarvestSelection;
use catchword_store::{Error, Record};
use chrono::{DateTime, Utc};

use self::request::{FORMATS, Failure, ListRequest, OaiArguments, SETS, TIME, refuse};
use crate::http::{Parameters, Result, Visit};
use crate::public::item_links;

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
    let mut sets = Vec::new();
    for set in sets::published(visit).await? {
        let names = [
            Element::leaf("setSpec", set.spec),
            Element::leaf("setName", set.name),
        ];
        sets.push(Element::new("set").holding(names));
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

fn identifier(ark: &str) -> String {
    let name = ark.trim_start_matches("ark:").trim_start_matches('/');
    format!("{IDENTIFIER_PREFIX}{name}")
}

/// A record that has left the set that was asked for is deleted, in that set alone.
fn header(record: &Record, selection: &HarvestSelection) -> Element {
    let is_shown = selection.shows(record);
    let mut specs: Vec<String> = record
        .sets()
        .filter_map(|(kind, code)| spec_of(kind, code))
        .collect();
    let asked = selection
        .facet
        .as_deref()
        .and_then(|facet| facet.split_once(':'));
    if let Some((kind, code)) = asked.filter(|_| !is_shown) {
        specs = Vec::from_iter(spec_of(kind, code));
    }
    Element::new("header")
        .with_some("status", (!is_shown).then_some("deleted"))
        .child(Element::leaf("identifier", identifier(&record.ark)))
        .child(stamp(
            "datestamp",
            record.public_at.unwrap_or(record.changed_at),
        ))
        .holding(specs.into_iter().map(|spec| Element::leaf("setSpec", spec)))
}

fn spec_of(facet_kind: &str, code: &str) -> Option<String> {
    let kind = SETS.iter().find(|own| own.facet == facet_kind)?;
    Some(kind.spec(code))
}

/// Each record with its header and, unless that says it is deleted, what the public may see of it.
async fn whole(
    visit: &Visit,
    records: &[Record],
    selection: &HarvestSelection,
    format: Format,
    vocabularies: &Vocabularies,
) -> OaiAnswer {
    let public = visit
        .store
        .feed_fields(&visit.catalog, records, format)
        .await?;
    let mut elements = Vec::new();
    for (record, fields) in records.iter().zip(&public) {
        let mut element = Element::new("record").child(header(record, selection));
        let outgoing = Outgoing::new(visit.catalog.profile(&record.profile)?, fields);
        let links = item_links(visit, record)?;
        if selection.shows(record)
            && let Some(xml) = to_feed_xml(format, &outgoing, vocabularies, &links)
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
    whole(
        visit,
        &[record],
        &HarvestSelection::default(),
        format,
        &vocabularies,
    )
    .await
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
        whole(visit, &records, &list.selection, list.format, &vocabularies).await?
    } else {
        records
            .iter()
            .map(|record| header(record, &list.selection))
            .collect()
    };
    // The last page of a longer list ends with an empty token.
    if has_more {
        elements.push(Element::leaf("resumptionToken", list.token(last.id)));
    } else if arguments.resumption_token.0.is_some() {
        elements.push(Element::leaf("resumptionToken", ""));
    }
    Ok(elements)
}
