//! Filters in words.

use catchword_rules::hub::Shortfall;
use catchword_rules::text::capitalized;
use catchword_rules::{Status, rule};
use catchword_store::account::Account;
use catchword_store::search::Query;
use catchword_store::{Actor, Catalog, facet};

use crate::http::{Link, Result, Session};

/// Each carries the whole search in its link, so thousands would make a page of gigabytes.
const MOST_CONDITIONS: usize = 100;

pub struct Labels<'a> {
    catalog: &'a Catalog,
    accounts: Vec<Account>,
}

pub fn heading(kind: &str) -> String {
    let heading = match kind {
        facet::TYPE => "Resource type",
        facet::ERROR => "Errors",
        facet::WARNING => "Warnings",
        facet::COMPLETE => "Required fields",
        facet::ASSIGNEE => "Assigned to",
        facet::EDITOR => "Edited by",
        facet::HUB => "For aggregators",
        other => other,
    };
    capitalized(heading)
}

impl<'a> Labels<'a> {
    pub async fn new(session: &'a Session) -> Result<Self> {
        Ok(Self {
            catalog: &session.catalog,
            accounts: session.store.accounts().await?,
        })
    }

    fn account(&self, id: &str) -> String {
        let account = self
            .accounts
            .iter()
            .find(|account| id.parse() == Ok(account.actor.id));
        match account {
            Some(account) => account.actor.name.clone(),
            None if id == "me" => "me".to_owned(),
            None => "the command line".to_owned(),
        }
    }

    fn term(&self, vocabulary: &str, code: &str) -> Option<&str> {
        let term = self.catalog.vocabularies.term(Some(vocabulary), code)?;
        Some(&term.label)
    }

    /// What people call one value of a facet.
    pub fn value(&self, kind: &str, value: &str) -> String {
        let label = match (kind, value) {
            (facet::STATUS, _) => Status::parse(value).map(Status::label),
            (facet::COLLECTION, _) => self.term("collections", value),
            (facet::INSTITUTION, _) => self.term("institutions", value),
            (facet::SYSTEM, _) => self.term("systems", value),
            (facet::TYPE, _) => self
                .term("resource-types", value)
                .or_else(|| self.term("dcmi-types", value)),
            (facet::PROFILE, _) => self
                .catalog
                .profile(value)
                .ok()
                .map(|profile| profile.label.as_str()),
            (facet::ERROR | facet::WARNING, _) => rule::named(value).map(|rule| rule.title),
            (facet::EDITOR | facet::ASSIGNEE, _) => return self.account(value),
            (facet::COMPLETE, "yes") => Some("Complete"),
            (facet::COMPLETE, _) => Some("Incomplete"),
            (facet::FINDINGS, "warnings") => Some("Warnings only"),
            (facet::APPROVAL, _) => Some("Edited since approval"),
            (facet::HUB, facet::TURNED_AWAY) => Some("Turned away"),
            (facet::HUB, facet::NO_RIGHTS_ADDRESS) => Some("No rights address"),
            (facet::HUB, _) => Shortfall::ALL
                .into_iter()
                .find(|own| own.code() == value)
                .map(Shortfall::label),
            _ => return capitalized(value),
        };
        label.unwrap_or(value).to_owned()
    }

    /// The records that an account is limited to.
    pub fn limits(&self, actor: &Actor) -> String {
        let Some(limits) = &actor.limits else {
            return "All records".to_owned();
        };
        let labels = limits
            .iter()
            .filter_map(|limit| limit.split_once(':'))
            .map(|(kind, code)| self.value(kind, code));
        labels.collect::<Vec<_>>().join("; ")
    }

    /// Each condition of a search in words, with the search that lacks it.
    pub fn conditions(&self, query: &Query) -> Vec<Link> {
        let mut links = Vec::new();
        for (key, value) in query.pairs() {
            let Some(words) = self.condition(query, key, value) else {
                continue;
            };
            links.push(Link::new(
                query.without_value(key, value).without(going_with(key)),
                words,
            ));
            if links.len() == MOST_CONDITIONS {
                break;
            }
        }
        links
    }

    /// `None` for a parameter that another's words take in, or that narrows nothing.
    fn condition(&self, query: &Query, key: &str, value: &str) -> Option<String> {
        let words = match key {
            "q" => format!("Search: {value}"),
            "from" => format!("Dated {value} or later"),
            "to" => format!("Dated {value} or earlier"),
            "added" | "changed" => format!("{} in the last {value} days", capitalized(key)),
            "waiting" => format!("Waiting {value} days"),
            "field" => self.entries(query),
            "term" => format!("Uses the term “{value}”"),
            "week" => match query.get("worked") {
                Some(id) => format!("Saved in the week of {value} by {}", self.account(id)),
                None => format!("Saved in the week of {value}"),
            },
            "deleted_by" => "Deleted at their source".to_owned(),
            "job" => "Written by one job".to_owned(),
            "id" if query.get("id") == Some(value) => format!("{} chosen", query.all("id").count()),
            _ if facet::searchable().any(|kind| kind == key) => {
                format!("{}: {}", heading(key), self.value(key, value))
            }
            _ => return None,
        };
        Some(words)
    }

    fn entries(&self, query: &Query) -> String {
        let field = query.get("field").unwrap_or_default();
        let mut place = self.catalog.profile_having(field).label(field).to_owned();
        for detail in [query.get("qualifier"), query.get("part")]
            .into_iter()
            .flatten()
        {
            place.extend([", ", detail]);
        }
        let values: Vec<String> = query
            .all("value")
            .map(|value| format!("“{value}”"))
            .collect();
        match query.get("entries") {
            Some(count) => format!("{place}: {count} entries"),
            None if values.is_empty() => format!("Has {place}"),
            None => format!("{place}: {}", catchword_rules::text::listed(&values, "or")),
        }
    }
}

/// The parameters that go when a condition is taken away.
fn going_with(key: &str) -> &'static [&'static str] {
    match key {
        "q" => &["q", "in"],
        "field" => &["field", "qualifier", "part", "value", "entries"],
        "term" => &["vocabulary", "term"],
        "week" => &["week", "worked"],
        "id" => &["id"],
        _ => &[],
    }
}
