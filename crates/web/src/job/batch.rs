//! Choosing a change to make to many records.

use askama::Template;
use catchword_rules::operation::{Operation, Place};
use catchword_rules::text::{excerpt, listed};
use catchword_rules::{Status, rule};
use catchword_store::job::Task;
use catchword_store::search::Query;
use catchword_store::{Catalog, facet};

use crate::dashboard::labels::Labels;
use crate::dashboard::{self, field_choices};
use crate::page::{Choice, Link, Page, render};
use crate::posted::Posted;
use crate::problem::{Problem, Result};
use crate::record::act::status_in;
use crate::visit::Session;
use crate::{assets, show};

const KINDS: [(&str, &str); 11] = [
    ("replace", "Replace a whole value"),
    ("find_replace", "Find and replace"),
    ("split", "Split values"),
    ("add", "Add a value"),
    ("remove", "Remove values"),
    ("change_qualifier", "Change a qualifier"),
    ("move", "Move to another field"),
    ("fix", "Apply fixes"),
    ("status", "Change status"),
    ("assign", "Assign"),
    ("convert", "Convert to another profile"),
];

/// The controls that name a field, a qualifier and a part.
pub struct PlaceChoices {
    pub fields: Vec<Choice>,
    pub qualifiers: Vec<Choice>,
    pub parts: Vec<Choice>,
}

impl PlaceChoices {
    /// Offers the fields of every profile.
    pub fn new(catalog: &Catalog, name: &str, qualifier: &str, part: &str) -> Self {
        let field = catalog.field(name);
        let parts =
            field.into_iter().flat_map(|field| &field.parts).map(|part| (&part.name, &part.label));
        Self {
            fields: field_choices(catalog, name, |field| !field.is_automatic()),
            qualifiers: qualifier_choices(catalog, name, qualifier),
            parts: Choice::among(parts, part),
        }
    }

    /// Offers only the fields of the profiles that were counted.
    pub fn within(mut self, catalog: &Catalog, counts: &facet::Counts) -> Self {
        let Some(counted) = counts.get(facet::PROFILE) else { return self };
        let profiles = || counted.iter().filter_map(|(name, _)| catalog.profile(name).ok());
        self.fields.retain(|choice| {
            choice.is_chosen || profiles().any(|profile| profile.field(&choice.value).is_some())
        });
        self
    }

    /// Also offers fields that records have and their profiles lack.
    pub fn and_unknown(mut self, names: &[String], chosen: &str) -> Self {
        for name in names {
            if self.fields.iter().all(|choice| choice.value != *name) {
                self.fields.push(Choice::new(
                    name,
                    format!("{name} (unknown field)"),
                    name == chosen,
                ));
            }
        }
        self
    }
}

fn qualifier_choices(catalog: &Catalog, name: &str, chosen: &str) -> Vec<Choice> {
    let vocabulary =
        catalog.profiles().find_map(|profile| profile.field(name)?.qualifiers.as_deref());
    let terms = vocabulary
        .and_then(|name| catalog.vocabularies.get(name))
        .into_iter()
        .flat_map(|all| all.terms());
    let mut choices = Choice::among(terms.map(|term| (&term.code, &term.label)), chosen);
    if !chosen.is_empty()
        && chosen != Query::NO_QUALIFIER
        && choices.iter().all(|choice| !choice.is_chosen)
    {
        choices.push(Choice::new(chosen, chosen, true));
    }
    choices
}

/// The place that a form names. `(none)` as the qualifier means entries without one.
pub fn place_in(posted: &Posted, prefix: &str) -> Place {
    let own = |name: &str| posted.owned(&format!("{prefix}{name}"));
    let qualifier =
        own("qualifier").map(|code| if code == Query::NO_QUALIFIER { String::new() } else { code });
    Place { field: own("field").unwrap_or_default(), qualifier, part: own("part") }
}

#[derive(Template)]
#[template(path = "job/batch.html")]
struct BatchPage<'a> {
    page: &'a Page,
    asked: &'a Posted,
    query: Query,
    total: i64,
    conditions: Vec<Link>,
    kind: &'a str,
    kinds: Vec<Choice>,
    place: PlaceChoices,
    target: PlaceChoices,
    /// The rules, statuses, accounts or profiles, whichever the kind of change needs.
    options: Vec<Choice>,
}

impl BatchPage<'_> {
    fn has_place(&self) -> bool {
        !matches!(self.kind, "fix" | "status" | "assign" | "convert")
    }
}

pub async fn form(session: Session, asked: Posted) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let (query, kind) = (asked.selection(), asked.get("kind").unwrap_or(KINDS[0].0));
    let (total, counts) = store.count(actor, catalog, &query).await?;
    let options = match kind {
        "fix" => {
            let found =
                ["error", "warning"].into_iter().filter_map(|kind| counts.get(kind)).flatten();
            let label = |(name, records): &(String, i64)| {
                Some((
                    name.clone(),
                    format!("{} ({})", rule::named(name)?.title, show::counted(records, "record")),
                ))
            };
            Choice::among(found.filter_map(label), asked.text("option"))
        }
        "status" => Choice::among(
            Status::ALL.map(|status| (status.code(), status.label())),
            Status::Published.code(),
        ),
        "assign" => Choice::among(
            store
                .accounts()
                .await?
                .iter()
                .filter(|account| !account.disabled)
                .map(|account| (&account.actor.name, &account.actor.name)),
            "",
        ),
        _ => Choice::profiles(catalog, ""),
    };
    let choices = |prefix: &str, usual: &str| {
        let own = |name: &str| asked.text(&format!("{prefix}{name}"));
        PlaceChoices::new(
            catalog,
            Some(own("field")).filter(|name| !name.is_empty()).unwrap_or(usual),
            own("qualifier"),
            own("part"),
        )
        .within(catalog, &counts)
    };
    let field = asked.get("field").or(query.get("field")).unwrap_or("title");
    render(&BatchPage {
        conditions: Labels::new(&session).await?.conditions(&query),
        kinds: Choice::among(KINDS, kind),
        place: choices("", field).and_unknown(&store.unknown_fields(actor).await?, field),
        target: choices("to_", field),
        query: query.clone(),
        asked: &asked,
        page,
        total,
        kind,
        options,
    })
}

