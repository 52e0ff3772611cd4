//! The page that an ARK leads to.

use askama::Template;
use axum::http::{HeaderMap, Uri};
use axum::response::IntoResponse;
use catchword_formats::{ExportOptions, Exporter, Format, Outgoing};
use catchword_rules::Vocabularies;
use catchword_store::Record;
use serde::Deserialize;
use serde_json::Value;

use super::address::{Resolved, item_links, path_of, resolve};
use super::citation::CitationTags;
use crate::assets;
use crate::http::{Form, Page, Problem, Result, Visit, download, redirect, render};
use crate::record::files::send_thumbnail;
use crate::view::description::{DescribedField, Describer};
use crate::view::notes::Remark;
use crate::view::{CompoundLinks, Viewer};

const FORMATS: [Format; 6] = [
    Format::Untl,
    Format::UntlJson,
    Format::Dc,
    Format::Mods,
    Format::Marcxml,
    Format::Marc,
];

#[derive(Template)]
#[template(path = "public.html")]
struct PublicPage<'a> {
    page: &'a Page,
    title: &'a str,
    address: &'a str,
    fields: Vec<DescribedField>,
    viewer: Option<Viewer>,
    compound: CompoundLinks,
    citation: Vec<(&'static str, String)>,
    linked_data: Value,
    /// The record's own page, for an account that can see it.
    inside: Option<String>,
}

#[derive(Deserialize)]
pub struct PublicParameters {
    /// For the record as a file, in place of its page.
    format: Option<String>,
}

pub async fn record(
    visit: Visit,
    uri: Uri,
    headers: HeaderMap,
    Form(asked): Form<PublicParameters>,
) -> Result {
    let actor = visit.page.actor.as_ref();
    let record = match resolve(&visit, uri.path()).await? {
        Resolved::Record(record) => record,
        Resolved::Thumbnail(record) => return thumbnail(&visit, &record, &headers).await,
        Resolved::PartOf(record) => {
            let query = uri.query().map(|query| format!("?{query}"));
            return redirect(path_of(&record.ark) + &query.unwrap_or_default());
        }
    };
    let inside = actor
        .filter(|actor| record.is_seen_by(actor))
        .map(|_| format!("/records/{}", record.id));
    if let Some(inside) = inside.as_ref().filter(|_| !record.is_public()) {
        return redirect(inside);
    }
    let profile = visit.catalog.profile(&record.profile)?;
    let records = std::slice::from_ref(&record);
    let fields = visit
        .store
        .public_fields(&visit.catalog, records)
        .await?
        .remove(0);
    let vocabularies = &visit
        .store
        .vocabularies_for(&visit.catalog, profile, &fields)
        .await?;
    if let Some(code) = &asked.format {
        return export(&visit, code, &record, vocabularies).await;
    }
    let viewer = if record.has_public_files(profile) {
        Viewer::of(&visit.store, &record).await?
    } else {
        None
    };
    let tags = CitationTags {
        profile,
        fields: &fields,
        vocabularies,
        address: item_links(&visit, &record)?.page,
    };
    // The specification's older spellings are a bare `?` and `??`.
    if matches!(uri.query(), Some("info" | "" | "?")) {
        return Ok(tags
            .erc(&visit.page.site, &visit.page.base_url)
            .into_response());
    }
    let compound = visit.store.compound(None, &visit.catalog, &record).await?;
    render(&PublicPage {
        page: &visit.page,
        title: tags.title(),
        address: &tags.address,
        fields: Describer {
            profile,
            vocabularies,
        }
        .record(&fields),
        citation: tags.highwire(viewer.as_ref(), &visit.page),
        linked_data: tags.schema_org(),
        viewer,
        compound: CompoundLinks::of(&compound, |other| path_of(&other.ark)),
        inside,
    })
}

async fn thumbnail(visit: &Visit, record: &Record, headers: &HeaderMap) -> Result {
    if !record.has_public_files(visit.catalog.profile(&record.profile)?) {
        return Err(Problem::not_found("thumbnail"));
    }
    send_thumbnail(&visit.store, record, headers).await
}

async fn export(visit: &Visit, code: &str, record: &Record, vocabularies: &Vocabularies) -> Result {
    let format = FORMATS
        .into_iter()
        .find(|format| format.code() == code)
        .ok_or_else(|| Problem::not_found("format"))?;
    let profile = visit.catalog.profile(&record.profile)?;
    let records = std::slice::from_ref(record);
    let fields = visit
        .store
        .feed_fields(&visit.catalog, records, format)
        .await?
        .remove(0);
    let outgoing = Outgoing::new(profile, &fields);

    let mut bytes = Vec::new();
    let mut exporter = Exporter::new(format, &mut bytes, ExportOptions::default())?;
    exporter.write(&outgoing, vocabularies)?;
    exporter.finish()?;
    let name = record.ark.rsplit('/').next().unwrap_or_default();
    let file_name = format!("{name}.{}", format.extension());
    Ok(download::attachment(&file_name, format.media_type(), bytes))
}
