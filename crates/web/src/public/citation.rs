//! A published record in brief, for programs.

use catchword_rules::date::Date;
use catchword_rules::{Fields, Meaning, Profile, Vocabularies};
use serde_json::{Value, json};

use crate::http::Page;
use crate::view::Viewer;

/// What search engines and reference managers read.
pub struct CitationTags<'a> {
    pub profile: &'a Profile,
    pub fields: &'a Fields,
    pub vocabularies: &'a Vocabularies,
    pub address: String,
}

impl CitationTags<'_> {
    pub fn title(&self) -> &str {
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

    pub fn highwire(&self, viewer: Option<&Viewer>, page: &Page) -> Vec<(&'static str, String)> {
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

    pub fn schema_org(&self) -> Value {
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

    /// What an ARK answers to `?info`: who, what, when and where, and what is promised of it.
    pub fn erc(&self, site: &str, base_url: &str) -> String {
        let creators = self.labels(Meaning::Creator).join("; ");
        let date = self.profile.first(Meaning::MainDate, self.fields);
        let lines = [
            ("erc", None),
            ("who", Some(creators.as_str())),
            ("what", Some(self.title())),
            ("when", Some(date.unwrap_or_default())),
            ("where", Some(self.address.as_str())),
            ("erc-support", None),
            ("who", Some(site)),
            (
                "what",
                Some("Never reassigned. The description may be corrected or withdrawn."),
            ),
            ("when", Some("")),
            ("where", Some(base_url)),
        ];
        let mut text = String::new();
        for (label, value) in lines {
            let value = match value {
                None => String::new(),
                Some("") => " (:unav)".to_owned(),
                Some(value) => format!(" {}", value.replace(char::is_control, " ")),
            };
            text.push_str(&format!("{label}:{value}\n"));
        }
        text
    }
}
