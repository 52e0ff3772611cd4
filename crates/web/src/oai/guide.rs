//! The page that describes the feeds, for sending to an aggregator.

use askama::Template;
use catchword_rules::Profile;
use catchword_rules::profile::{Direction, Scheme};
use catchword_store::{Catalog, facet};

use super::sets::{self, OaiSet};
use crate::http::{Page, Result, Visit, render};
use crate::{assets, show};

/// Where a format has what a hub looks for first.
struct FormatGuide {
    prefix: &'static str,
    name: &'static str,
    item: &'static str,
    thumbnail: &'static str,
    rights: &'static str,
}

const FORMATS: [FormatGuide; 4] = [
    FormatGuide {
        prefix: "oai_dc",
        name: "Dublin Core",
        item: "The first dc:identifier",
        thumbnail: "If the item has one, the next dc:identifier. This site's own end in /thumbnail.",
        rights: "The dc:rights that is an address",
    },
    FormatGuide {
        prefix: "mods",
        name: "MODS 3.8",
        item: r#"location/url with usage="primary display""#,
        thumbnail: r#"location/url with access="preview""#,
        rights: "An accessCondition, as its text or its xlink:href",
    },
    FormatGuide {
        prefix: "marc21",
        name: "MARC 21, as MARCXML",
        item: "The first 856 40 $u",
        thumbnail: "856 $u, with $3 Thumbnail",
        rights: "540 $u",
    },
    FormatGuide {
        prefix: "untl",
        name: "UNTL, with every public value",
        item: r#"The first identifier with qualifier="itemURL""#,
        thumbnail: r#"The first identifier with qualifier="thumbnailURL""#,
        rights: r#"rights with qualifier="standard", or the profile's own field"#,
    },
];

/// Where one of a profile's fields goes in Dublin Core, MODS and MARC.
struct MappingRow {
    label: String,
    targets: [Vec<String>; 3],
}

#[derive(Template)]
#[template(path = "feeds.html")]
struct GuidePage<'a> {
    page: &'a Page,
    contact: &'a str,
    published: i64,
    sets: Vec<OaiSet>,
    /// By the label of each profile that has published records.
    mappings: Vec<(&'a str, Vec<MappingRow>)>,
}

pub async fn show(visit: Visit) -> Result {
    let counts = visit.store.published_facets().await?;
    let profiles = counts.get(facet::PROFILE).map_or(&[][..], Vec::as_slice);
    let mut mappings = Vec::new();
    for (name, _) in profiles {
        let profile = visit.catalog.profile(name)?;
        mappings.push((
            profile.label.as_str(),
            mapping_rows(&visit.catalog, profile),
        ));
    }
    render(&GuidePage {
        page: &visit.page,
        contact: &visit.catalog.settings.contact_email,
        published: profiles.iter().map(|(_, records)| records).sum(),
        sets: sets::published(&visit).await?,
        mappings,
    })
}

fn mapping_rows(catalog: &Catalog, profile: &Profile) -> Vec<MappingRow> {
    let mut rows = Vec::new();
    for field in profile.fields.iter().filter(|field| field.slot.public) {
        let targets = [Scheme::Dc, Scheme::Mods, Scheme::Marc]
            .map(|scheme| targets_of(catalog, profile, &field.name, scheme));
        if targets.iter().any(|own| !own.is_empty()) {
            let label = field.label.clone();
            rows.push(MappingRow { label, targets });
        }
    }
    rows
}

/// Each with the qualifier that goes there, if it is only one.
fn targets_of(catalog: &Catalog, profile: &Profile, name: &str, scheme: Scheme) -> Vec<String> {
    let Some(field) = profile.field(name) else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for mapping in profile.mappings(scheme) {
        let qualifier = mapping.selector.qualifier();
        let goes_out = mapping.selector.field == name
            && mapping.only != Some(Direction::In)
            && field.slot(qualifier).public;
        let Some(target) = mapping.targets.first().filter(|_| goes_out) else {
            continue;
        };
        let line = match (scheme, qualifier) {
            // `oai_dc` has no refinements.
            (Scheme::Dc, _) => format!("dc:{}", target.split('.').next().unwrap_or(target)),
            (_, Some(code)) => {
                let label = catalog
                    .vocabularies
                    .label(field.qualifiers.as_deref(), code);
                format!("{label}: {target}")
            }
            (_, None) => target.clone(),
        };
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines
}
