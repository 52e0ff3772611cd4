//! Turning a rule's warnings off and on for a collection.

use std::collections::BTreeMap;

use askama::Template;
use catchword_rules::rule::{self, Rule};
use catchword_rules::{Profile, Severity, Vocabulary};
use catchword_store::search::Query;
use catchword_store::{Catalog, QuietWarning, facet};
use serde::Deserialize;

use crate::http::{Back, Choice, Form, Page, Result, Session, render};
use crate::view::{Selection, records_link};
use crate::{assets, show};

#[derive(Deserialize)]
pub struct WarningsParameters {
    collection: Option<String>,
    /// The rule that the supervisor came about.
    rule: String,
}

struct RuleLine {
    rule: &'static Rule,
    /// How many of the collection's records it warns about. Those across records are not counted.
    records: Option<i64>,
    href: String,
    quiet: Option<QuietWarning>,
}

#[derive(Template)]
#[template(path = "quality/warnings.html")]
struct WarningsPage<'a> {
    page: &'a Page,
    query: &'a Query,
    asked_rule: &'a str,
    collections: Vec<Choice>,
    /// A code, or empty until one is chosen.
    collection: &'a str,
    lines: Vec<RuleLine>,
    /// Each collection that has a warning off, with the titles of those rules.
    overview: Vec<(Choice, Vec<&'static str>)>,
}

pub async fn show(
    session: Session,
    selection: Selection,
    Form(asked): Form<WarningsParameters>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let query = &selection.query();
    let wanted = asked.collection.as_deref().or(query.get(facet::COLLECTION));
    let collections = own_collections(&session, wanted.unwrap_or_default());
    let collection = match wanted {
        Some(code) if actor.may_quiet_warnings_of(code) => code,
        _ => "",
    };
    let quiet = store.quiet_warnings(actor).await?;
    let mut lines = Vec::new();
    if !collection.is_empty() {
        lines = rule_lines(&session, collection, &quiet).await?;
    }
    render(&WarningsPage {
        page: &page.under_tab("/quality"),
        query,
        asked_rule: &asked.rule,
        collections,
        collection,
        lines,
        overview: overview(catalog, &quiet),
    })
}

fn own_collections(session: &Session, chosen: &str) -> Vec<Choice> {
    let vocabulary = session.catalog.vocabularies.get("collections");
    let terms = vocabulary
        .into_iter()
        .flat_map(|terms| Vocabulary::offered(terms));
    let own = terms.filter(|term| session.actor.may_quiet_warnings_of(&term.code));
    Choice::among(own.map(|term| (&term.code, &term.label)), chosen)
}

/// Those that are off come first, and then those that warn most.
async fn rule_lines(
    session: &Session,
    collection: &str,
    quiet: &[QuietWarning],
) -> Result<Vec<RuleLine>> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let records = Query::default().and(facet::COLLECTION, collection);
    let (_, mut counts) = store.count(actor, catalog, &records).await?;
    let warned = BTreeMap::from_iter(counts.remove(facet::WARNING).unwrap_or_default());
    let mut profiles = Vec::new();
    for (name, _) in counts.remove(facet::PROFILE).unwrap_or_default() {
        profiles.push(catalog.profile(&name)?.as_ref());
    }
    if profiles.is_empty() {
        profiles.push(catalog.default_profile().as_ref());
    }
    let mut lines = Vec::new();
    for &rule in rule::ALL {
        let mut quiet = quiet.iter();
        let quiet = quiet.find(|off| off.collection == collection && off.rule == rule.name);
        let count = warned.get(rule.name).copied().unwrap_or(0);
        if count > 0 || quiet.is_some() || is_a_warning(&profiles, rule) {
            let mut line = RuleLine {
                rule,
                records: Some(count),
                href: records_link(&records.with(facet::WARNING, rule.name)),
                quiet: quiet.cloned(),
            };
            if rule::ACROSS_RECORDS.contains(&rule.name) {
                line.records = None;
                line.href = format!(
                    "/quality/across?list={}",
                    show::escaped(records.to_string())
                );
            }
            lines.push(line);
        }
    }
    lines.sort_by_key(|line| (line.quiet.is_none(), -line.records.unwrap_or(0)));
    Ok(lines)
}

fn is_a_warning(profiles: &[&Profile], rule: &Rule) -> bool {
    let mut uses = profiles.iter().flat_map(|profile| &profile.rules);
    uses.any(|(own, severity)| own.name == rule.name && *severity == Severity::Warning)
}

fn overview(catalog: &Catalog, quiet: &[QuietWarning]) -> Vec<(Choice, Vec<&'static str>)> {
    let mut overview = Vec::new();
    for own in quiet.chunk_by(|one, next| one.collection == next.collection) {
        let code = &own[0].collection;
        let label = catalog.vocabularies.label(Some("collections"), code);
        let rules = own.iter().filter_map(|off| rule::named(&off.rule));
        let titles = rules.map(|rule| rule.title).collect();
        overview.push((Choice::new(code, label, false), titles));
    }
    overview
}

#[derive(Deserialize)]
pub struct WarningForm {
    collection: String,
    rule: String,
    /// Without it, the warning is turned off.
    on: bool,
    reason: String,
    back: Back,
}

pub async fn change(session: Session, Form(form): Form<WarningForm>) -> Result {
    let Session { store, actor, .. } = &session;
    if form.on {
        store
            .turn_warning_on(actor, &form.collection, &form.rule)
            .await?;
        return form
            .back
            .saying("The warning is on again. Counts in lists will follow shortly.");
    }
    let was_on = store
        .turn_warning_off(actor, &form.collection, &form.rule, &form.reason)
        .await?;
    if !was_on {
        return form
            .back
            .saying("It was off already, and keeps the reason that was given first.");
    }
    form.back
        .saying("The warning is off for this collection. Counts in lists will follow shortly.")
}
