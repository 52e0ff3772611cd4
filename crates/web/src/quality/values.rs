//! The tools that look at one field: its values, their clusters and spelling, and its count.

use askama::Template;
use catchword_rules::cluster::Method;
use catchword_rules::operation::Place;
use catchword_rules::{Checker, Entry, Fields, Finding, Profile};
use catchword_store::quality::{Survey, ValueCluster, ValueCount};
use catchword_store::search::{Misspelling, Query};
use serde::Deserialize;

use crate::http::{Choice, Link, Page, Parameters, Result, Session, render};
use crate::view::{FIELD_TOOLS, Labels, PlaceChoices, PlaceForm, Selection, records_link};
use crate::{assets, show};

const VALUES_A_PAGE: usize = 200;
const CLUSTERS_A_PAGE: usize = 30;
const VALUES_A_CLUSTER: usize = 40;

/// These speak of a record's other values, which are not there when one is checked alone.
const RULES_OF_CONTEXT: [&str; 8] = [
    "qualifier-missing",
    "agent-incomplete",
    "embargo",
    "language-note",
    "role-other",
    "serial-title",
    "keyword-abbreviation",
    "unexplained-abbreviation",
];

#[derive(Deserialize)]
struct QualityParameters {
    tool: Option<String>,
    place: PlaceForm,
    prefix: String,
    method: String,
    order: String,
    start: Option<usize>,
}

struct ValueLine {
    text: String,
    /// A term's label.
    label: Option<String>,
    records: i64,
    /// What the rules say of the value alone.
    fault: Option<String>,
    href: String,
}

impl ValueLine {
    /// The text with each space that does not belong made visible.
    fn visible(&self) -> String {
        let signs: Vec<char> = catchword_rules::text::excerpt(&self.text, 300)
            .chars()
            .collect();
        let mut visible = String::new();
        for (at, &sign) in signs.iter().enumerate() {
            let follows_space = signs[..at].last() == Some(&' ');
            let precedes_space = signs.get(at + 1) == Some(&' ');
            match sign {
                ' ' if follows_space || precedes_space => visible.push('␣'),
                ' ' => visible.push(' '),
                '\n' => visible.push('↵'),
                '\t' => visible.push('⇥'),
                _ if is_invisible(sign) => {
                    visible.push_str(&format!("‹U+{:04X}›", u32::from(sign)))
                }
                _ => visible.push(sign),
            }
        }
        visible
    }
}

fn is_invisible(sign: char) -> bool {
    sign.is_whitespace()
        || sign.is_control()
        || matches!(sign, '\u{200B}'..='\u{200F}' | '\u{FEFF}' | '\u{AD}')
}

fn is_about_the_value(finding: &Finding) -> bool {
    match finding.rule {
        // Of coordinates, it says only that the record lacks a place name.
        "place-form" => !finding.cause.contains('='),
        rule => finding.index.is_some() && !RULES_OF_CONTEXT.contains(&rule),
    }
}

struct ClusterLines {
    key: String,
    values: Vec<ValueLine>,
    more: usize,
}

#[derive(Template)]
#[template(path = "quality/values.html")]
struct QualityPage<'a> {
    page: &'a Page,
    parameters: &'a Parameters,
    asked: &'a QualityParameters,
    query: &'a Query,
    tool: &'a str,
    place: PlaceChoices,
    field: &'a str,
    method: Method,
    total: i64,
    conditions: Vec<Link>,
    /// How many values or clusters there are, and the first that this page shows.
    found: usize,
    start: usize,
    counts: Vec<(i64, i64, String)>,
    values: Vec<ValueLine>,
    groups: Vec<ClusterLines>,
    misspellings: Vec<Misspelling>,
}

impl QualityPage<'_> {
    fn tools(&self) -> Vec<Choice> {
        Choice::among(FIELD_TOOLS, self.tool)
    }

    fn methods(&self) -> Vec<Choice> {
        Method::ALL
            .iter()
            .map(|(method, code, label, _)| Choice::new(code, label, *method == self.method))
            .collect()
    }

    fn explanation(&self) -> &str {
        Method::ALL
            .iter()
            .find(|(method, ..)| *method == self.method)
            .map_or("", |(.., explanation)| explanation)
    }

    /// This page with one parameter changed, from the start of its list.
    fn with(&self, name: &str, value: impl ToString) -> String {
        let changed = self.parameters.without(&[name, "start"]).and(name, value);
        format!("/quality?{}", changed.encoded())
    }

    fn pages(&self) -> (Option<String>, Option<String>) {
        let size = if self.tool == "clusters" {
            CLUSTERS_A_PAGE
        } else {
            VALUES_A_PAGE
        };
        let previous = self.start.saturating_sub(size);
        let next = self.start.saturating_add(size);
        (
            (self.start > 0).then(|| self.with("start", previous)),
            (next < self.found).then(|| self.with("start", next)),
        )
    }

    /// The form of a batch on the same records and place, with these controls filled.
    fn batch(&self, controls: &[(&str, &str)]) -> String {
        let mut address = form_urlencoded::Serializer::new(String::new());
        address.append_pair("list", &self.query.to_string());
        address.append_pair("field", self.field);
        address.append_pair("qualifier", &self.asked.place.qualifier);
        address.append_pair("part", &self.asked.place.part);
        address.extend_pairs(controls);
        format!("/batch?{}", address.finish())
    }

    fn replace(&self, value: &ValueLine) -> String {
        self.batch(&[("kind", "replace"), ("from", &value.text)])
    }

    /// The word is all letters, so it needs no escaping in a pattern.
    fn respell(&self, misspelling: &Misspelling) -> String {
        self.batch(&[
            ("kind", "find_replace"),
            ("regex", "true"),
            ("from", &format!(r"\b{}\b", misspelling.word)),
            ("to", &misspelling.likely),
        ])
    }

    fn records_with(&self, misspelling: &Misspelling) -> String {
        let words = format!(
            "{} {}",
            self.query.get("q").unwrap_or_default(),
            misspelling.word
        );
        records_link(&self.query.with("q", words.trim()))
    }
}

