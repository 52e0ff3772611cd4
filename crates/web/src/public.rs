//! The page that an ARK leads to.

use askama::Template;
use catchword_formats::{ExportOptions, Exporter, Format, Outgoing};
use catchword_rules::date::Date;
use catchword_rules::{Fields, Meaning, Profile, Vocabularies, ark};
use catchword_store::Error;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::assets;
use crate::http::{Form, Page, Path, Problem, Result, Visit, download, redirect, render};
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
    Path((naan, name)): Path<(String, String)>,
    Form(asked): Form<PublicParameters>,
) -> Result {
    let actor = visit.page.actor.as_ref();
    let ark = format!("ark:/{naan}/{}", name.trim_end_matches('/'));
    let record = visit
        .store
        .record_by_ark(actor, &ark)
        .await
        .map_err(|error| match error {
            Error::NotFound(_) => unknown(&visit, &ark),
            other => other.into(),
        })?;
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
        return export(code, &name, profile, &fields, vocabularies);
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
        address: format!("{}/{ark}", visit.page.base_url),
    };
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
        compound: CompoundLinks::of(&compound, |other| format!("/{}", other.ark)),
        inside,
    })
}

fn unknown(visit: &Visit, ark: &str) -> Problem {
    let elsewhere = match ark::naan(ark) {
        Some(naan) if naan != visit.catalog.settings.naan => {
            format!(" It may be another library's: try https://n2t.net/{ark}")
        }
        _ => String::new(),
    };
    Problem::new(
        axum::http::StatusCode::NOT_FOUND,
        format!("No published record here has this ARK.{elsewhere}"),
    )
}

fn export(
    code: &str,
    name: &str,
    profile: &Profile,
    fields: &Fields,
    vocabularies: &Vocabularies,
) -> Result {
    let format = FORMATS
        .into_iter()
        .find(|format| format.code() == code)
        .ok_or_else(|| Problem::not_found("format"))?;
    let mut bytes = Vec::new();
    let mut exporter = Exporter::new(format, &mut bytes, ExportOptions::default())?;
    exporter.write(&Outgoing::new(profile, fields), vocabularies)?;
    exporter.finish()?;
    Ok(download::attachment(
        &format!("{name}.{}", format.extension()),
        format.media_type(),
        bytes,
    ))
}

/// What search engines and reference managers read.
struct CitationTags<'a> {
    profile: &'a Profile,
    fields: &'a Fields,
    vocabularies: &'a Vocabularies,
    address: String,
}

impl CitationTags<'_> {
    fn title(&self) -> &str {
        self.profile.title(self.fields).unwrap_or("[Untitled]")
    }

    fn labels(&self, meaning: Meaning) -> Vec<&str> {
        self.profile
            .meaning(meaning, self.fields)
            .map(|value| value.label(self.vocabularies))
            .collect()
    }

    /// As `YYYY[-MM[-DD]]`: the date itself if it is that plain, or else its first year.
    fn date(&self) -> Option<String> {
        let text = self.profile.first(Meaning::MainDate, self.fields)?;
        let first = Date::parse_leniently(text)?.earliest()?;
        let whole = format!("{:04}-{:02}-{:02}", first.year, first.month, first.day);
        Some(if whole.starts_with(text) {
            text.to_owned()
        } else {
            format!("{:04}", first.year)
        })
    }

    fn highwire(&self, viewer: Option<&Viewer>, page: &Page) -> Vec<(&'static str, String)> {
        let mut tags = vec![("citation_title", self.title().to_owned())];
        let meanings = [
            ("citation_author", Meaning::Creator),
            ("citation_publisher", Meaning::Publisher),
            ("citation_keywords", Meaning::Subject),
            ("citation_language", Meaning::Language),
            ("citation_firstpage", Meaning::PageStart),
            ("citation_lastpage", Meaning::PageEnd),
            ("citation_doi", Meaning::Doi),
            ("citation_isbn", Meaning::Isbn),
            ("citation_issn", Meaning::Issn),
        ];
        for (name, meaning) in meanings {
            tags.extend(
                self.labels(meaning)
                    .into_iter()
                    .map(|text| (name, text.to_owned())),
            );
        }
        tags.extend(
            self.date()
                .map(|date| ("citation_publication_date", date.replace('-', "/"))),
        );
        let pdf = viewer
            .into_iter()
            .flat_map(|viewer| &viewer.files)
            .find(|shown| shown.manner() == "pdf");
        tags.extend(pdf.map(|pdf| ("citation_pdf_url", format!("{}{}", page.base_url, pdf.href))));
        tags
    }

    fn schema_org(&self) -> Value {
        let creators = self
            .profile
            .meaning(Meaning::Creator, self.fields)
            .map(|name| {
                let is_body = name
                    .sibling(Meaning::AgentType)
                    .is_some_and(|(_, kind)| kind.is_some_and(|kind| kind != "per"));
                json!({"@type": if is_body { "Organization" } else { "Person" }, "name": name.text})
            });
        let mut work = json!({
            "@context": "https://schema.org",
            "@type": "CreativeWork",
            "url": self.address,
            "name": self.title(),
            "creator": creators.collect::<Vec<_>>(),
            "dateCreated": self.date(),
            "description": self.labels(Meaning::Summary).first(),
            "keywords": self.labels(Meaning::Subject),
            "inLanguage": self.labels(Meaning::Language),
            "contentLocation": self.labels(Meaning::PlaceName),
            "publisher": self.labels(Meaning::Publisher),
        });
        if let Some(members) = work.as_object_mut() {
            members.retain(|_, value| !value.is_null() && *value != json!([]));
        }
        work
    }
}
