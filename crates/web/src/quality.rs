//! The quality tools: count, values and clusters, over any search.

use askama::Template;
use catchword_rules::cluster::Method;
use catchword_rules::operation::Place;
use catchword_rules::{Checker, Entry, Fields, Profile};
use catchword_store::quality::{Survey, ValueCluster, ValueCount};
use catchword_store::search::Query;

use crate::dashboard::{self, labels::Labels};
use crate::job::batch::{PlaceChoices, place_in};
use crate::page::{Choice, Link, Page, render};
use crate::posted::Posted;
use crate::problem::Result;
use crate::visit::Session;
use crate::{assets, show};

const TOOLS: [(&str, &str); 3] =
    [("values", "Values"), ("clusters", "Clusters"), ("count", "Count")];
const VALUES_A_PAGE: usize = 200;
const CLUSTERS_A_PAGE: usize = 30;
const VALUES_A_CLUSTER: usize = 40;

struct Value {
    text: String,
    /// A term's label.
    label: Option<String>,
    records: i64,
    /// What the rules say of the value alone.
    fault: Option<String>,
    href: String,
}

impl Value {
    /// The text with each space that does not belong made visible.
    fn visible(&self) -> String {
        let signs: Vec<char> = catchword_rules::text::excerpt(&self.text, 300).chars().collect();
        let is_space = |at: Option<usize>| at.and_then(|at| signs.get(at)) == Some(&' ');
        let sign = |(at, sign): (usize, &char)| match *sign {
            ' ' if is_space(at.checked_sub(1)) || is_space(Some(at + 1)) => "␣".to_owned(),
            ' ' => " ".to_owned(),
            '\n' => "↵".to_owned(),
            '\t' => "⇥".to_owned(),
            odd if odd.is_whitespace()
                || odd.is_control()
                || matches!(odd, '\u{200B}'..='\u{200F}' | '\u{FEFF}' | '\u{AD}') =>
            {
                format!("‹U+{:04X}›", u32::from(odd))
            }
            plain => plain.to_string(),
        };
        signs.iter().enumerate().map(sign).collect()
    }
}

struct Group {
    key: String,
    values: Vec<Value>,
    more: usize,
}

#[derive(Template)]
#[template(path = "quality.html")]
struct QualityPage<'a> {
    page: &'a Page,
    asked: &'a Posted,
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
    values: Vec<Value>,
    groups: Vec<Group>,
}

impl QualityPage<'_> {
    fn tools(&self) -> Vec<Choice> {
        Choice::among(TOOLS, self.tool)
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
        let kept = self.asked.pairs().filter(|(own, _)| *own != name && *own != "start");
        let kept = kept.map(|(own, text)| (own.to_owned(), text.to_owned()));
        format!(
            "/quality?{}",
            kept.chain([(name.to_owned(), value.to_string())]).collect::<Posted>().encoded()
        )
    }

    fn pages(&self) -> (Option<String>, Option<String>) {
        let size = if self.tool == "values" { VALUES_A_PAGE } else { CLUSTERS_A_PAGE };
        let (previous, next) = (self.start.saturating_sub(size), self.start.saturating_add(size));
        (
            (self.start > 0).then(|| self.with("start", previous)),
            (next < self.found).then(|| self.with("start", next)),
        )
    }

    fn replace(&self, value: &Value) -> String {
        let (list, from) = (show::escaped(self.query.to_string()), show::escaped(&value.text));
        let [qualifier, part] =
            ["qualifier", "part"].map(|name| show::escaped(self.asked.text(name)));
        format!(
            "/batch?list={list}&kind=replace&field={}&qualifier={qualifier}&part={part}&from={from}",
            show::escaped(self.field)
        )
    }
}

/// Turns counted values into lines of the page.
struct Judge<'a> {
    session: &'a Session,
    place: &'a Place,
    /// The search for the records that have anything in the place.
    search: Query,
}

