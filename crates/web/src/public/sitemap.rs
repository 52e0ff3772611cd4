//! `robots.txt` and the sitemap.

use axum::http::header;
use axum::response::IntoResponse;
use catchword_formats::xml::Element;
use chrono::SecondsFormat;
use serde::Deserialize;
use uuid::Uuid;

use super::address::path_of;
use crate::http::{Form, Result, Visit};

const NAMESPACE: &str = "http://www.sitemaps.org/schemas/sitemap/0.9";

/// A crawler follows the longest rule that fits, so all that is not named is left alone.
const RULES: &str = "\
User-agent: *
Allow: /ark:
Allow: /records/*/files/
Allow: /static/
Allow: /feeds
Allow: /oai
Allow: /sitemap.xml
Disallow: /ark:*?format=
Disallow: /
";

pub async fn robots(visit: Visit) -> Result {
    Ok(format!("{RULES}\nSitemap: {}/sitemap.xml\n", visit.page.base_url).into_response())
}

/// One part of a large site's sitemap.
#[derive(Deserialize)]
pub struct PartParameters {
    from: Option<Uuid>,
    before: Option<Uuid>,
}

pub async fn show(visit: Visit, Form(part): Form<PartParameters>) -> Result {
    let mut boundaries = Vec::new();
    if part.from.is_none() {
        boundaries = visit.store.sitemap_boundaries().await?;
    }
    let document = if boundaries.is_empty() {
        url_set(&visit, &part).await?
    } else {
        index(&visit, boundaries)
    };
    let xml = document.with("xmlns", NAMESPACE).to_document();
    Ok((
        [(header::CONTENT_TYPE, "application/xml; charset=utf-8")],
        xml,
    )
        .into_response())
}

fn index(visit: &Visit, mut boundaries: Vec<Uuid>) -> Element {
    boundaries.insert(0, Uuid::nil());
    boundaries.push(Uuid::max());
    let parts = boundaries.windows(2).map(|pair| {
        let base = &visit.page.base_url;
        let address = format!("{base}/sitemap.xml?from={}&before={}", pair[0], pair[1]);
        Element::new("sitemap").child(Element::leaf("loc", address))
    });
    Element::new("sitemapindex").holding(parts)
}

async fn url_set(visit: &Visit, part: &PartParameters) -> Result<Element> {
    let from = part.from.unwrap_or_default();
    let before = part.before.unwrap_or(Uuid::max());
    let mut urls = Element::new("urlset");
    for entry in visit.store.sitemap_entries(from, before).await? {
        let address = format!("{}{}", visit.page.base_url, path_of(&entry.ark));
        let time = entry.changed_at.to_rfc3339_opts(SecondsFormat::Secs, true);
        let url = [
            Element::leaf("loc", address),
            Element::leaf("lastmod", time),
        ];
        urls.children.push(Element::new("url").holding(url));
    }
    Ok(urls)
}