/// People type a term's label; records hold its code.
fn code_for(catalog: &Catalog, place: &Place, typed: &str) -> String {
    let field = catalog.field(&place.field);
    let spec =
        field.and_then(|field| field.spec(place.qualifier.as_deref(), place.part.as_deref()));
    let vocabulary = spec.and_then(|spec| catalog.vocabularies.get(spec.vocabulary.as_deref()?));
    let term = vocabulary.filter(|_| !rule::is_no_answer(typed)).and_then(|all| all.resolve(typed));
    term.map_or(typed, |term| &term.code).to_owned()
}

fn operation_in(catalog: &Catalog, posted: &Posted) -> Result<Operation> {
    let (place, raw) =
        (place_in(posted, ""), |name| posted.raw(name).unwrap_or_default().to_owned());
    let (value, new) = (posted.owned("from"), code_for(catalog, &place, posted.text("to")));
    Ok(match posted.text("kind") {
        "replace" => Operation::Replace { place, from: raw("from"), to: new },
        "merge" => {
            let values =
                posted.all("value").iter().map(|value| value.replace("\r\n", "\n")).collect();
            let to = posted.get("other").unwrap_or(posted.text("to")).replace("\r\n", "\n");
            Operation::Merge { place, values, to }
        }
        "find_replace" => Operation::FindReplace {
            place,
            from: raw("from"),
            to: raw("to"),
            regex: posted.has("regex"),
        },
        "split" => Operation::Split { place, separator: raw("separator") },
        "add" => Operation::Add { place, value: new },
        "remove" => Operation::Remove { place, value },
        "change_qualifier" => Operation::ChangeQualifier { place, value, to: raw("to_qualifier") },
        "move" => Operation::Move {
            place,
            value,
            to_field: raw("to_field"),
            to_qualifier: posted.owned("to_qualifier"),
        },
        "fix" => Operation::Fix { rule: posted.owned("option") },
        "convert" => Operation::Convert { profile: raw("option") },
        _ => return Err(Problem::invalid("Choose a kind of change.")),
    })
}

/// What the list of jobs calls an operation.
pub fn title(catalog: &Catalog, operation: &Operation) -> String {
    let quoted = |text: &str| format!("“{}”", excerpt(text, 50));
    let label = |name: &str| catalog.profile_having(name).label(name).to_owned();
    let change = match operation {
        Operation::Replace { from, to, .. }
        | Operation::FindReplace { from, to, .. }
        | Operation::ReplaceTerm { from, to, .. } => {
            format!("Replace {} with {}", quoted(from), quoted(to))
        }
        Operation::Merge { values, to, .. } => {
            let others: Vec<String> = values
                .iter()
                .filter(|value| *value != to)
                .take(3)
                .map(|value| quoted(value))
                .collect();
            format!("Merge {} into {}", listed(&others, "and"), quoted(to))
        }
        Operation::Split { separator, .. } => format!("Split at {}", quoted(separator)),
        Operation::Add { value, .. } => format!("Add {}", quoted(value)),
        Operation::Remove { value, .. } => {
            format!("Remove {}", value.as_deref().map_or("all values".to_owned(), quoted))
        }
        Operation::ChangeQualifier { to, .. } => format!("Change the qualifier to {}", quoted(to)),
        Operation::Move { to_field, .. } => format!("Move to {} the values", label(to_field)),
        Operation::Fix { rule: Some(rule) } => {
            format!("Apply the fixes of the rule {}", quoted(rule))
        }
        Operation::Fix { rule: None } => "Apply all safe fixes".to_owned(),
        Operation::Convert { profile } => format!("Convert to the profile {}", quoted(profile)),
        _ => "Change records".to_owned(),
    };
    operation.place().map_or(change.clone(), |place| format!("{change} in {}", label(&place.field)))
}

pub async fn start(session: Session, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    let query = posted.strict_selection()?;
    let (title, task) = match (posted.text("kind"), posted.get("option")) {
        ("status", _) => {
            let to = status_in(&posted, "option")?;
            (
                format!("Change status to {}", to.label()),
                Task::Status { query, to, comment: posted.text("comment").to_owned() },
            )
        }
        ("assign", Some(name)) => (
            format!("Assign to {name}"),
            Task::Assign { query, to: Some(store.account(name).await?.actor.id) },
        ),
        ("assign", None) => ("Assign to nobody".to_owned(), Task::Assign { query, to: None }),
        _ => {
            let operation = operation_in(catalog, &posted)?;
            (title(catalog, &operation), Task::Batch { query, operation, replaced: None })
        }
    };
    super::watch(&session, store.start_job(actor, catalog, &title, &task, false).await?).await
}