/// Turns counted values into lines of the page.
struct ValueChecker<'a> {
    session: &'a Session,
    place: &'a Place,
    /// The search for the records that have anything in the place.
    search: Query,
}

impl ValueChecker<'_> {
    /// A record of nothing but the values, for the rules to look at.
    fn alone(&self, profile: &Profile, counted: &[ValueCount]) -> Fields {
        let mut fields = Fields::default();
        for ValueCount { value, .. } in counted {
            let mut entry = Entry::new(self.place.qualifier.as_deref(), "");
            entry.content.set(self.place.part.as_deref(), value);
            fields.push(&self.place.field, entry);
        }
        profile.arrange(&mut fields);
        fields
    }

    async fn lines(&self, counted: &[ValueCount]) -> Result<Vec<ValueLine>> {
        let Session { store, catalog, .. } = self.session;
        let profile = catalog.profile_having(&self.place.field);
        let vocabularies = store
            .vocabularies_for(catalog, profile, &self.alone(profile, counted))
            .await?;
        let site = catchword_rules::rule::SiteFacts::default();
        let checker = Checker {
            site: Some(&site),
            ..Checker::new(profile, &vocabularies)
        };
        let lines = counted.iter().map(|counted| {
            let fields = self.alone(profile, std::slice::from_ref(counted));
            let mut findings = checker.check(&fields).into_iter();
            let label = profile
                .values(&fields)
                .next()
                .map(|value| value.label(&vocabularies));
            ValueLine {
                label: label
                    .filter(|label| *label != counted.value)
                    .map(str::to_owned),
                fault: findings
                    .find(is_about_the_value)
                    .map(|finding| finding.message),
                href: records_link(&self.search.clone().and("value", &counted.value)),
                text: counted.value.clone(),
                records: counted.records,
            }
        });
        Ok(lines.collect())
    }

    async fn group(&self, cluster: &ValueCluster) -> Result<ClusterLines> {
        let shown = &cluster.values[..cluster.values.len().min(VALUES_A_CLUSTER)];
        Ok(ClusterLines {
            key: cluster.key.clone(),
            values: self.lines(shown).await?,
            more: cluster.values.len() - shown.len(),
        })
    }
}

fn page_of<T>(all: &[T], start: usize, size: usize) -> &[T] {
    let rest = all.get(start..).unwrap_or_default();
    &rest[..rest.len().min(size)]
}

fn method_named(name: &str) -> Method {
    let known = Method::ALL.iter().find(|(_, code, ..)| *code == name);
    known.map(|(method, ..)| *method).unwrap_or_default()
}

pub async fn show(session: Session, selection: Selection, parameters: Parameters) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let asked: QualityParameters = parameters.read()?;
    let query = selection.query();
    let mut place = asked.place.place();
    // A qualifier or a part left over from the field that was looked at before does not apply.
    let field = catalog.field(&place.field);
    place
        .part
        .take_if(|part| field.is_none_or(|field| field.part(part).is_none()));

    let search = query
        .without(&["field", "qualifier", "part", "value", "entries"])
        .and("field", &place.field)
        .and("qualifier", &asked.place.qualifier)
        .and("part", place.part.as_deref().unwrap_or_default());
    let survey = Survey {
        actor,
        catalog,
        query: &query,
        place: &place,
    };
    let checker = ValueChecker {
        session: &session,
        place: &place,
        search,
    };
    let (total, counts) = store.count(actor, catalog, &query).await?;
    let unknown_fields = store.unknown_fields(actor).await?;
    let mut shown = QualityPage {
        page,
        parameters: &parameters,
        asked: &asked,
        query: &query,
        tool: asked.tool.as_deref().unwrap_or("values"),
        place: PlaceChoices::new(catalog, &asked.place, &counts, &unknown_fields),
        field: &place.field,
        method: method_named(&asked.method),
        total,
        conditions: Labels::new(&session).await?.conditions(&query),
        found: 0,
        start: asked.start.unwrap_or(0),
        counts: Vec::new(),
        values: Vec::new(),
        groups: Vec::new(),
        misspellings: Vec::new(),
    };

    match shown.tool {
        _ if place.field.is_empty() => {}
        "count" => {
            for (entries, records) in store.entry_counts(survey).await? {
                let href = records_link(&checker.search.clone().and("entries", entries));
                shown.counts.push((entries, records, href));
            }
        }
        "spelling" => {
            let misspellings = store.misspellings(survey, &asked.prefix).await?;
            shown.found = misspellings.len();
            shown.misspellings = page_of(&misspellings, shown.start, VALUES_A_PAGE).to_vec();
        }
        "clusters" => {
            let clusters = store.clusters(survey, &asked.prefix, shown.method).await?;
            shown.found = clusters.len();
            for cluster in page_of(&clusters, shown.start, CLUSTERS_A_PAGE) {
                shown.groups.push(checker.group(cluster).await?);
            }
        }
        _ => {
            let mut values = store.values(survey, &asked.prefix).await?;
            if asked.order == "value" {
                values.sort_by_cached_key(|counted| catchword_rules::text::fold(&counted.value));
            }
            shown.found = values.len();
            shown.values = checker
                .lines(page_of(&values, shown.start, VALUES_A_PAGE))
                .await?;
        }
    }
    render(&shown)
}