impl Judge<'_> {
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

    async fn lines(&self, counted: &[ValueCount]) -> Result<Vec<Value>> {
        let Session { store, catalog, .. } = self.session;
        let profile = catalog.profile_having(&self.place.field);
        let vocabularies =
            store.vocabularies_for(catalog, profile, &self.alone(profile, counted)).await?;
        let site = catchword_rules::rule::SiteFacts::default();
        let checker = Checker { site: Some(&site), ..Checker::new(profile, &vocabularies) };
        let line = |counted: &ValueCount| {
            let fields = self.alone(profile, std::slice::from_ref(counted));
            let mut findings = checker.check(&fields).into_iter();
            let is_own = |finding: &catchword_rules::Finding| {
                finding.index.is_some()
                    && ![
                        "qualifier-missing",
                        "agent-incomplete",
                        "place-form",
                        "embargo",
                        "language-note",
                        "role-other",
                    ]
                    .contains(&finding.rule)
                    || (finding.rule == "place-form" && finding.fix.is_some())
            };
            let label = profile.values(&fields).next().map(|value| value.label(&vocabularies));
            Value {
                label: label.filter(|label| *label != counted.value).map(str::to_owned),
                fault: findings.find(is_own).map(|finding| finding.message),
                href: dashboard::link(&self.search.clone().and("value", &counted.value)),
                text: counted.value.clone(),
                records: counted.records,
            }
        };
        Ok(counted.iter().map(line).collect())
    }

    async fn group(&self, cluster: &ValueCluster) -> Result<Group> {
        let shown = &cluster.values[..cluster.values.len().min(VALUES_A_CLUSTER)];
        Ok(Group {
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

pub async fn show(session: Session, asked: Posted) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let (query, mut place) = (asked.selection(), place_in(&asked, ""));
    // A qualifier or a part left over from the field that was looked at before does not apply.
    let field = catalog.field(&place.field);
    place.part.take_if(|part| field.is_none_or(|field| field.part(part).is_none()));
    let search = query
        .without(&["field", "qualifier", "part", "value", "entries"])
        .and("field", &place.field);
    let search = search
        .and("qualifier", asked.text("qualifier"))
        .and("part", place.part.as_deref().unwrap_or_default());
    let (survey, judge) = (
        Survey { actor, catalog, query: &query, place: &place },
        Judge { session: &session, place: &place, search },
    );
    let (total, counts) = store.count(actor, catalog, &query).await?;
    let mut shown = QualityPage {
        tool: asked.get("tool").unwrap_or(TOOLS[0].0),
        place: PlaceChoices::new(
            catalog,
            &place.field,
            asked.text("qualifier"),
            asked.text("part"),
        )
        .within(catalog, &counts)
        .and_unknown(&store.unknown_fields(actor).await?, &place.field),
        field: &place.field,
        method: Method::ALL
            .iter()
            .find(|(_, code, ..)| *code == asked.text("method"))
            .map(|(method, ..)| *method)
            .unwrap_or_default(),
        total,
        conditions: Labels::new(&session).await?.conditions(&query),
        start: asked.parsed("start")?.unwrap_or(0),
        found: 0,
        counts: Vec::new(),
        values: Vec::new(),
        groups: Vec::new(),
        asked: &asked,
        query: &query,
        page,
    };
    match shown.tool {
        _ if place.field.is_empty() => {}
        "count" => {
            let link = |(entries, records)| {
                (entries, records, dashboard::link(&judge.search.clone().and("entries", entries)))
            };
            shown.counts = store.entry_counts(survey).await?.into_iter().map(link).collect();
        }
        "clusters" => {
            let clusters = store.clusters(survey, asked.text("prefix"), shown.method).await?;
            shown.found = clusters.len();
            for cluster in page_of(&clusters, shown.start, CLUSTERS_A_PAGE) {
                shown.groups.push(judge.group(cluster).await?);
            }
        }
        _ => {
            let mut values = store.values(survey, asked.text("prefix")).await?;
            if asked.text("order") == "value" {
                values.sort_by_cached_key(|counted| catchword_rules::text::fold(&counted.value));
            }
            shown.found = values.len();
            shown.values = judge.lines(page_of(&values, shown.start, VALUES_A_PAGE)).await?;
        }
    }
    render(&shown)
}
